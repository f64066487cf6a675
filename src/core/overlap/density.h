// How much of the ellipsoid a square degree is. Areas are integrals of it.
#pragma once

#include "core/earth/sphere.h"

namespace grid {

// Square metres in a square degree, at a latitude with this sine and cosine.
inline double area_density(SinCos lat) {
  constexpr double kScale = kEquatorialRadius * kLeastRadius * kDegree * kDegree;
  const double w2 = 1 - kEccentricity2 * lat.sin * lat.sin;
  return kScale * lat.cos / (w2 * w2);
}

inline double area_density(double lat) { return area_density(sin_cos(lat)); }

// The same to 1e-12 between two parallels that are close together, and much quicker: its Taylor
// series to the cube.
class NearDensity {
 public:
  static bool serves(double south, double north) {
    return north - south < 0.2 && south > -89 && north < 89;
  }

  explicit NearDensity(double middle) : middle_(middle) {
    const SinCos lat = sin_cos(middle);
    const auto [s, c] = lat;
    // The density is the cosine times a factor. l1 to l3 are the derivatives of the factor's
    // logarithm, and g2 and g3 its own, over itself.
    const double u = 4 * kEccentricity2 / (1 - kEccentricity2 * s * s);
    const double l1 = u * s * c;
    const double bend = u * (c * c - s * s);
    const double l2 = bend + l1 * l1 / 2;
    const double l3 = l1 * (bend / 2 + l2 - 4);
    const double g2 = l2 + l1 * l1;
    const double g3 = l3 + l1 * (3 * l2 + l1 * l1);
    const double factor = area_density(SinCos{s, 1});
    terms_ = {factor * c, factor * kDegree * (c * l1 - s),
              factor * (kDegree * kDegree / 2) * (c * (g2 - 1) - 2 * s * l1),
              factor * (kDegree * kDegree * kDegree / 6) * (s * (1 - 3 * g2) + c * (g3 - 3 * l1))};
  }

  double operator()(double lat) const {
    const double d = lat - middle_;
    return terms_[0] + d * terms_[1] + d * d * (terms_[2] + d * terms_[3]);
  }

 private:
  double middle_;
  std::array<double, 4> terms_{};
};

}  // namespace grid
