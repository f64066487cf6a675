// One raster's pixels as cells.
#include "core/raster/resample.h"
#include "core/raster/tallies.h"
#include "pg/base/rows.h"
#include "pg/raster/arguments.h"
#include "pg/raster/postgis_raster.h"

namespace grid::pg {

GRID_FUNCTION_PER_GRID(raster_level) {
  RasterHost& host = raster_host(call, 0);
  const Raster raster = host.layout(call.datum(0));
  if (raster.empty()) return call.null();
  const Window all{0, 0, raster.width, raster.height};
  return Int32GetDatum(level_for_pixel<G>(pixel_degrees(raster.lattice, all, host.projector())));
}

template <class G, class Tally>
static RasterCells<G, Tally> cells_of(Call call, const Tally& tally) {
  const int level = call.level<G>(1);
  RasterHost& host = raster_host(call, 0);
  Raster raster = host.read(call.datum(0));
  // An empty raster, such as ST_Clip gives when it misses, may have lost its bands. It has no rows.
  if (raster.empty()) raster.bands.resize(1);
  const size_t band =
      raster.empty() ? 0 : checked_band(call.integer(2), raster.bands.size(), "raster");
  RasterCells<G, Tally> cells(raster, band, level, tally, host.projector());
  host.report_lost(cells.lost());
  return cells;
}

static std::array<Datum, 3> columns_of(const CellValue& row) {
  return {row.cell, Float8GetDatum(row.value), Float8GetDatum(row.area)};
}

GRID_FUNCTION_PER_GRID(raster_pixels) {
  return stream_rows(
      call, [call] { return cells_of<G>(call, Accumulator(parse_method(call.bytes(3)))); },
      [](const CellValue& row) { return columns_of(row); });
}

GRID_FUNCTION_PER_GRID(raster_classes) {
  return stream_rows(
      call, [call] { return cells_of<G>(call, Classes()); },
      [](const CellValue& row) { return columns_of(row); });
}

GRID_FUNCTION_PER_GRID(raster_summaries) {
  return stream(
      call, [call] { return cells_of<G>(call, Summaries()); },
      [call](const Summaries::Row& row) {
        return call.row({row.first, summary_datum(call, row.second, 1)});
      });
}

}  // namespace grid::pg
