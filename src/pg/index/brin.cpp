// BRIN on cells is the server's own, but for domains.
//
// The server's methods look their operators up by the type of the index's column. That is the
// domain, unless the operator class names a storage type, and CREATE OPERATOR CLASS does not let
// that be the indexed type. So they are shown the column with the class's own type.
#include "pg/base/guard.h"

extern "C" {
#include "access/brin_internal.h"
#include "access/brin_tuple.h"
#include "utils/fmgrprotos.h"
#include "utils/rel.h"
}

namespace grid::pg {
namespace {

Datum on_base_type(PGFunction method, FunctionCallInfo fcinfo) {
  auto* index = reinterpret_cast<BrinDesc*>(PG_GETARG_POINTER(0));
  const int column = reinterpret_cast<BrinValues*>(PG_GETARG_POINTER(1))->bv_attno - 1;
  const Oid type = index->bd_index->rd_opcintype[column];
  if (TupleDescAttr(index->bd_tupdesc, column)->atttypid != type) {
    MemoryContext caller = MemoryContextSwitchTo(index->bd_context);
    index->bd_tupdesc = CreateTupleDescCopy(index->bd_tupdesc);
    MemoryContextSwitchTo(caller);
    index->bd_tupdesc->tdrefcount = 1;  // as that of an open index has; it goes with the context
    TupleDescAttr(index->bd_tupdesc, column)->atttypid = type;
  }
  return method(fcinfo);
}

}  // namespace

#define GRID_BRIN_METHOD(name) GRID_EXPORT_PLAIN(grid_##name, on_base_type(name, fcinfo))

GRID_BRIN_METHOD(brin_minmax_add_value)
GRID_BRIN_METHOD(brin_minmax_consistent)
GRID_BRIN_METHOD(brin_minmax_union)
GRID_BRIN_METHOD(brin_minmax_multi_add_value)
GRID_BRIN_METHOD(brin_minmax_multi_consistent)
GRID_BRIN_METHOD(brin_minmax_multi_union)

}  // namespace grid::pg
