// Finding PostGIS's casts, types and functions at run time.
//
// They are found from one of its types, by schema and exact signature. So nothing depends on the
// search path, and no object of a user's can be taken for them.
#pragma once

#include <initializer_list>

#include "pg/base/guard.h"

namespace grid::pg {

// A cast that is carried out by a function, ready to be called many times.
class Cast {
 public:
  Cast(Oid from, Oid to, MemoryContext memory);
  Datum operator()(Datum value);

 private:
  FmgrInfo function_{};
};

// Without its schema. This is server code, which may raise an error.
const char* type_name(Oid type);
// By name, and so in any schema. Server code too.
bool is_geography(Oid type);
bool is_shape(Oid type);

// `sibling` is geometry, geography or raster, which PostGIS keeps in one schema.
Oid geometry_type_beside(Oid sibling);
// Whether spatial_ref_sys has it.
bool has_srid(Oid sibling, int32_t srid);
// 0 if the type modifier of a geometry or a geography has none.
int32_t srid_in_modifier(Oid sibling, int32_t modifier);
// Whether the function is the cast to this type from the other of those two. This is server code.
bool is_postgis_cast(Oid function, Oid type);
FmgrInfo function_beside(Oid sibling, const char* name, std::initializer_list<Oid> arguments,
                         MemoryContext memory);

}  // namespace grid::pg
