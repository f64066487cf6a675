#include "core/cell/address.h"

#include <algorithm>

#include "core/base/error.h"
#include "core/base/text.h"

namespace grid {
namespace {

// Like 3.02230E+13, 3,0223E+13 or 3023.0.
bool looks_like_a_float(std::string_view text) {
  return !text.empty() && text.front() >= '0' && text.front() <= '9' &&
         text.find_first_not_of("0123456789.,eE+") == std::string_view::npos &&
         text.find_first_of(".eE") != std::string_view::npos;
}

bool is_digit(char c) { return c >= '0' && c <= '9'; }

// The letter before an address in its label, or 0.
char label_letter(const Notation& notation) {
  return is_digit(notation.roots[0]) ? to_upper(notation.type[0]) : '\0';
}

// Ids have up to 19 digits, and are hardly ever short.
bool looks_like_an_id(std::string_view text) {
  return text.size() >= 15 && text.size() <= 19 &&
         std::all_of(text.begin(), text.end(), is_digit) &&
         text.find_first_of("456789", 1) != std::string_view::npos;
}

std::string hint_for(const Notation& notation, std::string_view text) {
  const std::string type(notation.type);
  if (text.find('{') != std::string_view::npos) {
    return "A list of cells needs a cast to " + type + "_region.";
  }
  if (text.find('(') != std::string_view::npos) {
    return "A shape needs a cast to geometry or geography.";
  }
  if (looks_like_a_float(text)) {
    return "This looks like an address that a spreadsheet turned into a number, which loses "
           "digits. Export it again with grid_label.";
  }
  if (looks_like_an_id(text)) return "If this is an id, cast it to bigint first.";
  return std::string(notation.hint);
}

[[noreturn]] void refuse(const Notation& notation, std::string_view text, std::string detail) {
  throw Error(Fault::kBadText,
              "invalid input syntax for type " + std::string(notation.type) + ": " + quote(text),
              hint_for(notation, trimmed(text)), std::move(detail));
}

std::string unexpected(std::string_view text, const char* at, const std::string& wanted) {
  const std::string position = std::to_string(at - text.data() + 1);
  const bool printable = *at >= ' ' && *at <= '~';
  return "Expected " + wanted + " at position " + position + ", found " +
         (printable ? quote({at, 1}) : "an invisible or non-ASCII character") + ".";
}

}  // namespace

std::string label_prefix(const Notation& notation) {
  const char letter = label_letter(notation);
  return letter == '\0' ? "" : std::string{letter};
}

Id parse_address(const Notation& notation, std::string_view text) {
  std::string_view word = trimmed(text);
  const char letter = label_letter(notation);
  if (letter != '\0' && word.size() > 1 && to_upper(word[0]) == letter) word.remove_prefix(1);
  if (word.empty()) refuse(notation, text, "The address is empty: position 1 must hold its root.");
  if (notation.globe != 0 && to_upper(word[0]) == 'G') {
    if (word.size() > 1) refuse(notation, text, unexpected(text, &word[1], "the end"));
    return notation.globe;
  }
  uint64_t path = notation.roots.find(to_upper(word[0]));
  if (path == std::string_view::npos) {
    refuse(notation, text, unexpected(text, word.data(), "one of " + quote(notation.roots)));
  }
  int depth = notation.root_depth;
  for (const char& c : word.substr(1)) {
    if (c < '0' || c > '3') refuse(notation, text, unexpected(text, &c, "a digit from 0 to 3"));
    if (--depth < 0) {
      refuse(notation, text,
             "The address is too long: position " + std::to_string(&c - text.data() + 1) +
                 " is past the finest level.");
    }
    path = path * 4 + (c - '0');
  }
  return id_of(path, depth);
}

char* write_address(const Notation& notation, Id id, char* out) {
  if (id == notation.globe) {
    *out++ = 'G';
    return out;
  }
  *out++ = notation.roots[id >> (2 * notation.root_depth + 1)];
  for (int depth = notation.root_depth - 1; depth >= depth_of(id); --depth) {
    *out++ = static_cast<char>('0' + (id >> (2 * depth + 1) & 3));
  }
  return out;
}

}  // namespace grid
