// Turning searches into conditions that the server's own index scans can use.
#pragma once

#include "pg/planner/search.h"

namespace grid::pg {

// Between cells, for B-tree and BRIN; by shape or by distance, for GiST.
List* index_conditions(SupportRequestIndexCondition* request);

// Has the relation's GiST scans prepare a large origin of <-> before they lock a page.
void prepare_gist_origins(PlannerInfo* root, RelOptInfo* rel);

}  // namespace grid::pg
