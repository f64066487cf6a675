// Small helpers for reading what users type.
#pragma once

#include <initializer_list>
#include <string>
#include <string_view>

namespace grid {

constexpr bool is_space(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }
constexpr char to_upper(char c) { return c >= 'a' && c <= 'z' ? static_cast<char>(c - 32) : c; }

std::string_view trimmed(std::string_view text);

// The position of `word` among `choices`, in any letter case. Any other word is an error that calls
// it an invalid `what` and lists the choices.
size_t choose(std::string_view what, std::string_view word,
              std::initializer_list<std::string_view> choices);

std::string hex_of(std::string_view bytes);
// Gives the number of digits before the first other character. A last odd one makes no byte.
size_t read_hex(std::string_view digits, std::string& bytes);

}  // namespace grid
