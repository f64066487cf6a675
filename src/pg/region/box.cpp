// A map's view as a geometry.
#include "core/shape/ewkb.h"
#include "core/shape/view.h"
#include "pg/postgis/shapes.h"

namespace grid::pg {

GRID_FUNCTION(grid_box) {
  std::vector<Polygon> parts =
      polygons_of_view({call.real(0), call.real(1), call.real(2), call.real(3)});
  if (parts.empty()) parts.emplace_back();
  return shape_writer(call)(parts.size() == 1 ? write_polygon(parts[0])
                                              : write_multipolygon(parts));
}

}  // namespace grid::pg
