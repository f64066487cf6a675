#include "core/shape/monotone_edges.h"

#include <GeographicLib/Math.hpp>
#include <algorithm>
#include <array>

#include "core/base/cancel.h"
#include "core/base/error.h"
#include "core/earth/exact.h"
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

// The area between an edge and the south pole on the unit sphere, signed by its direction. An edge
// that comes close to the north pole is measured from there, where the formula is well behaved.
double area_below(const Edge& edge) {
  const double turn = (edge.b.lon - edge.a.lon) * kDegree;
  if (!edge.curved) return turn * (1 + Math::sind(edge.a.lat));
  const double pole = edge.a.lat + edge.b.lat > 0 ? 1 : -1;
  const double k =
      Math::tand((90 - pole * edge.a.lat) / 2) * Math::tand((90 - pole * edge.b.lat) / 2);
  const double to_pole = 2 * std::atan2(k * std::sin(turn), 1 + k * std::cos(turn));
  return pole > 0 ? 2 * turn - to_pole : to_pole;
}

class GreatCircleCutter {
 public:
  explicit GreatCircleCutter(std::vector<Edge>& edges) : edges_(edges) {}

  void add(LonLat a, LonLat b, int32_t part) {
    part_ = part;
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
    edges_.push_back({{-180, pole}, {180, pole}, Edge::kNoPart, false});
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
  int32_t part_ = Edge::kNoPart;
};

// Whether a ring goes out and back along one line, one meridian, the equator or one edge.
bool is_flat(const Line& ring, Edges edges) {
  const LonLat a = ring.front();
  const auto b = std::find_if(ring.begin(), ring.end(), [a](LonLat p) { return p != a; });
  const auto all = [&](auto on_line) { return std::all_of(b, ring.end(), on_line); };
  if (edges == Edges::kStraight) return all([&](LonLat p) { return orientation(a, *b, p) == 0; });
  if (a.lat == 0 && all([](LonLat p) { return p.lat == 0; })) {
    double turn = 0;
    for (size_t i = 1; i < ring.size(); ++i) turn += Math::AngDiff(ring[i - 1].lon, ring[i].lon);
    return std::abs(turn) < 180;
  }
  return all([&](LonLat p) { return p == a || p == *b || (p.lon == a.lon && b->lon == a.lon); });
}

}  // namespace

MonotoneEdges::MonotoneEdges(const Shape& shape) {
  GreatCircleCutter cutter(edges);
  const auto add = [&](const Line& line, int32_t part) {
    if (line.size() == 1) edges.push_back({line[0], line[0], Edge::kNoPart, false});
    for (size_t i = 1; i < line.size(); ++i) {
      poll_cancel();
      if (shape.edges == Edges::kGreatCircle) {
        cutter.add(line[i - 1], line[i], part);
      } else {
        edges.push_back({line[i - 1], line[i], part, false});
      }
    }
  };
  for (const Line& line : shape.lines) add(line, Edge::kNoPart);
  for (const Polygon& polygon : shape.polygons) {
    const auto part = static_cast<int32_t>(covers_north.size());
    bool north = false;
    for (const Line& ring : polygon) {
      const size_t first = edges.size();
      add(ring, is_flat(ring, shape.edges) ? Edge::kNoPart : part);
      if (shape.edges == Edges::kStraight) continue;
      // The sum is the area of the side that lacks the north pole. A ring means its smaller side,
      // and of two equal sides the northern.
      double area = 0;
      for (size_t i = first; i < edges.size(); ++i) {
        poll_cancel();
        if (edges[i].bounds_area()) area += area_below(edges[i]);
      }
      north ^= std::lround(std::abs(area) / (4 * kPi) + 1e-12) % 2 == 1;
    }
    covers_north.push_back(north);
  }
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
