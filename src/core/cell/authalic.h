// Tobler and Chen's equal-area quadtree, on the ellipsoid.
//
// Level L has 2^L columns, equal in longitude from -180, and 2^(L-1) rows, equal in the sine of the
// authalic latitude. Level 0 is the globe.
#pragma once

#include <utility>

#include "core/cell/address.h"
#include "core/cell/bits.h"
#include "core/cell/plane.h"
#include "core/cell/side.h"
#include "core/earth/ellipsoid.h"

namespace grid {

struct Authalic {
  static constexpr std::string_view kName = "authalic";
  static constexpr int kFinest = 30;
  static constexpr int kOctantLevel = 2;
  static constexpr Id kIdLimit = Id{1} << 60;
  static constexpr Id kGlobe = kIdLimit;
  static constexpr Notation kNotation = {
      kName, "WE", kFinest - 1, kGlobe,
      "An authalic address is G, or W or E followed by up to 29 digits from 0 to 3."};

  enum Direction { kNorth, kSouth, kEast, kWest, kDirections };

  struct Rectangle {
    int level;
    uint32_t row;     // from the north pole
    uint32_t column;  // from -180

    uint32_t columns() const { return 1U << level; }
    uint32_t rows() const { return std::max(1U, columns() / 2); }
  };

  static Id pack(const Rectangle& r) {
    return id_of(interleave(r.row, r.column), kFinest - r.level);
  }

  static Rectangle unpack(Id id) {
    const BitPair bits = deinterleave(path_of(id));
    return {level_of<Authalic>(id), bits.high, bits.low};
  }

  // The finest cell of a normalized position. Columns are 45 * 2^-27 degrees wide, so the column
  // is an exact division of integers.
  [[gnu::always_inline]] static Id encode(LonLat p) {
    const double x = p.lon * 0x1p27;
    const auto whole = static_cast<int64_t>(x);
    const uint64_t from_antimeridian = whole - int64_t{double(whole) > x} + (int64_t{180} << 27);
    return pack({kFinest, finest_row(p.lat), static_cast<uint32_t>(from_antimeridian / 45)});
  }

  static LonLat center(Id id);
  static Box bounds(Id id);
  // The centre, and the bounds or a little more, to within rounding (see extent.h).
  static std::pair<LonLat, Box> rough_extent(Id id);
  static Sides sides(Id id);
  static double area(Id id) {
    return kEarthArea / static_cast<double>(cell_count<Authalic>(level_of<Authalic>(id)));
  }

  static int direction(std::string_view side);
  static std::optional<Id> neighbor(Id id, int direction);
  static Neighbors neighbors(Id id, bool corners);

  // The plane (see plane.h): rows from the nearer pole, and columns.
  static constexpr size_t kAxes = 2;
  static constexpr double kPlaneSize = 1U << (kFinest - kOctantLevel);
  static constexpr std::array<bool, kAxes> kAlwaysMonotone = {true, true};

  static Id octant_id(Octant octant) {
    return pack({kOctantLevel, octant.south ? 1U : 0U, static_cast<uint32_t>(octant.quadrant())});
  }

  static std::array<double, kAxes> project(Octant octant, LonLat p) {
    return {cap_share(p.lat) * kPlaneSize, (p.lon - octant.west) * (kPlaneSize / 90)};
  }

  static std::array<uint32_t, kAxes> strips(Id id) {
    const Rectangle r = unpack(id);
    const uint32_t last = (1U << (r.level - kOctantLevel)) - 1;
    return {r.row > last ? ~r.row & last : r.row, r.column & last};
  }

  static Bend bend(const Arc& arc);
  // Whether a position is exactly a corner of cells. Of the parallels between rows, only the
  // equator and the poles have latitudes that a double can hold.
  static bool is_vertex(LonLat p) {
    return (p.lat == 0 || std::abs(p.lat) == 90) && std::fmod(p.lon, 90 / kPlaneSize) == 0;
  }

 private:
  static uint32_t finest_row(double lat) {
    constexpr auto kLast = static_cast<uint32_t>(kPlaneSize) - 1;
    const uint32_t from_pole = std::min(static_cast<uint32_t>(cap_share(lat) * kPlaneSize), kLast);
    return from_pole ^ ((0 - uint32_t{lat < 0}) & (2 * kLast + 1));
  }

  static double border_latitude(uint32_t row, uint32_t rows);
};

}  // namespace grid
