// Edges that are monotone in longitude and in latitude, to which every shape is reduced.
#pragma once

#include <cstdint>
#include <vector>

#include "core/earth/arc.h"

namespace grid {

struct Edge {
  static constexpr int32_t kNoPart = -1;

  LonLat a;
  LonLat b;
  int32_t part;         // the polygon that it bounds; kNoPart on a line or a point
  bool curved;          // a great circle other than a meridian or the equator
  bool is_cut = false;  // it is ours, and no part of the shape's outline

  bool bounds_area() const { return part != kNoPart; }
};

// Appends the edges of the great circle from a to b. It is cut at 180 and where it is nearest to a
// pole. If it touches a pole, a cut runs along all of that, since a pole has every longitude.
void append_great_circle(LonLat a, LonLat b, int32_t part, std::vector<Edge>& edges);

// For the curve from a to b: a great circle if `curved`, else straight in longitude and latitude.
double latitude_at(LonLat a, LonLat b, bool curved, double lon);
double equator_crossing(LonLat a, LonLat b, bool curved);
LonLat midpoint(LonLat a, LonLat b, bool curved);
Arc arc_between(LonLat a, LonLat b, bool curved);

}  // namespace grid
