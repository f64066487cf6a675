#include "pg/postgis/catalog.h"

#include <algorithm>
#include <string_view>

extern "C" {
#include "access/htup_details.h"
#include "catalog/pg_proc.h"
#include "catalog/pg_type.h"
#include "executor/spi.h"
#include "parser/parse_coerce.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"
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

static FormData_pg_type row_of(Oid type) {
  HeapTuple tuple = SearchSysCache1(TYPEOID, ObjectIdGetDatum(type));
  if (tuple == nullptr) elog(ERROR, "cache lookup failed for type %u", type);
  const FormData_pg_type row = *reinterpret_cast<Form_pg_type>(GETSTRUCT(tuple));
  ReleaseSysCache(tuple);
  return row;
}

const char* type_name(Oid type) {
  const FormData_pg_type row = row_of(type);
  return pstrdup(NameStr(row.typname));
}

bool is_geography(Oid type) { return std::string_view(type_name(type)) == "geography"; }

bool is_shape(Oid type) {
  const std::string_view name = type_name(type);
  return name == "geometry" || name == "geography";
}

Oid geometry_type_beside(Oid sibling) {
  return server([sibling] {
    return GetSysCacheOid2(TYPENAMENSP, Anum_pg_type_oid, CStringGetDatum("geometry"),
                           ObjectIdGetDatum(row_of(sibling).typnamespace));
  });
}

bool has_srid(Oid sibling, int32_t srid) {
  return server([&] {
    const char* query =
        psprintf("SELECT FROM %s.spatial_ref_sys WHERE srid OPERATOR(pg_catalog.=) %d",
                 quote_identifier(get_namespace_name(row_of(sibling).typnamespace)), srid);
    SPI_connect();
    const bool found = SPI_execute(query, true, 1) == SPI_OK_SELECT && SPI_processed == 1;
    SPI_finish();
    return found;
  });
}

int32_t srid_in_modifier(Oid sibling, int32_t modifier) {
  FmgrInfo read = function_beside(sibling, "postgis_typmod_srid", {INT4OID}, CurrentMemoryContext);
  return std::max(0, server([&] { return DatumGetInt32(FunctionCall1(&read, modifier)); }));
}

bool is_postgis_cast(Oid function, Oid type) {
  Oid* from = nullptr;
  int count = 0;
  Oid cast = InvalidOid;
  get_func_signature(function, &from, &count);
  return is_shape(from[0]) &&
         find_coercion_pathway(type, from[0], COERCION_EXPLICIT, &cast) == COERCION_PATH_FUNC &&
         cast == function;
}

FmgrInfo function_beside(Oid sibling, const char* name, std::initializer_list<Oid> arguments,
                         MemoryContext memory) {
  FmgrInfo function{};
  server([&] {
    const oidvector* types = buildoidvector(arguments.begin(), static_cast<int>(arguments.size()));
    const Oid oid =
        GetSysCacheOid3(PROCNAMEARGSNSP, Anum_pg_proc_oid, CStringGetDatum(name),
                        PointerGetDatum(types), ObjectIdGetDatum(row_of(sibling).typnamespace));
    if (oid == InvalidOid) {
      ereport(ERROR, errcode(ERRCODE_UNDEFINED_FUNCTION),
              errmsg("PostGIS has no function %s", name),
              errhint("Run SELECT postgis_extensions_upgrade()."));
    }
    fmgr_info_cxt(oid, &function, memory);
  });
  return function;
}

}  // namespace grid::pg
