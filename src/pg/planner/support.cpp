// The planner's questions about searches and streams.
#include "core/region/packed.h"
#include "pg/planner/conditions.h"
#include "pg/planner/estimator.h"

extern "C" {
#include "catalog/pg_type.h"
}

namespace grid::pg {
namespace {

double share_of_call(PlannerInfo* root, Oid function, const List* arguments) {
  if (const std::optional<Search> search = decode_search(function, arguments)) {
    return share_of(root, *search);
  }
  const int holder = routine_of(function).predicate == Predicate::kContains ? 0 : 1;
  return one_of(statistics_of(root, nth(arguments, holder)), kDefaultShare);
}

Datum operator_share(FunctionCallInfo fcinfo) {
  const Call call(fcinfo);
  auto* root = call.pointer<PlannerInfo>(0);
  const double share = share_of_call(root, get_opcode(PG_GETARG_OID(1)), call.pointer<List>(2));
  PG_RETURN_FLOAT8(
      for_join(root, share, call.count() == 5 ? call.pointer<SpecialJoinInfo>(4) : nullptr));
}

// Being asked anything at all also loads the library, and with it the hooks.
Datum support(FunctionCallInfo fcinfo) {
  Node* request = Call(fcinfo).pointer<Node>(0);
  if (IsA(request, SupportRequestIndexCondition)) {
    PG_RETURN_POINTER(index_conditions(castNode(SupportRequestIndexCondition, request)));
  }
  if (IsA(request, SupportRequestSelectivity)) {
    auto* ask = castNode(SupportRequestSelectivity, request);
    ask->selectivity = for_join(ask->root, share_of_call(ask->root, ask->funcid, ask->args),
                                ask->is_join ? ask->sjinfo : nullptr);
    PG_RETURN_POINTER(request);
  }
  PG_RETURN_POINTER(nullptr);
}

template <class G>
Datum containment_share(FunctionCallInfo fcinfo) {
  return operator_share(fcinfo);
}

template <class G>
Datum search_support(FunctionCallInfo fcinfo) {
  return support(fcinfo);
}

// The length of a stream whose arguments are known. A level out of range is left to the executor.
template <class G>
std::optional<double> stream_length(PlannerInfo* root, Oid function, const List* arguments) {
  const Const* first = known_value(root, nth(arguments, 0));
  const Const* last = known_value(root, static_cast<Node*>(llast(arguments)));
  if (first == nullptr || last == nullptr) return std::nullopt;
  const bool has_level = last->consttype == INT4OID;
  const int level = has_level ? DatumGetInt32(last->constvalue) : 0;
  if (level < 0 || level > G::kFinest) return std::nullopt;
  if (first->consttype == INT4OID) return cell_count<G>(level);
  const bool ranges = routine_of(function).role == Routine::kRanges;
  return guard([&]() -> double {
    const Region region = first->constbyval ? Region({first->constvalue})
                                            : PackedRegion(bytes_of(first->constvalue)).unpack();
    if (has_level) return count_at<G>(region, level);
    return ranges ? ranges_of<G>(region).size() : region.size();
  });
}

template <class G>
Datum stream_support(FunctionCallInfo fcinfo) {
  Node* request = Call(fcinfo).pointer<Node>(0);
  if (!IsA(request, SupportRequestRows)) PG_RETURN_POINTER(nullptr);
  auto* ask = castNode(SupportRequestRows, request);
  const List* arguments = ask->node == nullptr ? NIL : arguments_of(ask->node);
  const auto rows =
      arguments == NIL ? std::nullopt : stream_length<G>(ask->root, ask->funcid, arguments);
  if (!rows) PG_RETURN_POINTER(nullptr);
  ask->rows = *rows;
  PG_RETURN_POINTER(request);
}

}  // namespace

GRID_EXPORT_PLAIN(grid_containment_support, support(fcinfo))
GRID_EXPORT_PLAIN_PER_GRID(containment_share)
GRID_EXPORT_PLAIN_PER_GRID(search_support)
GRID_EXPORT_PLAIN_PER_GRID(stream_support)

}  // namespace grid::pg
