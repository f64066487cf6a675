// What the planner of Grid Scan tells its executor. README.md shows a plan.
#pragma once

#include "pg/node/plan_node.h"
#include "pg/planner/search.h"

namespace grid::pg {

struct ScanShape {
  Oid index;
  int column;  // of the cells, from 0
  bool is_index_only;
  int coarsest_level;  // that the column can hold
  int log2_rows;
  bool may_be_current;  // its rows may come out one by one, as WHERE CURRENT OF needs

  List* to_list() const {
    return lappend_int(
        list_make5_int(static_cast<int>(index), column, is_index_only, coarsest_level, log2_rows),
        may_be_current);
  }

  static ScanShape from_list(const List* list) {
    return {static_cast<Oid>(list_nth_int(list, 0)),
            list_nth_int(list, 1),
            list_nth_int(list, 2) != 0,
            list_nth_int(list, 3),
            list_nth_int(list, 4),
            list_nth_int(list, 5) != 0};
  }
};

// The lists of custom_exprs and of custom_private. Those of a search or an order that the scan does
// not have are empty. kScanColumns has the index column of each comparison.
enum ScanExpressions { kScanConditions, kScanOperands, kScanComparisons, kScanOrder, kScanOrigin };
enum ScanPrivate { kScanShape, kScanAreaType, kScanOriginType, kScanColumns };

CustomScanMethods* scan_methods();

void add_scan_paths(PlannerInfo* root, RelOptInfo* rel);

}  // namespace grid::pg
