#include "core/earth/ellipsoid.h"

#include <GeographicLib/Ellipsoid.hpp>

namespace grid {

// The authalic latitude, plus sin * cos of it times a Chebyshev interpolant in its squared sine.
double latitude_of_cap(double share) {
  constexpr std::array<double, 6> k = {0.25725698334318314,   -0.0013309328968158297,
                                       9.438485420542992e-06, -7.611920892942842e-08,
                                       6.582326822160277e-10, -5.788171854440549e-12};
  const double sine = 1 - share;
  const double cosine = std::sqrt(share * (2 - share));
  const double z = sine * sine;
  const double series = k[0] + z * (k[1] + z * (k[2] + z * (k[3] + z * (k[4] + z * k[5]))));
  const double authalic =
      sine < cosine ? std::asin(sine) / kDegree : 90 - std::asin(cosine) / kDegree;
  return authalic + sine * cosine * series;
}

double reduced_latitude(double geodetic) {
  return GeographicLib::Ellipsoid::WGS84().ParametricLatitude(checked_latitude(geodetic));
}

double geodetic_latitude(double reduced) {
  return GeographicLib::Ellipsoid::WGS84().InverseParametricLatitude(checked_latitude(reduced));
}

}  // namespace grid
