// Point in polygon, for PreparedShape.
#pragma once

#include "core/shape/edge.h"
#include "core/shape/shape.h"

namespace grid {

// A point is in a part if the edges that cross its meridian north of it are odd in number, or even
// if the part surrounds the north pole. The edges are filed in slabs of longitude, so a query looks
// at few others. The answer is exact for straight edges, and good to rounding for great circles.
class Locator {
 public:
  // Both must outlive the locator. There are poles for each part.
  Locator(const std::vector<Edge>& edges, const std::vector<Poles>& poles);

  bool contains(LonLat p, const std::vector<int32_t>& except) const;

 private:
  // An edge in a slab. They are in their first order, so those of one part are together.
  struct Filing {
    uint32_t edge;
    uint32_t same_part;  // how many from here on, in this slab
  };

  size_t slab_of(double lon) const;
  bool contains_unwrapped(LonLat p, const std::vector<int32_t>& except) const;

  const std::vector<Edge>& edges_;
  const std::vector<Poles>& poles_;
  std::vector<int32_t> northern_parts_;
  double west_ = 360;
  double east_ = -360;
  std::vector<Box> part_bounds_;
  std::vector<double> cuts_;    // the longitudes between slabs
  std::vector<size_t> starts_;  // where each slab begins in `filed_`
  std::vector<Filing> filed_;
};

}  // namespace grid
