// The fringe of a tile: what its values do not say, and a scene that is appended later needs.
//
// A tile has one rounded value for a cell, which stands for data that covers the cell exactly once.
// The fringe has the cells for which that is untrue. With it, appending leaves no seam, and gives
// what loading all the scenes together would.
//
// Users store it, as a bytea for each tile in the table <archive>_fringe, so the form is permanent:
// a version byte, 1 or 2, then a Zstandard frame. Numbers are little-endian. For each band:
//  1. A count in 4 bytes, and that many parts of 20: the place in 4, then the value and the area as
//     doubles. A cell has a part unless data covers it exactly once, and under `mode` one for each
//     value if it has several.
//  2. In version 2, a count in 4 bytes, 0 or that of the tile's pixels, and that many remainders,
//     each a mean less its rounded value, in units of 2^-23, as a signed integer of 3 bytes. All
//     the lowest bytes come first.
#pragma once

#include <string>
#include <vector>

#include "core/raster/accumulator.h"

namespace grid {

// Some of the data in a cell. Under `mode` a cell has one for each value. Under `nearest` the value
// is NaN if the cell's centre has no data.
struct CellPart {
  uint32_t place;  // among the tile's pixels, in the tile's order
  double value;
  double area;  // in square metres. Where scenes overlap, each counts
};

struct FringeBand {
  static constexpr double kRemainderUnit = 0x1p-23;

  std::vector<CellPart> parts;  // in order of place
  // What rounding to an integer took from the mean at each place. It may be empty.
  std::vector<int32_t> remainders;
};

using Fringe = std::vector<FringeBand>;

// How much of a fringe to make. Remainders can be several times the size of their tile.
enum class Keeping { kNothing, kParts, kPartsAndRemainders };

bool is_empty(const Fringe& fringe);

// The stored form. The reader takes untrusted bytes.
std::string write_fringe(const Fringe& fringe);
Fringe read_fringe(std::string_view bytes, size_t bands, size_t places);

// Makes as few as possible of the parts from `first` on, which are of one cell, and gives its value
// or NaN. Not for `sum`, which has no fringe.
double join_parts(Method method, std::vector<CellPart>& parts, size_t first);

}  // namespace grid
