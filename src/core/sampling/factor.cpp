#include "core/sampling/factor.h"

#include <array>
#include <numeric>

#include "core/base/error.h"

namespace grid::sampling {

Factor::Factor(std::string_view what, int value) : value_(value) {
  // A second three or seven turns the lattice back to where it was.
  constexpr std::array<std::array<Node, 2>, 3> kAlternatives = {
      {{{{2, 1}, {1, -1}}}, {{{2, 0}, {2, 0}}}, {{{3, 1}, {2, -1}}}}};
  int64_t rest = value >= 1 && value <= kMaxFactor ? value : -1;
  for (const auto& pair : kAlternatives) {
    const int64_t size = pair[0].squared_length();
    for (size_t n = 0; rest % size == 0; rest /= size, ++n) {
      steps_.push_back(pair[n % 2]);
      multiplier_ = multiplier_ * steps_.back();
    }
  }
  if (rest != 1) {
    throw Error(Fault::kBadArgument,
                "invalid " + std::string(what) + " factor " + std::to_string(value),
                "Use a product of threes, fours and sevens up to " + std::to_string(kMaxFactor) +
                    ": 1, 3, 4, 7, 9, 12, 16, 21, 27, 28 and so on.");
  }
  whole_ = std::gcd(multiplier_.i, multiplier_.j);
}

// What is left of the multiplier after `whole_` is 1, a three, a seven or both. Modulo each of
// those, omega is 4.
int Factor::coset_of(Node w) const {
  const int64_t m = whole_;
  const int64_t turned = floor_mod(floor_div(w.i, m) + 4 * floor_div(w.j, m), value_ / (m * m));
  return static_cast<int>(floor_mod(w.i, m) + m * floor_mod(w.j, m) + m * m * turned);
}

}  // namespace grid::sampling
