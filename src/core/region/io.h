// Regions as text, and in the binary protocol.
#pragma once

#include "core/base/bytes.h"
#include "core/cell/address.h"
#include "core/region/region.h"

namespace grid {

// The cells of `{0,102,1033}`. Spaces and double quotes around a cell are allowed.
std::vector<Id> parse_cell_list(const Notation& notation, std::string_view text);
std::string write_cell_list(const Notation& notation, const std::vector<Id>& cells);

template <class G>
Region parse_region(std::string_view text) {
  return make_region<G>(parse_cell_list(G::kNotation, text));
}

template <class G>
std::string region_text(const Region& region) {
  return write_cell_list(G::kNotation, region.cells());
}

// A version byte, the number of cells in 4 bytes, then their ids in 8; all big-endian.
constexpr uint8_t kRegionWireVersion = 1;

std::string send_region(const Region& region);

template <class G>
Region receive_region(std::string_view bytes) {
  ByteReader in(bytes, "binary region", ByteOrder::kBig);
  if (const auto version = in.read<uint8_t>(); version != kRegionWireVersion) {
    in.refuse("Format version " + std::to_string(version) + " is unknown.");
  }
  std::vector<Id> cells(in.read_count(sizeof(Id)));
  for (Id& cell : cells) {
    poll_cancel();
    cell = checked_id<G>(in.read<int64_t>(), true);
  }
  in.expect_end();
  return make_region<G>(std::move(cells));
}

}  // namespace grid
