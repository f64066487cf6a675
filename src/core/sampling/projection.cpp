#include "core/sampling/projection.h"

namespace grid::sampling {

const FaceMap& FaceMap::of(Projection projection, int face) {
  static const std::array<FaceMap, 4> maps = {
      FaceMap(Projection::kLambert, tile_of(0)), FaceMap(Projection::kLambert, tile_of(kHexagons)),
      FaceMap(Projection::kSnyder, tile_of(0)), FaceMap(Projection::kSnyder, tile_of(kHexagons))};
  return maps[2 * static_cast<size_t>(projection) + (face < kHexagons ? 0 : 1)];
}

FaceMap::FaceMap(Projection projection, const FaceTemplate& tile)
    : projection_(projection),
      sector_(2 * kPi / tile.sides),
      cos_apothem_(std::cos(tile.apothem)),
      tan_apothem_(std::tan(tile.apothem)),
      flat_apothem_(std::sqrt(tile.area / (tile.sides * std::tan(sector_ / 2)))),
      radius_(kAuthalicRadius * (projection == Projection::kLambert
                                     ? std::sqrt(2 * (1 - tile.cos_radius))
                                     : flat_apothem_ / std::cos(sector_ / 2))) {}

// Snyder's map treats each triangle between the centre and a side on its own.
double FaceMap::middle_of_sector(double azimuth) const {
  return (std::floor(azimuth / sector_) + 0.5) * sector_;
}

// 1 - cos of the distance from the centre to the side, along a ray turned from the sector's middle.
double FaceMap::side_versine(double cos_turn) const {
  return 1 - cos_turn / std::sqrt(cos_turn * cos_turn + tan_apothem_ * tan_apothem_);
}

// In Snyder's map a ray from the centre stays straight, and cuts off as much area from the plane
// triangle as from the spherical one. Distance along it then keeps the area of each thin wedge.
Xy FaceMap::project(Vector local) const {
  if (projection_ == Projection::kLambert) {
    const double scale = kAuthalicRadius * std::sqrt(2 / (1 + local.z));
    return {scale * local.x, scale * local.y};
  }
  const double azimuth = std::atan2(local.x, local.y);
  const double middle = middle_of_sector(azimuth);
  const double turn = azimuth - middle;
  const double area = turn - std::asin(cos_apothem_ * std::sin(turn));
  const double versine = (local.x * local.x + local.y * local.y) / (1 + local.z);
  const double scale = kAuthalicRadius * std::sqrt(versine / side_versine(std::cos(turn)));
  const double across = scale * 2 * area / flat_apothem_;
  const double out = scale * flat_apothem_;
  return {out * std::sin(middle) + across * std::cos(middle),
          out * std::cos(middle) - across * std::sin(middle)};
}

Vector FaceMap::unproject(Xy p) const {
  const double x = p.x / kAuthalicRadius;
  const double y = p.y / kAuthalicRadius;
  if (projection_ == Projection::kLambert) {
    const double chord2 = x * x + y * y;
    const double scale = std::sqrt(1 - chord2 / 4);
    return {scale * x, scale * y, 1 - chord2 / 2};
  }
  const double middle = middle_of_sector(std::atan2(x, y));
  const double out = x * std::sin(middle) + y * std::cos(middle);
  const double across = x * std::cos(middle) - y * std::sin(middle);
  if (out == 0) return {0, 0, 1};
  const double area = flat_apothem_ * flat_apothem_ * (across / out) / 2;
  const double turn = std::atan2(std::sin(area), std::cos(area) - cos_apothem_);
  const double share = out / flat_apothem_;
  const double versine = share * share * side_versine(std::cos(turn));
  const double ring = std::sqrt(versine * (2 - versine));
  return {ring * std::sin(middle + turn), ring * std::cos(middle + turn), 1 - versine};
}

}  // namespace grid::sampling
