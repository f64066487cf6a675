// Cutting a shape's edges into segments that cross any side of a cell at most once.
#pragma once

#include "core/cancel.h"
#include "core/overlap/course.h"
#include "core/overlap/sheet.h"
#include "core/shape/figure.h"

namespace grid {

// The limit on a shape's segments, and on the cells that they pass.
constexpr size_t kMaxBorder = 20'000'000;

void check_segment_count(size_t count);
void check_border_cells(double cells, int level);

// Appends an edge. A great circle is halved until its segments are short.
void add_segments(const Edge& edge, std::vector<Segment>& out);

// Appends a line in its order of travel, with each segment in one octant.
void add_line(const Line& line, Edges edges, std::vector<Segment>& out);

// The octant that owns a segment which is in one.
inline Octant octant_of(const Segment& s) {
  return octant_of(LonLat{std::min(s.from.lon, s.to.lon), std::min(s.from.lat, s.to.lat)});
}

// Cuts a segment of one octant where it runs along a slanted side, and turns back from it.
void add_unturning(const Segment& segment, Edges edges, std::vector<Segment>& out);

// Makes every coordinate of the grid's plane monotone on segments that are each in one octant.
template <class G>
void cut_at_turns(std::vector<Segment>& segments, Edges edges) {
  if (!Sheet<G>::kSlanted) return;
  std::vector<Segment> cut;
  cut.reserve(segments.size() + segments.size() / 16);
  for (const Segment& segment : segments) {
    poll_cancel();
    add_unturning(segment, edges, cut);
  }
  segments = std::move(cut);
}

// About how many cells of a level such segments pass. With `free_borders`, those that run along the
// borders of cells count for nothing.
template <class G>
double cells_passed(const std::vector<Segment>& segments, int level, bool free_borders = false) {
  const double size = 1U << (G::kFinest - level);
  double cells = 0;
  for (const Segment& segment : segments) {
    poll_cancel();
    const auto from = G::project(octant_of(segment), segment.from);
    const auto to = G::project(octant_of(segment), segment.to);
    double sides = 0;
    bool is_free = false;
    for (size_t k = 0; k < G::kAxes; ++k) {
      sides += std::abs(to[k] - from[k]) / size;
      is_free |= free_borders && from[k] == to[k] && std::fmod(from[k], size) == 0;
    }
    if (!is_free) cells += sides;
  }
  return cells;
}

// Calls f for each line and point of a shape, and then for each ring.
template <class F>
void for_each_line(const Shape& shape, F f) {
  for (const Line& line : shape.lines) f(line);
  for (const Polygon& polygon : shape.polygons) {
    for (const Line& ring : polygon) f(ring);
  }
}

}  // namespace grid
