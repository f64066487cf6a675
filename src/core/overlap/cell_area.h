// The areas of many cells that lie close together.
#pragma once

#include "core/overlap/cell_rows.h"

namespace grid {

// G::area(cell). Where that is an integral, the cells of a row that point one way share it, so the
// latest are remembered.
template <class G>
double cell_area(Id cell) {
  if constexpr (CellRows<G>::kEqualArea) {
    return G::area(cell);
  } else {
    struct Known {
      uint64_t key;
      double area;
    };
    static thread_local std::array<Known, 4096> latest;
    const auto t = G::unpack(cell);
    const uint64_t key = (uint64_t{1} << t.level | t.row) << 1 | uint64_t{t.points_to_pole()};
    Known& known = latest[(key + (key >> 12) * 97) % latest.size()];
    if (known.key != key) known = {key, G::area(cell)};
    return known.area;
  }
}

}  // namespace grid
