// The view of a web map, which may be zoomed out past the globe or panned round it.
#pragma once

#include "core/shape/shape.h"

namespace grid {

// What the view shows, in longitudes from -180 to 180: one box, two if it crosses 180, or none if
// it lies beyond a pole. It runs eastwards from `west` to `east`.
std::vector<Polygon> polygons_of_view(const Box& view);

}  // namespace grid
