#include "core/shape/distance.h"

#include <GeographicLib/Geodesic.hpp>

#include "core/base/cancel.h"

namespace grid {
namespace {

constexpr uint32_t kLeafSegments = 4;

double squared(Vector v) { return dot(v, v); }

// A little more than the squared chord of an angle.
double chord2_of(double angle) {
  const double chord = (angle < 0.1 ? angle : 2 * std::sin(std::min(angle, kPi) / 2)) + 1e-14;
  return chord * chord;
}

template <class Pick>
Vector each(Vector a, Vector b, Pick pick) {
  return {pick(a.x, b.x), pick(a.y, b.y), pick(a.z, b.z)};
}

Vector least(Vector a, Vector b) {
  return each(a, b, [](double x, double y) { return std::min(x, y); });
}

Vector greatest(Vector a, Vector b) {
  return each(a, b, [](double x, double y) { return std::max(x, y); });
}

struct Bearing {
  double meters;
  double azimuth;
};

Bearing bearing(Vector from, LonLat to) {
  const LonLat start = direction_of(from);
  Bearing found{};
  double arrival = 0;
  GeographicLib::Geodesic::WGS84().Inverse(start.lat, start.lon, to.lat, to.lon, found.meters,
                                           found.azimuth, arrival);
  return found;
}

// The least value of a smooth function from 0 to `end`, which has no narrow dips.
template <class F>
double least_of(F f, double end) {
  constexpr int kSamples = 16;
  int best = 0;
  double lowest = HUGE_VAL;
  for (int i = 0; i <= kSamples; ++i) {
    const double value = f(end * i / kSamples);
    if (value < lowest) best = i;
    lowest = std::min(lowest, value);
  }
  double from = end * std::max(0, best - 1) / kSamples;
  double to = end * std::min(kSamples, best + 1) / kSamples;
  while (to - from > 1e-7) {
    const double middle = (from + to) / 2;
    const double step = (to - from) / 64;
    (f(middle - step) < f(middle + step) ? to = middle + step : from = middle - step);
  }
  return std::min(lowest, f((from + to) / 2));
}

}  // namespace

Vector ShapeDistance::Segment::nearest_to(Vector p) const {
  if (dot(cross(normal, a), p - a) > 0 && dot(cross(normal, b), p - b) < 0) {
    // Near the segment's own pole every point of it is as far, and the foot is lost in rounding.
    const Vector foot = p - dot(p - a, normal) * normal;
    if (squared(foot) > 1e-24) return (1 / norm(foot)) * foot;
  }
  return squared(p - a) <= squared(p - b) ? a : b;
}

// The nearest point on the ellipsoid is where the geodesic from it leaves at a right angle.
double ShapeDistance::Segment::meters_from(LonLat p, Vector nearest) const {
  Bearing way = bearing(nearest, p);
  if (squared(normal) == 0) return way.meters;
  const Vector ahead = cross(normal, a);
  const double end = angle_between(a, b);
  const auto at = [&](double angle) { return std::cos(angle) * a + std::sin(angle) * ahead; };
  if (way.meters > kMeanRadius) {
    return least_of([&](double angle) { return bearing(at(angle), p).meters; }, end);
  }
  double angle = angle_between(a, nearest);
  double meters = way.meters;
  for (int round = 0; round < 6; ++round) {
    const SinCos lon = sin_cos(direction_of(nearest).lon);
    const Vector east{-lon.sin, lon.cos, 0};
    const Vector heading = cross(normal, nearest);
    const Radii radii = radii_at(nearest.z);
    const double x = radii.normal * dot(heading, east);
    const double y = radii.meridian * dot(heading, cross(nearest, east));
    const double speed = std::hypot(x, y);
    const SinCos azimuth = sin_cos(way.azimuth);
    const double along = (x * azimuth.sin + y * azimuth.cos) / speed;
    const double step = kMeanRadius * std::atan(std::tan(way.meters / kMeanRadius) * along) / speed;
    const double next = std::clamp(angle + step, 0.0, end);
    const double moved = (next - angle) * speed;
    if (moved * moved <= 1e-8 * way.meters) break;
    angle = next;
    nearest = at(angle);
    way = bearing(nearest, p);
    meters = std::min(meters, way.meters);
  }
  return meters;
}

double ShapeDistance::Node::chord2_from(Vector p) const {
  return squared(greatest(greatest(low - p, p - high), {0, 0, 0}));
}

ShapeDistance::ShapeDistance(const Shape& shape)
    : monotone_(shape), locator_(monotone_), has_polygons_(!shape.polygons.empty()) {
  const auto add = [this](const Line& line) {
    Vector a = unit_vector(line[0]);
    for (size_t i = line.size() == 1 ? 0 : 1; i < line.size(); ++i) {
      poll_cancel();
      const Vector b = unit_vector(line[i]);
      const Vector normal = cross(a + b, b - a);  // accurate for a short edge too
      const double size = norm(normal);
      arcs_.push_back({a, b, (size > 1e-15 ? 1 / size : 0) * normal});
      a = b;
    }
  };
  for (const Line& line : shape.lines) add(line);
  for (const Polygon& polygon : shape.polygons) std::for_each(polygon.begin(), polygon.end(), add);
  if (!empty()) build(0, arcs_.size());

  for (const Edge& edge : monotone_.edges) bounds_ = united(united(bounds_, edge.a), edge.b);
  if (has_polygons_ && bounds_.east - bounds_.west >= 360) {
    if (locator_.contains({0, 90})) bounds_.north = 90;
    if (locator_.contains({0, -90})) bounds_.south = -90;
  }
}

void ShapeDistance::build(uint32_t first, uint32_t count) {
  const auto begin = arcs_.begin() + first;
  Node node{begin->a, begin->a, first, count};
  for (auto arc = begin; arc != begin + count; ++arc) {
    poll_cancel();
    const double sag = squared(arc->b - arc->a) / 4 + 1e-15;  // at least the arc's height
    node.low = least(node.low, least(arc->a, arc->b) - Vector{sag, sag, sag});
    node.high = greatest(node.high, greatest(arc->a, arc->b) + Vector{sag, sag, sag});
  }
  const size_t place = nodes_.size();
  nodes_.push_back(node);
  if (count <= kLeafSegments) return;
  const Vector size = node.high - node.low;
  const double longest = std::max({size.x, size.y, size.z});
  const auto axis = size.x == longest ? &Vector::x : size.y == longest ? &Vector::y : &Vector::z;
  std::nth_element(begin, begin + count / 2, begin + count, [axis](const auto& s, const auto& t) {
    poll_cancel();
    return s.a.*axis + s.b.*axis < t.a.*axis + t.b.*axis;
  });
  build(first, count / 2);
  nodes_[place].first = nodes_.size();
  nodes_[place].count = 0;
  build(first + count / 2, count - count / 2);
}

template <class Visit>
void ShapeDistance::search(uint32_t node, Vector p, const double& chord2,
                           const Visit& visit) const {
  const Node& here = nodes_[node];
  if (here.count > 0) {
    poll_cancel();
    for (uint32_t i = 0; i < here.count; ++i) visit(arcs_[here.first + i]);
    return;
  }
  std::pair near{nodes_[node + 1].chord2_from(p), node + 1};
  std::pair far{nodes_[here.first].chord2_from(p), here.first};
  if (far.first < near.first) std::swap(near, far);
  if (near.first <= chord2) search(near.second, p, chord2, visit);
  if (far.first <= chord2) search(far.second, p, chord2, visit);
}

double ShapeDistance::angle_to_edges(LonLat p, double limit) const {
  if (empty()) return limit;
  const Vector from = unit_vector(p);
  double chord2 = chord2_of(limit);
  search(0, from, chord2, [&](const Segment& arc) {
    const Vector nearest = arc.nearest_to(from);
    if (squared(nearest - from) > chord2) return;
    limit = std::min(limit, angle_between(from, nearest));
    chord2 = chord2_of(limit);
  });
  return limit;
}

double ShapeDistance::meters_to_edges(LonLat p, double limit, double enough) const {
  if (empty()) return limit;
  const Vector from = unit_vector(p);
  double chord2 = chord2_of(limit / kLeastRadius);
  search(0, from, chord2, [&](const Segment& arc) {
    const Vector nearest = arc.nearest_to(from);
    if (squared(nearest - from) > chord2) return;
    limit = std::min(limit, arc.meters_from(p, nearest));
    chord2 = limit <= enough ? -1 : chord2_of(limit / kLeastRadius);
  });
  return limit;
}

double ShapeDistance::on_sphere(LonLat p) const {
  return is_in_polygon(p) ? 0 : kMeanRadius * angle_to_edges(p);
}

bool ShapeDistance::is_within(LonLat p, double meters) const {
  if (empty()) return false;
  if (is_in_polygon(p)) return true;
  const double farthest = std::min(meters / kLeastRadius + 1e-14, 4.0);
  const double angle = angle_to_edges(p, farthest);
  if (angle == farthest) return false;
  return angle * kGreatestRadius <= meters || meters_to_edges(p, meters + 1, meters) <= meters;
}

double ShapeDistance::length() const {
  double sum = 0;
  for (const Segment& arc : arcs_) sum += angle_between(arc.a, arc.b);
  return sum;
}

size_t ShapeDistance::memory() const {
  return sizeof(*this) + monotone_.edges.capacity() * (sizeof(Edge) + 16) +
         arcs_.capacity() * sizeof(Segment) + nodes_.capacity() * sizeof(Node);
}

}  // namespace grid
