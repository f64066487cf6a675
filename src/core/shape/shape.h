// Shapes as they come from PostGIS and go to it.
#pragma once

#include <vector>

#include "core/earth/lonlat.h"

namespace grid {

// Whether edges are straight in longitude and latitude (geometry) or great circles (geography).
enum class Edges { kStraight, kGreatCircle };

using Line =
    std::vector<LonLat>;  // a lone position is a point; a ring repeats its first at the end
using Polygon = std::vector<Line>;  // the shell, then the holes

// The parts of any collection, in no order. Empty parts are left out.
struct Shape {
  Edges edges = Edges::kStraight;
  std::vector<Line> lines;
  std::vector<Polygon> polygons;
};

}  // namespace grid
