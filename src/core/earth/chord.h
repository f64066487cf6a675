// Chords through the Earth, which bound geodesic distances at a tenth of their cost.
//
// A geodesic bends no more than a circle of the least radius of curvature, and no less than one of
// the greatest. The bounds are 3 mm apart at 50 km, and that grows with the cube of the distance.
#pragma once

#include "core/earth/sphere.h"

namespace grid {

constexpr double kFarthest = 20003931.4586255;  // half a meridian
constexpr double kMeterNoise = 1e-7;            // above the rounding of any chord or distance
// The bound by the least radius fails near the antipode.
constexpr double kLongestBoundedArc = 0.9 * kPi * kLeastRadius;

struct MeterBounds {
  double least;
  double most;
};

// The point of the ellipsoid that has this normal, in metres from the centre.
inline Vector position_of(Vector v) {
  const double normal = kEquatorialRadius / std::sqrt(1 - kEccentricity2 * v.z * v.z);
  v.z *= 1 - kEccentricity2;
  return normal * v;
}

inline double chord_of(double arc, double radius) {
  return 2 * radius * std::sin(arc / radius / 2);
}

inline double arc_of(double chord, double radius) {
  return 2 * radius * std::asin(std::min(1.0, chord / radius / 2));
}

// Of the distance between two points that are so far apart in space.
inline MeterBounds geodesic_bounds(double chord) {
  if (chord < 500e3) {  // two terms of the arcsine, and room for the rest
    const double cube = chord * chord * chord / 24;
    return {chord + cube * (1 / (kGreatestRadius * kGreatestRadius)) - kMeterNoise,
            chord + cube * (1.001 / (kLeastRadius * kLeastRadius)) + kMeterNoise};
  }
  const double most = arc_of(chord, kLeastRadius);
  return {arc_of(chord, kGreatestRadius) - kMeterNoise,
          most < kLongestBoundedArc ? most + kMeterNoise : kFarthest};
}

}  // namespace grid
