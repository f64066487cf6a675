#include "core/earth/exact.h"

#include <array>
#include <cstdint>
#include <cstring>

namespace grid {
namespace {

using Wide = unsigned __int128;

// A double is mantissa * 2^(exponent - 1075), with exponent from 1 to 2046.
struct Parts {
  uint64_t mantissa;
  int exponent;
};

Parts parts_of(double x) {
  uint64_t bits = 0;
  std::memcpy(&bits, &x, sizeof bits);
  const int exponent = static_cast<int>(bits >> 52 & 0x7FF);
  const uint64_t fraction = bits & ((uint64_t{1} << 52) - 1);
  return exponent == 0 ? Parts{fraction, 1} : Parts{fraction | uint64_t{1} << 52, exponent};
}

int sign_of(double x) { return static_cast<int>(x > 0) - static_cast<int>(x < 0); }

}  // namespace

// Adds the products into one fixed-point number wide enough for any of them, in base 2^32.
int exact_sign(std::initializer_list<Product> terms) {
  constexpr uint64_t kDigit = 0xFFFFFFFF;
  std::array<int64_t, 136> digits{};
  for (const Product& term : terms) {
    const Parts a = parts_of(term.a);
    const Parts b = parts_of(term.b);
    const int64_t sign = sign_of(term.a) == sign_of(term.b) ? 1 : -1;
    const int shift = a.exponent + b.exponent;
    size_t place = shift / 32;
    for (Wide rest = Wide{a.mantissa} * b.mantissa; rest != 0; rest >>= 32, ++place) {
      const uint64_t shifted = (static_cast<uint64_t>(rest) & kDigit) << shift % 32;
      digits[place] += sign * static_cast<int64_t>(shifted & kDigit);
      digits[place + 1] += sign * static_cast<int64_t>(shifted >> 32);
    }
  }
  int64_t carry = 0;
  bool nonzero = false;
  for (const int64_t digit : digits) {
    carry += digit;
    nonzero |= (carry & kDigit) != 0;
    carry >>= 32;
  }
  return carry < 0 ? -1 : static_cast<int>(nonzero);
}

int orientation(LonLat a, LonLat b, LonLat p) {
  if (a.lat == b.lat) return sign_of(b.lon - a.lon) * sign_of(p.lat - a.lat);
  if (a.lon == b.lon) return sign_of(b.lat - a.lat) * sign_of(a.lon - p.lon);
  const double left = (b.lon - a.lon) * (p.lat - a.lat);
  const double right = (b.lat - a.lat) * (p.lon - a.lon);
  if (std::abs(left - right) > 1e-15 * (std::abs(left) + std::abs(right)) + 1e-300) {
    return sign_of(left - right);
  }
  return exact_sign({{b.lon, p.lat},
                     {-b.lon, a.lat},
                     {-a.lon, p.lat},
                     {-b.lat, p.lon},
                     {b.lat, a.lon},
                     {a.lat, p.lon}});
}

}  // namespace grid
