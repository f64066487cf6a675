// One raster's pixels as cells.
#include "core/raster/resample.h"
#include "pg/raster/postgis_raster.h"
#include "pg/rows.h"

namespace grid::pg {

GRID_FUNCTION_PER_GRID(raster_level) {
  RasterHost& host = raster_host(call, 0);
  const Raster raster = host.layout(call.datum(0));
  if (raster.empty()) return call.null();
  const Window all{0, 0, raster.width, raster.height};
  return Int32GetDatum(level_for_pixel<G>(pixel_degrees(raster.lattice, all, host.projector())));
}

template <class G>
static RasterCells<G> cells_of(Call call) {
  const int level = call.level<G>(1);
  const Method method = parse_method(call.bytes(3));
  RasterHost& host = raster_host(call, 0);
  Raster raster = host.read(call.datum(0));
  // An empty raster, such as ST_Clip gives when it misses, may have lost its bands. It has no rows.
  if (raster.empty()) raster.bands.resize(1);
  const size_t band =
      raster.empty() ? 0 : checked_band(call.integer(2), raster.bands.size(), "raster");
  RasterCells<G> cells(raster, band, level, method, host.projector());
  host.report_lost(cells.lost());
  return cells;
}

GRID_FUNCTION_PER_GRID(raster_pixels) {
  return stream_rows(
      call, [call] { return cells_of<G>(call); },
      [](const CellValue& row) {
        return std::array<Datum, 3>{row.cell, Float8GetDatum(row.value), Float8GetDatum(row.area)};
      });
}

}  // namespace grid::pg
