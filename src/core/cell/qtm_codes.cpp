#include "core/cell/qtm_codes.h"

#include "core/base/cancel.h"
#include "core/base/error.h"
#include "core/base/text.h"

namespace grid {
namespace {

constexpr std::string_view kChainLetters = "TLR";  // in the order of Qtm::Direction

using DigitTable = std::array<std::array<uint8_t, 4>, 4>;

// The code's digit for each child. The row is 2 * (parity of the 1s so far) + (parity of the 3s).
constexpr DigitTable kCodeDigit = {{{1, 2, 0, 3}, {1, 0, 2, 3}, {1, 0, 3, 2}, {1, 2, 3, 0}}};
constexpr std::array<uint8_t, 4> kParityChange = {0, 2, 0, 1};

constexpr DigitTable inverse(const DigitTable& table) {
  DigitTable result{};
  for (size_t row = 0; row < 4; ++row) {
    for (uint8_t digit = 0; digit < 4; ++digit) result[row][table[row][digit]] = digit;
  }
  return result;
}

constexpr DigitTable kChildDigit = inverse(kCodeDigit);

// For each row and each four digits: the four that they become, and above those the next row.
using ByteTable = std::array<std::array<uint16_t, 256>, 4>;

constexpr ByteTable byte_table(bool to_code) {
  ByteTable table{};
  for (unsigned row = 0; row < 4; ++row) {
    for (unsigned byte = 0; byte < 256; ++byte) {
      unsigned parities = row;
      unsigned digits = 0;
      for (int shift = 6; shift >= 0; shift -= 2) {
        const unsigned given = byte >> shift & 3;
        const unsigned made = (to_code ? kCodeDigit : kChildDigit)[parities][given];
        parities ^= kParityChange[to_code ? made : given];
        digits |= made << shift;
      }
      table[row][byte] = static_cast<uint16_t>(parities << 8 | digits);
    }
  }
  return table;
}

constexpr ByteTable kToCode = byte_table(true);
constexpr ByteTable kFromCode = byte_table(false);

Id translate(Id id, const ByteTable& table) {
  constexpr int kOctantShift = 2 * Qtm::kFinest + 1;
  const uint64_t given = id << (64 - kOctantShift);
  uint64_t made = 0;
  unsigned entry = 0;
  for (int done = 0; done < level_of<Qtm>(id); done += 4) {
    entry = table[entry >> 8][given >> (56 - 2 * done) & 255];
    made |= uint64_t{entry & 255} << (56 - 2 * done);
  }
  return ancestor_at(id >> kOctantShift << kOctantShift | made >> (64 - kOctantShift),
                     depth_of(id));
}

}  // namespace

Walk::Walk(Id start, std::string_view code) : cell_(start) {
  for (const char& letter : trimmed(code)) {
    poll_cancel();
    const size_t direction = kChainLetters.find(to_upper(letter));
    if (direction == std::string_view::npos) {
      throw Error(
          Fault::kBadText, "invalid chain code " + quote(code),
          "A chain code is made of the letters T, L and R.",
          "Unexpected character at position " + std::to_string(&letter - code.data() + 1) + ".");
    }
    steps_.push_back(static_cast<uint8_t>(direction));
  }
}

std::optional<Id> Walk::next() {
  const bool goes_on = cell_ && taken_ < steps_.size();
  return std::exchange(cell_, goes_on ? Qtm::neighbor(*cell_, steps_[taken_++]) : std::nullopt);
}

std::string chain_code(const std::vector<Id>& cells) {
  std::string code;
  for (size_t i = 1; i < cells.size(); ++i) {
    poll_cancel();
    const Neighbors around = Qtm::neighbors(cells[i - 1], false);
    const Id* step = std::find(around.begin(), around.end(), cells[i]);
    if (step == around.end()) {
      throw Error(Fault::kBadArgument,
                  "cell " + address<Qtm>(cells[i]) + " at position " + std::to_string(i + 1) +
                      " is not a neighbour of " + address<Qtm>(cells[i - 1]),
                  "Each cell of a chain must be of the same level as the one before it, and "
                  "share an edge with it.");
    }
    code += kChainLetters[step - around.begin()];
  }
  return code;
}

Id to_curve(Id cell) { return translate(cell, kToCode); }
Id from_curve(Id code) { return translate(code, kFromCode); }

}  // namespace grid
