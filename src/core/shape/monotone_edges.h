// A shape reduced to plain edges, each of which is monotone in longitude and in latitude.
#pragma once

#include <cstdint>

#include "core/earth/arc.h"
#include "core/shape/shape.h"

namespace grid {

struct Edge {
  static constexpr int32_t kNoPart = -1;

  LonLat a;
  LonLat b;
  int32_t part;  // the polygon that it bounds; kNoPart on a line or a point
  bool curved;   // a great circle other than a meridian or the equator

  bool bounds_area() const { return part != kNoPart; }
};

// A geometry keeps its longitudes, which may run past 180. A geography is cut at 180, and where it
// touches a pole it runs along all of it, since a pole has a position for every longitude.
struct MonotoneEdges {
  explicit MonotoneEdges(const Shape& shape);

  std::vector<Edge> edges;         // those of one part are together
  std::vector<bool> covers_north;  // for each part, whether it surrounds the north pole
};

// For the curve from a to b: a great circle if `curved`, else straight in longitude and latitude.
double latitude_at(LonLat a, LonLat b, bool curved, double lon);
double equator_crossing(LonLat a, LonLat b, bool curved);
LonLat midpoint(LonLat a, LonLat b, bool curved);
Arc arc_between(LonLat a, LonLat b, bool curved);

}  // namespace grid
