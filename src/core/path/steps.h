// The least number of steps between two cells of one level, without a search.
#pragma once

#include "core/base/error.h"
#include "core/cell/grids.h"

namespace grid {

// A step crosses an edge, or with `corners` also a corner, as G::neighbors has it.
template <class G>
int64_t steps(Id a, Id b, bool corners);

template <>
int64_t steps<Qtm>(Id a, Id b, bool corners);
template <>
int64_t steps<Authalic>(Id a, Id b, bool corners);

template <class G>
void check_same_level(Id a, Id b) {
  if (depth_of(a) == depth_of(b)) return;
  throw Error(Fault::kBadArgument,
              "cell " + address<G>(a) + " is of level " + std::to_string(level_of<G>(a)) +
                  ", but " + address<G>(b) + " of level " + std::to_string(level_of<G>(b)),
              "Steps join cells of one level. Bring them to it with grid_parent.");
}

}  // namespace grid
