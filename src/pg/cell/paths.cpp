// Steps and paths between cells, their edges and corners, and their small numbers.
#include "core/cell/corners.h"
#include "core/cell/numbers.h"
#include "core/cell/outline.h"
#include "core/path/path.h"
#include "core/shape/ewkb.h"
#include "pg/base/stream.h"
#include "pg/postgis/shapes.h"

namespace grid::pg {

GRID_FUNCTION_PER_GRID(steps) {
  check_same_level<G>(call.cell(0), call.cell(1));
  return Int64GetDatum(steps<G>(call.cell(0), call.cell(1), call.boolean(2)));
}

GRID_FUNCTION_PER_GRID(path) {
  return stream_cells(call,
                      [call] { return Path<G>(call.cell(0), call.cell(1), call.boolean(2)); });
}

GRID_FUNCTION_PER_GRID(edges) {
  return stream(
      call, [call] { return Items(edges_of<G>(call.cell(0))); },
      [call](const Sides::Entry& side) {
        const Id cell = call.cell(0);
        Line line;
        Tracer(Edges::kStraight, default_tolerance<G>(level_of<G>(cell))).trace(side, line);
        line.push_back(side.to);
        return call.row({bytes_datum(side_name<G>(*side.across)), G::neighbor(cell, *side.across),
                         Float8GetDatum(side.length()), shape_writer(call, 3)(write_line(line))});
      });
}

GRID_FUNCTION_PER_GRID(vertices) {
  return stream(
      call, [call] { return Items(edges_of<G>(call.cell(0))); },
      [call](const Side& side) {
        return call.row({Int64GetDatum(vertex_id<G>(side.from)),
                         shape_writer(call, 1)(write_point(side.from))});
      });
}

static std::optional<Id> within_argument(Call call, int argument) {
  return call.count() > argument ? std::optional(call.cell(argument)) : std::nullopt;
}

GRID_FUNCTION_PER_GRID(ordinal) {
  return Int64GetDatum(ordinal<G>(call.cell(0), within_argument(call, 1)));
}

GRID_FUNCTION_PER_GRID(from_ordinal) {
  return from_ordinal<G>(call.bigint(0), call.level<G>(1), within_argument(call, 2));
}

GRID_FUNCTION_PER_GRID(row_column) {
  const RowColumn place = row_column<G>(call.cell(0));
  return call.row(
      {Int32GetDatum(place.face), Int32GetDatum(place.row), Int32GetDatum(place.column)});
}

GRID_FUNCTION_PER_GRID(from_row_column) {
  return from_row_column<G>({call.integer(0), call.bigint(1), call.bigint(2)}, call.level<G>(3));
}

}  // namespace grid::pg
