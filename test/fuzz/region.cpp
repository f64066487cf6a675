// Regions as text and in the binary protocol.
#include "core/region/long_text.h"
#include "core/region/packed.h"

#include "fuzz.h"

namespace grid::fuzz {

template <class G>
static void check_region(const std::optional<Region>& region) {
  if (!region) return;
  REQUIRE(parse_region<G>(region_text<G>(*region)) == *region);
  REQUIRE(parse_any_text<G>(text_for_dump<G>(*region, 0)) == *region);
  REQUIRE(receive_region<G>(send_region(*region)) == *region);
  const std::string bytes = pack(*region);
  const PackedRegion packed(bytes);
  REQUIRE(packed.unpack() == *region);
  for (const Id cell : region->cells()) REQUIRE(is_valid<G>(cell) && packed.contains(cell));
  const Region rest = complement<G>(*region);
  REQUIRE(!packed.overlaps(PackedRegion(pack(rest))));
  REQUIRE(complement<G>(rest) == *region);
}

template <class G>
static void check(std::string_view input) {
  check_region<G>(accepted([&] { return parse_any_text<G>(input); }));
  check_region<G>(accepted([&] { return receive_region<G>(input); }));
}

}  // namespace grid::fuzz

FUZZ_EACH_GRID(grid::fuzz::check)
