#include "pg/postgis/bounds.h"

#include "core/shape/ewkb.h"
#include "core/shape/prepared_shape.h"
#include "pg/base/faults.h"

namespace grid::pg {
namespace {

// In degrees: 10 m. That also covers the arithmetic by which PostGIS bounds a geography.
constexpr double kSpare = 9e-5;

using Head = std::array<char, 4>;

// What has been seen of the values that begin with a head. It holds for the life of the process.
struct Layout {
  Head head;
  Edges edges;
  bool has_bounds;
  int32_t srid;
};

size_t axes_of(Edges edges) { return edges == Edges::kGreatCircle ? 3 : 2; }

// Nothing if this shape cannot tell, as when it is empty or flat.
std::optional<bool> are_bounds_of(const ForeignShape& shape, Edges edges,
                                  const StoredBounds& seen) {
  constexpr double kRounding = 1e-6;  // relative, and more than a float's
  std::array<double, 3> low = {HUGE_VAL, HUGE_VAL, HUGE_VAL};
  std::array<double, 3> high = {-HUGE_VAL, -HUGE_VAL, -HUGE_VAL};
  const auto take_in = [&](const std::vector<Xyz>& path) {
    for (const Xyz p : path) {
      const Vector v = edges == Edges::kStraight ? Vector{p.x, p.y, 0} : unit_vector({p.x, p.y});
      low = {std::min(low[0], v.x), std::min(low[1], v.y), std::min(low[2], v.z)};
      high = {std::max(high[0], v.x), std::max(high[1], v.y), std::max(high[2], v.z)};
    }
  };
  for (const auto& line : shape.lines) take_in(line);
  for (const auto& polygon : shape.polygons) take_in(polygon[0]);  // as PostGIS does
  bool tells = true;
  for (size_t axis = 0; axis < axes_of(edges); ++axis) {
    const double slack = kRounding * std::max(std::abs(low[axis]), std::abs(high[axis]));
    const double below = low[axis] - seen.ends[2 * axis];
    const double above = seen.ends[2 * axis + 1] - high[axis];
    if (!std::isfinite(slack)) return std::nullopt;
    if (!(below >= -slack && above >= -slack)) return false;
    tells &= high[axis] - low[axis] > 4 * slack;
    tells &= edges == Edges::kGreatCircle || std::max(below, above) <= slack;
  }
  return tells ? std::optional(true) : std::nullopt;
}

const Layout* layout_of(const Head& head, ShapeReader& reader, Datum value,
                        const StoredBounds& seen) {
  static auto& known = *new std::vector<Layout>;
  for (const Layout& layout : known) {
    if (layout.head == head && layout.edges == reader.edges()) return &layout;
  }
  ForeignShape shape;
  if (error_in([&] { shape = read_foreign_shape(reader.own_ewkb(value)); })) return nullptr;
  const std::optional<bool> has_bounds = are_bounds_of(shape, reader.edges(), seen);
  if (!has_bounds) return nullptr;
  return &known.emplace_back(Layout{head, reader.edges(), *has_bounds, shape.srid});
}

bool meet(const Box& a, const Box& b) {
  return a.south <= b.north && a.north >= b.south && a.west <= b.east && a.east >= b.west;
}

Projection projection_of(Transformer& transformer, int32_t srid) {
  return [&transformer, srid](std::vector<Xy>& points, bool back) {
    return transformer.project(srid, points, back);
  };
}

}  // namespace

std::optional<StoredBounds> stored_bounds(ShapeReader& reader, Datum value) {
  Head head{};
  StoredBounds bounds{};
  constexpr size_t kSize = sizeof head + sizeof bounds.ends;
  auto* data = reinterpret_cast<varlena*>(DatumGetPointer(value));
  if (needs_fetching(value))
    data = server([data] { return pg_detoast_datum_slice(data, 0, kSize); });
  if (VARSIZE_ANY_EXHDR(data) < kSize) return std::nullopt;
  std::memcpy(head.data(), VARDATA_ANY(data), sizeof head);
  std::memcpy(bounds.ends.data(), VARDATA_ANY(data) + sizeof head, sizeof bounds.ends);
  const Layout* layout = layout_of(head, reader, value, bounds);
  if (layout == nullptr || !layout->has_bounds) return std::nullopt;
  bounds.srid = layout->srid;
  const bool on_globe = reader.edges() == Edges::kGreatCircle;
  const bool is_in_degrees = !on_globe && !is_foreign(bounds.srid);
  const auto is_sound = [&bounds](size_t axis, double most) {
    return bounds.ends[2 * axis] >= -most && bounds.ends[2 * axis + 1] <= most;
  };
  return is_sound(0, is_in_degrees ? 360 : kWholePlane.east) &&
                 is_sound(1, is_in_degrees ? 90 : kWholePlane.east) && (!on_globe || is_sound(2, 2))
             ? std::optional(bounds)
             : std::nullopt;
}

SpaceBox bounds_in_space(ShapeReader& reader, Datum value) {
  const std::optional<StoredBounds> bounds = stored_bounds(reader, value);
  if (bounds && reader.edges() == Edges::kGreatCircle) {
    if (!is_foreign(bounds->srid)) return bounds->of_geography().grown(0);
    if (is_nearly_wgs84(bounds->srid)) return bounds->of_geography().grown(kSpare * kDegree);
  } else if (bounds) {
    if (!is_foreign(bounds->srid)) return SpaceBox::round(bounds->of_geometry());
    if (const auto box =
            box_in_space(bounds->of_geometry(), projection_of(reader.transformer(), bounds->srid)))
      return *box;
  }
  if (const std::optional<LonLat> p = reader.if_point(value))
    return SpaceBox::round(unit_vector(*p));
  return SpaceBox::round(PreparedShape(reader.shape(value)).bounds());
}

std::vector<Box> boxes_in(Transformer& transformer, int32_t srid, const Box& part) {
  std::vector<Box> boxes{kWholePlane};
  // An unknown SRID is left to the condition itself.
  error_in([&] { boxes = boxes_on_map(part, projection_of(transformer, srid)); });
  return boxes;
}

// The continents' modern datums, which are all within 5 m of it.
bool is_nearly_wgs84(int32_t srid) {
  constexpr std::array kDatums = {4152, 4167, 4258, 4269, 4283, 4490, 4617,
                                  4674, 4759, 4979, 6318, 6668, 7844};
  return !is_foreign(srid) || std::binary_search(kDatums.begin(), kDatums.end(), srid);
}

Box with_spare(const Box& part) {
  const double highest = std::max(-part.south, part.north) + kSpare;
  const double across = highest < 90 ? kSpare / sin_cos(highest).cos : 360;
  return {part.west - across, part.south - kSpare, part.east + across, part.north + kSpare};
}

bool Vicinity::misses(const Box& box) const {
  const auto meets = [&](double shift) {
    return meet(box, {part_.west + shift, part_.south, part_.east + shift, part_.north});
  };
  return !meets(0) && !meets(-360) && !meets(360);
}

bool Vicinity::rules_out(Datum shape) {
  const auto fetch = [&] {
    return std::make_unique<Fetched>(Fetched{stored_bounds(reader_, shape)});
  };
  const std::optional<StoredBounds> bounds = needs_fetching(shape)
                                                 ? fetched_.get(stored_bytes(shape), fetch).bounds
                                                 : stored_bounds(reader_, shape);
  const bool on_globe = reader_.edges() == Edges::kGreatCircle;
  if (!bounds) {
    const std::optional<LonLat> p = reader_.if_point(shape);
    return p && std::abs(p->lat) < 90 && misses(united(kNoBox, *p));
  }
  if (on_globe) {
    if (!in_space_) in_space_ = SpaceBox::round(with_spare(part_));
    return is_nearly_wgs84(bounds->srid) && !in_space_->meets(bounds->of_geography());
  }
  if (!is_foreign(bounds->srid)) return misses(bounds->of_geometry());
  // Projecting a cell costs more than asking a shape that has been prepared.
  if (!is_repeat_) return false;
  if (boxes_.empty() || srid_ != bounds->srid) {
    boxes_ = boxes_in(reader_.transformer(), bounds->srid, part_);
    srid_ = bounds->srid;
  }
  return std::none_of(boxes_.begin(), boxes_.end(),
                      [&](const Box& box) { return meet(box, bounds->of_geometry()); });
}

}  // namespace grid::pg
