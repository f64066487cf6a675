// What can be asked of a design: its faces, points, cells, panels and labels.
#include "core/sampling/boundary.h"
#include "core/sampling/design_format.h"
#include "core/sampling/labels.h"
#include "core/sampling/points.h"
#include "core/shape/ewkb.h"
#include "pg/base/stream.h"
#include "pg/postgis/shapes.h"

namespace grid::pg {
namespace {

using sampling::Node;
using sampling::Survey;

// The design is every function's first argument. It is laid out again only when it changes.
const Survey& survey_of(Call call) {
  struct Last {
    std::string bytes;
    std::optional<Survey> survey;
  };
  auto& last = call.kept<Last>();
  const std::string_view bytes = call.bytes(0);
  if (last.survey && last.bytes == bytes) return *last.survey;
  last.survey.reset();
  last.bytes = bytes;
  return last.survey.emplace(sampling::read_design(bytes));
}

Node node_argument(Call call, int first) { return {call.integer(first), call.integer(first + 1)}; }

// The limits of a design keep the nodes on and near its faces within an integer.
Datum coordinate_datum(int64_t coordinate) {
  return Int32GetDatum(static_cast<int32_t>(coordinate));
}

std::string write_outline(const std::vector<Polygon>& polygons) {
  return polygons.size() == 1 ? write_polygon(polygons[0]) : write_multipolygon(polygons);
}

// Points and cells have the same first four columns.
template <class Place>
Datum node_row(Call call, const Place& place, Datum last) {
  return call.row({Int32GetDatum(place.face), coordinate_datum(place.node.i),
                   coordinate_datum(place.node.j),
                   shape_writer(call, 3)(write_point(place.position)), last});
}

Datum cell_row(Call call, LonLat p) {
  const sampling::Cell cell = survey_of(call).cell_at(p);
  return node_row(call, cell, BoolGetDatum(cell.sampled));
}

struct Faces {
  std::optional<int> next() {
    return taken < sampling::kFaces ? std::optional(taken++) : std::nullopt;
  }

  int taken = 0;
};

}  // namespace

GRID_FUNCTION(sample_weight) { return Float8GetDatum(survey_of(call).weight()); }

GRID_FUNCTION(sample_faces) {
  const auto row = [call](int face) {
    const Survey& survey = survey_of(call);
    const sampling::FaceTemplate& tile = sampling::tile_of(face);
    ShapeWriter& writer = shape_writer(call, 3);
    return call.row({Int32GetDatum(face), Int32GetDatum(tile.sides),
                     Float8GetDatum(tile.area * kAuthalicRadius * kAuthalicRadius),
                     writer(write_point(survey.unproject({face, {0, 0}}))),
                     writer(write_outline(sampling::face_boundary(survey, face)))});
  };
  return stream(
      call, [] { return Faces{}; }, row);
}

GRID_FUNCTION(sample_project) {
  const auto [face, xy] = survey_of(call).project({call.real(1), call.real(2)});
  return call.row({Int32GetDatum(face), Float8GetDatum(xy.x), Float8GetDatum(xy.y)});
}

GRID_FUNCTION(sample_unproject) {
  const LonLat p = survey_of(call).unproject({call.integer(1), {call.real(2), call.real(3)}});
  return call.row({Float8GetDatum(p.lon), Float8GetDatum(p.lat)});
}

GRID_FUNCTION(sample_points) {
  const auto start = [call] {
    const sampling::Design design = sampling::read_design(call.bytes(0));
    if (call.count() == 2) return sampling::Points(design, call.integer(1));
    return sampling::Points(design, call.integer(2), shape_reader(call, 1).shape(call.datum(1)));
  };
  return stream(call, start, [call](const sampling::SamplePoint& point) {
    return node_row(call, point, Int32GetDatum(point.panel));
  });
}

GRID_FUNCTION(sample_cell_of_lonlat) { return cell_row(call, {call.real(1), call.real(2)}); }

GRID_FUNCTION(sample_cell_of_point) {
  const std::optional<LonLat> p = shape_reader(call, 1).point(
      call.datum(1), "Use sample_points for the sample in a shape, or ST_Centroid for one point.");
  return p ? cell_row(call, *p) : call.null();
}

GRID_FUNCTION(sample_cell_boundary) {
  const std::vector<Polygon> polygons = sampling::cell_boundary(
      survey_of(call), call.integer(1), node_argument(call, 2), call.real(4));
  return polygons.empty() ? call.null() : shape_writer(call)(write_outline(polygons));
}

GRID_FUNCTION(sample_panel) {
  const Node w = node_argument(call, 2);
  const sampling::Lattice& lattice = survey_of(call).lattice_with(call.integer(1), w);
  return Int32GetDatum(lattice.panel(w, {"cycle", call.integer(4)}));
}

GRID_FUNCTION(sample_address) {
  return bytes_datum(
      sampling::node_address(survey_of(call).design(), node_argument(call, 1), call.boolean(3)));
}

GRID_FUNCTION(sample_address_node) {
  const Node w = sampling::parse_node_address(survey_of(call).design(), call.bytes(1));
  return call.row({coordinate_datum(w.i), coordinate_datum(w.j)});
}

GRID_FUNCTION(sample_serial) {
  return Int32GetDatum(sampling::serial_number(node_argument(call, 0)));
}

}  // namespace grid::pg
