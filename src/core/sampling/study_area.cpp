#include "core/sampling/study_area.h"

#include <algorithm>

#include "core/base/cancel.h"
#include "core/sampling/solid.h"

namespace grid::sampling {
namespace {

// Its longitudes may run past 180.
Box box_around(const Cap& cap) {
  const LonLat center = direction_of(cap.center);
  const double reach = cap.radius / kDegree;
  const auto geodetic = [](double authalic) {
    return to_ellipsoid(unit_vector({0, std::clamp(authalic, -90.0, 90.0)})).lat;
  };
  const double sine = std::sin(cap.radius) / std::hypot(cap.center.x, cap.center.y);
  const double half_width = sine < 1 ? std::asin(sine) / kDegree : 180;
  return {center.lon - half_width, geodetic(center.lat - reach), center.lon + half_width,
          geodetic(center.lat + reach)};
}

bool meets(const Edge& edge, const Box& box) {
  const auto spans_box = [&box](double a, double b) {
    return std::max(a, b) >= box.south && std::min(a, b) <= box.north;
  };
  if (!spans_box(edge.a.lat, edge.b.lat)) return false;
  const auto [west, east] = std::minmax(edge.a.lon, edge.b.lon);
  for (const double turn : {0.0, -360.0, 360.0}) {
    const double from = std::max(west, box.west + turn);
    const double to = std::min(east, box.east + turn);
    if (from > to) continue;
    if (west == east || spans_box(latitude_at(edge.a, edge.b, edge.curved, from),
                                  latitude_at(edge.a, edge.b, edge.curved, to))) {
      return true;
    }
  }
  return false;
}

}  // namespace

StudyArea::StudyArea(Shape shape) : shape_(std::move(shape)) {
  for (const Edge& edge : shape_.edges()) {
    if (edge.bounds_area()) edges_.push_back(&edge);
  }
}

size_t StudyArea::narrow(size_t count, const Cap& cap) {
  const Box box = box_around(cap);
  const auto is_near = [&box](const Edge* edge) {
    poll_cancel();
    return meets(*edge, box);
  };
  return std::partition(edges_.begin(), edges_.begin() + count, is_near) - edges_.begin();
}

}  // namespace grid::sampling
