// The fringes of tiles, as stored and unpacked.
#include "core/raster/fringe.h"
#include "core/raster/compress.h"

#include "fuzz.h"

namespace grid::fuzz {

static void check(std::string_view input) {
  constexpr size_t kPlaces = 256;
  accepted([&] { return read_fringe(input, 2, kPlaces); });
  // Hardly any change passes the checksum, so the input is packed here too.
  std::string packed(1, '\x01');
  compress(input, packed);
  const auto fringe = accepted([&] { return read_fringe(packed, 2, kPlaces); });
  if (!fringe) return;
  REQUIRE(write_fringe(*fringe) == packed);
  for (const std::vector<PartialCell>& band : *fringe) {
    for (const PartialCell& cell : band) REQUIRE(cell.place < kPlaces);
    for (const Method method : {Method::kMean, Method::kMode, Method::kNearest}) {
      value_of_parts(method, band.data(), band.data() + band.size());
    }
  }
}

}  // namespace grid::fuzz

FUZZ(grid::fuzz::check)
