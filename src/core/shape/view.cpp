#include "core/shape/view.h"

#include <algorithm>

#include "core/base/error.h"

namespace grid {

std::vector<Polygon> polygons_of_view(const Box& view) {
  const auto refuse = [&view](Fault fault, const char* hint) {
    throw Error(fault,
                "invalid box (" + show(view.west) + ", " + show(view.south) + ", " +
                    show(view.east) + ", " + show(view.north) + ")",
                hint);
  };
  const bool is_all_round = view.east - view.west >= 360;
  if (std::isnan(view.south) || std::isnan(view.north) ||
      !(is_all_round || (std::isfinite(view.west) && std::isfinite(view.east)))) {
    refuse(Fault::kOutOfRange,
           "Give four numbers of degrees. A map may have none until it is shown.");
  }
  if (view.south > view.north)
    refuse(Fault::kBadArgument, "The order is west, south, east, north.");
  if (view.south > 90 || view.north < -90) return {};

  const double south = std::max(view.south, -90.0);
  const double north = std::min(view.north, 90.0);
  const auto between = [south, north](double west, double east) {
    return Polygon{{{west, south}, {east, south}, {east, north}, {west, north}, {west, south}}};
  };
  if (is_all_round) return {between(-180, 180)};
  const double west = wrap_longitude(std::fmod(view.west, 360)) + 0.0;
  const double east = wrap_longitude(std::fmod(view.east, 360)) + 0.0;
  if (west <= east) return {between(west, east)};
  if (east == -180) return {between(west, 180)};
  return {between(west, 180), between(-180, east)};
}

}  // namespace grid
