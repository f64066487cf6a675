#include "core/region/long_text.h"

namespace grid {
namespace {

// None of these needs an escape in COPY, in CSV or in quotes.
constexpr std::string_view kDigits = "0123456789abcdefghijklmnopqrstuv";
constexpr std::string_view kLastDigits = "ABCDEFGHIJKLMNOPQRSTUVWXYZwxyz+-";

}  // namespace

std::string write_long_text(const std::vector<Id>& cells) {
  std::string text = "{~";
  Id last = 0;
  for (const Id cell : cells) {
    poll_cancel();
    Id step = cell - last;
    for (; step >= 32; step /= 32) text += kDigits[step % 32];
    text += kLastDigits[step];
    last = cell;
  }
  text += '}';
  return text;
}

std::optional<std::vector<Id>> parse_long_text(std::string_view text) {
  if (text.substr(0, 2) != "{~") return std::nullopt;
  std::array<int8_t, 256> values{};  // a digit plus 1, and 32 more if it is the last
  for (int8_t i = 0; i < 32; ++i) {
    values[uint8_t(kDigits[i])] = i + 1;
    values[uint8_t(kLastDigits[i])] = i + 33;
  }
  std::vector<Id> cells;
  Id cell = 0;
  int shift = 0;
  size_t at = 2;
  for (; at < text.size() && values[uint8_t(text[at])] != 0 && shift < 64; ++at) {
    poll_cancel();
    const int value = values[uint8_t(text[at])] - 1;
    cell += Id(value % 32) << shift;
    shift = value < 32 ? shift + 5 : 0;
    if (shift == 0) cells.push_back(cell);
    if (cells.size() > kMaxRegionCells) refuse_region_size();
  }
  if (shift != 0 || text.substr(at) != "}") {
    throw Error(Fault::kBadText, "invalid input syntax for a region: " + quote(text),
                "A text that starts with {~ is that of a very large region, and must be whole and "
                "unchanged.",
                "It breaks off at position " + std::to_string(at + 1) + ".");
  }
  return cells;
}

}  // namespace grid
