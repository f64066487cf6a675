#include "core/earth/lonlat.h"

#include <algorithm>

#include "core/base/error.h"

namespace grid {
namespace {

constexpr double kLatitudeLimit = 90 + 1e-9;

bool marks_no_data(double value) {
  const double size = std::abs(value);
  return size == 999 || size == 9999 || size == 99999 || (size > 1e30 && std::isfinite(size));
}

// For the mistake that most often gives such a position. `bad` is the coordinate that is refused.
std::string hint_for(LonLat p, double bad) {
  // A map that is padded reaches a little past a pole, and one zoomed out shows the world many
  // times.
  constexpr double kPaddedLatitude = 100;
  constexpr double kPannedLongitude = 3600;
  if (std::isnan(bad) || marks_no_data(bad)) {
    return "If it stands for a missing value, make it NULL with NULLIF(value, '" + show(bad) +
           "').";
  }
  if (std::isinf(bad)) {
    return "A calculation or a transformation has failed for this position. Leave it out.";
  }
  if (std::abs(p.lon) <= 90 && std::abs(p.lat) > kPaddedLatitude && std::abs(p.lat) <= 360) {
    return "Longitude comes first, then latitude from -90 to 90.";
  }
  if (std::abs(p.lon) > kPannedLongitude || std::abs(p.lat) > 360) {
    return "These are not degrees. Give projected coordinates as a geometry with their own SRID, "
           "as in ST_SetSRID(geom, 3857).";
  }
  return std::abs(p.lon) > 360
             ? "Longitudes run from -360 to 360. For a map's view, use grid_box, which takes any."
             : "Latitudes run from -90 to 90. For a map's view, use grid_box, which cuts it there.";
}

[[noreturn]] void refuse(const char* what, double value, const std::string& hint) {
  throw Error(Fault::kOutOfRange, what + (" " + show(value)) + " is out of range", hint);
}

}  // namespace

double checked_latitude(double lat) {
  if (!(std::abs(lat) <= kLatitudeLimit)) refuse("latitude", lat, "Give degrees from -90 to 90.");
  return std::clamp(lat, -90.0, 90.0);
}

LonLat checked(LonLat p) {
  if (!(std::abs(p.lon) <= 360)) refuse("longitude", p.lon, hint_for(p, p.lon));
  if (!(std::abs(p.lat) <= kLatitudeLimit)) refuse("latitude", p.lat, hint_for(p, p.lat));
  return {p.lon, std::clamp(p.lat, -90.0, 90.0)};
}

}  // namespace grid
