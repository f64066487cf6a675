// A segment, cut where it goes from cell to cell.
//
//     Legs<Qtm> legs(segment, shape.edges, 10);
//     while (const auto leg = legs.next()) use(leg->cell, leg->meters);
#pragma once

#include "core/overlap/segments.h"

namespace grid {

struct Leg {
  Id cell;
  Segment way;
  LonLat middle;
  double meters;
};

// The segment is a plain one (see segments.h), so it crosses the lines of each axis of the grid's
// plane in their order. Between two crossings it is in the cell that owns its middle.
template <class G>
class Legs {
 public:
  Legs(const Segment& segment, Edges edges, int level)
      : course_(segment, edges),
        octant_(octant_of(segment)),
        level_(level),
        size_(1U << (G::kFinest - std::max(level, G::kOctantLevel))),
        end_(G::project(octant_, segment.to)),
        from_(segment.from) {
    const auto start = G::project(octant_, segment.from);
    for (size_t k = 0; k < G::kAxes; ++k) {
      const double change = end_[k] - start[k];
      axes_[k].step = change < 0 ? -size_ : size_;
      axes_[k].line =
          axes_[k].step * std::floor((start[k] + std::copysign(kRounding, change)) / axes_[k].step);
      if (change != 0) same_place_ = std::min(same_place_, 4 * kRounding / std::abs(change));
      advance(k);
    }
  }

  std::optional<Leg> next() {
    if (done_ == 1) return std::nullopt;
    poll_cancel();
    double end = 1;
    for (const Axis& axis : axes_) end = std::min(end, axis.crossing);
    for (size_t k = 0; k < G::kAxes; ++k) {
      if (end < 1 && axes_[k].crossing <= end + same_place_) advance(k);
    }
    const double start = std::exchange(done_, end);
    const LonLat from = std::exchange(from_, course_.at(end));
    const LonLat middle = course_.at((start + end) / 2);
    return Leg{cell_at<G>(middle, level_), {from, from_}, middle, course_.length(start, end)};
  }

 private:
  // Of a coordinate of the plane, in finest cells: about 10 nanometres.
  static constexpr double kRounding = 0x1p-21;

  struct Axis {
    double step;
    double line;      // the next that is crossed
    double crossing;  // where on the course
  };

  void advance(size_t k) {
    Axis& axis = axes_[k];
    axis.line += axis.step;
    if ((end_[k] - axis.line) * axis.step <= kRounding * size_) {
      axis.crossing = HUGE_VAL;
      return;
    }
    axis.crossing = course_.crossing(
        [&](LonLat p) { return G::project(octant_, p)[k] - axis.line; }, axis.crossing);
  }

  Course course_;
  Octant octant_;
  int level_;
  double size_;
  std::array<double, G::kAxes> end_;
  std::array<Axis, G::kAxes> axes_{};
  double same_place_ = 1;  // crossings this close together are one, at a corner
  double done_ = 0;
  LonLat from_;
};

}  // namespace grid
