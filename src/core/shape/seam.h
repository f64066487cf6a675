// The seam at 180: where shapes are cut at it, and closed along it and along the poles.
//
// The lines and rings given here are wrapped: each edge takes the short way round, so they may
// cross 180 and circle a pole. Those that span up to 360 degrees stay whole, with longitudes that
// run on past 180. The others are cut, and the shape keeps their outline from before. Lines are
// added first.
#pragma once

#include <array>
#include <functional>
#include <optional>

#include "core/shape/edge.h"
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

// For PreparedShape::for_each_wrapped_edge.
class PolygonWrapper {
 public:
  explicit PolygonWrapper(const std::function<void(const Edge&)>& take) : take_(take) {}

  void add(const Line& ring);  // of a geometry
  void add(Edge edge);
  // Ends a polygon.
  void close(Poles poles);

 private:
  static constexpr int kCopies = 3;  // of the world: west of -180, between, and east of 180

  const std::function<void(const Edge&)>& take_;
  int32_t polygon_ = 0;
  std::array<std::array<std::vector<double>, 2>, kCopies> ends_;  // of edges, on each one's seams
};

}  // namespace grid
