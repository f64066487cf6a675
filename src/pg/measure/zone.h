// Shapes as zones.
#pragma once

#include "core/overlap/zone.h"
#include "pg/postgis/shapes.h"
#include "pg/region/arguments.h"

namespace grid::pg {

// The second argument, prepared once however many rows ask for it.
template <class G>
Zone<G>& kept_zone(Call call) {
  return prepared<Zone<G>>(call, 1, [call](Datum value) {
    return std::make_unique<Zone<G>>(shape_reader(call, 1).shape(value));
  });
}

}  // namespace grid::pg
