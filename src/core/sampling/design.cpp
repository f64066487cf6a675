#include "core/sampling/design.h"

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/sampling/factor.h"

namespace grid::sampling {
namespace {

// Adding zero turns -0 into 0.
Placement canonical(Placement placement) {
  const LonLat center = normalized(placement.center);
  if (!std::isfinite(placement.azimuth)) {
    throw Error(Fault::kOutOfRange, "azimuth " + show(placement.azimuth) + " is out of range",
                "Give degrees clockwise from north.");
  }
  return {{center.lon + 0.0, center.lat + 0.0},
          wrap_longitude(std::fmod(placement.azimuth, 360)) + 0.0};
}

}  // namespace

Design canonical(Design design) {
  if (design.placement) design.placement = canonical(*design.placement);
  const int64_t enhance = Factor("enhance", design.enhance).value();
  const int64_t reduce = Factor("reduce", design.reduce).value();
  const int64_t n = design.divisions;
  if (n < 1) {
    throw Error(Fault::kBadArgument, "divisions is " + std::to_string(n) + ", but must be positive",
                "It counts steps from the centre of a hexagonal face to its vertex; 96 is usual.");
  }
  const auto refuse = [&](const char* fault, const std::string& hint) {
    throw Error(Fault::kBadArgument,
                "a design with divisions " + std::to_string(n) + ", enhance " +
                    std::to_string(enhance) + " and reduce " + std::to_string(reduce) + " is too " +
                    fault,
                hint);
  };
  if (n * n > kMaxSteps * kMaxSteps / enhance) {
    refuse("dense",
           "Keep divisions * sqrt(enhance) at or below " + std::to_string(kMaxSteps) + ".");
  }
  if (n * n * enhance < reduce) {
    refuse("sparse", "Keep divisions * sqrt(enhance / reduce) at or above 1.");
  }
  return design;
}

std::optional<Placement> configuration_named(std::string_view name) {
  if (choose("configuration", name, {"emap", "polar"}) == 0) return kEmap;
  return std::nullopt;
}

Projection projection_named(std::string_view name) {
  return static_cast<Projection>(choose("projection", name, {"lambert", "snyder"}));
}

}  // namespace grid::sampling
