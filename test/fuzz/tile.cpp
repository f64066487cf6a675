// Tiles as text, as stored, and unpacked.
#include "core/base/text.h"
#include "core/raster/compress.h"
#include "core/raster/tile_edit.h"
#include "core/raster/tile_read.h"

#include "fuzz.h"

namespace grid::fuzz {

// Hardly any change to a stored tile passes its checksum, so the input is packed here too.
template <class G>
static std::string packed(std::string_view unpacked) {
  constexpr size_t kFixedHeader = 21;
  std::string bytes(unpacked.substr(0, kFixedHeader + read_tile_header<G>(unpacked).types.size()));
  compress(unpacked, bytes);
  return bytes;
}

template <class G>
static void check_tile(const std::optional<Tile>& tile) {
  if (!tile) return;
  const std::string bytes = write_tile<G>(*tile);
  REQUIRE(parse_tile<G>(hex_of(bytes)) == bytes);
  REQUIRE(write_tile<G>(read_tile<G>(bytes)) == bytes);
  if (const auto pixel = TilePixels<G>(tile->bands[0], tile->header.level).next()) {
    REQUIRE(value_at<G>(*tile, 0, pixel->first) == pixel->second);
    REQUIRE(statistics<G>(*tile, 0, Region({tile->header.root})).min <= pixel->second);
  }
  const int level = (level_of<G>(tile->header.root) + tile->header.level) / 2;
  for (const Method method : {Method::kMean, Method::kSum, Method::kMode, Method::kNearest}) {
    const auto coarse = accepted([&] { return write_tile<G>(coarsen<G>(*tile, level, method)); });
    if (coarse) REQUIRE(read_tile<G>(*coarse).header.level == level);
  }
}

template <class G>
static void check(std::string_view input) {
  check_tile<G>(accepted([&] { return read_tile<G>(parse_tile<G>(input)); }));
  check_tile<G>(accepted([&] { return read_tile<G>(input); }));
  check_tile<G>(accepted([&] { return read_tile<G>(packed<G>(input)); }));
}

}  // namespace grid::fuzz

FUZZ_EACH_GRID(grid::fuzz::check)
