// Neighbours, disks and rings; and what only qtm has: hexagons, chain codes, the continuous code.
#include "core/cell/qtm_codes.h"
#include "core/cell/rings.h"
#include "pg/base/stream.h"

namespace grid::pg {

GRID_FUNCTION_PER_GRID(neighbors) {
  return stream_cells(call, [call] { return Items(G::neighbors(call.cell(0), call.boolean(1))); });
}

GRID_FUNCTION_PER_GRID(neighbor) {
  return call.cell_or_null(G::neighbor(call.cell(0), G::direction(call.bytes(1))));
}

GRID_FUNCTION_PER_GRID(disk) {
  return stream_cells(
      call, [call] { return Rings<G>(call.cell(0), 0, call.integer(1), call.boolean(2)); });
}

GRID_FUNCTION_PER_GRID(ring) {
  return stream_cells(call, [call] {
    return Rings<G>(call.cell(0), call.integer(1), call.integer(1), call.boolean(2));
  });
}

GRID_FUNCTION(qtm_hexagon) {
  return stream_cells(
      call, [call] { return Items(Qtm::hexagon(call.cell(0), Qtm::direction(call.bytes(1)))); });
}

GRID_FUNCTION(qtm_walk) {
  return stream_cells(call, [call] { return Walk(call.cell(0), call.bytes(1)); });
}

GRID_FUNCTION(qtm_chain_code) { return bytes_datum(chain_code(call.cells(0))); }
GRID_FUNCTION(qtm_to_curve) { return bytes_datum(address<Qtm>(to_curve(call.cell(0)))); }
GRID_FUNCTION(qtm_from_curve) { return from_curve(parse<Qtm>(call.bytes(0))); }

}  // namespace grid::pg
