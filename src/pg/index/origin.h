// The shape from which <-> measures, prepared before a GiST scan locks a page.
#pragma once

#include "core/shape/distance.h"
#include "pg/base/call.h"

namespace grid::pg {

// Whether it can be prepared and measured from under a lock, with no limit on the work.
inline bool is_small_origin(Datum shape) {
  const auto* data = reinterpret_cast<const varlena*>(DatumGetPointer(shape));
  return !needs_fetching(shape) && VARSIZE_ANY(data) <= 4096;
}

// What _grid_origin has prepared, if this is its result.
const ShapeDistance* prepared_origin(Datum shape);

}  // namespace grid::pg
