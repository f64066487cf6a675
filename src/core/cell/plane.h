// What a grid tells the coverer about its plane.
//
// Each grid maps an octant of the globe to a plane in which its cells have straight sides. The
// plane has G::kAxes linear coordinates, each from 0 to G::kPlaneSize, in units of the finest cell.
// A cell of depth d is where every coordinate lies in one strip [i * 2^d, (i + 1) * 2^d).
#pragma once

#include "core/earth/arc.h"

namespace grid {

struct Octant {
  double west;  // a multiple of 90, perhaps beyond 180
  bool south;

  // 0 to 3, eastwards from -180.
  int quadrant() const { return (static_cast<int>(west) / 90 + 2) & 3; }
};

// Of a longitude from -360 to 360, which is not wrapped.
inline Octant octant_of(LonLat p) {
  const double west = 90 * std::floor(p.lon / 90);
  return {p.lon < west ? west - 90 : west, p.lat < 0};
}

// How far an arc's coordinates in the plane can be from those of its chord.
struct Bend {
  double gap;     // from some point of the chord
  double smooth;  // from the chord run at the same pace; 0 if every coordinate is monotone anyway
};

}  // namespace grid
