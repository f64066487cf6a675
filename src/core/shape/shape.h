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
  // Empty unless we have cut a part at 180 (see seam.h). Then each line and ring as it was before,
  // in chains that end where it crosses 180.
  std::vector<std::vector<Line>> outline = {};
};

// Calls f for each line and point of a shape, and then for each ring.
template <class F>
void for_each_line(const Shape& shape, F f) {
  for (const Line& line : shape.lines) f(line);
  for (const Polygon& polygon : shape.polygons) {
    for (const Line& ring : polygon) f(ring);
  }
}

// The poles that a ring or a polygon surrounds.
struct Poles {
  bool north = false;
  bool south = false;

  bool any() const { return north || south; }
  // Rings combine even-odd.
  void operator^=(Poles ring) { *this = {north != ring.north, south != ring.south}; }
  // The bounds of an area, given those of its edges.
  Box added_to(const Box& box) const {
    return any() ? Box{-180, south ? -90 : box.south, 180, north ? 90 : box.north} : box;
  }
};

}  // namespace grid
