// Tiles and summaries as arguments and results.
#pragma once

#include "core/raster/summary.h"
#include "core/raster/tile.h"
#include "pg/base/call.h"

namespace grid::pg {

template <class G>
Datum tile_datum(const Tile& tile) {
  return bytes_datum(write_tile<G>(tile));
}

// A grid_summary: the function's result, or a column of its row.
Datum summary_datum(Call call, const Summary& summary, std::optional<int> column = std::nullopt);
Summary summary_argument(Call call, int argument);

}  // namespace grid::pg
