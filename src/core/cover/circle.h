// Geodesic circles on the ellipsoid.
//
//   Circle({2.35, 48.85}, 20000).contains(p);
#pragma once

#include "core/cell/extent.h"
#include "core/cell/measure.h"
#include "core/cell/side.h"
#include "core/cover/patch.h"
#include "core/earth/chord.h"

namespace grid {

// Refuses NaN and negative numbers.
double checked_distance(double meters);

// At least the acceleration away from a geodesic, in metres, of a side that is run from 0 to 1.
double bending_of(const Side& side);

// The points within a geodesic distance of a centre. Most questions are settled by the chord
// through the Earth, which bounds that distance closely; GeographicLib answers the rest.
class Circle {
 public:
  Circle(LonLat center, double meters);

  LonLat center() const { return center_; }
  double meters() const { return meters_; }
  bool is_globe() const;

  bool contains(LonLat p) const;

  // False if the box is beyond the circle's own bounds. This needs no trigonometry.
  bool may_meet(const Box& box) const {
    return box.south <= center_.lat + lat_reach_ && box.north >= center_.lat - lat_reach_ &&
           longitude_gap(center_.lon, box) <= lon_reach_;
  }

  // Not wrapped, nor cut at the poles.
  Box bounds() const {
    return {center_.lon - lon_reach_, center_.lat - lat_reach_, center_.lon + lon_reach_,
            center_.lat + lat_reach_};
  }

  LonLat point_at(double azimuth) const;

  // How a cell lies. kPartial means that it is too close to tell.
  Fit roughly_fit(const Extent& cell) const;

  // Whether some point of the side is in the circle, and whether some point is not. Within a
  // billionth of the side's length both are true.
  bool reaches(const Side& side) const { return has_point(side, true); }
  bool misses_part(const Side& side) const { return has_point(side, false); }

 private:
  MeterBounds chord_bounds(LonLat p) const;
  double distance(LonLat p) const;
  MeterBounds telling_bounds(LonLat p) const;
  bool has_point(const Side& side, bool inside) const;

  LonLat center_;
  double meters_;
  Vector position_;
  double lat_reach_;
  double lon_reach_;
  double inner_chord2_;  // a point with a shorter chord is inside
  double outer_chord2_;  // a point with a longer one is outside
};

// Classifies cells against a circle (see patch.h).
template <class G>
class CircleClassifier {
 public:
  struct Mark {};

  explicit CircleClassifier(const Circle& circle) : circle_(circle) {}

  Patch octant(int index) const { return classify(octant_cell<G>(index)); }

  std::array<Patch, 4> split(const Patch& patch) const {
    return {classify(child_of(patch.cell, 0)), classify(child_of(patch.cell, 1)),
            classify(child_of(patch.cell, 2)), classify(child_of(patch.cell, 3))};
  }

  bool touches(const Patch& patch) const {
    if (owns(patch, circle_.center())) return true;
    if (circle_.meters() == 0) return false;
    if (holds(G::center(patch.cell))) return true;
    const Sides sides = G::sides(patch.cell);
    return std::any_of(sides.begin(), sides.end(),
                       [this](const Side& s) { return circle_.reaches(s); });
  }

  // The farthest point from the centre is its antipode.
  bool holds_whole(const Patch& patch) const {
    const Sides sides = G::sides(patch.cell);
    return !owns(patch, {circle_.center().lon + 180, -circle_.center().lat}) &&
           std::none_of(sides.begin(), sides.end(),
                        [this](const Side& s) { return circle_.misses_part(s); });
  }

  bool holds(LonLat p) const { return circle_.contains(p); }

  // Measured in the cells' own sizes, since those near a pole may be very thin.
  double outline_cells(int level) const {
    constexpr int kSteps = 12;
    if (circle_.is_globe()) return 0;
    double cells = 0;
    LonLat from = circle_.point_at(0);
    for (int step = 1; step <= kSteps; ++step) {
      const LonLat to = circle_.point_at(360.0 * step / kSteps);
      const Box box = G::bounds(parent_at<G>(G::encode(normalized(to)), level));
      cells += std::max(std::abs(std::remainder(to.lon - from.lon, 360)) / (box.east - box.west),
                        std::abs(to.lat - from.lat) / (box.north - box.south));
      from = to;
    }
    return cells;
  }

  Mark mark() const { return {}; }
  void release(Mark /*mark*/) const {}
  size_t memory() const { return 0; }

 private:
  static bool owns(const Patch& patch, LonLat p) {
    return contains(patch.cell, G::encode(normalized(p)));
  }

  Patch classify(Id cell) const {
    const Box box = G::bounds(cell);
    return {cell,
            circle_.may_meet(box) ? circle_.roughly_fit({G::center(cell), box}) : Fit::kOutside};
  }

  Circle circle_;
};

}  // namespace grid
