#include "core/overlap/segments.h"

#include "core/error.h"

namespace grid {
namespace {

// Next to a pole, rounding can keep the longitudes apart however often an arc is halved.
constexpr int kMostHalvings = 64;

void add_halves(const Segment& arc, int halvings, std::vector<Segment>& out) {
  if (arc.degrees() <= 1 || halvings == kMostHalvings) return out.push_back(arc);
  // From the west, so that two rings which share an edge get the same points.
  const LonLat middle = arc.from.lon < arc.to.lon ? midpoint(arc.from, arc.to, true)
                                                  : midpoint(arc.to, arc.from, true);
  add_halves({arc.from, middle}, halvings + 1, out);
  add_halves({middle, arc.to}, halvings + 1, out);
}

void add_by_octant(const Segment& s, Edges edges, std::vector<Segment>& out) {
  const double meridian = octant_of(s).west + 90;
  const bool crosses_meridian = meridian < std::max(s.from.lon, s.to.lon);
  if (!crosses_meridian && !opposite(s.from.lat, s.to.lat)) return out.push_back(s);
  const Course course(s, edges);
  const LonLat cut = crosses_meridian ? course.on_meridian(meridian) : course.on_parallel(0);
  add_by_octant({s.from, cut}, edges, out);
  add_by_octant({cut, s.to}, edges, out);
}

}  // namespace

void check_segment_count(size_t count) {
  if (count > kMaxBorder) {
    throw Error(Fault::kTooLarge,
                "the shape has more than " + std::to_string(kMaxBorder) + " edges and crossings",
                "Each degree of a great circle counts as an edge. Simplify the shape, or cut it up "
                "with ST_Subdivide.");
  }
}

void check_border_cells(double cells, int level) {
  if (cells > kMaxBorder) {
    throw Error(Fault::kTooLarge,
                "the shape's edges pass about " + show(std::round(cells / 1e6)) +
                    " million cells of level " + std::to_string(level) + ", and the limit is " +
                    std::to_string(kMaxBorder / 1'000'000) + " million",
                "Use a coarser level, or cut the shape up with ST_Subdivide.");
  }
}

void add_segments(const Edge& edge, std::vector<Segment>& out) {
  if (!edge.curved) return out.push_back({edge.a, edge.b});
  add_halves({edge.a, edge.b}, 0, out);
}

void add_line(const Line& line, Edges edges, std::vector<Segment>& out) {
  const Figure figure(Shape{edges, {line}, {}});
  std::vector<Segment> parts;
  for (const Edge& edge : figure.edges) {
    poll_cancel();
    // A figure has all of a pole that it touches, which is no part of the way.
    if (edges == Edges::kGreatCircle && edge.b.lon - edge.a.lon == 360) continue;
    parts.clear();
    add_segments(edge, parts);
    for (const Segment& part : parts) add_by_octant(part, edges, out);
    check_segment_count(out.size());
  }
}

// On a slanted side, the colatitude times the longitude from one of the octant's meridians is
// constant.
void add_unturning(const Segment& segment, Edges edges, std::vector<Segment>& out) {
  const Octant octant = octant_of(segment);
  const Course course(segment, edges);
  const Course::Motion first = course.motion(0);
  const Course::Motion last = course.motion(1);
  std::array<double, 2> turns{};
  for (int side = 0; side < 2; ++side) {
    const double start = segment.from.lon - octant.west - 90 * side;
    const auto rate = [&](const Course::Motion& m) {
      return m.east_rate * (90 - std::abs(m.lat)) -
             (start + m.east) * (octant.south ? -m.north_rate : m.north_rate);
    };
    if (!opposite(rate(first), rate(last))) continue;
    turns[side] = find_zero([&](double s) { return rate(course.motion(s)); }, 0, 1, rate(first),
                            rate(last), 1e-12);
  }
  LonLat from = segment.from;
  for (const double turn : {std::min(turns[0], turns[1]), std::max(turns[0], turns[1])}) {
    if (turn > 0) out.push_back({std::exchange(from, course.at(turn)), from});
  }
  out.push_back({from, segment.to});
}

}  // namespace grid
