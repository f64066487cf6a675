// The polygons of a shape, prepared for a descent that asks about ever smaller parts of the globe.
#pragma once

#include "core/earth/sphere.h"
#include "core/shape/prepared_shape.h"

namespace grid::sampling {

// A circle on the authalic sphere. The radius is an angle, under a right angle.
struct Cap {
  Vector center;
  double radius;
};

class StudyArea {
 public:
  explicit StudyArea(Shape shape);

  // The boundary counts as inside.
  bool contains(LonLat p) const { return shape_.contains(p); }

  size_t edge_count() const { return edges_.size(); }

  // Among the first `count` edges, moves those that may meet the cap to the front and counts them.
  // Every longer run from the front keeps its members, so a descent needs no lists of its own.
  size_t narrow(size_t count, const Cap& cap);

 private:
  PreparedShape shape_;
  std::vector<const Edge*> edges_;
};

}  // namespace grid::sampling
