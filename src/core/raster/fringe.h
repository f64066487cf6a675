// The fringe of a tile: the cells that data covers only in part.
//
// A tile has one rounded value for such a cell, or none. The fringe has what it takes to go on
// where a scene ended, so that one that is appended later leaves no seam.
#pragma once

#include <string>
#include <vector>

#include "core/raster/accumulator.h"

namespace grid {

// Under `mode` a cell has one for each value. Under `nearest` the value is NaN if the cell's centre
// has no data.
struct PartialCell {
  uint32_t place;  // among the tile's pixels, in the tile's order
  double value;
  double area;  // of the data, in square metres
};

// For each band, in order of place.
using Fringe = std::vector<std::vector<PartialCell>>;

bool is_empty(const Fringe& fringe);

// The stored form, which docs/formats.md describes. The reader takes untrusted bytes.
std::string write_fringe(const Fringe& fringe);
Fringe read_fringe(std::string_view bytes, size_t bands, size_t places);

// The value that the parts of one cell give it, or NaN. Not for `sum`, which has no fringe.
double value_of_parts(Method method, const PartialCell* first, const PartialCell* end);

}  // namespace grid
