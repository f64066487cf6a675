// How much of a cell a region fills.
#pragma once

#include "core/overlap/cell_area.h"
#include "core/region/packed.h"

namespace grid {

// The fraction of the cell's area. It costs a search, plus the region's cells that are in the cell.
template <class G>
double overlap(Id cell, const PackedRegion& region) {
  PackedRegion::Cursor cursor(region);
  Id found = cursor.seek(span_of(cell).begin);
  if (found == 0 || !overlaps(found, cell)) return 0;
  if (contains(found, cell)) return 1;
  long double sum = 0;
  for (; found != 0 && contains(cell, found); found = cursor.next()) {
    poll_cancel();
    sum += cell_area<G>(found);
  }
  return std::min(1.0, static_cast<double>(sum / G::area(cell)));
}

}  // namespace grid
