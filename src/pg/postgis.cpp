#include "pg/postgis.h"
#include "core/shape/ewkb.h"

extern "C" {
#include "access/htup_details.h"
#include "catalog/pg_type.h"
#include "parser/parse_coerce.h"
#include "utils/builtins.h"
#include "utils/syscache.h"
}

namespace grid::pg {

Cast::Cast(Oid from, Oid to, MemoryContext memory) {
  server([&] {
    Oid function = InvalidOid;
    if (find_coercion_pathway(to, from, COERCION_EXPLICIT, &function) != COERCION_PATH_FUNC) {
      ereport(ERROR, errcode(ERRCODE_UNDEFINED_FUNCTION),
              errmsg("PostGIS has no cast from %s to %s", format_type_be(from), format_type_be(to)),
              errhint("Run SELECT postgis_extensions_upgrade()."));
    }
    fmgr_info_cxt(function, &function_, memory);
  });
}

Datum Cast::operator()(Datum value) {
  return server([&] { return FunctionCall1(&function_, value); });
}

const char* type_name(Oid type) {
  HeapTuple tuple = SearchSysCache1(TYPEOID, ObjectIdGetDatum(type));
  if (tuple == nullptr) elog(ERROR, "cache lookup failed for type %u", type);
  const char* name = pstrdup(NameStr(reinterpret_cast<Form_pg_type>(GETSTRUCT(tuple))->typname));
  ReleaseSysCache(tuple);
  return name;
}

static Edges edges_of(Oid shape_type) {
  const std::string_view name = server([shape_type] { return type_name(shape_type); });
  return name == "geography" ? Edges::kGreatCircle : Edges::kStraight;
}

ShapeReader::ShapeReader(Oid type, MemoryContext memory)
    : to_ewkb_(type, BYTEAOID, memory), edges_(edges_of(type)) {}

ShapeReader::ShapeReader(Call call, int argument)
    : ShapeReader(call.argument_type(argument), call.info()->flinfo->fn_mcxt) {}

Shape ShapeReader::shape(Datum value) { return read_shape(ewkb(value), edges_); }

std::optional<LonLat> ShapeReader::if_point(Datum value) {
  constexpr size_t kLongestPoint = 128;  // with a box and four coordinates
  const auto* data = reinterpret_cast<const varlena*>(DatumGetPointer(value));
  if (VARATT_IS_EXTERNAL(data) || VARSIZE_ANY(data) > kLongestPoint) return std::nullopt;
  const std::string_view stored = bytes_of(value);
  if (const std::optional<LonLat> p = known_point(stored)) return p;
  return is_point(ewkb(value)) ? point_through_ewkb(value, stored, "") : std::nullopt;
}

std::optional<LonLat> ShapeReader::point_through_ewkb(Datum value, std::string_view stored,
                                                      const char* hint) {
  const std::optional<LonLat> p = read_point(ewkb(value), hint);
  if (p && stored.size() == kPointSize && p->lon != p->lat && tail_of(stored) == *p) {
    stored.copy(known_head_.emplace().data(), kHeadSize);
  }
  return p;
}

ShapeWriter::ShapeWriter(Oid type, MemoryContext memory)
    : from_ewkb_(BYTEAOID, type, memory), edges_(edges_of(type)) {}

ShapeWriter::ShapeWriter(Call call, std::optional<int> column)
    : ShapeWriter(column ? call.column_type(*column) : call.result_type(),
                  call.info()->flinfo->fn_mcxt) {}

}  // namespace grid::pg
