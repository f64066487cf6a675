#include "core/cover/buffer.h"

namespace grid {

Box ShapeBuffer::bounds() const {
  const Box box = shape_.bounds();
  const double up = meters_ / kLeastRadius / kDegree + 1e-9;
  const double highest = std::max(-box.south, box.north) + up;
  const double across = highest < 90 ? up / sin_cos(highest).cos : 360;
  return {box.west - across, box.south - up, box.east + across, box.north + up};
}

// The distance from the edges, taken as negative inside a polygon, changes no faster than one
// moves.
Fit ShapeBuffer::roughly_fit(const Extent& cell, bool closely) const {
  if (shape_.empty()) return Fit::kOutside;
  if (meters_ >= kPi * kGreatestRadius) return Fit::kInside;
  const double reach = kGreatestRadius * cell.radius() + 1e-6;
  if (shape_.is_in_polygon(cell.center)) {
    const double needed = (reach - meters_) / kLeastRadius;
    return needed <= 0 || shape_.angle_to_edges(cell.center, needed) == needed ? Fit::kInside
                                                                               : Fit::kPartial;
  }
  const double farthest = (meters_ + reach) / kLeastRadius;
  const double angle = shape_.angle_to_edges(cell.center, farthest);
  if (angle == farthest) return Fit::kOutside;
  if (angle * kGreatestRadius + reach <= meters_) return Fit::kInside;
  if (!closely || angle * (kGreatestRadius - kLeastRadius) < reach / 4) return Fit::kPartial;
  const double meters = shape_.meters_to_edges(cell.center, meters_ + reach, meters_ - reach);
  if (meters == meters_ + reach) return Fit::kOutside;
  return meters <= meters_ - reach ? Fit::kInside : Fit::kPartial;
}

}  // namespace grid
