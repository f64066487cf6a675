#include "core/raster/pixel_type.h"

#include <cmath>

namespace grid {
namespace {

constexpr std::array<std::string_view, 12> kNames = {
    "1BB", "2BUI", "4BUI", "8BSI", "8BUI", "16BSI", "16BUI", "32BSI", "32BUI", "", "32BF", "64BF"};

}  // namespace

PixelType pixel_type_of(unsigned number, const ByteReader& in) {
  if (number >= kNames.size() || kNames[number].empty()) {
    in.refuse("The pixel type " + std::to_string(number) + " is unknown.");
  }
  return static_cast<PixelType>(number);
}

std::string_view name_of(PixelType type) { return kNames[static_cast<size_t>(type)]; }

double rounded_to(PixelType type, double value) {
  if (type == PixelType::kFloat64) return value;
  if (type == PixelType::kFloat32) return static_cast<float>(value);
  return std::floor(value + (0.5 + 1e-7));
}

void round_all(PixelType type, std::vector<double>& values) {
  if (type == PixelType::kFloat64) return;
  for (double& value : values) value = rounded_to(type, value);
}

}  // namespace grid
