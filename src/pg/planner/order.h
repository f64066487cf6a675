// The order that a query asks of a relation.
#pragma once

#include "pg/planner/nodes.h"

extern "C" {
#include "access/stratnum.h"
#include "optimizer/paths.h"
#include "utils/typcache.h"
}

namespace grid::pg {

struct Order {
  PathKey* key;
  Node* expression;
  bool descends;
};

// The query's first sort key, if it is an expression of the relation that `fits`, in its type's own
// order.
template <class Fits>
std::optional<Order> first_order(PlannerInfo* root, const RelOptInfo* rel, Fits fits) {
  if (root->query_pathkeys == NIL) return std::nullopt;
  auto* key = nth<PathKey>(root->query_pathkeys, 0);
  if (key->pk_eclass->ec_has_volatile) return std::nullopt;
#if PG_VERSION_NUM >= 180000
  const bool descends = key->pk_cmptype == COMPARE_GT;
  List* members = NIL;
  EquivalenceMemberIterator all;
  setup_eclass_member_iterator(&all, key->pk_eclass, rel->relids);
  while (EquivalenceMember* member = eclass_member_iterator_next(&all))
    members = lappend(members, member);
#else
  const bool descends = key->pk_strategy == BTGreaterStrategyNumber;
  const List* members = key->pk_eclass->ec_members;
#endif
  for (const EquivalenceMember* member : each<EquivalenceMember>(members)) {
    Node* expression = without_relabeling(as_node(member->em_expr));
    if (bms_equal(member->em_relids, rel->relids) && fits(expression) &&
        key->pk_opfamily ==
            lookup_type_cache(exprType(expression), TYPECACHE_BTREE_OPFAMILY)->btree_opf) {
      return Order{key, expression, descends};
    }
  }
  return std::nullopt;
}

// Whether the query asks for the order of an ancestor of this cell expression.
std::optional<Order> order_by_parent(PlannerInfo* root, const RelOptInfo* rel, Node* cell);

}  // namespace grid::pg
