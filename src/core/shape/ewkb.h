// PostGIS's extended well-known binary, the form in which shapes cross the boundary.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "core/shape/shape.h"

namespace grid {

constexpr int kMaxShapeNesting = 100;

// SRID 4326 and 0 are longitude and latitude; any other is an error. Z and M are ignored. Positions
// are checked but not wrapped.
Shape read_shape(std::string_view ewkb, Edges edges);

bool is_point(std::string_view ewkb);

// Nothing for an empty point. Any other kind of shape is an error with the given hint.
std::optional<LonLat> read_point(std::string_view ewkb, const char* hint);

// All with SRID 4326.
std::string write_point(LonLat p);
std::string write_line(const Line& line);
std::string write_polygon(const Polygon& polygon);
std::string write_multipolygon(const std::vector<Polygon>& polygons);

}  // namespace grid
