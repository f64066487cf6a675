#include "pg/planner/grouping.h"

#include "pg/planner/keys.h"
#include "pg/planner/order.h"
#include "pg/planner/statistics.h"

extern "C" {
#include "access/htup_details.h"
#include "access/table.h"
#include "catalog/pg_am.h"
#include "catalog/pg_statistic.h"
#include "optimizer/pathnode.h"
#include "optimizer/tlist.h"
#include "utils/rel.h"
}

namespace grid::pg {
namespace {

// Of a cell expression of one level.
std::optional<double> distinct_values(PlannerInfo* root, const RelOptInfo* rel, Node* key) {
  const std::optional<Grid> grid = grid_of(exprType(key));
  const std::optional<int> level = grid && !IsA(key, Var) ? fixed_level(key) : std::nullopt;
  if (!level || !bms_equal(pull_varnos(root, key), rel->relids)) return std::nullopt;
  const auto [depth, cells] = with_grid(*grid, [&](auto g) {
    const int valid = std::min(*level, g.kFinest);
    return std::pair{g.kFinest - valid, static_cast<double>(cell_count<decltype(g)>(valid))};
  });
  // Its first argument is the cell if it is grid_parent, or a cast to a level.
  const List* arguments = arguments_of(key);
  if (arguments != NIL && grid_of(exprType(nth(arguments, 0)))) {
    const Statistics column = statistics_of(root, nth(arguments, 0));
    if (const auto ancestors = column.distinct_at(depth)) return std::min(cells, *ancestors);
  }
  return cells < rel->tuples ? std::optional(cells) : std::nullopt;
}

// The server's own paths for one index, apart from all the others. They show which clauses the
// index can take, and whether it has all the columns.
List* index_paths(PlannerInfo* root, IndexOptInfo* index) {
  RelOptInfo* rel = index->rel;
  List* indexes = std::exchange(rel->indexlist, lappend(NIL, index));
  List* paths = std::exchange(rel->pathlist, NIL);
  List* partial_paths = std::exchange(rel->partial_pathlist, NIL);
  // Without bitmaps, whose paths would drive out the others.
  const bool has_bitmaps = std::exchange(index->amhasgetbitmap, false);
  create_index_paths(root, rel);
  index->amhasgetbitmap = has_bitmaps;
  rel->indexlist = indexes;
  rel->partial_pathlist = partial_paths;
  return std::exchange(rel->pathlist, paths);
}

// Before PostgreSQL 17, a list of values on a later column makes one pass for each value.
bool keeps_order(const IndexClause* clause) {
  for (const RestrictInfo* test : each<RestrictInfo>(clause->indexquals)) {
    if (PG_VERSION_NUM < 170000 && clause->indexcol > 0 && IsA(test->clause, ScalarArrayOpExpr))
      return false;
  }
  return true;
}

void add_ordered_paths(PlannerInfo* root, IndexOptInfo* index, const List* usable,
                       bool is_index_only, PathKey* key, ScanDirection direction) {
  List* clauses = NIL;
  for (IndexClause* clause : each<IndexClause>(usable)) {
    if (keeps_order(clause)) clauses = lappend(clauses, clause);
  }
  const auto make = [&](bool is_partial) {
    return &create_index_path(root, index, clauses, NIL, NIL, lappend(NIL, key), direction,
                              is_index_only, nullptr, 1, is_partial)
                ->path;
  };
  add_path(index->rel, make(false));
  if (!index->rel->consider_parallel) return;
  if (Path* partial = make(true); partial->parallel_workers > 0)
    add_partial_path(index->rel, partial);
}

}  // namespace

std::optional<Order> order_by_parent(PlannerInfo* root, const RelOptInfo* rel, Node* cell) {
  return first_order(root, rel, [cell](Node* expression) {
    return calls(expression, Routine::kParent) && list_length(arguments_of(expression)) == 2 &&
           fixed_level(expression) &&
           equal(without_relabeling(nth(arguments_of(expression), 0)), without_relabeling(cell));
  });
}

void add_parent_order_paths(PlannerInfo* root, RelOptInfo* rel) {
  if (!bms_is_empty(rel->lateral_relids)) return;
  for (IndexOptInfo* index : each<IndexOptInfo>(rel->indexlist)) {
    const std::optional<Order> order = grid_of_column(index, 0, BTREE_AM_OID)
                                           ? order_by_parent(root, rel, key_of(index, 0))
                                           : std::nullopt;
    if (!order) continue;
    const bool backward = order->descends != index->reverse_sort[0];
    if (order->key->pk_nulls_first != (index->nulls_first[0] != backward)) continue;
    const ScanDirection direction = backward ? BackwardScanDirection : ForwardScanDirection;
    bool has_path = false;
    for (Path* path : each<Path>(index_paths(root, index))) {
      if (!IsA(path, IndexPath) || path->param_info != nullptr) continue;
      add_ordered_paths(root, index, castNode(IndexPath, path)->indexclauses,
                        path->pathtype == T_IndexOnlyScan, order->key, direction);
      has_path = true;
    }
    if (!has_path) add_ordered_paths(root, index, NIL, false, order->key, direction);
  }
}

void describe_group_keys(PlannerInfo* root, RelOptInfo* rel) {
  List* clauses = list_concat_copy(root->parse->groupClause, root->parse->distinctClause);
  for (Node* key : each(get_sortgrouplist_exprs(clauses, root->processed_tlist))) {
    if (IsA(key, Var) || !grid_of(exprType(key))) continue;
    // Since PostgreSQL 16 this also counts the outer joins above, whose marks a member cannot take.
    if (!bms_equal(pull_varnos(root, key),
                   IS_OTHER_REL(rel) ? rel->top_parent_relids : rel->relids))
      continue;
    key = without_relabeling(as_seen_by(root, rel, key));
    const std::optional<double> distinct = distinct_values(root, rel, key);
    if (!distinct) continue;
    auto* index = makeNode(IndexOptInfo);
    index->rel = rel;
    index->hypothetical = true;
    index->tuples = *distinct;
    index->ncolumns = 1;
    index->indexkeys = static_cast<int*>(palloc0(sizeof(int)));
    index->indexprs = lappend(NIL, key);
    rel->indexlist = lappend(list_copy(rel->indexlist), index);  // after any real index on the key
  }
}

bool find_group_statistics(Oid index, VariableStatData* data) {
  if (OidIsValid(index) || data->rel == nullptr) return false;
  for (const IndexOptInfo* made : each<IndexOptInfo>(data->rel->indexlist)) {
    if (OidIsValid(made->indexoid) || !equal(nth(made->indexprs, 0), without_relabeling(data->var)))
      continue;
    std::array<Datum, Natts_pg_statistic> values{};
    std::array<bool, Natts_pg_statistic> nulls{};
    std::fill(nulls.begin() + Anum_pg_statistic_stanumbers1 - 1, nulls.end(), true);
    values[Anum_pg_statistic_stawidth - 1] = Int32GetDatum(sizeof(Id));
    values[Anum_pg_statistic_stadistinct - 1] = Float4GetDatum(static_cast<float>(made->tuples));
    Relation catalog = table_open(StatisticRelationId, AccessShareLock);
    data->statsTuple = heap_form_tuple(RelationGetDescr(catalog), values.data(), nulls.data());
    table_close(catalog, AccessShareLock);
    data->freefunc = heap_freetuple;
    return true;
  }
  return false;
}

}  // namespace grid::pg
