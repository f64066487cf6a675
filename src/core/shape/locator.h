// Point in polygon.
//
//   const MonotoneEdges edges(shape);
//   Locator(edges).contains({2.35, 48.85});
#pragma once

#include "core/shape/monotone_edges.h"

namespace grid {

// Counts the edges that cross a point's meridian to the north of it. The edges are filed in slabs
// of longitude, so a query looks at few others. Each part is filled even-odd, and parts are united.
// The answer is exact for straight edges.
class Locator {
 public:
  // The edges must outlive the locator.
  explicit Locator(const MonotoneEdges& monotone);

  // Whether the point, with a longitude from -180 to 180, is in a polygon or on its boundary.
  bool contains(LonLat p) const;

  // The same, ignoring the parts in the sorted list.
  bool contains(LonLat p, const std::vector<int32_t>& except) const;

 private:
  // An edge in a slab. They are in their first order, so those of one part are together.
  struct Filing {
    uint32_t edge;
    uint32_t same_part;  // how many from here on, in this slab
  };

  size_t slab_of(double lon) const;
  bool contains_unwrapped(LonLat p, const std::vector<int32_t>& except) const;

  const MonotoneEdges& monotone_;
  std::vector<int32_t> northern_parts_;
  double west_ = 360;
  double east_ = -360;
  std::vector<Box> part_bounds_;
  std::vector<double> cuts_;    // the longitudes between slabs
  std::vector<size_t> starts_;  // where each slab begins in `filed_`
  std::vector<Filing> filed_;
};

}  // namespace grid
