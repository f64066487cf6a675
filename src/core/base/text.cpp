#include "core/base/text.h"

#include <algorithm>
#include <array>
#include <cstdint>

#include "core/base/cancel.h"
#include "core/base/error.h"

namespace grid {
namespace {

// What files and web pages leave unseen around a value, in UTF-8: the no-break space and its narrow
// form, the zero-width and ideographic spaces, and the byte-order mark.
constexpr std::array<std::string_view, 5> kWideSpaces = {"\xC2\xA0", "\xE2\x80\xAF", "\xE2\x80\x8B",
                                                         "\xE3\x80\x80", "\xEF\xBB\xBF"};

enum class End { kFront, kBack };

// The bytes of the space at one end of the text, or 0 if there is none.
size_t space_at(std::string_view text, End end) {
  if (text.empty()) return 0;
  const char outermost = end == End::kFront ? text.front() : text.back();
  if ((outermost & 0x80) == 0) return is_space(outermost) ? 1 : 0;
  for (const std::string_view space : kWideSpaces) {
    if (space.size() > text.size()) continue;
    const size_t at = end == End::kFront ? 0 : text.size() - space.size();
    if (text.substr(at, space.size()) == space) return space.size();
  }
  return 0;
}

}  // namespace

std::string_view trimmed(std::string_view text) {
  while (const size_t size = space_at(text, End::kFront)) text.remove_prefix(size);
  while (const size_t size = space_at(text, End::kBack)) text.remove_suffix(size);
  return text;
}

size_t choose(std::string_view what, std::string_view word,
              std::initializer_list<std::string_view> choices) {
  const std::string_view typed = trimmed(word);
  const auto* match = std::find_if(choices.begin(), choices.end(), [&](std::string_view choice) {
    return std::equal(typed.begin(), typed.end(), choice.begin(), choice.end(),
                      [](char a, char b) { return to_upper(a) == to_upper(b); });
  });
  if (match != choices.end()) return match - choices.begin();

  std::string list;
  for (const std::string_view& choice : choices) {
    if (!list.empty()) list += &choice + 1 == choices.end() ? " or " : ", ";
    list += quote(choice);
  }
  throw Error(Fault::kBadArgument, "invalid " + std::string(what) + " " + quote(word),
              "Use " + list + ".");
}

std::string hex_of(std::string_view bytes) {
  constexpr std::string_view kDigits = "0123456789ABCDEF";
  std::string text(2 * bytes.size(), '\0');
  for_each_index(bytes.size(), [&](size_t i) {
    text[2 * i] = kDigits[uint8_t(bytes[i]) >> 4];
    text[2 * i + 1] = kDigits[uint8_t(bytes[i]) & 15];
  });
  return text;
}

size_t read_hex(std::string_view digits, std::string& bytes) {
  bytes.reserve(digits.size() / 2);
  unsigned byte = 0;
  for (size_t i = 0; i < digits.size(); ++i) {
    poll_cancel();
    const char c = to_upper(digits[i]);
    if ((c < '0' || c > '9') && (c < 'A' || c > 'F')) return i;
    byte = byte << 4 | (c <= '9' ? c - '0' : c - 'A' + 10);
    if (i % 2 == 1) bytes.push_back(static_cast<char>(byte));
  }
  return digits.size();
}

}  // namespace grid
