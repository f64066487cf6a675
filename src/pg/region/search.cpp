// Testing one cell against a shape, and measuring from it.
#include "core/cover/circle.h"
#include "core/cover/shape_search.h"
#include "pg/base/datum_cache.h"
#include "pg/index/origin.h"
#include "pg/postgis/shapes.h"

namespace grid::pg {

template <class G>
static Datum overlaps_shape(Call call, int cell, int shape) {
  const auto prepare = [call, shape](Datum value) {
    return std::make_unique<ShapeSearch<G>>(shape_reader(call, shape).shape(value));
  };
  return BoolGetDatum(prepared<ShapeSearch<G>>(call, shape, prepare).matches(call.cell(cell)));
}

GRID_FUNCTION_PER_GRID(overlaps_shape) { return overlaps_shape<G>(call, 0, 1); }
GRID_FUNCTION_PER_GRID(shape_overlaps) { return overlaps_shape<G>(call, 1, 0); }

static const ShapeDistance& distance_from(Call call, int shape) {
  if (const ShapeDistance* known = prepared_origin(call.datum(shape))) return *known;
  return prepared<ShapeDistance>(call, shape, [call, shape](Datum value) {
    return std::make_unique<ShapeDistance>(shape_reader(call, shape).shape(value));
  });
}

static bool is_in_circle(Call call, LonLat p, LonLat center) {
  auto& circle = call.kept<std::optional<Circle>>();
  if (!circle || circle->center() != normalized(center) || circle->meters() != call.real(2)) {
    circle = Circle(center, call.real(2));
  }
  return circle->contains(p);
}

GRID_FUNCTION_PER_GRID(dwithin) {
  if (call.real(2) < 0) return BoolGetDatum(false);
  const LonLat p = G::center(call.cell(0));
  const std::optional<LonLat> center = shape_reader(call, 1).if_point(call.datum(1));
  return BoolGetDatum(center ? is_in_circle(call, p, *center)
                             : distance_from(call, 1).is_within(p, checked_distance(call.real(2))));
}

GRID_FUNCTION_PER_GRID(dwithin_cells) {
  return BoolGetDatum(!(call.real(2) < 0) &&
                      is_in_circle(call, G::center(call.cell(0)), G::center(call.cell(1))));
}

template <class G>
static Datum distance_to_shape(Call call, int cell, int shape) {
  const LonLat p = G::center(call.cell(cell));
  if (const auto point = shape_reader(call, shape).if_point(call.datum(shape))) {
    return Float8GetDatum(sphere_distance(unit_vector(p), unit_vector(*point)));
  }
  const ShapeDistance& distance = distance_from(call, shape);
  return distance.empty() ? call.null() : Float8GetDatum(distance.on_sphere(p));
}

GRID_FUNCTION_PER_GRID(distance_to_point) { return distance_to_shape<G>(call, 0, 1); }
GRID_FUNCTION_PER_GRID(distance_from_point) { return distance_to_shape<G>(call, 1, 0); }

}  // namespace grid::pg
