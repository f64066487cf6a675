// The WGS84 ellipsoid: its areas and its auxiliary latitudes.
#pragma once

#include <array>

#include "core/earth/lonlat.h"

namespace grid {

constexpr double kEquatorialRadius = 6378137;
constexpr double kFlattening = 1 / 298.257223563;
constexpr double kEccentricity2 = kFlattening * (2 - kFlattening);
constexpr double kEarthArea = 510065621724088.5;
constexpr double kAuthalicRadius = 6371007.180918474;
// The least and greatest radii of curvature, anywhere and in any direction.
constexpr double kLeastRadius = kEquatorialRadius * (1 - kEccentricity2);
constexpr double kGreatestRadius = kEquatorialRadius / (1 - kFlattening);

// The share of a hemisphere's area that lies between `lat` and the nearer pole: 1 - |s|, where s is
// the sine of the authalic latitude. The error is under 1e-15, and relative towards the pole.
//
// Stored authalic cells depend on every bit of this, so the coefficients and the order of the
// operations are permanent, and it must be built with -ffp-contract=off. It is v * Q(v), with v the
// squared colatitude in degrees and Q a Chebyshev interpolant on [0, 8100] fitted to 60 digits.
inline double cap_share(double lat) {
  constexpr std::array<double, 13> k = {
      0.00015367858201535827,  -4.216594988638276e-09,  7.229443404833623e-14,
      -1.9258726478120223e-18, 6.099352568503944e-23,   -1.747288154836023e-27,
      4.9186693695548885e-32,  -1.4335007615138312e-36, 4.210717674440558e-41,
      -1.2049882424849698e-45, 3.169336355905383e-50,   -6.590910449744864e-55,
      7.621487140064728e-60};
  const double colatitude = 90 - std::abs(lat);
  const double v = colatitude * colatitude;
  const double v2 = v * v;
  const double v4 = v2 * v2;
  const double low = (k[1] + k[2] * v) + (k[3] + k[4] * v) * v2;
  const double middle = (k[5] + k[6] * v) + (k[7] + k[8] * v) * v2;
  const double high = (k[9] + k[10] * v) + (k[11] + k[12] * v) * v2;
  return k[0] * v + ((low + middle * v4) + high * (v4 * v4)) * v2;
}

// The inverse of cap_share, in the northern hemisphere.
double latitude_of_cap(double share);

// The radii of curvature at a latitude whose sine is given.
struct Radii {
  double meridian;
  double normal;
};

inline Radii radii_at(double sin_lat) {
  const double w2 = 1 - kEccentricity2 * sin_lat * sin_lat;
  const double normal = kEquatorialRadius / std::sqrt(w2);
  return {normal * (1 - kEccentricity2) / w2, normal};
}

double reduced_latitude(double geodetic);
double geodetic_latitude(double reduced);

}  // namespace grid
