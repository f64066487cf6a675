// Cells as text: a root character, then a digit from 0 to 3 for each further level.
#pragma once

#include <string>

#include "core/cell/id.h"

namespace grid {

struct Notation {
  std::string_view type;
  std::string_view roots;
  int root_depth;
  Id globe;  // written G; 0 if the grid has none
  std::string_view hint;
};

constexpr size_t kLongestAddress = 30;

// What a label has before the address: the grid's initial, if its addresses are all digits.
std::string label_prefix(const Notation& notation);

// Accepts any letter case, spaces around, and a label.
Id parse_address(const Notation& notation, std::string_view text);

// Writes at most kLongestAddress characters and returns their end.
char* write_address(const Notation& notation, Id id, char* out);

template <class G>
Id parse(std::string_view text) {
  return parse_address(G::kNotation, text);
}

template <class G>
std::string address(Id id) {
  std::array<char, kLongestAddress> text{};
  return {text.data(), write_address(G::kNotation, id, text.data())};
}

}  // namespace grid
