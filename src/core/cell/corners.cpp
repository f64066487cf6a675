#include "core/cell/corners.h"

#include <utility>

namespace grid {

template <>
std::string_view side_name<Qtm>(int direction) {
  return std::array{"top", "left", "right"}.at(direction);
}

template <>
std::string_view side_name<Authalic>(int direction) {
  return std::array{"north", "south", "east", "west"}.at(direction);
}

// On the octahedron |x| + |y| + |z| = 2^29, with x towards longitude 0 and y towards 90, the id is
// (x + 2^29) * 2^32 + (y + 2^29) * 2, plus 1 south of the equator.
template <>
int64_t vertex_id<Qtm>(LonLat corner) {
  constexpr auto kSize = static_cast<int64_t>(Qtm::kPlaneSize);
  const Octant octant = octant_of(corner);
  const auto plane = Qtm::project(octant, corner);
  int64_t x = std::llround(plane[2]) - kSize;  // as in the quadrant from -180
  int64_t y = -std::llround(plane[1]);
  for (int turn = 0; turn < octant.quadrant(); ++turn) x = -std::exchange(y, x);
  return (x + kSize) << 32 | (y + kSize) << 1 | int64_t{octant.south};
}

// The row and column of the finest cell to its south-east: row * 2^30 + column. At a pole the
// column is 0.
template <>
int64_t vertex_id<Authalic>(LonLat corner) {
  constexpr auto kSize = static_cast<int64_t>(Authalic::kPlaneSize);
  const Octant octant = octant_of(corner);
  const auto plane = Authalic::project(octant, corner);
  const int64_t from_pole = std::llround(plane[0]);
  const int64_t column = from_pole == 0 ? 0 : octant.quadrant() * kSize + std::llround(plane[1]);
  return (octant.south ? 2 * kSize - from_pole : from_pole) << Authalic::kFinest | column;
}

}  // namespace grid
