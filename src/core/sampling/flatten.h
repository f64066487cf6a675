// A ring on the sphere as valid polygons whose edges are straight in longitude and latitude.
#pragma once

#include <vector>

#include "core/earth/sphere.h"
#include "core/shape/shape.h"

namespace grid::sampling {

// Unit vectors on the authalic sphere, anticlockwise, joined by great circles. The first is not
// repeated at the end.
using Ring = std::vector<Vector>;

// An angle, six micrometres on the ground. A vertex this near to a line is taken to be on it.
constexpr double kSnap = 1e-12;

// Where the chord from a to b crosses a plane, given their heights on opposite sides of it. The
// order of the ends does not change the result.
inline Vector crossing(Vector a, double height_a, Vector b, double height_b) {
  return (1 / std::abs(height_a - height_b)) * (std::abs(height_b) * a + std::abs(height_a) * b);
}

// The ring must be close to convex and well within a hemisphere. The polygons are anticlockwise,
// cut at 180 and closed over a pole, and stay within the angle `tolerance` of the ring. There are
// none if it has no area.
std::vector<Polygon> chart(const Ring& ring, double tolerance);

}  // namespace grid::sampling
