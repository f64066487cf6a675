#include "core/path/steps.h"

namespace grid {
namespace {

// A triangle's centre, by its weights on the three axes of the octahedron: towards longitude 0 or
// 180, towards 90 or -90, and towards a pole. The unit is a third of a cell.
using Weights = std::array<int64_t, 3>;

Weights weights_of(const Qtm::Triangle& t) {
  const int64_t thirds = t.points_to_pole() ? 1 : 2;
  const auto weight = [thirds](int64_t cells) { return 3 * cells + thirds; };
  const bool odd = t.octant % 2 == 1;
  return {weight(odd ? t.west : t.east), weight(odd ? t.east : t.west), weight(t.row)};
}

// A bit for each axis on whose negative side an octant lies.
int signs_of(int octant) { return ((octant + 1) & 2) >> 1 | (octant & 6); }

// Turns a face about the edge where an axis is 0, into the plane of the face beyond.
Weights unfolded(Weights w, int axis) {
  const int64_t height = w[axis];
  for (int64_t& weight : w) weight += height;
  w[axis] = -height;
  return w;
}

// In a plane of triangles, an edge step crosses one line, and a corner step one of each family.
int64_t steps_in_plane(const Weights& a, const Weights& b, bool corners) {
  const auto strip = [](int64_t weight) { return (weight < 0 ? weight - 2 : weight) / 3; };
  int64_t count = 0;
  for (int axis = 0; axis < 3; ++axis) {
    const int64_t lines = std::abs(strip(a[axis]) - strip(b[axis]));
    count = corners ? std::max(count, lines) : count + lines;
  }
  return count;
}

// A shortest way crosses each axis in `apart` once, and no other. This tries every order.
int64_t steps_unfolded(const Weights& a, const Weights& b, int apart, bool corners) {
  if (apart == 0) return steps_in_plane(a, b, corners);
  int64_t least = INT64_MAX;
  for (int axis = 0; axis < 3; ++axis) {
    if ((apart >> axis & 1) == 0) continue;
    least = std::min(least, steps_unfolded(a, unfolded(b, axis), apart ^ 1 << axis, corners));
  }
  return least;
}

}  // namespace

template <>
int64_t steps<Qtm>(Id a, Id b, bool corners) {
  const Qtm::Triangle from = Qtm::unpack(a);
  const Qtm::Triangle to = Qtm::unpack(b);
  return steps_unfolded(weights_of(from), weights_of(to),
                        signs_of(from.octant) ^ signs_of(to.octant), corners);
}

template <>
int64_t steps<Authalic>(Id a, Id b, bool corners) {
  const Authalic::Rectangle from = Authalic::unpack(a);
  const Authalic::Rectangle to = Authalic::unpack(b);
  const int64_t rows = std::abs(int64_t{from.row} - to.row);
  const int64_t one_way = std::abs(int64_t{from.column} - to.column);
  const int64_t columns = std::min(one_way, from.columns() - one_way);
  return corners ? std::max(rows, columns) : rows + columns;
}

}  // namespace grid
