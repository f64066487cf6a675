// The geography from which <-> measures, prepared before a GiST scan locks a page.
#pragma once

#include "core/shape/distance.h"
#include "pg/base/call.h"

namespace grid::pg {

// Whether it can be prepared and measured from under a lock, with no limit on the work.
inline bool is_small_origin(Datum geography) {
  const auto* data = reinterpret_cast<const varlena*>(DatumGetPointer(geography));
  return !needs_fetching(geography) && VARSIZE_ANY(data) <= 4096;
}

// What _grid_origin has prepared, if this is its result.
const ShapeDistance* prepared_origin(Datum geography);

}  // namespace grid::pg
