#include "core/base/error.h"

#include <array>
#include <charconv>
#include <cmath>

namespace grid {

std::string show(double value) {
  if (std::isnan(value)) return "NaN";
  if (std::isinf(value)) return value > 0 ? "Infinity" : "-Infinity";
  const double size = std::abs(value);
  const bool plain = size == 0 || (size >= 1e-4 && size < 1e15);
  std::array<char, 40> text{};
  const auto written = std::to_chars(text.begin(), text.end(), value,
                                     plain ? std::chars_format::fixed : std::chars_format::general);
  return {text.data(), written.ptr};
}

std::string quote(std::string_view text) {
  constexpr size_t kLongest = 60;
  if (text.size() <= kLongest) return '"' + std::string(text) + '"';
  size_t end = kLongest;
  while (end > 0 && (text[end] & 0xC0) == 0x80) --end;  // keep UTF-8 characters whole
  return '"' + std::string(text.substr(0, end)) + "...\"";
}

}  // namespace grid
