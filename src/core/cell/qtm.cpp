#include "core/cell/qtm.h"

#include "core/base/quadrature.h"
#include "core/base/text.h"
#include "core/earth/ellipsoid.h"
#include "core/earth/exact.h"

namespace grid {
namespace {

using Triangle = Qtm::Triangle;

double west_of(const Triangle& t) { return 90.0 * (((t.octant & 3) ^ 2) - 2); }
double cells_across(const Triangle& t) { return 1U << t.level; }

// The position that is `row` cells from the equator and `west` from the western meridian, both
// counted in units of 1 / `parts` of a cell. Its longitude is rounded once, so that cells of any
// level agree on it.
LonLat position(const Triangle& t, double row, double west, double parts = 1) {
  const double size = cells_across(t) * parts;
  const double width = size - row;
  const double lat = 90 * row / size;
  return {(west_of(t) * width + 90 * west) / width, t.octant < 4 ? lat : 0 - lat};
}

struct Corners {
  LonLat apex;  // at a pole, on the western meridian
  LonLat west;
  LonLat east;
};

Corners corners_of(const Triangle& t) {
  const double row = t.row;
  const double west = t.west;
  if (!t.points_to_pole()) {
    return {position(t, row, west + 1), position(t, row + 1, west), position(t, row + 1, west + 1)};
  }
  const LonLat pole{west_of(t), t.octant < 4 ? 90.0 : -90.0};
  return {row + 1 == cells_across(t) ? pole : position(t, row + 1, west), position(t, row, west),
          position(t, row, west + 1)};
}

Triangle step(Triangle t, int direction) {
  if (!t.points_to_pole()) {
    ++(direction == Qtm::kTop ? t.row : direction == Qtm::kLeft ? t.east : t.west);
    return t;
  }
  uint32_t& gap = direction == Qtm::kTop ? t.row : direction == Qtm::kLeft ? t.west : t.east;
  if (gap > 0) {
    --gap;
  } else if (direction == Qtm::kTop) {
    t.octant ^= 4;
  } else {
    t.octant = (t.octant & 4) | ((t.octant + (direction == Qtm::kLeft ? 3 : 1)) & 3);
    std::swap(t.west, t.east);
  }
  return t;
}

constexpr double kFixedScale = 0x1p54;

// Exact for coordinates in fixed point.
Triangle locate(int64_t lon, uint64_t lat, bool south) {
  using Wide = unsigned __int128;
  constexpr uint64_t kRightAngle = uint64_t{90} << 54;
  constexpr uint32_t kLast = (1U << Qtm::kFinest) - 1;
  const uint64_t from_antimeridian = lon + 2 * kRightAngle;
  const uint32_t quadrant = static_cast<uint32_t>(from_antimeridian >> 54) / 90;
  const uint64_t across = from_antimeridian - quadrant * kRightAngle;
  const uint64_t colatitude = kRightAngle - lat;
  // c and 1 - c - t, times 8100 * 2^108. A border belongs to the cell east of it.
  const Wide west = Wide{colatitude} * across;
  const Wide east = Wide{colatitude} * (kRightAngle - across) - Wide{colatitude != 0};
  return {static_cast<int>(quadrant ^ 2) + (south ? 4 : 0), Qtm::kFinest,
          std::min(static_cast<uint32_t>((lat >> 25) / 90), kLast),
          static_cast<uint32_t>(static_cast<uint64_t>(west >> 79) / 8100),
          static_cast<uint32_t>(static_cast<uint64_t>(east >> 79) / 8100)};
}

// The sign of (90 - lat) * (lon - meridian) - 8100 * cells / 2^29.
int compare_with_slant(double lon, double lat, double meridian, double cells) {
  return exact_sign(
      {{90, lon}, {-90, meridian}, {-lat, lon}, {lat, meridian}, {-8100, cells / Qtm::kPlaneSize}});
}

}  // namespace

// Whole degrees, and any coordinate of a quarter of a degree or more, are whole in fixed point.
// Rounding a smaller one down keeps the octant and the row, but may cross a slanted side.
Id Qtm::encode_exactly(LonLat p) {
  const double lat = std::abs(p.lat);
  const double x = std::floor(p.lon * kFixedScale);
  const double y = std::floor(lat * kFixedScale);
  Triangle t = locate(static_cast<int64_t>(x), static_cast<uint64_t>(y), p.lat < 0);
  if (lat == 90 || (x == p.lon * kFixedScale && y == lat * kFixedScale)) return pack(t);
  const double meridian = west_of(t);
  const auto plane = project({meridian, false}, p);
  const double west = std::round(plane[1]);
  const double east = std::round(kPlaneSize - plane[2]);
  if (std::abs(plane[1] - west) < 1e-5) {
    const bool short_of = compare_with_slant(p.lon, lat, meridian, west) < 0;
    t.west = static_cast<uint32_t>(west) - (short_of ? 1 : 0);
  }
  if (std::abs(kPlaneSize - plane[2] - east) < 1e-5) {
    const bool reached = compare_with_slant(p.lon, lat, meridian + 90, -east) >= 0;
    t.east = static_cast<uint32_t>(east) - (reached ? 1 : 0);
  }
  return pack(t);
}

LonLat Qtm::center(Id id) {
  const Triangle t = unpack(id);
  const double thirds = t.points_to_pole() ? 1 : 2;
  return position(t, 3.0 * t.row + thirds, 3.0 * t.west + thirds, 3);
}

Box Qtm::bounds(Id id) {
  const Corners c = corners_of(unpack(id));
  return {c.west.lon, std::min(c.apex.lat, c.west.lat), c.east.lon,
          std::max(c.apex.lat, c.west.lat)};
}

std::pair<LonLat, Box> Qtm::rough_extent(Id id) {
  const Triangle t = unpack(id);
  const double away = t.points_to_pole() ? 0 : 1;
  const double size = cells_across(t);
  const double width = 90 / (size - t.row - away);
  const double height = (t.octant < 4 ? 90 : -90) / size;
  const double west = west_of(t) + t.west * width;
  const double near = t.row * height;
  return {position(t, 3.0 * t.row + 1 + away, 3.0 * t.west + 1 + away, 3),
          {west, std::min(near, near + height), west + width, std::max(near, near + height)}};
}

Sides Qtm::sides(Id id) {
  const Triangle t = unpack(id);
  const Corners c = corners_of(t);
  const bool polar = std::abs(c.apex.lat) == 90;
  const LonLat east_apex = polar ? LonLat{c.east.lon, c.apex.lat} : c.apex;
  const double left_anchor = west_of(t) + (t.points_to_pole() ? 0 : 90);
  const double right_anchor = west_of(t) + (t.points_to_pole() ? 90 : 0);
  Sides sides;
  if (c.apex.lat > c.west.lat) {
    sides.push_back({c.west, c.east, 0}, kTop);
    sides.push_back({c.east, east_apex, right_anchor}, kRight);
    if (polar) sides.push_back({east_apex, c.apex, 0}, std::nullopt);
    sides.push_back({c.apex, c.west, left_anchor}, kLeft);
  } else {
    sides.push_back({c.east, c.west, 0}, kTop);
    sides.push_back({c.west, c.apex, left_anchor}, kLeft);
    if (polar) sides.push_back({c.apex, east_apex, 0}, std::nullopt);
    sides.push_back({east_apex, c.east, right_anchor}, kRight);
  }
  return sides;
}

// The area element is M N cos(lat) dlat dlon, and dlon is (pi / 2) dc / (1 - t).
double Qtm::area(Id id) {
  const Triangle t = unpack(id);
  const double size = cells_across(t);
  const double height = kPi / 2 / size;
  const bool narrowing = t.points_to_pole();
  return kPi / 2 * height * height * integrate(90 / size, [&](double up) {
           const double colatitude = (size - t.row - up) * height;
           const Radii radii = radii_at(std::cos(colatitude));
           return radii.meridian * radii.normal * std::sin(colatitude) / colatitude *
                  (narrowing ? 1 - up : up);
         });
}

int Qtm::direction(std::string_view side) {
  return static_cast<int>(choose("qtm side", side, {"top", "left", "right"}));
}

std::optional<Id> Qtm::neighbor(Id id, int direction) { return pack(step(unpack(id), direction)); }

// Walks in the paper's order. The corner's name changes from cell to cell, and differently across
// an octant's meridian, where both triangles point the same way.
CellList<6> Qtm::hexagon(Id id, int corner) {
  CellList<6> cells;
  Triangle t = unpack(id);
  int side = corner == kTop ? kRight : corner == kLeft ? kLeft : kTop;
  for (Id cell = id; cells.size() == 0 || cell != id; cell = pack(t)) {
    cells.push_back(cell);
    const Triangle next = step(t, side);
    const int entered = side == kTop ? kTop : kLeft + kRight - side;
    if (side != kTop && next.octant == t.octant) {
      corner = corner == kTop ? entered : kTop;
    } else if (side != kTop && corner != kTop) {
      corner = entered;
    }
    // The apex is between the left and right sides; the others between their own and the top.
    side = (corner == kTop ? kLeft + kRight : corner + kTop) - entered;
    t = next;
  }
  return cells;
}

Neighbors Qtm::neighbors(Id id, bool corners) {
  Neighbors cells;
  const Triangle t = unpack(id);
  for (const int side : {kTop, kLeft, kRight}) cells.push_back(pack(step(t, side)));
  if (!corners) return cells;
  for (const int corner : {kTop, kLeft, kRight}) {
    const CellList<6> round = hexagon(id, corner);
    for (size_t i = 2; i + 1 < round.size(); ++i) cells.push_back(round[i]);
  }
  return cells;
}

Bend Qtm::bend(const Arc& arc) {
  const double across = std::abs(arc.b.lon - arc.a.lon) / 90;
  const double up = std::abs(arc.b.lat - arc.a.lat) / 90;
  const double width = 1 - std::min(std::abs(arc.a.lat), std::abs(arc.b.lat)) / 90;
  const double lat_bend = arc.lat_bend / 90;
  const double smooth = across * (up + 4 * lat_bend) / 4 + lat_bend;
  return {kPlaneSize * std::min({smooth, width * across, up}), kPlaneSize * smooth};
}

bool Qtm::is_vertex(LonLat p) {
  const Octant octant = octant_of(p);
  const double lat = std::abs(p.lat);
  const auto plane = project(octant, p);
  return lat < 90 && lat == 90 * std::round(plane[0]) / kPlaneSize &&
         compare_with_slant(p.lon, lat, octant.west, std::round(plane[1])) == 0;
}

}  // namespace grid
