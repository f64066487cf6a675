// The polygons of a shape, prepared for a descent that asks about ever smaller parts of the globe.
#pragma once

#include "core/earth/sphere.h"
#include "core/shape/locator.h"

namespace grid::sampling {

// A circle on the authalic sphere. The radius is an angle, under a right angle.
struct Cap {
  Vector center;
  double radius;
};

class StudyArea {
 public:
  explicit StudyArea(const Shape& shape);
  StudyArea(const StudyArea&) = delete;
  StudyArea& operator=(const StudyArea&) = delete;

  // The boundary counts as inside.
  bool contains(LonLat p) const { return locator_.contains(p); }

  size_t edge_count() const { return edges_.size(); }

  // Among the first `count` edges, moves those that may meet the cap to the front and counts them.
  // Every longer run from the front keeps its members, so a descent needs no lists of its own.
  size_t narrow(size_t count, const Cap& cap);

 private:
  MonotoneEdges monotone_;
  Locator locator_;
  std::vector<const Edge*> edges_;
};

}  // namespace grid::sampling
