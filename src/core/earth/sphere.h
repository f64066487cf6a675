// Directions, and distances on the sphere that PostGIS uses for <-> on geography.
#pragma once

#include "core/base/lanes.h"
#include "core/earth/ellipsoid.h"

namespace grid {

constexpr double kMeanRadius = kEquatorialRadius * (1 - kFlattening / 3);

struct Vector {
  double x;
  double y;
  double z;
};

inline Vector operator+(Vector a, Vector b) { return {a.x + b.x, a.y + b.y, a.z + b.z}; }
inline Vector operator-(Vector a, Vector b) { return {a.x - b.x, a.y - b.y, a.z - b.z}; }
inline Vector operator*(double k, Vector a) { return {k * a.x, k * a.y, k * a.z}; }
inline double dot(Vector a, Vector b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
inline double squared(Vector a) { return dot(a, a); }
inline double norm(Vector a) { return std::sqrt(dot(a, a)); }
inline Vector cross(Vector a, Vector b) {
  return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

struct SinCos {
  double sin;
  double cos;
};

// Of an angle in degrees, to about an ulp, and exact at right angles. It is quicker than
// the C library's, which matters where every entry of an index page is measured. These are Taylor
// series on the nearest right angle, one in each lane of a vector.
inline SinCos sin_cos(double degrees) {
  constexpr double kRounder = 0x1.8p52;
  const double turns = (degrees * (1.0 / 90) + kRounder) - kRounder;
  const double x = (degrees - 90 * turns) * kDegree;
  const double y = x * x;
  const double y2 = y * y;
  const Lanes low = (Lanes{-1.0 / 6, -1.0 / 2} + y * Lanes{1.0 / 120, 1.0 / 24}) +
                    y2 * (Lanes{-1.0 / 5040, -1.0 / 720} + y * Lanes{1.0 / 362880, 1.0 / 40320});
  const Lanes high =
      (Lanes{-1.0 / 39916800, -1.0 / 3628800} + y * Lanes{1.0 / 6227020800, 1.0 / 479001600}) +
      y2 * (Lanes{-1.0 / 1307674368000, -1.0 / 87178291200} +
            y * Lanes{1.0 / 355687428096000, 1.0 / 20922789888000});
  const Lanes first{x, 1};
  const Lanes near = first + first * y * (low + y2 * y2 * high);
  const std::array<double, 4> round = {near[0], near[1], 0 - near[0], 0 - near[1]};
  const auto quarter = static_cast<int>(turns);
  return {round[quarter & 3], round[(quarter + 1) & 3]};
}

inline Vector unit_vector(LonLat p) {
  const SinCos lon = sin_cos(p.lon);
  const SinCos lat = sin_cos(p.lat);
  return {lat.cos * lon.cos, lat.cos * lon.sin, lat.sin};
}

inline LonLat direction_of(Vector v) {
  return {std::atan2(v.y, v.x) / kDegree, std::atan2(v.z, std::hypot(v.x, v.y)) / kDegree};
}

// In radians, between unit vectors; accurate both close together and nearly opposite.
inline double angle_between(Vector a, Vector b) {
  return dot(a, b) >= 0 ? 2 * std::asin(norm(a - b) / 2) : kPi - 2 * std::asin(norm(a + b) / 2);
}

inline double sphere_distance(Vector a, Vector b) { return kMeanRadius * angle_between(a, b); }

}  // namespace grid
