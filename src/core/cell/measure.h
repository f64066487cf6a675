// Sizes of cells and of levels.
#pragma once

#include "core/base/error.h"
#include "core/cell/id.h"
#include "core/cell/side.h"
#include "core/earth/ellipsoid.h"

namespace grid {

// The root of the mean area of a level's cells, in metres.
template <class G>
double resolution(int level) {
  return std::sqrt(kEarthArea / static_cast<double>(cell_count<G>(level)));
}

// The coarsest level whose resolution is `meters` or finer.
template <class G>
int level_for(double meters) {
  for (int level = 0; level <= G::kFinest; ++level) {
    if (resolution<G>(level) <= meters) return level;
  }
  throw Error(Fault::kBadArgument,
              "no " + std::string(G::kName) + " level has a resolution of " + show(meters) + " m",
              "Give at least " + show(resolution<G>(G::kFinest)) + ", that of level " +
                  std::to_string(G::kFinest) + ".");
}

// The level at which a cell is about `pixels` wide on a web map of 256-pixel tiles, at the equator.
template <class G>
int level_for_zoom(double zoom, double pixels) {
  if (!(zoom >= 0 && zoom <= 40 && pixels > 0 && std::isfinite(pixels))) {
    throw Error(Fault::kBadArgument,
                "invalid zoom " + show(zoom) + " or cell width " + show(pixels),
                "Give a zoom from 0 to 40 and a positive width in pixels.");
  }
  const double meters = 2 * kPi * kEquatorialRadius / 256 / std::exp2(zoom) * pixels;
  return level_for<G>(std::max(meters * std::sqrt(2.0), resolution<G>(G::kFinest)));
}

template <class G>
double perimeter(Id id) {
  if (id == G::kGlobe) return 0;
  double sum = 0;
  for (const Side& side : G::sides(id)) sum += side.length();
  return sum;
}

}  // namespace grid
