#include "core/shape/prepared_shape.h"

#include <GeographicLib/Math.hpp>
#include <algorithm>

#include "core/base/large_vector.h"
#include "core/earth/exact.h"
#include "core/shape/seam.h"

namespace grid {
namespace {

using GeographicLib::Math;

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

// The poles on the smaller side of a geography's ring. Of two equal sides, it means the northern.
Poles poles_within(const Edge* edge, const Edge* end) {
  constexpr double kTie = 1e-12;  // of the globe: more than the rounding of the sum
  double area = 0;                // of the side that lacks the north pole
  double turn = 0;
  for (; edge != end; ++edge) {
    poll_cancel();
    if (!edge->bounds_area()) continue;
    area += area_below(*edge);
    turn += edge->b.lon - edge->a.lon;
  }
  const bool north = std::lround(std::abs(area) / (4 * kPi) + kTie) % 2 == 1;
  const bool parts_the_poles = std::lround(std::abs(turn) / 360) % 2 == 1;
  return {north, north != parts_the_poles};
}

}  // namespace

void PreparedShape::find_edges() const {
  // A cancelled call may have left some.
  edges_.clear();
  line_ends_.clear();
  poles_.assign(given_.polygons.size(), {});
  reserve_large(edges_, vertex_count() + (is_geography() ? vertex_count() / 16 + 4 : 0));
  const auto add = [this](const Line& line, int32_t part) {
    if (line.size() == 1) edges_.push_back({line[0], line[0], Edge::kNoPart, false});
    for (size_t i = 1; i < line.size(); ++i) {
      poll_cancel();
      if (is_geography()) {
        append_great_circle(line[i - 1], line[i], part, edges_);
      } else {
        edges_.push_back({line[i - 1], line[i], part, false});
      }
    }
    if (is_geography()) line_ends_.push_back(edges_.size());
  };
  for (const Line& line : given_.lines) add(line, Edge::kNoPart);
  for (size_t part = 0; part < given_.polygons.size(); ++part) {
    for (const Line& ring : given_.polygons[part]) {
      const size_t first = edges_.size();
      add(ring, is_flat(ring, given_.edges) ? Edge::kNoPart : static_cast<int32_t>(part));
      if (!is_geography()) continue;
      poles_[part] ^= poles_within(edges_.data() + first, edges_.data() + edges_.size());
    }
  }
  has_edges_ = true;
}

size_t PreparedShape::vertex_count() const {
  size_t count = 0;
  for_each_line(given_, [&count](const Line& line) { count += line.size(); });
  return count;
}

size_t PreparedShape::memory() const {
  // For each edge, its vertex and about two places in the locator.
  return edges_.capacity() * (sizeof(Edge) + sizeof(LonLat) + 16);
}

Poles PreparedShape::poles_of(int32_t part) const {
  if (!is_geography()) return {};
  edges();
  return poles_[part];
}

Poles PreparedShape::poles() const {
  Poles all;
  for (size_t part = 0; is_geography() && part < given_.polygons.size(); ++part) {
    const Poles own = poles_of(static_cast<int32_t>(part));
    all = {all.north || own.north, all.south || own.south};
  }
  return all;
}

Box PreparedShape::bounds() const {
  Box box = kNoBox;
  for (const Edge& edge : edges()) box = united(united(box, edge.a), edge.b);
  return poles().added_to(box);
}

void PreparedShape::for_each_wrapped_edge(const std::function<void(const Edge&)>& take) const {
  PolygonWrapper wrapper(take);
  if (!is_geography()) {
    for (const Polygon& polygon : given_.polygons) {
      for (const Line& ring : polygon) wrapper.add(ring);
      wrapper.close({});
    }
    return;
  }
  auto edge = edges().begin();
  for (int32_t part = 0; part < static_cast<int32_t>(poles_.size()); ++part) {
    for (; edge != edges_.end() && edge->part <= part; ++edge) {
      if (edge->bounds_area()) wrapper.add(*edge);
    }
    wrapper.close(poles_[part]);
  }
}

}  // namespace grid
