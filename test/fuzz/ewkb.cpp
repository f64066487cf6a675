// Shapes as EWKB, then their covers, and the index of areas against those.
#include "core/shape/ewkb.h"
#include "core/cover/cover.h"
#include "core/cover/shape_classifier.h"
#include "core/search/area_index.h"
#include "core/search/query.h"

#include "fuzz.h"

namespace grid::fuzz {

template <class G>
static std::optional<Region> cover_of(const Shape& shape, CoverMode mode) {
  return accepted([&] {
    ShapeClassifier<G> area(shape, mode);
    return cover<G>(area, G::kOctantLevel + 2, mode);
  });
}

template <class G>
static void check_covers(const Shape& shape) {
  const auto outer = cover_of<G>(shape, CoverMode::kIntersects);
  if (!outer) return;
  const auto check_vertices = [&](const Line& line) {
    for (const LonLat p : line) REQUIRE(outer->fit(cell_at<G>(p)) == Fit::kInside);
  };
  for (const Line& line : shape.lines) check_vertices(line);
  for (const Polygon& polygon : shape.polygons) check_vertices(polygon[0]);
  const auto index = make_area_index<G>(Predicate::kOverlaps, 0);
  index->add_shape(shape);
  for (CellRun run = all_cells<G>(G::kOctantLevel + 2); const auto cell = run.next();) {
    REQUIRE(index->matches(*cell) == (outer->fit(*cell) == Fit::kInside));
  }
  for (const CoverMode mode : {CoverMode::kCenter, CoverMode::kWithin}) {
    if (const auto inner = cover_of<G>(shape, mode)) REQUIRE(subtract<G>(*inner, *outer).empty());
  }
}

// Degrees from the north pole, on a map that ends at the south pole.
static std::vector<LonLat> from_polar_map(int32_t, const std::vector<Xyz>& points) {
  std::vector<LonLat> positions;
  for (const Xyz p : points) {
    const double radius = std::hypot(p.x, p.y);
    // Shrunk, so that few vertices are needed to follow an edge.
    positions.push_back({std::atan2(p.y, p.x) / kDegree, radius <= 180 ? 90 - radius * 1e-5 : NAN});
  }
  return positions;
}

template <class G>
static void check(std::string_view input) {
  if (const auto query = accepted([&] { return Query::parse(input); })) {
    REQUIRE(Query::parse(Query(*query).text()) == *query);
  }
  accepted([&] { return read_foreign_point(input, ""); });
  const auto reprojected = accepted(
      [&] { return reproject(read_foreign_shape(input), Edges::kStraight, from_polar_map); });
  if (reprojected) check_covers<G>(read_shape(write_shape(*reprojected), Edges::kStraight));
  const auto point = accepted([&] { return cell_at<G>(read_point(input, "").value_or(LonLat{})); });
  if (point) REQUIRE(is_valid<G>(*point));
  for (const Edges edges : {Edges::kStraight, Edges::kGreatCircle}) {
    if (const auto shape = accepted([&] { return read_shape(input, edges); }))
      check_covers<G>(*shape);
  }
}

}  // namespace grid::fuzz

FUZZ_EACH_GRID(grid::fuzz::check)
