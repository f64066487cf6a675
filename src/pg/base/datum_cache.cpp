#include "pg/base/datum_cache.h"

extern "C" {
#include "nodes/primnodes.h"
}

namespace grid::pg {

// A parameter does not count: PL/pgSQL keeps a call site while its variables change.
bool is_constant_argument(Call call, int argument) {
  const Node* expression = call.info()->flinfo->fn_expr;
  const List* arguments = NIL;
  if (expression != nullptr && IsA(expression, FuncExpr)) {
    arguments = reinterpret_cast<const FuncExpr*>(expression)->args;
  } else if (expression != nullptr && IsA(expression, OpExpr)) {
    arguments = reinterpret_cast<const OpExpr*>(expression)->args;
  }
  return argument < list_length(arguments) && IsA(list_nth(arguments, argument), Const);
}

std::string_view stored_bytes(Datum value) {
  auto* data = reinterpret_cast<varlena*>(DatumGetPointer(value));
  if (VARATT_IS_EXTERNAL(data) && !VARATT_IS_EXTERNAL_ONDISK(data)) {
    data =
        server([data] { return pg_detoast_datum(data); });  // a pointer into memory proves nothing
  }
  return {reinterpret_cast<const char*>(data), VARSIZE_ANY(data)};
}

}  // namespace grid::pg
