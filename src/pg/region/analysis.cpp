// Set algebra on regions, their cells, and Samet's analyses.
#include "core/region/levels.h"
#include "core/region/outline.h"
#include "core/shape/ewkb.h"
#include "pg/base/rows.h"
#include "pg/postgis/shapes.h"
#include "pg/region/arguments.h"

namespace grid::pg {

GRID_FUNCTION_PER_GRID(region_union) {
  return region_datum(unite<G>(searched_region<0>(call), searched_region<1>(call)));
}

GRID_FUNCTION_PER_GRID(region_intersection) {
  return region_datum(intersect<G>(searched_region<0>(call), searched_region<1>(call)));
}

GRID_FUNCTION_PER_GRID(region_difference) {
  return region_datum(subtract<G>(searched_region<0>(call), searched_region<1>(call)));
}

GRID_FUNCTION_PER_GRID(region_complement) {
  return region_datum(complement<G>(PackedRegion(call.bytes(0))));
}

GRID_FUNCTION(grid_region_cells) {
  return stream_cells(call, [call] { return Items(region_argument(call, 0).cells()); });
}

GRID_FUNCTION_PER_GRID(region_cells_at) {
  return stream_cells(call,
                      [call] { return CellsAt<G>(region_argument(call, 0), call.level<G>(1)); });
}

GRID_FUNCTION(grid_region_count) { return Int64GetDatum(PackedRegion(call.bytes(0)).size()); }

GRID_FUNCTION_PER_GRID(region_count_at) {
  return Int64GetDatum(count_at<G>(region_argument(call, 0), call.level<G>(1)));
}

GRID_FUNCTION_PER_GRID(region_ranges) {
  return stream_rows(
      call, [call] { return Items(ranges_of<G>(region_argument(call, 0))); },
      [](IdRange range) {
        return std::array<Datum, 2>{range.low, range.high};
      });
}

GRID_FUNCTION_PER_GRID(region_area) { return Float8GetDatum(area<G>(region_argument(call, 0))); }

GRID_FUNCTION_PER_GRID(region_perimeter) {
  return Float8GetDatum(perimeter<G>(region_argument(call, 0)));
}

GRID_FUNCTION_PER_GRID(region_centroid) {
  const std::optional<LonLat> p = centroid<G>(region_argument(call, 0));
  return p ? shape_writer(call)(write_point(*p)) : call.null();
}

GRID_FUNCTION_PER_GRID(region_envelope) {
  const Region region = region_argument(call, 0);
  if (region.empty()) return shape_writer(call)(write_polygon({}));
  const std::vector<Polygon> boxes = box_outline(envelope<G>(region));
  return shape_writer(call)(boxes.size() == 1 ? write_polygon(boxes[0])
                                              : write_multipolygon(boxes));
}

GRID_FUNCTION_PER_GRID(region_boundary) {
  ShapeWriter& writer = shape_writer(call);
  const auto tolerance = call.count() == 2 ? std::optional(call.real(1)) : std::nullopt;
  return writer(
      write_multipolygon(outline<G>(region_argument(call, 0), writer.edges(), tolerance)));
}

GRID_FUNCTION_PER_GRID(region_components) {
  return stream(
      call, [call] { return Items(components<G>(region_argument(call, 0), call.boolean(1))); },
      region_datum);
}

GRID_FUNCTION_PER_GRID(region_coarsen) {
  return region_datum(
      coarsen<G>(region_argument(call, 0), call.level<G>(1), parse_coarsen_rule(call.bytes(2))));
}

GRID_FUNCTION_PER_GRID(region_expand) {
  return region_datum(
      expand<G>(region_argument(call, 0), call.level<G>(1), call.integer(2), call.boolean(3)));
}

}  // namespace grid::pg
