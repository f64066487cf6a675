// Centres, outlines, sizes and distances of cells.
#include "core/cell/outline.h"
#include "core/earth/sphere.h"
#include "core/shape/ewkb.h"
#include "pg/postgis/shapes.h"

extern "C" {
#include "utils/geo_decls.h"
}

namespace grid::pg {

GRID_FUNCTION_PER_GRID(center) { return shape_writer(call)(write_point(G::center(call.cell(0)))); }

GRID_FUNCTION_PER_GRID(to_point) {
  const LonLat center = G::center(call.cell(0));
  auto* point = new (allocate(sizeof(Point))) Point{center.lon, center.lat};
  return PointerGetDatum(point);
}

GRID_FUNCTION_PER_GRID(boundary) {
  const Id cell = call.cell(0);
  ShapeWriter& writer = shape_writer(call);
  const int level = level_of<G>(cell);
  const double tolerance = call.count() == 2 ? call.real(1) : default_tolerance<G>(level);
  if (writer.edges() == Edges::kStraight || level >= G::kOctantLevel) {
    return writer(write_polygon(outline<G>(cell, writer.edges(), tolerance)));
  }
  // A geography polygon cannot be as large as a hemisphere.
  std::vector<Polygon> octants;
  CellRun run = descendants<G>(cell, G::kOctantLevel);
  while (const auto octant = run.next()) {
    octants.push_back(outline<G>(*octant, writer.edges(), tolerance));
  }
  return writer(write_multipolygon(octants));
}

GRID_FUNCTION_PER_GRID(area) { return Float8GetDatum(G::area(call.cell(0))); }
GRID_FUNCTION_PER_GRID(perimeter) { return Float8GetDatum(perimeter<G>(call.cell(0))); }

GRID_FUNCTION_PER_GRID(distance) {
  return Float8GetDatum(
      sphere_distance(unit_vector(G::center(call.cell(0))), unit_vector(G::center(call.cell(1)))));
}

GRID_FUNCTION(grid_reduced_latitude) { return Float8GetDatum(reduced_latitude(call.real(0))); }
GRID_FUNCTION(grid_geodetic_latitude) { return Float8GetDatum(geodetic_latitude(call.real(0))); }

}  // namespace grid::pg
