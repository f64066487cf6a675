// WGS84 positions in degrees, and the rules for accepting them.
#pragma once

#include <algorithm>
#include <cmath>

namespace grid {

constexpr double kPi = 3.14159265358979323846;
constexpr double kDegree = kPi / 180;

struct LonLat {
  double lon;
  double lat;
};

inline bool operator==(LonLat a, LonLat b) { return a.lon == b.lon && a.lat == b.lat; }
inline bool operator!=(LonLat a, LonLat b) { return !(a == b); }

struct Box {
  double west;
  double south;
  double east;
  double north;
};

constexpr Box kWholeGlobe{-180, -90, 180, 90};
constexpr Box kNoBox{HUGE_VAL, HUGE_VAL, -HUGE_VAL, -HUGE_VAL};

inline Box united(const Box& a, const Box& b) {
  return {std::min(a.west, b.west), std::min(a.south, b.south), std::max(a.east, b.east),
          std::max(a.north, b.north)};
}
inline Box united(const Box& box, LonLat p) { return united(box, {p.lon, p.lat, p.lon, p.lat}); }

// The degrees of longitude from a meridian, which need not be wrapped, to a box; 0 inside it.
inline double longitude_gap(double lon, const Box& box) {
  const double apart = std::abs(lon - (box.west + box.east) / 2);
  return std::max(0.0, std::min(apart, std::abs(360 - apart)) - (box.east - box.west) / 2);
}

// A latitude up to 1e-9 beyond a pole is the pole; one further out is an error.
double checked_latitude(double lat);

// Also refuses a longitude outside -360 to 360. The longitude is not wrapped.
LonLat checked(LonLat p);

// Exact, for -360 to 360. The result is in [-180, 180).
inline double wrap_longitude(double lon) {
  if (lon >= 180) return lon - 360;
  return lon < -180 ? lon + 360 : lon;
}

// A user's position as the encoders want it: checked and wrapped.
inline LonLat normalized(LonLat p) {
  if (__builtin_expect(std::abs(p.lon) < 180 && std::abs(p.lat) <= 90, true)) return p;
  p = checked(p);
  return {wrap_longitude(p.lon), p.lat};
}

}  // namespace grid
