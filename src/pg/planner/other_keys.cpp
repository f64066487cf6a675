#include "pg/planner/other_keys.h"

#include "pg/planner/estimator.h"
#include "pg/planner/windows.h"

extern "C" {
#include "access/nbtree.h"
#include "catalog/pg_type.h"
#include "optimizer/clauses.h"
#include "utils/typcache.h"
}

namespace grid::pg {
namespace {

// Null if it cannot be a key. One that is not strict might let a NULL match.
OpExpr* test_of(PlannerInfo* root, const RestrictInfo* clause, bool is_turned) {
  auto* test = copy_of(castNode(OpExpr, clause->clause));
  if (contain_volatile_functions(as_node(test)) || contain_subplans(as_node(test))) return nullptr;
  if (is_turned) {
    if (!OidIsValid(get_commutator(test->opno))) return nullptr;
    CommuteOpExpr(test);
    set_opfuncid(test);
  }
  return op_strict(test->opno) && may_execute(root, as_node(test)) ? test : nullptr;
}

// Of the areas that two bounds leave. They close in if both are on one value of the areas, as in
// `b.at BETWEEN a.at AND a.at + x`, or of the probes, as in `a.at BETWEEN b.since AND b.until`. Any
// others of one type may be two intervals that overlap, or may have nothing to do with each other.
double share_of_bounds(PlannerInfo* root, const OpExpr* below, const OpExpr* above) {
  constexpr double kTwoBounds = 1.0 / 9;  // the server's guess
  if (equal(nth(below->args, 0), nth(above->args, 0)) ||
      equal(nth(below->args, 1), nth(above->args, 1)))
    return share_of_window(root, below, above);
  constexpr double kOverlap = 0.05;
  return exprType(nth(below->args, 0)) == exprType(nth(above->args, 0)) ? kOverlap : kTwoBounds;
}

void sort_in(OpExpr* test, List*& belows, List*& aboves) {
  const int strategy = Ordering::of(test).strategy;
  if (strategy == InvalidStrategy || strategy == BTEqualStrategyNumber) return;
  List*& bounds = strategy < BTEqualStrategyNumber ? belows : aboves;
  bounds = lappend(bounds, test);
}

}  // namespace

Ordering Ordering::of(const OpExpr* test) {
  const Oid type = exprType(nth(test->args, 0));
  const TypeCacheEntry* known =
      lookup_type_cache(type, TYPECACHE_BTREE_OPFAMILY | TYPECACHE_LT_OPR);
  const int strategy = type == RECORDOID || !OidIsValid(known->lt_opr)
                           ? InvalidStrategy
                           : get_op_opfamily_strategy(test->opno, known->btree_opf);
  Oid left = InvalidOid;
  Oid right = InvalidOid;
  op_input_types(test->opno, &left, &right);
  const Oid compare = get_opfamily_proc(known->btree_opf, left, right, BTORDER_PROC);
  return {OidIsValid(compare) ? strategy : InvalidStrategy, known->lt_opr, compare};
}

bool is_hashable(const OpExpr* test) {
  return op_hashjoinable(test->opno, exprType(nth(test->args, 0)));
}

OtherKeys OtherKeys::choose(PlannerInfo* root, const List* clauses, const List* turned,
                            bool with_window) {
  OtherKeys keys;
  List* belows = NIL;
  List* aboves = NIL;
  for (RestrictInfo* clause : each<RestrictInfo>(clauses)) {
    const bool is_turned = list_member_ptr(turned, clause);
    OpExpr* test = test_of(root, clause, is_turned);
    if (test == nullptr) continue;
    if (is_hashable(test)) {
      keys.tests = lappend(keys.tests, test);
      keys.share *= share_of_pairs(root, clause);
    } else if (with_window) {
      List* ends = as_window(test);
      if (!may_execute(root, as_node(ends))) continue;
      for (OpExpr* bound : each<OpExpr>(ends != NIL ? ends : list_make1(test)))
        sort_in(bound, belows, aboves);
    }
  }
  if (belows == NIL && aboves == NIL) return keys;
  List* window = lappend(NIL, nth(belows != NIL ? belows : aboves, 0));
  double least = 1.0 / 3;  // the server's guess for one bound
  for (OpExpr* below : each<OpExpr>(belows)) {
    for (OpExpr* above : each<OpExpr>(aboves)) {
      const double share = share_of_bounds(root, below, above);
      if (share >= least && list_length(window) == 2) continue;
      least = share;
      window = list_make2(below, above);
    }
  }
  return {list_concat(keys.tests, window), keys.share * least, list_length(window) == 2};
}

}  // namespace grid::pg
