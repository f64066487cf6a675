// The planner's side of Grid Lookup: what it costs, and its plan.
#include <climits>

#include "pg/base/settings.h"
#include "pg/lookup/plan.h"
#include "pg/lookup/question.h"
#include "pg/planner/area_sample.h"
#include "pg/planner/shape_index.h"

extern "C" {
#include "catalog/pg_class.h"
#include "catalog/pg_type.h"
#include "optimizer/clauses.h"
#include "optimizer/cost.h"
#include "optimizer/pathnode.h"
#include "optimizer/tlist.h"
}

namespace grid::pg {
namespace {

// A path's custom_private.
enum PathPrivate { kExpressions, kColumns, kPlanPrivate };

// A subquery is planned before the query round it, and so without knowing how often it will run.
constexpr double kAssumedLoops = 1000;
// The node starts as the plain path does, so it is no dearer. To be chosen it must be clearly less.
constexpr double kAdvantage = 0.9;

// Measured, in operators.
constexpr double kOperatorsToLookUp = 30;
constexpr double kOperatorsToBound = 10;  // a shape or a cell, and to put it in the tree
constexpr double kOperatorsToBoundOnMap = 1200;
constexpr double kOperatorsToMeasure = 100;  // for the first time, beyond preparing it
constexpr double kUsualRings = 3;

Plan* make_plan(PlannerInfo* /*root*/, RelOptInfo* /*rel*/, CustomPath* path, List* target,
                List* /*clauses*/, List* children) {
  auto* plan = makeNode(CustomScan);
  plan->scan.plan.targetlist = target;
  plan->flags = path->flags;
  plan->custom_plans = children;
  plan->custom_exprs = nth<List>(path->custom_private, kExpressions);
  plan->custom_private = nth<List>(path->custom_private, kPlanPrivate);
  for (Expr* column : each<Expr>(nth<List>(path->custom_private, kColumns))) {
    const auto number = static_cast<AttrNumber>(list_length(plan->custom_scan_tlist) + 1);
    plan->custom_scan_tlist =
        lappend(plan->custom_scan_tlist, makeTargetEntry(column, number, nullptr, false));
  }
  plan->methods = lookup_methods();
  return &plan->scan.plan;
}

PathTarget* target_of(PlannerInfo* root, List* expressions) {
  PathTarget* target = create_empty_pathtarget();
  target->exprs = expressions;
  return set_pathtarget_cost_width(root, target);
}

// The relation's own columns, and then those that only the node reads. NIL unless all are plain
// columns that EXPLAIN can name.
List* columns_for(const RelOptInfo* rel, const Question& question) {
  List* read = list_make1(question.condition);
  for (const RestrictInfo* clause : each<RestrictInfo>(question.filters))
    read = lappend(read, clause->clause);
  List* columns = list_concat_unique(list_copy(rel->reltarget->exprs),
                                     pull_var_clause(as_node(read), PVC_INCLUDE_PLACEHOLDERS));
  for (Node* column : each(columns)) {
    if (!IsA(column, Var) || exprType(column) == RECORDOID) return NIL;
  }
  return columns;
}

// A scan with only the conditions that are the same in every loop. The server takes a scan's
// conditions from its relation, so this has a copy of that.
Path* scan_all(PlannerInfo* root, const RelOptInfo* rel, List* fixed, List* columns) {
  auto* whole = makeNode(RelOptInfo);
  *whole = *rel;
  whole->baserestrictinfo = fixed;
  whole->reltarget = target_of(root, columns);
  whole->rows =
      clamp_row_est(rel->tuples * clauselist_selectivity(root, fixed, 0, JOIN_INNER, nullptr));
  cost_qual_eval(&whole->baserestrictcost, fixed, root);
  if (rel->rtekind == RTE_RELATION) return create_seqscan_path(root, whole, nullptr, 0);
  auto* scan = makeNode(Path);
  scan->pathtype = T_CteScan;
  scan->parent = whole;
  scan->pathtarget = whole->reltarget;
  cost_ctescan(scan, root, whole, nullptr);
  return scan;
}

Path* sorted(PlannerInfo* root, Path* path, List* pathkeys) {
  return pathkeys_contained_in(pathkeys, path->pathkeys)
             ? path
             : &create_sort_path(root, path->parent, path, pathkeys, -1)->path;
}

// Whether the query's whole order is by the relation's columns.
bool is_ordered_by_columns(PlannerInfo* root, const RelOptInfo* rel) {
  for (const PathKey* key : each<PathKey>(root->query_pathkeys)) {
    bool is_column = false;
    for (Expr* column : each<Expr>(rel->reltarget->exprs))
      is_column |= find_ec_member_matching_expr(key->pk_eclass, column, rel->relids) != nullptr;
    if (!is_column || key->pk_eclass->ec_has_volatile) return false;
  }
  return root->query_pathkeys != NIL;
}

// The usual gap between neighbours in the sample, as it would be among all the rows. Shapes
// cluster, and a ring that is too large costs more than one too many, so this is a small part of
// that.
int first_ring(const AreaSample& sample, double rows) {
  constexpr double kPart = 0.15;
  constexpr double kLeast = 50;  // metres
  const double gap =
      sample.usual_gap() * std::sqrt(sample.placed / std::max<double>(rows, AreaSample::kMost));
  return static_cast<int>(std::clamp(kPart * gap, kLeast, 1e5));
}

class Lookups {
 public:
  Lookups(PlannerInfo* root, RelOptInfo* rel, const Question& question, List* columns, Path* plain)
      : root_(root),
        rel_(rel),
        question_(question),
        columns_(columns),
        plain_(plain),
        all_(scan_all(root, rel, question.fixed, columns)),
        area_(cost_to_prepare(root, question.search)) {}

  // The areas of an AreaIndex come in the order in which they were loaded, unless a window sorts
  // them. That spares a sort in every loop, which costs far more to start than the server thinks.
  void add_search() {
    if (all_->rows * area_.bytes > static_cast<double>(search_mem())) return;
    const bool has_window = question_.keys(root_, rel_, true).has_both_bounds;
    List* pathkeys =
        !has_window && is_ordered_by_columns(root_, rel_) ? root_->query_pathkeys : NIL;
    Path* plain = sorted(root_, plain_, pathkeys);
    Path* quickest =
        get_cheapest_fractional_path_for_pathkeys(rel_->pathlist, pathkeys, nullptr, share_read());
    if (quickest != nullptr && cost_of_part(quickest) < cost_of_part(plain))
      plain = plain_ = quickest;
    Path* all = sorted(root_, all_, pathkeys);
    const Cost load = all->total_cost + all->rows * area_.time;
    const Cost loop = cost_of_part(plain) + share_read() * plain->rows * area_.time;
    Path& path = make(plain, all, pathkeys, {load, loop, area_.time}, NIL)->path;
    path.total_cost = each_loop(plain_->total_cost, load);
    path.startup_cost = path.total_cost / 2;
    add(&path);
  }

  void add_by_distance() {
    Path* plain = plain_;
    List* pathkeys = NIL;
    if (question_.nearest != nullptr) {
      pathkeys = list_make1(question_.nearest);
      List* columns = lappend(list_copy(rel_->reltarget->exprs), question_.condition);
      plain = &create_projection_path(root_, rel_, plain, target_of(root_, columns))->path;
      plain = &create_sort_path(root_, rel_, plain, pathkeys, -1)->path;
    }
    const Cost to_measure =
        question_.search.has_shapes() ? area_.time + cpu_operator_cost * kOperatorsToMeasure : 0;
    const Cost load =
        all_->total_cost + all_->rows * cpu_operator_cost *
                               (area_.is_projected ? kOperatorsToBoundOnMap : kOperatorsToBound);
    const Costs costs{load, plain->total_cost + plain->rows * to_measure, to_measure};
    Cost loop = costs.loop;
    List* index = NIL;
    if (const std::optional<ShapeIndex> shapes = index_for_rings()) {
      const Cost rings = kUsualRings * (shapes->cost_to_ask() + random_page_cost) +
                         all_->rows / rel_->rows * (to_measure + random_page_cost);
      if (rings < loop) {
        loop = rings;
        index = list_make4_oid(shapes->index->indexoid, static_cast<Oid>(shapes->column),
                               shapes->overlaps, static_cast<Oid>(shapes->srid));
      }
    }
    // With no way to the rows but the plain one, a single loop has nothing to gain.
    if (!question_.is_repeated && index == NIL && loop <= load) return;
    CustomPath* made = make(plain, all_, pathkeys, costs, index);
    Path& path = made->path;
    path.startup_cost = each_loop(std::min({loop, load, plain->total_cost}), load);
    path.total_cost = std::min(kAdvantage * plain->total_cost,
                               path.startup_cost + path.rows * (cpu_tuple_cost + to_measure));
    add(&path);
  }

 private:
  struct Costs {
    Cost load;
    Cost loop;  // of the plain child
    Cost row;
  };

  // Of the rows, before a LIMIT or an EXISTS has enough.
  double share_read() const {
    const double wanted = root_->tuple_fraction;
    return wanted <= 0 ? 1 : std::min(1.0, wanted < 1 ? wanted : wanted / rel_->rows);
  }

  Cost cost_of_part(const Path* path) const {
    return path->startup_cost + share_read() * (path->total_cost - path->startup_cost);
  }

  std::optional<ShapeIndex> index_for_rings() const {
    if (question_.nearest == nullptr || !enable_indexscan) return std::nullopt;
    for (IndexOptInfo* index : each<IndexOptInfo>(rel_->indexlist)) {
      if (const auto shapes = ShapeIndex::match(root_, index, question_.search)) return shapes;
    }
    return std::nullopt;
  }

  // The first loops take as long as loading does.
  Cost each_loop(Cost first, Cost load) const {
    const Cost later = 2 * load / kAssumedLoops + cpu_operator_cost * kOperatorsToLookUp;
    return kAdvantage * (question_.is_repeated ? std::min(first, later) : first);
  }

  CustomPath* make(Path* plain, Path* all, List* pathkeys, const Costs& costs, List* index) const {
    static const CustomPathMethods kMethods{"Grid Lookup", make_plan, nullptr};
    const Search& search = question_.search;
    const bool is_by_distance = question_.is_by_distance;
    const bool gives_distance = question_.nearest != nullptr;
    List* expressions = list_make5(list_make1(question_.condition), list_make1(search.cell),
                                   is_by_distance ? list_make1(search.area) : search.operands(),
                                   question_.radius != nullptr ? list_make1(question_.radius) : NIL,
                                   bare_clauses(root_, question_.filters));
    expressions =
        lappend(expressions, question_.keys(root_, rel_, is_by_distance || pathkeys == NIL).tests);
    const auto work = [](Cost cost) {
      return static_cast<int>(std::fmin(cost / cpu_operator_cost, INT_MAX));
    };
    const LookupShape shape{
        is_by_distance,
        gives_distance,
        list_length(rel_->reltarget->exprs),
        index == NIL ? 0 : first_ring(sample_areas(root_, search), rel_->tuples),
        work(costs.load),
        work(costs.loop),
        work(costs.row)};
    CustomPath* made = make_custom_path(rel_, &kMethods);
    made->custom_paths = list_make2(plain, all);
    made->custom_private = list_make3(
        expressions, gives_distance ? lappend(list_copy(columns_), question_.condition) : columns_,
        list_make3(search.to_list(), shape.to_list(), index));
    made->path.pathkeys = pathkeys;
    made->path.rows = rel_->rows;
    made->path.parallel_safe &=
        plain->parallel_safe && is_parallel_safe(root_, question_.condition);
#if PG_VERSION_NUM >= 180000
    made->path.disabled_nodes = plain_->disabled_nodes;
#endif
    return made;
  }

  // The server would free the plain path once another had beaten it, so it is taken off the list.
  void add(Path* path) {
    rel_->pathlist = list_delete_ptr(rel_->pathlist, plain_);
    add_path(rel_, path);
  }

  PlannerInfo* root_;
  RelOptInfo* rel_;
  const Question& question_;
  List* columns_;
  Path* plain_;
  Path* all_;
  AreaCost area_;
};

bool can_load(const PlannerInfo* root, const RelOptInfo* rel, const RangeTblEntry* table) {
  const bool is_table = table->rtekind == RTE_RELATION && !table->inh &&
                        table->tablesample == nullptr && RELKIND_HAS_STORAGE(table->relkind);
  return (is_table || (table->rtekind == RTE_CTE && !table->self_reference)) &&
         root->parse->commandType == CMD_SELECT && bms_is_empty(rel->lateral_relids);
}

}  // namespace

void add_lookup_paths(PlannerInfo* root, RelOptInfo* rel, const RangeTblEntry* table) {
  if (!can_load(root, rel, table)) return;
  const std::optional<Question> question = Question::of(root, rel);
  if (!question || !may_execute(root, question->condition)) return;
  List* columns = columns_for(rel, *question);
  if (columns == NIL) return;
  Path* plain = nullptr;
  for (Path* path : each<Path>(rel->pathlist)) {
    if (path->param_info != nullptr) continue;
    if (plain == nullptr) plain = path;
    // An index on cells finds the nearest by itself.
    if (question->nearest != nullptr && list_member_ptr(path->pathkeys, question->nearest)) return;
  }
  // It finds the others about as fast as we could, too.
  if (plain == nullptr || (!question->search.has_shapes() && !question->is_by_distance &&
                           !IsA(plain, Path) && question->search.kind != AreaKind::kRegion)) {
    return;
  }
  Lookups lookups(root, rel, *question, columns, plain);
  question->is_by_distance ? lookups.add_by_distance() : lookups.add_search();
}

}  // namespace grid::pg
