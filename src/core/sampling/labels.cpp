#include "core/sampling/labels.h"

#include <algorithm>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/sampling/survey.h"

namespace grid::sampling {
namespace {

constexpr int kDivisions = 96;
constexpr int kNinth = 32;  // the side of one of the nine parts of a rhombus
constexpr int kHexagonNodes = 3 * kDivisions * (kDivisions + 1) + 1;
constexpr std::string_view kDigits = "0123456789ABCDEF";

// After the rhombus and its ninth come five bits of i and of j. A digit holds one bit of each, or
// in the short form two.
const std::vector<int>& bits_per_digit(bool short_form) {
  static const std::vector<int> one_each = {1, 1, 1, 1, 1};
  static const std::vector<int> merged = {2, 2, 1};
  return short_form ? merged : one_each;
}

// The children of a node after one step of enhancement, from the node itself.
Node child_offset(Node step, int digit) {
  constexpr std::array<Node, 4> kOfFour = {{{0, 0}, {1, 0}, {0, 1}, {1, 1}}};
  constexpr std::array<Node, 7> kOfThreeOrSeven = {
      {{0, 0}, {1, 0}, {1, 1}, {0, 1}, {-1, 0}, {-1, -1}, {0, -1}}};
  return step.squared_length() == 4 ? kOfFour.at(digit) : kOfThreeOrSeven.at(digit);
}

Factor enhancement_of(const Design& design) {
  if (design.divisions != kDivisions) {
    throw Error(Fault::kBadArgument,
                "a design with " + std::to_string(design.divisions) + " divisions has no addresses",
                "Addresses need 96 divisions. In any design, face, i and j identify a point.");
  }
  return {"enhance", design.enhance};
}

bool has_rhombus(int64_t coordinate) {
  return coordinate >= -2 * kDivisions && coordinate < 2 * kDivisions;
}

std::string base_address(Node w, bool short_form) {
  const int64_t p = floor_mod(floor_div(w.i, kDivisions) + 1, 4);
  const int64_t q = floor_mod(floor_div(w.j, kDivisions) + 1, 4);
  const int64_t i = floor_mod(w.i, kDivisions);
  const int64_t j = floor_mod(w.j, kDivisions);
  std::string text{kDigits[p % 2 + 2 * (q % 2) + 4 * (p / 2) + 8 * (q / 2)],
                   kDigits[i / kNinth + 3 * (j / kNinth)]};
  int64_t bit = kNinth;
  for (const int bits : bits_per_digit(short_form)) {
    int digit = 0;
    for (int n = 0; n < bits; ++n) {
      bit /= 2;
      digit = 4 * digit + ((i & bit) != 0 ? 1 : 0) + ((j & bit) != 0 ? 2 : 0);
    }
    text += kDigits[digit];
  }
  return text;
}

class AddressReader {
 public:
  AddressReader(std::string_view text, const Factor& enhance) : text_(text), enhance_(enhance) {}

  Node read() {
    const size_t steps = enhance_.steps().size();
    const size_t base = std::min(text_.find('.'), text_.size());
    if (base != 5 && base != 7)
      refuse("Its base part has " + std::to_string(base) + " characters.");
    if (text_.size() != base + (steps == 0 ? 0 : 1 + steps)) {
      refuse("It does not fit a design with enhance " + std::to_string(enhance_.value()) + ".");
    }
    Node w = read_base(base == 5);
    ++at_;
    for (const Node step : enhance_.steps()) {
      w = w * step + child_offset(step, digit(step.squared_length()));
    }
    return w;
  }

 private:
  Node read_base(bool short_form) {
    const int rhombus = digit(16);
    const auto start = [](int bits) { return ((bits & 1) + (bits & 4) / 2 + 1) % 4 - 2; };
    const int ninth = digit(9);
    Node w{ninth % 3, ninth / 3};
    for (const int bits : bits_per_digit(short_form)) {
      const int value = digit(1 << 2 * bits);
      for (int shift = 2 * bits - 2; shift >= 0; shift -= 2) {
        w = 2 * w + Node{value >> shift & 1, value >> (shift + 1) & 1};
      }
    }
    return w + kDivisions * Node{start(rhombus), start(rhombus >> 1)};
  }

  int digit(size_t limit) {
    const size_t value = kDigits.find(to_upper(text_[at_++]));
    if (value >= limit) {
      refuse("Character " + std::to_string(at_) + " must be a digit from 0 to " +
             kDigits[limit - 1] + ".");
    }
    return static_cast<int>(value);
  }

  [[noreturn]] void refuse(const std::string& detail) const {
    const size_t steps = enhance_.steps().size();
    const std::string tail =
        steps == 0 ? "" : ", then a point and " + std::to_string(steps) + " more";
    throw Error(
        Fault::kBadText, "invalid sample address " + quote(text_),
        "An address in this design is 7 digits as in 3321320, or 5 as in 339E0" + tail + ".",
        detail);
  }

  std::string_view text_;
  const Factor& enhance_;
  size_t at_ = 0;
};

}  // namespace

std::string node_address(const Design& design, Node w, bool short_form) {
  const Factor enhance = enhancement_of(design);
  std::string tail;
  Node base = w;
  for (auto step = enhance.steps().rbegin(); step != enhance.steps().rend(); ++step) {
    int digit = 0;
    while (!divides(*step, base - child_offset(*step, digit))) ++digit;
    base = quotient(base - child_offset(*step, digit), *step);
    tail.insert(tail.begin(), kDigits[digit]);
  }
  if (!has_rhombus(base.i) || !has_rhombus(base.j)) {
    throw Error(Fault::kBadArgument,
                "node " + node_text(w) + " is too far from the face to have an address",
                "Before enhancement, i and j must be from -192 to 191.");
  }
  return base_address(base, short_form) + (tail.empty() ? "" : "." + tail);
}

Node parse_node_address(const Design& design, std::string_view text) {
  return AddressReader(trimmed(text), enhancement_of(design)).read();
}

int serial_number(Node w) {
  if (std::max({std::abs(w.i), std::abs(w.j), std::abs(w.i - w.j)}) > kDivisions) {
    throw Error(Fault::kBadArgument, "node " + node_text(w) + " has no serial number",
                "Serial numbers cover the plane hexagon, where i, j and i - j are from -96 to 96.");
  }
  if (w.j > w.i) return kHexagonNodes + 1 - serial_number(-1 * w);
  const int64_t row = kDivisions + w.j - w.i;
  return static_cast<int>((kDivisions + 1) * (row + 1) + row * (row - 1) / 2 + w.j);
}

}  // namespace grid::sampling
