// Totals by cell: how many groups there are, and the B-trees that are already in their order.
#pragma once

#include "pg/planner/nodes.h"

extern "C" {
#include "utils/selfuncs.h"
}

namespace grid::pg {

// The server takes GROUP BY grid_parent(cell, 6) to have a group for each cell, unless that
// expression has an index with statistics. So the relation gets a make-believe index for each such
// key. This must come after its paths have been made.
void describe_group_keys(PlannerInfo* root, RelOptInfo* rel);
// Gives those statistics, if the index is one of these.
bool find_group_statistics(Oid index, VariableStatData* data);

// Scans of a B-tree on a cell, as paths in the order of its ancestors.
void add_parent_order_paths(PlannerInfo* root, RelOptInfo* rel);

}  // namespace grid::pg
