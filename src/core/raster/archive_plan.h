// What all the tiles of one archive have in common.
#pragma once

#include "core/raster/resample.h"
#include "core/raster/survey.h"
#include "core/raster/tile.h"

namespace grid {

struct ArchivePlan {
  TileHeader header;  // without a root
  Method method;
  double coverage;
  uint64_t pixels;  // of the source, with data

  // Tiles are 8 levels deep, or fewer if there are too many bands for that.
  int root_level() const {
    int depth = 8;
    while (header.types.size() * marker_at(depth) > size_t{1} << 20) --depth;
    return std::max(0, header.level - depth);
  }
};

// The survey must have found data. The default level is the coarsest whose cells are narrower than
// its pixels.
template <class G>
ArchivePlan plan_archive(const Survey& survey, std::optional<int> level, Method method,
                         double coverage) {
  const double degrees = survey.degrees();
  TileHeader header{0, level.value_or(level_for_pixel<G>(degrees)),
                    std::min(degrees, 360.0) * kMetersPerDegree, survey.types()};
  for (PixelType& type : header.types) type = result_type(method, type);
  check_enlargement<G>(survey.pixels(), degrees, header.level);
  return {header, method, method == Method::kSum ? 0 : coverage, survey.pixels()};
}

}  // namespace grid
