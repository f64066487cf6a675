// Covers of shapes, circles and buffers.
#include "core/cover/cover.h"
#include "core/cover/buffer.h"
#include "core/cover/shape_classifier.h"
#include "pg/postgis/shapes.h"
#include "pg/region/arguments.h"

namespace grid::pg {

// Only the last argument, max_cells, may be NULL.
static bool lacks_argument(Call call) {
  for (int i = 0; i + 1 < call.count(); ++i) {
    if (call.is_null(i)) return true;
  }
  return false;
}

static std::optional<int64_t> max_cells_of(Call call) {
  const int last = call.count() - 1;
  return call.is_null(last) ? std::nullopt : std::optional(call.bigint(last));
}

GRID_FUNCTION_PER_GRID(cover) {
  if (lacks_argument(call)) return call.null();
  const int level = call.level<G>(1);
  const CoverMode mode = parse_cover_mode(call.bytes(2));
  ShapeClassifier<G> area(shape_reader(call, 0).shape(call.datum(0)), mode);
  return region_datum(cover<G>(area, level, mode, max_cells_of(call)));
}

GRID_FUNCTION_PER_GRID(cover_circle) {
  if (lacks_argument(call)) return call.null();
  const int level = call.level<G>(2);
  const CoverMode mode = parse_cover_mode(call.bytes(3));
  static const std::string hint =
      "For a line or a polygon use " + std::string(G::kName) + "_cover_buffer.";
  const auto center = shape_reader(call, 0).point(call.datum(0), hint.c_str());
  if (!center) return region_datum({});
  CircleClassifier<G> area(Circle(*center, call.real(1)));
  return region_datum(cover<G>(area, level, mode, max_cells_of(call)));
}

GRID_FUNCTION_PER_GRID(cover_buffer) {
  if (lacks_argument(call)) return call.null();
  ShapeReader& reader = shape_reader(call, 0);
  if (reader.if_point(call.datum(0))) return cover_circle_body<G>(call);
  const int level = call.level<G>(2);
  const CoverMode mode = parse_cover_mode(call.bytes(3));
  const ShapeBuffer buffer(reader.shape(call.datum(0)), call.real(1));
  BufferClassifier<G> area(buffer);
  return region_datum(cover<G>(area, level, mode, max_cells_of(call)));
}

GRID_FUNCTION_PER_GRID(enclosing) {
  ShapeClassifier<G> area(shape_reader(call, 0).shape(call.datum(0)), CoverMode::kIntersects);
  return call.cell_or_null(enclosing<G>(area));
}

}  // namespace grid::pg
