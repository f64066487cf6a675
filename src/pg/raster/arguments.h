// Tiles and summaries as arguments and results.
#pragma once

#include "core/raster/raster.h"
#include "core/raster/summary.h"
#include "core/raster/tile.h"
#include "pg/datum_cache.h"

namespace grid::pg {

// The first argument, decoded once however many rows ask for it.
template <class G>
const Tile& kept_tile(Call call) {
  return prepared<Tile>(
      call, 0, [](Datum value) { return std::make_unique<Tile>(read_tile<G>(bytes_of(value))); });
}

inline size_t band_argument(Call call, int argument, const Tile& tile) {
  return checked_band(call.integer(argument), tile.bands.size(), "tile");
}

template <class G>
Datum tile_datum(const Tile& tile) {
  return bytes_datum(write_tile<G>(tile));
}

// A grid_summary: the function's result, or a column of its row.
Datum summary_datum(Call call, const Summary& summary, std::optional<int> column = std::nullopt);
Summary summary_argument(Call call, int argument);

}  // namespace grid::pg
