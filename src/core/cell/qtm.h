// Goodchild and Yang's triangles.
//
// In an octant let t = |lat| / 90, f = (lon mod 90) / 90 and c = (1 - t) f. Cell sides are the
// lines on which t, c or c + t is a multiple of 2^-level.
#pragma once

#include <utility>

#include "core/cell/address.h"
#include "core/cell/bits.h"
#include "core/cell/plane.h"
#include "core/cell/side.h"

namespace grid {

struct Qtm {
  static constexpr std::string_view kName = "qtm";
  static constexpr int kFinest = 29;
  static constexpr int kOctantLevel = 0;
  static constexpr Id kIdLimit = Id{1} << 62;
  static constexpr Id kGlobe = 0;
  static constexpr Notation kNotation = {
      kName, "01234567", kFinest, kGlobe,
      "A qtm address is an octant from 0 to 7, then up to 29 digits from 0 to 3."};

  // The top neighbour shares the side that is a parallel; the left one is to the west.
  enum Direction { kTop, kLeft, kRight, kDirections };

  // A cell by its distances, in cells, from the three sides of its octant. They sum to 2^level - 1
  // if it points to the pole, and to one less if it points away.
  struct Triangle {
    int octant;
    int level;
    uint32_t row;   // from the equator
    uint32_t west;  // from the western meridian
    uint32_t east;  // from the eastern meridian

    bool points_to_pole() const { return row + west + east == (1U << level) - 1; }
  };

  static Id pack(const Triangle& t) {
    const uint32_t all = (1U << t.level) - 1;
    const uint32_t high = t.east ^ t.west;
    const uint32_t flipped = (all & ~(t.row ^ high)) >> 1;  // levels whose parent points away
    const uint32_t low = t.row ^ t.west ^ (high & flipped);
    return id_of(uint64_t(t.octant) << 2 * t.level | interleave(high, low), kFinest - t.level);
  }

  static Triangle unpack(Id id) {
    const int level = level_of<Qtm>(id);
    const uint32_t all = (1U << level) - 1;
    const BitPair bits = deinterleave(path_of(id));
    const uint32_t high = bits.high & all;
    uint32_t away = all & ~(bits.high | bits.low);  // each digit 0 turns the triangle over
    for (const int shift : {1, 2, 4, 8, 16}) away ^= away >> shift;
    const uint32_t row = (all & ~away) ^ high;
    const uint32_t west = row ^ (bits.low & all) ^ (high & away >> 1);
    return {static_cast<int>(id >> (2 * kFinest + 1)), level, row, west, west ^ high};
  }

  // The finest cell of a normalized position, as exact arithmetic gives it. Floating point finds
  // the three distances in units of 2^-16 cells, to within a tenth of a unit. That decides unless
  // one of them is within two units of a side, an octant's included.
  [[gnu::always_inline]] static Id encode(LonLat p) {
    constexpr int kSpare = 16;
    constexpr double kScale = kPlaneSize * (1 << kSpare);
    const double turns = p.lon * (1.0 / 90) + 2;
    const auto quadrant = static_cast<int>(turns);
    const double t = std::abs(p.lat) * (kScale / 90);
    const auto row = static_cast<int64_t>(t);
    const auto west = static_cast<int64_t>((kScale - t) * (turns - quadrant));
    const int64_t east = static_cast<int64_t>(kScale) - 1 - row - west;  // or 1 less
    const auto is_clear = [](int64_t units) { return static_cast<uint16_t>(units + 2) >= 4; };
    if (__builtin_expect(!is_clear(row) || !is_clear(west) || !is_clear(east), false)) {
      return encode_exactly(p);
    }
    return pack({(quadrant ^ 2) + (p.lat < 0 ? 4 : 0), kFinest,
                 static_cast<uint32_t>(row >> kSpare), static_cast<uint32_t>(west >> kSpare),
                 static_cast<uint32_t>(east >> kSpare)});
  }

  static LonLat center(Id id);
  static Box bounds(Id id);
  // The centre, and the bounds or a little more, to within rounding (see extent.h).
  static std::pair<LonLat, Box> rough_extent(Id id);
  static Sides sides(Id id);
  static double area(Id id);

  static int direction(std::string_view side);
  static std::optional<Id> neighbor(Id id, int direction);
  static Neighbors neighbors(Id id, bool corners);
  // The cells round a corner: the one opposite the top side, the western or the eastern.
  static CellList<6> hexagon(Id id, int corner);

  // The plane (see plane.h): t, c and c + t.
  static constexpr size_t kAxes = 3;
  static constexpr double kPlaneSize = 1U << kFinest;
  static constexpr std::array<bool, kAxes> kAlwaysMonotone = {true, false, false};

  static Id octant_id(Octant octant) {
    return octant_cell<Qtm>((octant.quadrant() ^ 2) + (octant.south ? 4 : 0));
  }

  static std::array<double, kAxes> project(Octant octant, LonLat p) {
    const double t = std::abs(p.lat) * (kPlaneSize / 90);
    const double c = (90 - std::abs(p.lat)) * (p.lon - octant.west) * (kPlaneSize / 8100);
    return {t, c, c + t};
  }

  static std::array<uint32_t, kAxes> strips(Id id) {
    const Triangle t = unpack(id);
    return {t.row, t.west, (1U << t.level) - 1 - t.east};
  }

  static Bend bend(const Arc& arc);
  // Whether a position is exactly a corner of cells.
  static bool is_vertex(LonLat p);

 private:
  static Id encode_exactly(LonLat p);
};

}  // namespace grid
