// Cutting a shape's edges into segments that cross any side of a cell at most once.
#pragma once

#include "core/base/cancel.h"
#include "core/overlap/cell_rows.h"
#include "core/overlap/course.h"
#include "core/shape/edge.h"

namespace grid {

// The limit on a shape's segments, and on the cells that they pass.
constexpr size_t kMaxBorder = 20'000'000;

[[noreturn]] void refuse_segment_count();
void check_border_cells(double cells, int level);

inline void check_segment_count(size_t count) {
  if (count > kMaxBorder) refuse_segment_count();
}

// Calls f with the segments of a monotone edge, in order. A great circle is halved until they are
// short. Next to a pole, rounding can keep the longitudes apart however often that is done.
template <class F>
void for_each_segment(const Edge& edge, const F& f, int halvings_left = 64) {
  const Segment whole{edge.a, edge.b};
  if (!edge.curved || whole.degrees() <= 1 || halvings_left == 0) return f(whole);
  // From the west, so that two rings which share an edge get the same points.
  const LonLat middle =
      edge.a.lon < edge.b.lon ? midpoint(edge.a, edge.b, true) : midpoint(edge.b, edge.a, true);
  for_each_segment(Edge{edge.a, middle, edge.part, true}, f, halvings_left - 1);
  for_each_segment(Edge{middle, edge.b, edge.part, true}, f, halvings_left - 1);
}

// The octant that owns a segment which is in one. Every edge comes here, so it does not divide.
inline Octant octant_of(const Segment& s) {
  const double lon = std::min(s.from.lon, s.to.lon);
  const double west = 90 * (static_cast<int>(lon * (1.0 / 90) + 4.5) - 4);
  return {lon < west ? west - 90 : west, std::min(s.from.lat, s.to.lat) < 0};
}

// Where a course in an octant turns back from the slanted sides that start from a meridian, or 0.
// On such a side the colatitude times the longitude from that meridian is constant.
[[gnu::always_inline]] inline double turn_of(const Course& course, double start_from_meridian,
                                             bool south) {
  const auto rate = [&](const Course::Motion& m) {
    return m.east_rate * (90 - std::abs(m.lat)) -
           (start_from_meridian + m.east) * (south ? -m.north_rate : m.north_rate);
  };
  const double first = rate(course.motion(0));
  const double last = rate(course.motion(1));
  if (__builtin_expect(!opposite(first, last), true)) return 0;
  return find_zero([&](double s) { return rate(course.motion(s)); }, 0, 1, first, last, 1e-12);
}

// Calls f with the plain parts of a segment, in order: each is in one octant, and monotone in every
// coordinate of the grid's plane.
template <class G, class F>
void for_each_plain(const Segment& s, Edges edges, const F& f) {
  const Octant octant = octant_of(s);
  const bool leaves = octant.west + 90 < std::max(s.from.lon, s.to.lon);
  if (leaves || opposite(s.from.lat, s.to.lat)) {
    const Course course(s, edges);
    const LonLat cut = leaves ? course.on_meridian(octant.west + 90) : course.on_parallel(0);
    for_each_plain<G>(Segment{s.from, cut}, edges, f);
    return for_each_plain<G>(Segment{cut, s.to}, edges, f);
  }
  LonLat from = s.from;
  if constexpr (CellRows<G>::kSlanted) {
    const Course course(s, edges);
    const double west = turn_of(course, s.from.lon - octant.west, octant.south);
    const double east = turn_of(course, s.from.lon - octant.west - 90, octant.south);
    for (const double turn : {std::min(west, east), std::max(west, east)}) {
      if (turn > 0) f(Segment{std::exchange(from, course.at(turn)), from});
    }
  }
  f(Segment{from, s.to});
}

template <class G, class F>
void for_each_plain(const Edge& edge, Edges edges, const F& f) {
  for_each_segment(edge, [&](const Segment& s) { for_each_plain<G>(s, edges, f); });
}

// About how many cells of a level a plain segment passes. With `free_borders`, it is none if the
// segment runs along their borders.
template <class G>
double cells_passed(const Segment& segment, int level, bool free_borders = false) {
  const double size = 1U << (G::kFinest - level);
  const Octant octant = octant_of(segment);
  const auto from = G::project(octant, segment.from);
  const auto to = G::project(octant, segment.to);
  double length = 0;
  for (size_t k = 0; k < G::kAxes; ++k) {
    if (free_borders && from[k] == to[k] && std::fmod(from[k], size) == 0) return 0;
    length += std::abs(to[k] - from[k]);
  }
  return length / size;
}

}  // namespace grid
