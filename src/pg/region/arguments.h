// Regions as arguments and results.
#pragma once

#include "core/region/packed.h"
#include "pg/base/datum_cache.h"

namespace grid::pg {

inline Region region_argument(Call call, int argument) {
  return PackedRegion(call.bytes(argument)).unpack();
}

inline Datum region_datum(const Region& region) { return bytes_datum(pack(region)); }

template <int kArgument>
struct FetchedRegion {
  std::string bytes;

  size_t memory() const { return bytes.size(); }
};

// A region to be searched row after row. One that is at hand is searched where it lies; one that
// was stored out of line is fetched once.
template <int kArgument>
PackedRegion searched_region(Call call) {
  if (!needs_fetching(call.datum(kArgument))) return PackedRegion(call.bytes(kArgument));
  using Fetched = FetchedRegion<kArgument>;
  const auto fetch = [](Datum value) {
    return std::make_unique<Fetched>(Fetched{std::string(bytes_of(value))});
  };
  return PackedRegion(prepared<Fetched>(call, kArgument, fetch).bytes);
}

}  // namespace grid::pg
