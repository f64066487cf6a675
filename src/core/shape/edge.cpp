#include "core/shape/edge.h"

#include <GeographicLib/Math.hpp>
#include <algorithm>

#include "core/base/error.h"
#include "core/earth/sphere.h"

namespace grid {
namespace {

using GeographicLib::Math;

bool at_pole(LonLat p) { return std::abs(p.lat) == 90; }

// The position seen from the meridian `lon`; exact at multiples of 90 degrees.
Vector seen_from(double lon, LonLat p) {
  Vector v{};
  double ring = 0;
  Math::sincosd(p.lat, v.z, ring);
  Math::sincosd(Math::AngDiff(lon, p.lon), v.y, v.x);
  return {ring * v.x, ring * v.y, v.z};
}

double longitude_towards(LonLat a, LonLat b, Vector v) {
  return std::clamp(a.lon + Math::atan2d(v.y, v.x), std::min(a.lon, b.lon), std::max(a.lon, b.lon));
}

// On the great circle through a and b, given the longitudes from a to the point and from it to b.
double great_circle_latitude(LonLat a, LonLat b, double after_a, double before_b) {
  const double rise =
      Math::tand(a.lat) * Math::sind(before_b) + Math::tand(b.lat) * Math::sind(after_a);
  return Math::atand(rise / Math::sind(after_a + before_b));
}

class GreatCircleCutter {
 public:
  GreatCircleCutter(std::vector<Edge>& edges, int32_t part) : edges_(edges), part_(part) {}

  void add(LonLat a, LonLat b) {
    a.lon = wrap_longitude(a.lon);
    b.lon = wrap_longitude(b.lon);
    const double turn = Math::AngDiff(a.lon, b.lon);
    if (a.lat == -b.lat && (at_pole(a) || std::abs(turn) == 180)) {
      throw Error(Fault::kBadArgument,
                  "the edge from (" + show(a.lon) + " " + show(a.lat) + ") to (" + show(b.lon) +
                      " " + show(b.lat) + ") joins opposite points of the globe",
                  "Add a vertex between them, to say which way the edge runs.");
    }
    if (at_pole(a) || at_pole(b) || std::abs(turn) == 180) {
      const double pole = at_pole(a) ? a.lat : at_pole(b) ? b.lat : a.lat + b.lat > 0 ? 90 : -90;
      add_through_pole(a, b, turn, pole);
    } else {
      add_wrapping(a, b, turn, turn != 0 && (a.lat != 0 || b.lat != 0));
    }
  }

 private:
  void add_through_pole(LonLat a, LonLat b, double turn, double pole) {
    edges_.push_back({a, {a.lon, pole}, part_, false});
    add_wrapping({a.lon, pole}, {b.lon, pole}, turn, false);
    edges_.push_back({{b.lon, pole}, b, part_, false});
    edges_.push_back({{-180, pole}, {180, pole}, Edge::kNoPart, false, true});
  }

  void add_wrapping(LonLat a, LonLat b, double turn, bool curved) {
    if (turn == 0 || (turn > 0) == (b.lon > a.lon)) return add_turning(a, b, curved);
    const double seam = turn > 0 ? 180 : -180;
    double lat = a.lat;
    if (b.lon == -seam) {
      lat = b.lat;
    } else if (curved && a.lon != seam) {
      lat = great_circle_latitude(a, b, seam - a.lon, b.lon + seam);
    }
    add_turning(a, {seam, lat}, curved && a.lon != seam);
    add_turning({-seam, lat}, b, curved && b.lon != -seam);
  }

  // Cuts where the great circle comes closest to a pole. Along it, tan(lat) is
  // p cos(x) + q sin(x), with x the longitude from a.
  void add_turning(LonLat a, LonLat b, bool curved) {
    if (curved) {
      const double turn = b.lon - a.lon;
      const double p = Math::tand(a.lat);
      const double q = (Math::tand(b.lat) - p * Math::cosd(turn)) / Math::sind(turn);
      for (const double pole : {1.0, -1.0}) {
        const double x = Math::atan2d(pole * q, pole * p);
        const LonLat top{a.lon + x, pole * Math::atand(std::hypot(p, q))};
        if (top.lon > std::min(a.lon, b.lon) && top.lon < std::max(a.lon, b.lon) &&
            pole * top.lat > std::max(pole * a.lat, pole * b.lat)) {
          edges_.push_back({a, top, part_, true});
          edges_.push_back({top, b, part_, true});
          return;
        }
      }
    }
    edges_.push_back({a, b, part_, curved});
  }

  std::vector<Edge>& edges_;
  int32_t part_;
};

}  // namespace

void append_great_circle(LonLat a, LonLat b, int32_t part, std::vector<Edge>& edges) {
  GreatCircleCutter(edges, part).add(a, b);
}

double latitude_at(LonLat a, LonLat b, bool curved, double lon) {
  if (lon == a.lon) return a.lat;
  if (lon == b.lon) return b.lat;
  const double lat = curved ? great_circle_latitude(a, b, lon - a.lon, b.lon - lon)
                            : a.lat + (b.lat - a.lat) * ((lon - a.lon) / (b.lon - a.lon));
  return std::clamp(lat, std::min(a.lat, b.lat), std::max(a.lat, b.lat));
}

double equator_crossing(LonLat a, LonLat b, bool curved) {
  if (!curved) {
    return std::clamp(a.lon + (b.lon - a.lon) * (a.lat / (a.lat - b.lat)), std::min(a.lon, b.lon),
                      std::max(a.lon, b.lon));
  }
  const Vector u = seen_from(a.lon, a);
  const Vector v = seen_from(a.lon, b);
  return longitude_towards(a, b, std::abs(v.z) * u + std::abs(u.z) * v);
}

LonLat midpoint(LonLat a, LonLat b, bool curved) {
  if (!curved) return {(a.lon + b.lon) / 2, (a.lat + b.lat) / 2};
  const Vector sum = seen_from(a.lon, a) + seen_from(a.lon, b);
  return {longitude_towards(a, b, sum), std::clamp(Math::atan2d(sum.z, std::hypot(sum.x, sum.y)),
                                                   std::min(a.lat, b.lat), std::max(a.lat, b.lat))};
}

// Run by longitude, a great circle has lat'' = -sin cos (lon'^2) - 2 tan (lat'^2), and
// (tan lat)'' = -tan lat (lon'^2), which bounds lat'.
Arc arc_between(LonLat a, LonLat b, bool curved) {
  if (!curved) return {a, b, 0};
  const double turn = std::abs(b.lon - a.lon) * kDegree;
  const double low = std::tan(std::min(std::abs(a.lat), std::abs(b.lat)) * kDegree);
  const double high = std::tan(std::max(std::abs(a.lat), std::abs(b.lat)) * kDegree);
  const double cos2 = 1 / (1 + low * low);
  const double climb = (high - low + high * turn * turn / 2) * cos2;
  return {a, b, high * (cos2 * turn * turn + 2 * climb * climb) / 8 / kDegree};
}

}  // namespace grid
