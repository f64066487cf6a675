// What an archive leaves out, and the words that tell the user.
#pragma once

#include <bitset>
#include <map>

#include "core/base/cancel.h"
#include "core/cell/grids.h"
#include "core/raster/pixel_outlines.h"

namespace grid {

// Finds the pixels that hold no cell's centre, which `nearest` skips. The pixels are numbered in an
// extra band, whose cells then name those that were kept. A large image is sampled.
//
//   watch.add_numbers(key, chunk);   // before it is resampled
//   watch.keep(value);               // for each cell of the extra band
class PixelWatch {
 public:
  // For an image of that many pixels.
  explicit PixelWatch(uint64_t pixels);

  void add_numbers(uint64_t key, Chunk& chunk);
  void keep(double number);
  void merge(const PixelWatch& other);

  bool is_sample() const { return stride_ > 1 || chunks_.size() >= kMostChunks; }
  uint64_t watched() const;
  uint64_t skipped() const;

  // The first level from `level` on at which every pixel holds a centre, if there is one.
  template <class G>
  std::optional<int> level_for_all(int level, const Projector& projector) const {
    const std::vector<Outline> pixels = hardest_pixels(projector);
    for (; level <= G::kFinest; ++level) {
      const auto center_at = [level](LonLat p) { return G::center(cell_at<G>(p, level)); };
      if (std::all_of(pixels.begin(), pixels.end(),
                      [&](const Outline& pixel) { return holds_center(pixel, center_at); })) {
        return level;
      }
    }
    return std::nullopt;
  }

 private:
  static constexpr size_t kPixels = size_t{Chunk::kSide} * Chunk::kSide;
  static constexpr size_t kMostChunks = size_t{1} << 16;  // which only sparse data reaches

  struct Watched {
    Georeference lattice;
    Window window;
    std::bitset<kPixels> with_data;
    std::bitset<kPixels> kept;
  };

  // A pixel as a parallelogram: in degrees, or in space if it is of a projection.
  struct Outline {
    bool in_degrees;
    LonLat middle;
    std::array<LonLat, 4> sides;  // their middles: left, right, top and bottom
  };

  // Those of the chunks that lose most.
  std::vector<Outline> hardest_pixels(const Projector& projector) const;
  static bool holds_center(const Outline& pixel, const std::function<LonLat(LonLat)>& center_at);

  uint64_t stride_;
  std::map<uint64_t, Watched> chunks_;
};

struct Losses {
  explicit Losses(uint64_t pixels) : watch(pixels) {}

  void merge(const Losses& other);

  PixelWatch watch;
  uint64_t dropped_cells = 0;  // by min_coverage, in the band of each tile that lost most
  double dropped_area = 0;     // of their data, in all bands
  double kept_area = 0;
};

struct Notice {
  std::string message;
  std::string hint;
};

// As the user writes them, up to the value.
struct OptionNames {
  const char* level;
  const char* coverage;
};

// As in "1 tile" or "2 tiles".
std::string counted(uint64_t count, const char* noun);

Notice dropped_notice(const Losses& losses, const OptionNames& names);
Notice skipped_notice(const PixelWatch& watch, int level, std::optional<int> enough,
                      const OptionNames& names);

template <class G>
std::vector<Notice> notices_of(const Losses& losses, int level, const Projector& projector,
                               const OptionNames& names) {
  std::vector<Notice> notices;
  if (losses.watch.skipped() > 0) {
    // If this level is enough, the pixels lost only to others in the same place.
    const std::optional<int> enough = losses.watch.level_for_all<G>(level, projector);
    if (enough != level) notices.push_back(skipped_notice(losses.watch, level, enough, names));
  }
  if (losses.dropped_cells > 0) notices.push_back(dropped_notice(losses, names));
  return notices;
}

}  // namespace grid
