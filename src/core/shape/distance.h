// Distances from positions to a geography: a point, lines or polygons with great-circle edges.
//
//   const ShapeDistance route(shape);
//   route.on_sphere(p);       // the value of <->
//   route.is_within(p, 5000); // on the ellipsoid
#pragma once

#include "core/earth/sphere.h"
#include "core/shape/locator.h"

namespace grid {

// The edges are in a tree of boxes in space. Distances on the sphere bound those on the ellipsoid
// to within 1%, so geodesics are computed only for what is that close to the limit.
class ShapeDistance {
 public:
  explicit ShapeDistance(const Shape& shape);
  ShapeDistance(const ShapeDistance&) = delete;
  ShapeDistance& operator=(const ShapeDistance&) = delete;

  bool empty() const { return arcs_.empty(); }
  size_t edges() const { return arcs_.size(); }
  size_t memory() const;
  // All longitudes if it crosses 180.
  Box bounds() const { return bounds_; }
  // Of all the edges, on the unit sphere.
  double length() const;

  bool is_in_polygon(LonLat p) const { return has_polygons_ && locator_.contains(p); }

  // In metres; 0 inside a polygon.
  double on_sphere(LonLat p) const;
  bool is_within(LonLat p, double meters) const;

  // To the nearest edge or point, in radians; `limit` if that is less.
  double angle_to_edges(LonLat p, double limit = kPi) const;
  // The same in metres on the ellipsoid. It may stop at any distance up to `enough`.
  double meters_to_edges(LonLat p, double limit, double enough = 0) const;

 private:
  struct Segment {
    Vector a;
    Vector b;
    Vector normal;  // of unit length, or zero if the ends are one point

    Vector nearest_to(Vector p) const;
    double meters_from(LonLat p, Vector nearest) const;
  };

  struct Node {
    Vector low;
    Vector high;
    uint32_t first;  // of its segments in a leaf, else the second child; the first one follows
    uint32_t count;  // 0 unless it is a leaf

    double chord2_from(Vector p) const;
  };

  void build(uint32_t first, uint32_t count);
  // Calls visit(segment) for those that may be within the squared chord, which it may lower.
  template <class Visit>
  void search(uint32_t node, Vector p, const double& chord2, const Visit& visit) const;

  MonotoneEdges monotone_;
  Locator locator_;
  bool has_polygons_;
  Box bounds_ = kNoBox;
  std::vector<Segment> arcs_;
  std::vector<Node> nodes_;
};

}  // namespace grid
