// To the server, a custom join is a scan of one tuple that has the columns of both children. It
// matches expressions to those columns more strictly than it does for its own joins:
//  - Since PostgreSQL 16 a variable is marked with the outer joins that can make it NULL, so it
//    differs between this join's conditions and its result. All get the marks of the result.
//  - The variables that identify a row of a partitioned target of UPDATE may not be in a scan. They
//    become the target's own ctid and tableoid.
#pragma once

#include "pg/planner/nodes.h"

namespace grid::pg {

class ScanTuple {
 public:
  // `result` is the expressions that the join gives, and `children` its plans.
  ScanTuple(PlannerInfo* root, const List* result, const List* children);

  static bool has_row_identity(const List* expressions);
  // False for the rare results that cannot be matched in this way.
  static bool can_hold(PlannerInfo* root, const RelOptInfo* join, const RelOptInfo* a,
                       const RelOptInfo* b);
  // EXPLAIN cannot follow an anonymous record through the tuple to name its fields.
  static bool can_explain(const RelOptInfo* side);

  List* columns() const;
  // A list of expressions, or of such lists.
  List* adapt(const List* expressions) const;

 private:
  PlannerInfo* root_;
  List* columns_ = NIL;
};

}  // namespace grid::pg
