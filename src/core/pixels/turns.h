// Boxes whose longitudes may run on past 180.
#pragma once

#include "core/earth/lonlat.h"

namespace grid {

// The multiples of 360 degrees that move a box east to where it shares longitudes with another.
struct Turns {
  int first;
  int last;
};

inline Turns turns_onto(const Box& box, const Box& onto) {
  return {static_cast<int>(std::floor((onto.west - box.east) / 360)) + 1,
          static_cast<int>(std::ceil((onto.east - box.west) / 360)) - 1};
}

inline bool meet(const Box& a, const Box& b) {
  if (a.south >= b.north || b.south >= a.north) return false;
  const Turns turns = turns_onto(a, b);
  return turns.first <= turns.last;
}

}  // namespace grid
