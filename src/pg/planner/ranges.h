// Searches as a few ranges of ids, which is what pruning partitions and BRIN understand.
#pragma once

#include "pg/planner/nodes.h"

namespace grid::pg {

// For the first partition of a table: drops it and its siblings if a constant area misses them.
void prune_siblings(PlannerInfo* root, RelOptInfo* partition);

// For a partitioned table whose partitions have been planned: lets the executor prune them by
// areas that are known only then.
void add_pruning_clauses(PlannerInfo* root, RelOptInfo* table);

void add_brin_paths(PlannerInfo* root, RelOptInfo* rel);

}  // namespace grid::pg
