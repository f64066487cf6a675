// The types of pixel values. Inside the core every value is a double, and NaN is no data.
#pragma once

#include <cstdint>
#include <limits>
#include <string_view>
#include <vector>

#include "core/base/bytes.h"

namespace grid {

constexpr double kNoData = std::numeric_limits<double>::quiet_NaN();

// The numbers are PostGIS's, and are stored in tiles.
enum class PixelType : uint8_t {
  kUint1 = 0,
  kUint2 = 1,
  kUint4 = 2,
  kInt8 = 3,
  kUint8 = 4,
  kInt16 = 5,
  kUint16 = 6,
  kInt32 = 7,
  kUint32 = 8,
  kFloat32 = 10,
  kFloat64 = 11,
};

// Calls f with a zero of the C++ type that stores such a pixel.
template <class F>
auto with_storage(PixelType type, F f) {
  switch (type) {
    // NOLINTNEXTLINE(bugprone-branch-clone): the branches differ in their types
    case PixelType::kInt8:
      return f(int8_t{});
    case PixelType::kInt16:
      return f(int16_t{});
    case PixelType::kUint16:
      return f(uint16_t{});
    case PixelType::kInt32:
      return f(int32_t{});
    case PixelType::kUint32:
      return f(uint32_t{});
    case PixelType::kFloat32:
      return f(float{});
    case PixelType::kFloat64:
      return f(double{});
    default:
      return f(uint8_t{});
  }
}

inline size_t size_of(PixelType type) {
  return with_storage(type, [](auto zero) { return sizeof zero; });
}

inline double load_pixel(PixelType type, const char* from, ByteOrder order = ByteOrder::kLittle) {
  return with_storage(type, [&](auto zero) -> double { return load<decltype(zero)>(from, order); });
}

// The type must hold the value.
inline void store_pixel(PixelType type, char* to, double value) {
  with_storage(type, [&](auto zero) { store(to, static_cast<decltype(zero)>(value)); });
}

// An unknown number is refused through `in`.
PixelType pixel_type_of(unsigned number, const ByteReader& in);

// PostGIS's name, such as 8BUI.
std::string_view name_of(PixelType type);

// The nearest value of the type, for a value in its range. Halves round up, and so does what falls
// short of a half only by the rounding of its weights.
double rounded_to(PixelType type, double value);
// The same for each value. NaN stays.
void round_all(PixelType type, std::vector<double>& values);

}  // namespace grid
