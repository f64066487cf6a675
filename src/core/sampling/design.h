// The parameters of a survey design. They alone decide its points, and their meaning is permanent.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "core/earth/lonlat.h"

namespace grid::sampling {

enum class Projection : uint8_t { kLambert, kSnyder };

// Where face 0 is centred, and the direction of its vertex 0 in degrees clockwise from north.
struct Placement {
  LonLat center;
  double azimuth;
};

inline bool operator==(Placement a, Placement b) {
  return a.center == b.center && a.azimuth == b.azimuth;
}

constexpr Placement kEmap{{-97.75, 41.879}, 10};

// The most steps of the enhanced lattice from the centre of a hexagon to its vertex.
constexpr int64_t kMaxSteps = 100'000'000;

struct Design {
  std::optional<int64_t> seed;                 // none for the unshifted reference grid
  std::optional<Placement> placement = kEmap;  // none for the polar configuration
  int32_t divisions = 96;
  int32_t enhance = 1;
  int32_t reduce = 1;
  Projection projection = Projection::kLambert;
};

// Refuses an impossible design, and puts angles in [-180, 180) so that equal designs are stored as
// equal bytes.
Design canonical(Design design);

std::optional<Placement> configuration_named(std::string_view name);
Projection projection_named(std::string_view name);

}  // namespace grid::sampling
