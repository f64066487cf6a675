#include "core/region/io.h"

#include "core/base/text.h"

namespace grid {

std::vector<Id> parse_cell_list(const Notation& notation, std::string_view text) {
  const auto refuse = [&](const std::string& detail) {
    throw Error(
        Fault::kBadText,
        "invalid input syntax for type " + std::string(notation.type) + "_region: " + quote(text),
        "A region is a list of cells in braces, separated by commas. " + std::string(notation.hint),
        detail);
  };
  const auto position = [text](std::string_view part) {
    return std::to_string(part.data() - text.data() + 1);
  };
  std::string_view rest = trimmed(text);
  if (rest.empty() || rest.front() != '{')
    refuse("Expected \"{\" at position " + position(rest) + ".");
  if (rest.size() < 2 || rest.back() != '}') {
    refuse("Expected \"}\" at the end, position " + position(rest.substr(rest.size() - 1)) + ".");
  }
  rest = trimmed(rest.substr(1, rest.size() - 2));

  std::vector<Id> cells;
  for (bool more = !rest.empty(); more;) {
    poll_cancel();
    const size_t comma = rest.find(',');
    std::string_view word = trimmed(rest.substr(0, comma));
    if (word.size() >= 2 && word.front() == '"' && word.back() == '"') {
      word = word.substr(1, word.size() - 2);
    }
    try {
      cells.push_back(parse_address(notation, word));
    } catch (const Error& error) {
      refuse("In the cell " + quote(word) + " at position " + position(word) + ": " +
             error.detail());
    }
    if (cells.size() > kMaxRegionCells) refuse_region_size();
    more = comma != std::string_view::npos;
    if (more) rest.remove_prefix(comma + 1);
  }
  return cells;
}

std::string write_cell_list(const Notation& notation, const std::vector<Id>& cells) {
  std::string text = "{";
  std::array<char, kLongestAddress> word{};
  for (const Id cell : cells) {
    poll_cancel();
    if (text.size() > 1) text += ',';
    text.append(word.data(), write_address(notation, cell, word.data()));
  }
  text += '}';
  return text;
}

std::string send_region(const Region& region) {
  std::string bytes;
  bytes.reserve(5 + region.size() * sizeof(Id));
  append(bytes, kRegionWireVersion);
  append<uint32_t>(bytes, region.size(), ByteOrder::kBig);
  for (const Id cell : region.cells()) {
    poll_cancel();
    append(bytes, cell, ByteOrder::kBig);
  }
  return bytes;
}

}  // namespace grid
