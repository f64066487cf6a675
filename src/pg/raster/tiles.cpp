// The tile types, and the functions on them.
#include "core/base/text.h"
#include "core/raster/leaf_runs.h"
#include "core/raster/tile_edit.h"
#include "pg/base/rows.h"
#include "pg/raster/arguments.h"
#include "pg/raster/postgis_raster.h"
#include "pg/region/arguments.h"

namespace grid::pg {

// The first argument, decoded once however many rows ask for it.
template <class G>
static const Tile& kept_tile(Call call) {
  return prepared<Tile>(
      call, 0, [](Datum value) { return std::make_unique<Tile>(read_tile<G>(bytes_of(value))); });
}

static size_t band_argument(Call call, int argument, const Tile& tile) {
  return checked_band(call.integer(argument), tile.bands.size(), "tile");
}

// The first argument, for functions that see each tile once.
template <class G>
static Tile tile_argument(Call call) {
  return read_tile<G>(call.bytes(0));
}

static std::optional<Datum> real_if(bool present, double value) {
  return present ? std::optional(Float8GetDatum(value)) : std::nullopt;
}

GRID_FUNCTION_PER_GRID(tile_in) { return bytes_datum(parse_tile<G>(call.cstring(0))); }
GRID_FUNCTION(grid_tile_out) { return cstring_datum(hex_of(call.bytes(0))); }

GRID_FUNCTION_PER_GRID(tile_recv) {
  const std::string_view bytes = call.message(0);
  read_run_tile<G>(bytes);
  return bytes_datum(bytes);
}

GRID_FUNCTION_PER_GRID(tile_info) {
  const TileHeader header = read_tile_header<G>(call.bytes(0));
  const std::vector<PixelType>& types = header.types;
  std::string names(name_of(types[0]));
  if (std::adjacent_find(types.begin(), types.end(), std::not_equal_to()) != types.end()) {
    for (size_t i = 1; i < types.size(); ++i) names.append(",").append(name_of(types[i]));
  }
  return call.row({header.root, Int32GetDatum(header.level), bytes_datum(names),
                   Int32GetDatum(types.size()), real_if(header.pixel_size > 0, header.pixel_size),
                   Int32GetDatum(TileHeader::kVersion)});
}

GRID_FUNCTION_PER_GRID(tile_value) {
  const Tile& tile = kept_tile<G>(call);
  const double value = value_at<G>(tile, band_argument(call, 2, tile), call.cell(1));
  return std::isnan(value) ? call.null() : Float8GetDatum(value);
}

GRID_FUNCTION_PER_GRID(tile_pixels) {
  return stream_rows(
      call,
      [call] {
        Tile tile = tile_argument<G>(call);
        return TilePixels<G>(std::move(tile.bands[band_argument(call, 1, tile)]),
                             tile.header.level);
      },
      [](const std::pair<Id, double>& pixel) {
        return std::array<Datum, 2>{pixel.first, Float8GetDatum(pixel.second)};
      });
}

GRID_FUNCTION_PER_GRID(tile_regions) {
  return stream(
      call,
      [call] {
        Tile tile = tile_argument<G>(call);
        return TileClasses<G>(std::move(tile.bands[band_argument(call, 1, tile)]));
      },
      [call](const std::pair<double, Region>& row) {
        return call.row({Float8GetDatum(row.first), region_datum(row.second)});
      });
}

struct KeptRegion {
  Region region;

  size_t memory() const { return region.size() * sizeof(Id); }
};

// The second argument. A large region meets many tiles, and is unpacked once.
static const Region& kept_region(Call call) {
  const auto unpack = [call](Datum) {
    return std::make_unique<KeptRegion>(KeptRegion{region_argument(call, 1)});
  };
  return prepared<KeptRegion>(call, 1, unpack).region;
}

GRID_FUNCTION_PER_GRID(tile_clip) {
  return tile_datum<G>(clip<G>(kept_tile<G>(call), kept_region(call)));
}

GRID_FUNCTION_PER_GRID(tile_stats) {
  const Tile& tile = kept_tile<G>(call);
  const TileStatistics s = statistics<G>(tile, band_argument(call, 2, tile), kept_region(call));
  return call.row({Float8GetDatum(s.area), real_if(s.area > 0, s.min), real_if(s.area > 0, s.max),
                   real_if(s.area > 0, s.mean)});
}

GRID_FUNCTION_PER_GRID(tile_coarsen) {
  return tile_datum<G>(
      coarsen<G>(tile_argument<G>(call), call.level<G>(1), parse_method(call.bytes(2))));
}

GRID_FUNCTION_PER_GRID(tile_to_raster) {
  RasterHost& host = raster_host(call, 1);
  return host.make(render<G>(kept_tile<G>(call), host.layout(call.datum(1)), host.projector()));
}

}  // namespace grid::pg
