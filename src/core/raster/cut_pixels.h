// The overlaps of a chunk's pixels with the cells under one root.
//
//     Cutter<Qtm> cutter(root, level, false, true);
//     cut_pixels(cutter, chunk, [](size_t pixel, const std::vector<Overlap>& parts, double whole) {
//       for (const Overlap& part : parts) use(pixel, part.slot, part.weight / whole);
//     });
#pragma once

#include "core/overlap/cutter.h"
#include "core/raster/pixel_outlines.h"

namespace grid {

// For pixels between meridians and parallels. `take` is called for those that have data and
// overlap the root.
template <class G, class Take>
void cut_pixels(Cutter<G>& cutter, const Chunk& chunk, Take take) {
  const int columns = chunk.window.width;
  const auto [west, east] = ordered(chunk.at(0, 0).x, chunk.at(columns, 0).x);
  const Turns turns =
      turns_onto({std::max(west, -720.0), 0, std::min(east, 720.0), 0}, cutter.bounds());
  for (int turn = turns.first; turn <= turns.last; ++turn) {
    std::array<double, Chunk::kSide + 1> meridians{};
    for (int i = 0; i <= columns; ++i) meridians[i] = cutter.across(chunk.at(i, 0).x + 360 * turn);
    for (int row = 0; row < chunk.window.height; ++row) {
      if (!cutter.lay_band(chunk.at(0, row).y, chunk.at(0, row + 1).y)) continue;
      for (int i = 0; i < columns; ++i) {
        const size_t pixel = row * columns + i;
        if (!chunk.has_data(pixel)) continue;
        cutter.cut_box(meridians[i], meridians[i + 1],
                       [&](const auto& parts, double whole) { take(pixel, parts, whole); });
      }
    }
  }
}

// The same for pixels of any other form.
template <class G, class Take>
void cut_pixels(Cutter<G>& cutter, const Outlines& outlines, Take take) {
  for (size_t pixel = 0; pixel < outlines.boxes.size(); ++pixel) {
    const Xy* points = outlines.points.data();
    cutter.cut_ring({points + outlines.starts[pixel], points + outlines.starts[pixel + 1],
                     outlines.boxes[pixel]},
                    [&](const auto& parts, double whole) { take(pixel, parts, whole); });
  }
}

}  // namespace grid
