// From paths on the globe to shapes that are straight in longitude and latitude.
//
// The paths given here are wrapped: each edge takes the short way round, so they may cross 180 and
// circle a pole. Those that span up to 360 degrees stay whole, with longitudes that run on past
// 180. The others are cut at 180, and closed along it and along the poles.
#pragma once

#include <optional>

#include "core/shape/shape.h"

namespace grid {

// A ring means its smaller side, unless `inside` is well clear of that.
struct WrappedRing {
  Line points;
  std::optional<LonLat> inside;
};

void add_wrapped_line(Shape& shape, Line line);
// The shell comes first.
void add_wrapped_polygon(Shape& shape, std::vector<WrappedRing> rings);

}  // namespace grid
