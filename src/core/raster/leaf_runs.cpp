#include "core/raster/leaf_runs.h"

#include "core/base/cancel.h"

namespace grid {

Leaves LeafRuns::leaves() const {
  Leaves leaves(values_.size() / size_of(type_));
  with_storage(type_, [&](auto zero) {
    for (const Run& run : runs_) {
      for_each_index(run.count, [&, run](size_t i) {
        const size_t at = run.values + i;
        leaves[at].code = run.code(i);
        leaves[at].value = load<decltype(zero)>(&values_[at * sizeof zero]);
      });
    }
  });
  return leaves;
}

size_t RunTile::memory() const {
  size_t bytes = 0;
  for (const LeafRuns& band : bands) bytes += sizeof band + band.memory();
  return bytes;
}

}  // namespace grid
