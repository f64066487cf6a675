#include "core/cell/side.h"

#include <algorithm>

#include "core/base/quadrature.h"
#include "core/earth/ellipsoid.h"

namespace grid {
namespace {

double colatitude(LonLat p) { return 90 - std::abs(p.lat); }

// The greatest rates of a side in radians, and its least and greatest colatitudes. The sides of a
// cell keep to one hemisphere, except meridians, for which the colatitudes do not matter.
struct Rates {
  double lon;
  double lat;
  double near;
  double far;
};

Rates rates_of(const Side& side) {
  const double near = std::min(colatitude(side.from), colatitude(side.to)) * kDegree;
  const double far = std::max(colatitude(side.from), colatitude(side.to)) * kDegree;
  const double lon = std::abs(side.to.lon - side.from.lon) * kDegree;
  return {side.is_slanted() ? lon * far / near : lon,
          std::abs(side.to.lat - side.from.lat) * kDegree, near, far};
}

}  // namespace

LonLat Side::at(double step, double steps) const {
  if (step == 0) return from;
  if (step == steps) return to;
  const bool forward = from.lat != to.lat ? from.lat < to.lat : from.lon < to.lon;
  const LonLat a = forward ? from : to;
  const LonLat b = forward ? to : from;
  const double share = (forward ? step : steps - step) / steps;
  LonLat p{a.lon + (b.lon - a.lon) * share, a.lat + (b.lat - a.lat) * share};
  if (is_slanted()) p.lon = anchor + (a.lon - anchor) * colatitude(a) / colatitude(p);
  return p;
}

double Side::length() const {
  const double east = to.lon - from.lon;
  const double north = to.lat - from.lat;
  const auto rate = [&](double share) {
    const double lat = from.lat + north * share;
    const double polar = 90 - std::abs(lat);
    const double turn =
        is_slanted() ? east * colatitude(from) * colatitude(to) / (polar * polar) : east;
    const Radii radii = radii_at(std::cos(polar * kDegree));
    return kDegree *
           std::hypot(radii.meridian * north, radii.normal * std::sin(polar * kDegree) * turn);
  };
  return is_parallel() ? rate(0) : integrate(std::abs(north) + std::abs(east), rate);
}

double Side::speed() const {
  const Rates rates = rates_of(*this);
  return std::hypot(rates.lat, rates.lon * std::min(1.0, rates.far));
}

// The northward part is sin * cos * lon'^2. On a slanted side the eastward part is
// 2 * lon' * lat' * (cos / colatitude - sin), and that bracket is at most 2 / pi.
double Side::acceleration() const {
  const Rates rates = rates_of(*this);
  const double sin_cos = std::min({0.5, rates.far, kPi / 2 - rates.near});
  return std::hypot(std::max(0.0, sin_cos) * rates.lon * rates.lon, 1.28 * rates.lon * rates.lat);
}

// lon'' is 2 * lon' * lat' / colatitude, and the cosine of the latitude is below the colatitude.
double Side::map_acceleration() const {
  if (!is_slanted()) return 0;
  const Rates rates = rates_of(*this);
  return 2 * rates.lon * rates.lat;
}

}  // namespace grid
