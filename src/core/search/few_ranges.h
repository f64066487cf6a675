// A few ranges of ids that hold all the cells which match an area.
#pragma once

#include <algorithm>
#include <vector>

#include "core/search/run_finder.h"

namespace grid {

// In order. No cell is coarser than `coarsest_level`.
std::vector<IdRange> few_ranges(RunFinder& runs, int coarsest_level, size_t most);

// The same cells, between ends that are cells themselves.
template <class G>
IdRange between_cells(IdRange range) {
  if (range.high >= G::kIdLimit && G::kGlobe != 0)
    return {std::min(range.low, G::kGlobe), G::kGlobe};
  return {is_valid<G>(range.low) ? range.low : range.low + 1,
          is_valid<G>(range.high) ? range.high : range.high - 1};
}

}  // namespace grid
