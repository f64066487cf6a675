// Cells as text and as ids.
#include "core/base/bytes.h"
#include "core/cell/address.h"

#include "fuzz.h"

namespace grid::fuzz {

template <class G>
static void check_cell(std::optional<Id> cell) {
  if (!cell) return;
  REQUIRE(is_valid<G>(*cell));
  REQUIRE(parse<G>(address<G>(*cell)) == *cell);
  REQUIRE(contains(*cell, cell_at<G>(G::center(*cell))));
}

template <class G>
static void check(std::string_view input) {
  check_cell<G>(accepted([&] { return parse<G>(input); }));
  check_cell<G>(accepted([&] {
    return checked_id<G>(ByteReader(input, "cell", ByteOrder::kBig).read<int64_t>(), true);
  }));
}

}  // namespace grid::fuzz

FUZZ_EACH_GRID(grid::fuzz::check)
