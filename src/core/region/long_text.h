// The text of a region whose list of addresses would be too long for the server to dump.
//
// It is `{~`, then each id's difference from the one before, then `}`. A difference is in base 32,
// lowest digit first, with other characters for its last digit. docs/formats.md lists them.
#pragma once

#include "core/region/io.h"

namespace grid {

// A value, and so a row of a dump, cannot pass 1 GB.
constexpr size_t kLongestCellList = 1'000'000'000;

std::string write_long_text(const std::vector<Id>& cells);
// Nothing if the text is not in this form. The ids are not checked.
std::optional<std::vector<Id>> parse_long_text(std::string_view text);

template <class G>
std::string text_for_dump(const Region& region, size_t longest = kLongestCellList) {
  size_t length = 1;
  for (const Id cell : region.cells()) {
    length += 2 + std::max(0, G::kNotation.root_depth - depth_of(cell));
  }
  return length > longest ? write_long_text(region.cells()) : region_text<G>(region);
}

template <class G>
Region parse_any_text(std::string_view text) {
  std::optional<std::vector<Id>> cells = parse_long_text(text);
  if (!cells) return parse_region<G>(text);
  for (const Id cell : *cells) checked_id<G>(cell);
  return make_region<G>(*std::move(cells));
}

}  // namespace grid
