// The distance from a position to one edge, on the sphere and on the ellipsoid.
//
// The sphere comes first. It gives the feet: the points of the edge that are nearer than those
// beside them. A great circle has one, in closed form. An edge that is straight in longitude and
// latitude may have several. Each foot lies close to one on the ellipsoid, which Newton's method
// then finds. Distances are good to a micrometre.
#pragma once

#include "core/earth/chord.h"

namespace grid {

// Where distances are measured from.
struct Viewpoint {
  explicit Viewpoint(LonLat p) : at(p), normal(unit_vector(p)) {}

  LonLat at;
  Vector normal;
};

class MeasuredEdge {
 public:
  // The ends as unit vectors. `straight` is null for a great circle. Else it points to the two ends
  // in degrees, and must outlive this.
  MeasuredEdge(Vector a, Vector b, const LonLat* straight);

  Vector a() const { return a_; }
  Vector b() const { return b_; }
  // On the unit sphere: at least how far it strays from its chord, and about how long it is.
  double bulge() const;
  double length() const;

  // Its nearest point on the sphere. If that is beyond the squared chord, any other will do.
  Vector nearest_to(Vector p, double chord2) const {
    if (straight_ != nullptr) return nearest_on_straight(p, chord2);
    if (dot(cross(normal_, a_), p - a_) > 0 && dot(cross(normal_, b_), p - b_) < 0) {
      // Near the edge's own pole every point of it is as far, and the foot is lost in rounding.
      const Vector foot = p - dot(p - a_, normal_) * normal_;
      if (squared(foot) > 1e-24) return (1 / norm(foot)) * foot;
    }
    return nearer_end(p);
  }

  // On the ellipsoid, given that nearest point. The bounds need no geodesic.
  MeterBounds rough_meters(const Viewpoint& p, Vector nearest) const;
  double meters_from(const Viewpoint& p, Vector nearest) const;

 private:
  Vector nearer_end(Vector p) const { return squared(p - a_) <= squared(p - b_) ? a_ : b_; }
  bool has_one_foot(Vector p, double bulge) const;
  Vector nearest_on_straight(Vector p, double chord2) const;

  Vector a_;
  Vector b_;
  Vector normal_{};  // of a great circle: of unit length, or zero if the ends are one point
  const LonLat* straight_;
};

}  // namespace grid
