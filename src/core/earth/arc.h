// Edges as shapes give them to the grids.
#pragma once

#include "core/earth/lonlat.h"

namespace grid {

// A curve within an octant, monotone in longitude and in latitude. When it is run from 0 to 1 at
// an even pace in longitude, the second derivative of its latitude is at most 8 * lat_bend degrees.
struct Arc {
  LonLat a;
  LonLat b;
  double lat_bend;
};

}  // namespace grid
