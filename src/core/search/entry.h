// What a node of an AreaIndex lists: the areas that may match a cell under it.
#pragma once

#include "core/cell/id.h"
#include "core/earth/lonlat.h"

namespace grid {

struct FloatBox {
  float west;
  float south;
  float east;
  float north;

  // Rounded outwards.
  static FloatBox round(const Box& box) {
    const auto moved = [](double x, double by) {
      x = std::clamp(x, -1000.0, 1000.0);
      return static_cast<float>(x + by * (std::abs(x) * 0x1p-22 + 1e-30));
    };
    return {moved(box.west, -1), moved(box.south, -1), moved(box.east, 1), moved(box.north, 1)};
  }

  Box widened() const { return {west, south, east, north}; }

  // Which way these go cannot be predicted, so they are not branches.
  bool meets(const FloatBox& box) const {
    using Floats = float __attribute__((vector_size(16)));
    using Halves = int64_t __attribute__((vector_size(16)));
    const auto holds =
        reinterpret_cast<Halves>(Floats{west, south, east, north} * Floats{1, 1, -1, -1} <=
                                 Floats{box.east, box.north, -box.west, -box.south});
    return (holds[0] & holds[1]) == -1;
  }

  bool is_larger_than(const FloatBox& box) const {
    return east - west > box.east - box.west || north - south > box.north - box.south;
  }
};

// The entries of one area are together, and among them those of one polygon.
struct Entry {
  enum Kind : uint8_t { kInside, kChain, kCircle, kBuffer, kRegion, kCell, kBox };

  // Of a chain: a few edges in a row (see chains.h).
  enum Flag : uint8_t {
    kBoundsArea = 1,
    kCurved = 2,
    kClosed = 4,      // it ends where it starts
    kStartAbove = 8,  // north of the node's box
    kEndAbove = 16,
    kEndsPolygon = 32,  // the last of its polygon in this list
    kOdd = 64,          // on that last one: what the polygon's other edges add to the crossings
    kLinked = 128,      // it matters to a cell that its box misses: its polygon has other chains
  };

  FloatBox box;
  uint32_t area;
  uint32_t first;  // a chain's first vertex, or the area's place among those of its kind
  Kind kind;
  uint8_t edges;
  uint8_t flags;
  int8_t turns;  // a chain is seen so many times 360 degrees east of its vertices

  bool matters_to(const FloatBox& cell) const {
    return (int{box.meets(cell)} | (flags & kLinked)) != 0;
  }
  bool has(int flag) const { return (flags & flag) != 0; }
};

}  // namespace grid
