#include "pg/module/hooks.h"

#include "pg/join/plan.h"
#include "pg/planner/conditions.h"
#include "pg/planner/grouping.h"
#include "pg/planner/ranges.h"
#include "pg/scan/plan.h"

extern "C" {
#include "optimizer/paths.h"
}

namespace grid::pg {
namespace {

set_rel_pathlist_hook_type next_relation_hook = nullptr;
set_join_pathlist_hook_type next_join_hook = nullptr;
get_index_stats_hook_type next_statistics_hook = nullptr;

void on_relation(PlannerInfo* root, RelOptInfo* rel, Index number, RangeTblEntry* table) {
  const bool is_table = table->rtekind == RTE_RELATION && table->tablesample == nullptr;
  if (is_table) prune_siblings(root, rel);
  if (is_table && !IS_DUMMY_REL(rel) && !table->inh) {
    add_scan_paths(root, rel);
    add_parent_order_paths(root, rel);
    add_brin_paths(root, rel);
    prepare_gist_origins(rel);
  }
  if (next_relation_hook != nullptr) next_relation_hook(root, rel, number, table);
  if (is_table && !IS_DUMMY_REL(rel)) {
    add_pruning_clauses(root, rel);
    describe_group_keys(root, rel);
  }
}

void on_join(PlannerInfo* root, RelOptInfo* rel, RelOptInfo* outer, RelOptInfo* inner,
             JoinType type, JoinPathExtraData* extra) {
  add_join_paths(root, rel, outer, inner, type, extra);
  if (next_join_hook != nullptr) next_join_hook(root, rel, outer, inner, type, extra);
}

bool on_index_statistics(PlannerInfo* root, Oid index, AttrNumber column, VariableStatData* data) {
  return find_group_statistics(index, data) ||
         (next_statistics_hook != nullptr && next_statistics_hook(root, index, column, data));
}

}  // namespace

void install_hooks() {
  RegisterCustomScanMethods(join_methods());
  RegisterCustomScanMethods(scan_methods());
  next_relation_hook = std::exchange(set_rel_pathlist_hook, on_relation);
  next_join_hook = std::exchange(set_join_pathlist_hook, on_join);
  next_statistics_hook = std::exchange(get_index_stats_hook, on_index_statistics);
}

}  // namespace grid::pg
