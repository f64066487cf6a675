// The overlaps of a chunk's pixels with the cells under one root.
//
//     PixelCutter<Qtm> cutter(root, level, {false, true});
//     cutter.cut(chunk, [](size_t pixel, const Overlaps& parts, double whole) {
//       for (const Overlap& part : parts) use(pixel, part.slot, part.weight / whole);
//     });
#pragma once

#include "core/pixels/box_cutter.h"
#include "core/pixels/ring_cutter.h"
#include "core/raster/pixel_outlines.h"

namespace grid {

template <class G>
class PixelCutter {
 public:
  PixelCutter(Id root, int level, CutOptions options)
      : slices_(root, level), boxes_(slices_, options), rings_(slices_, options) {}
  PixelCutter(const PixelCutter&) = delete;

  const Slices<G>& slices() const { return slices_; }

  // For pixels between meridians and parallels. `take` is called for those that have data and
  // overlap the root.
  template <class Take>
  void cut(const Chunk& chunk, Take take) {
    const int columns = chunk.window.width;
    const auto [west, east] = ordered(chunk.at(0, 0).x, chunk.at(columns, 0).x);
    const Turns turns =
        turns_onto({std::max(west, -720.0), 0, std::min(east, 720.0), 0}, slices_.bounds());
    for (int turn = turns.first; turn <= turns.last; ++turn) {
      std::array<double, Chunk::kSide + 1> lons{};
      for (int i = 0; i <= columns; ++i) lons[i] = chunk.at(i, 0).x + 360 * turn;
      boxes_.set_meridians(lons.data(), columns + 1);
      for (int row = 0; row < chunk.window.height; ++row) {
        if (!boxes_.lay_band(chunk.at(0, row).y, chunk.at(0, row + 1).y)) continue;
        for (int i = 0; i < columns; ++i) {
          const size_t pixel = row * columns + i;
          if (!chunk.has_data(pixel)) continue;
          boxes_.cut(i, [&](const Overlaps& parts, double whole) { take(pixel, parts, whole); });
        }
      }
    }
  }

  // The same for pixels of any other form.
  template <class Take>
  void cut(const Outlines& outlines, Take take) {
    const Xy* points = outlines.points.data();
    for (size_t pixel = 0; pixel < outlines.boxes.size(); ++pixel) {
      rings_.cut({points + outlines.starts[pixel], points + outlines.starts[pixel + 1],
                  outlines.boxes[pixel]},
                 [&](const Overlaps& parts, double whole) { take(pixel, parts, whole); });
    }
  }

 private:
  Slices<G> slices_;
  BoxCutter<G> boxes_;
  RingCutter<G> rings_;
};

}  // namespace grid
