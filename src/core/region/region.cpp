#include "core/region/region.h"

#include "core/base/error.h"

namespace grid {

void refuse_region_size() {
  throw Error(Fault::kTooLarge,
              "the region would have more than " + std::to_string(kMaxRegionCells) + " cells",
              "Use a coarser level, or give a cover max_cells.");
}

}  // namespace grid
