#include "pg/postgis/shapes.h"
#include "core/shape/ewkb.h"

extern "C" {
#include "catalog/pg_type.h"
}

namespace grid::pg {

static Edges edges_of(Oid shape_type) {
  return server([shape_type] { return is_geography(shape_type); }) ? Edges::kGreatCircle
                                                                   : Edges::kStraight;
}

ShapeReader::ShapeReader(Oid type, MemoryContext memory)
    : type_(type), memory_(memory), to_ewkb_(type, BYTEAOID, memory), edges_(edges_of(type)) {}

ShapeReader::ShapeReader(Call call, int argument)
    : ShapeReader(call.argument_type(argument), call.info()->flinfo->fn_mcxt) {}

Transformer& ShapeReader::transformer() {
  if (!transformer_) transformer_.emplace(type_, memory_);
  return *transformer_;
}

Transform ShapeReader::transform() {
  return
      [this](int32_t srid, const std::vector<Xyz>& points) { return transformer()(srid, points); };
}

Shape ShapeReader::shape_of(std::string_view own) {
  return is_foreign(own) ? reproject(read_foreign_shape(own), edges_, transform())
                         : read_shape(own, edges_);
}

Shape ShapeReader::shape(Datum value) { return shape_of(own_ewkb(value)); }

std::string_view ShapeReader::ewkb(Datum value) {
  const std::string_view own = own_ewkb(value);
  return is_foreign(own) ? bytes_of(bytes_datum(write_shape(shape_of(own)))) : own;
}

std::optional<LonLat> ShapeReader::if_other_point(Datum value, std::string_view stored) {
  return is_point(own_ewkb(value)) ? point_through_ewkb(value, stored, "") : std::nullopt;
}

std::optional<LonLat> ShapeReader::point_through_ewkb(Datum value, std::string_view stored,
                                                      const char* hint) {
  const std::string_view own = own_ewkb(value);
  if (is_foreign(own)) return foreign_point(own, hint);
  const std::optional<LonLat> p = read_point(own, hint);
  if (p && stored.size() == kPointSize && p->lon != p->lat && tail_of(stored) == *p) {
    stored.copy(known_head_.emplace().data(), kHeadSize);
  }
  return p;
}

std::optional<LonLat> ShapeReader::foreign_point(std::string_view own, const char* hint) {
  const std::optional<Xyz> p = read_foreign_point(own, hint);
  if (!p) return std::nullopt;
  const int32_t srid = srid_of(own);
  if (!last_ || last_->srid != srid || last_->from.x != p->x || last_->from.y != p->y ||
      last_->from.z != p->z) {
    last_ = {srid, *p, reproject(srid, *p, transform())};
  }
  return last_->to;
}

ShapeWriter::ShapeWriter(Oid type, MemoryContext memory)
    : from_ewkb_(BYTEAOID, type, memory), edges_(edges_of(type)) {}

ShapeWriter::ShapeWriter(Call call, std::optional<int> column)
    : ShapeWriter(column ? call.column_type(*column) : call.result_type(),
                  call.info()->flinfo->fn_mcxt) {}

}  // namespace grid::pg
