// Distances from a point or a shape to cells, and to ranges of them, for nearest-neighbour search.
#pragma once

#include "core/cell/extent.h"
#include "core/shape/distance.h"

namespace grid {

template <class G>
class Nearest {
 public:
  explicit Nearest(LonLat from)
      : from_(from), vector_(unit_vector(from)), cos_lat_(std::cos(from.lat * kDegree)) {}

  LonLat from() const { return from_; }

  // To the cell's centre: the value of the operator <->.
  double distance(Id cell) const { return sphere_distance(unit_vector(G::center(cell)), vector_); }

  double distance(Vector center) const { return sphere_distance(center, vector_); }

  // At most the distance to any point of the box.
  double least_distance(const Box& box) const { return meters_below(gap_to(box).haversine); }

  // At most the distance to any cell within the range.
  double least_distance(IdRange range) {
    if (range.low >= far_.low && range.high <= far_.high) return far_distance_;
    range = {std::max<Id>(range.low, 1), std::min(range.high, G::kIdLimit - 1)};
    const std::optional<Id> common = common_ancestor<G>(range.low | 1, range.high);
    double least = 1;
    if (!common || level_of<G>(*common) < G::kOctantLevel) {
      for (int index = 0; index < 8; ++index) search(octant_cell<G>(index), range, least);
      return meters_below(least);
    }
    // The ranges on a page are next to each other, so one far ancestor answers for many.
    bool found = false;
    for (Id cell = *common; level_of<G>(cell) > G::kOctantLevel; cell = parent_of(cell)) {
      const Gap gap = gap_to(cell);
      if (!gap.far) break;
      far_ = {range_min(cell) - 1, range_max(cell)};
      far_distance_ = meters_below(gap.haversine);
      found = true;
    }
    if (found) return far_distance_;
    search(*common, range, least);
    return meters_below(least);
  }

 private:
  struct Gap {
    double haversine;  // at most that of the distance to any point of a cell
    bool far;          // the cell is small beside its distance, so that bound is close
  };

  // asin(x) is at least the start of its series. The margins are far above any rounding.
  static double meters_below(double haversine) {
    const double half_chord = std::sqrt(haversine) * (1 - 1e-9);
    return std::max(
        0.0, 2 * kMeanRadius *
                     (half_chord < 0.8 ? half_chord * (1 + haversine * (1.0 / 6 + 0.07 * haversine))
                                       : std::asin(half_chord)) -
                 1e-6);
  }

  // At most the sine, from 0 to 90 degrees.
  static double sine_below(double degrees) {
    const double x = degrees * kDegree;
    const double x2 = x * x;
    return x * (1 - x2 * (1.0 / 6) * (1 - x2 * (1.0 / 20) * (1 - x2 * (1.0 / 42))));
  }

  Gap gap_to(Id cell) const { return gap_to(G::bounds(cell)); }

  Gap gap_to(const Box& box) const {
    const double up = std::max({0.0, box.south - from_.lat, from_.lat - box.north});
    const double across = longitude_gap(from_.lon, box);
    const double narrowest = sine_below(std::max(0.0, 90 - std::max(-box.south, box.north)));
    const double y = sine_below(up / 2);
    const double x = sine_below(across / 2);
    const double haversine = y * y + cos_lat_ * narrowest * x * x;
    const double height = (box.north - box.south) * kDegree;
    // From 1.4 heights away. Less would be quicker near the rows, and slower far from them.
    return {haversine, haversine > 0.5 * height * height};
  }

  // A cell's box is larger than the cell, so the search goes `spare` levels into those that are
  // wholly in the range.
  void search(Id cell, IdRange range, double& least, int spare = 2) const {
    if (range_min(cell) > range.high || range_max(cell) < range.low) return;
    const Gap gap = gap_to(cell);
    if (gap.haversine >= least) return;
    const bool whole = range.low <= range_min(cell) && range_max(cell) <= range.high;
    if (gap.far || depth_of(cell) == 0 || (whole && spare-- == 0)) {
      least = gap.haversine;
      return;
    }
    for (int digit = 0; digit < 4; ++digit) search(child_of(cell, digit), range, least, spare);
  }

  LonLat from_;
  Vector vector_;
  double cos_lat_;
  IdRange far_{1, 0};
  double far_distance_ = 0;
};

// At most the distance from a shape to any point of a cell.
inline double least_distance(const ShapeDistance& shape, const Extent& cell) {
  return std::max(0.0, shape.on_sphere(cell.center) - kMeanRadius * cell.radius() - 1e-6);
}

// The same for the cells within a range, from the few cells of one level that cover it.
template <class G>
double least_distance(const ShapeDistance& shape, IdRange range) {
  range = {std::max<Id>(range.low, 1), std::min(range.high, G::kIdLimit - 1)};
  const int bits = 63 - __builtin_clzll((range.high - range.low) | 1);
  const int depth = std::clamp((bits - 2) / 2, 0, G::kFinest - G::kOctantLevel);
  double least = HUGE_VAL;
  for (CellRun run(range.low, range_max(ancestor_at(range.high, depth)), depth);
       const auto cell = run.next();) {
    if (*cell < G::kIdLimit) least = std::min(least, least_distance(shape, extent_of<G>(*cell)));
  }
  return least;
}

}  // namespace grid
