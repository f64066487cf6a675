// Where a cell is, quickly: its centre, and a box that surely holds it.
#pragma once

#include "core/cell/grids.h"
#include "core/earth/sphere.h"

namespace grid {

struct Extent {
  LonLat center;
  Box box;

  // An upper bound on the angle from the centre to any point of the box, in radians.
  double radius() const {
    const double across = std::max(center.lon - box.west, box.east - center.lon);
    const double up = std::max(center.lat - box.south, box.north - center.lat);
    const double widest = sin_cos(std::clamp(0.0, box.south, box.north)).cos * across;
    return kDegree * std::sqrt(widest * widest + up * up);
  }
};

// The box is grown by more than the distance within which a cover takes an edge to meet the cell.
template <class G>
Extent extent_of(Id cell) {
  const auto [center, box] = G::rough_extent(cell);
  const double across = (box.east - box.west) * 0x1p-10 + 1e-10;
  const double up = (box.north - box.south) * 0x1p-10 + 1e-10;
  return {center, {box.west - across, box.south - up, box.east + across, box.north + up}};
}

}  // namespace grid
