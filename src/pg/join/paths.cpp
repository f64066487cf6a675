// The planner's side of Grid Join: where it applies, what it costs, and its plan.
#include "pg/base/settings.h"
#include "pg/join/plan.h"
#include "pg/join/scan_tuple.h"

extern "C" {
#include "optimizer/cost.h"
#include "optimizer/pathnode.h"
#include "optimizer/restrictinfo.h"
#include "optimizer/tlist.h"
}

namespace grid::pg {
namespace {

// A path's custom_private.
enum PathPrivate { kExpressions, kOtherFilter, kTarget, kPlanPrivate };

struct Join {
  PlannerInfo* root;
  RelOptInfo* rel;
  RelOptInfo* stream;
  RelOptInfo* areas;
  JoinShape shape;
  ParamPathInfo* parameters;
  List* conditions;  // that decide a match
  List* filters;     // on the rows that an outer join gives
  List* gate;        // that have no column
};

// For a path that takes its parameters from one partition of a table.
List* for_partition(PlannerInfo* root, List* settings, RelOptInfo* partition) {
  List* translated = list_copy(settings);
  for (const int i : {kExpressions, kOtherFilter, kTarget}) {
    lfirst(list_nth_cell(translated, i)) = as_seen_by(root, partition, nth(settings, i));
  }
  return translated;
}

Plan* make_plan(PlannerInfo* root, RelOptInfo* /*rel*/, CustomPath* path, List* target,
                List* /*clauses*/, List* children) {
  const ScanTuple tuple(root, nth<List>(path->custom_private, kTarget), children);
  auto* plan = makeNode(CustomScan);
  plan->scan.plan.targetlist = tuple.adapt(target);
  plan->scan.plan.qual = tuple.adapt(nth<List>(path->custom_private, kOtherFilter));
  plan->flags = path->flags;
  plan->custom_plans = children;
  plan->custom_exprs = tuple.adapt(nth<List>(path->custom_private, kExpressions));
  plan->custom_private = nth<List>(path->custom_private, kPlanPrivate);
  plan->custom_scan_tlist = tuple.columns();
  plan->methods = join_methods();
  return &plan->scan.plan;
}

// The cheapest first, like the server's own.
List* bare_clauses(PlannerInfo* root, const List* clauses) {
  List* sorted = NIL;
  const auto cost = [root](Node* clause) {
    QualCost found;
    cost_qual_eval_node(&found, clause, root);
    return found.per_tuple;
  };
  for (const RestrictInfo* clause : each<RestrictInfo>(clauses)) {
    int place = list_length(sorted);
    while (place > 0 && cost(nth(sorted, place - 1)) > cost(as_node(clause->clause))) --place;
    sorted = list_insert_nth(sorted, place, clause->clause);
  }
  return sorted;
}

// The pairs that meet the condition, whatever the join then does with them.
double pair_share(const Join& join, RestrictInfo* clause) {
  SpecialJoinInfo inner{};
  inner.type = T_SpecialJoinInfo;
  inner.min_lefthand = inner.syn_lefthand = join.stream->relids;
  inner.min_righthand = inner.syn_righthand = join.areas->relids;
  inner.jointype = JOIN_INNER;
  return clause_selectivity(join.root, as_node(clause), 0, JOIN_INNER, &inner);
}

Cost cost_each(PlannerInfo* root, List* expressions) {
  QualCost cost;
  cost_qual_eval(&cost, expressions, root);
  return cost.per_tuple;
}

void set_costs(const Join& join, const Search& search, double share, CustomPath* made) {
  constexpr std::array<double, 5> kOperatorsToIndex = {16, 60, 160, 40, 40};  // by AreaKind
  constexpr double kBytesToIndex = 500;
  const Path* stream = nth<Path>(made->custom_paths, kStream);
  const Path* areas = nth<Path>(made->custom_paths, kAreas);
  const List* expressions = nth<List>(made->custom_private, kExpressions);
  const auto cost_of = [&](int list) { return cost_each(join.root, nth<List>(expressions, list)); };
  Path& path = made->path;
  path.rows = join.parameters != nullptr
                  ? join.parameters->ppi_rows
                  : clamp_row_est(join.rel->rows * stream->rows / std::max(1.0, join.stream->rows));
  path.startup_cost =
      stream->startup_cost + areas->total_cost + path.pathtarget->cost.startup +
      areas->rows * (cost_of(kJoinOperands) +
                     cpu_operator_cost * kOperatorsToIndex.at(static_cast<size_t>(search.kind)));
  Cost run = stream->total_cost - stream->startup_cost +
             stream->rows * (cost_of(kJoinProbe) + 3 * cpu_operator_cost) +
             stream->rows * areas->rows * share * (cost_of(kJoinFilter) + cpu_operator_cost) +
             path.rows * (cpu_tuple_cost + path.pathtarget->cost.per_tuple +
                          cost_each(join.root, nth<List>(made->custom_private, kOtherFilter)));
  if (areas->rows * (kBytesToIndex + areas->pathtarget->width) >
      static_cast<double>(search_mem())) {
    for (const Path* side : {stream, areas}) {  // both are written once and read once
      run += side->rows *
             (2 * seq_page_cost * (side->pathtarget->width + 24) / BLCKSZ + cpu_tuple_cost);
    }
    run += areas->rows * cpu_operator_cost * kOperatorsToIndex.at(static_cast<size_t>(search.kind));
  }
  path.total_cost = path.startup_cost + run;
#if PG_VERSION_NUM >= 180000
  path.disabled_nodes = stream->disabled_nodes + areas->disabled_nodes;
#endif
}

Path* make_path(const Join& join, const Search& search, RestrictInfo* clause, Path* stream,
                Path* areas) {
  static const CustomPathMethods kMethods{"Grid Join", make_plan, for_partition};
  const bool swapped = join.shape.streams_shapes;
  List* others = swapped ? join.conditions : list_delete_ptr(list_copy(join.conditions), clause);
  List* expressions =
      list_make5(list_make1(clause->clause), list_make1(swapped ? search.area : search.cell),
                 swapped ? list_make2(search.cell, search.meters) : search.operands(),
                 bare_clauses(join.root, others), bare_clauses(join.root, join.gate));
  CustomPath* made = make_custom_path(join.rel, &kMethods);
  made->custom_paths = list_make2(stream, areas);
  made->custom_private = list_make4(expressions, bare_clauses(join.root, join.filters),
                                    list_copy(join.rel->reltarget->exprs),
                                    list_make2(search.to_list(), join.shape.to_list()));
  made->path.param_info = join.parameters;
  made->path.parallel_safe &= stream->parallel_safe && areas->parallel_safe;
  made->path.parallel_workers = stream->parallel_workers;
  set_costs(join, search, pair_share(join, clause), made);
  if (!ScanTuple::has_row_identity(join.rel->reltarget->exprs)) return &made->path;
  // The plan above must find the variables that this node may not have. An Append of one child has
  // them until they have been found, and is then removed.
  return &create_append_path(join.root, join.rel, list_make1(made), NIL, NIL,
                             PATH_REQ_OUTER(&made->path), 0, false, -1)
              ->path;
}

void add_paths(const Join& join, const Search& search, RestrictInfo* clause) {
  add_path(join.rel, make_path(join, search, clause, join.stream->cheapest_total_path,
                               join.areas->cheapest_total_path));

  // Each worker indexes all the areas, so none can know that an area has no match.
  if (!join.rel->consider_parallel || join.parameters != nullptr ||
      join.stream->partial_pathlist == NIL || join.shape.areas != Alone::kNone) {
    return;
  }
  for (Path* whole : each<Path>(join.areas->pathlist)) {
    if (!whole->parallel_safe || whole->param_info != nullptr) continue;
    add_partial_path(join.rel, make_path(join, search, clause,
                                         nth<Path>(join.stream->partial_pathlist, 0), whole));
    break;
  }
}

void try_search(Join join, const Search& search, RestrictInfo* clause) {
  const auto is_from = [&join](const RelOptInfo* side, Node* expression) {
    return bms_is_subset(pull_varnos(join.root, expression), side->relids);
  };
  if (search.is_array || search.kind == AreaKind::kQuery) return;
  if (is_from(join.stream, search.cell) && is_from(join.areas, as_node(search.operands()))) {
    add_paths(join, search, clause);
  } else if (search.kind == AreaKind::kNearShape && is_from(join.stream, search.area) &&
             is_from(join.areas, search.cell) && is_from(join.areas, search.meters) &&
             !is_from(join.stream, search.meters)) {
    join.shape.streams_shapes = true;
    add_paths(join, search, clause);
  }
}

void try_sides(const Join& join) {
  for (RestrictInfo* clause : each<RestrictInfo>(join.conditions)) {
    const std::optional<Search> search = decode_search(as_node(clause->clause));
    if (!search || contain_volatile_functions(as_node(clause->clause)) ||
        !ScanTuple::can_hold(join.root, join.rel, join.stream, join.areas)) {
      continue;
    }
    try_search(join, *search, clause);
    if (const std::optional<Search> other = search->reversed()) try_search(join, *other, clause);
  }
}

bool has_search(const List* clauses) {
  for (const RestrictInfo* clause : each<RestrictInfo>(clauses)) {
    if (decode_search(as_node(clause->clause))) return true;
  }
  return false;
}

}  // namespace

// The server asks for both orders of the sides, except for semijoins and antijoins.
void add_join_paths(PlannerInfo* root, RelOptInfo* rel, RelOptInfo* outer, RelOptInfo* inner,
                    JoinType type, JoinPathExtraData* extra) {
  if (!has_search(extra->restrictlist)) return;
  // A full join has no other plan.
  if (type != JOIN_FULL && !(ScanTuple::can_explain(outer) && ScanTuple::can_explain(inner)))
    return;
  // It takes parameters only where LATERAL leaves no choice, and never from one of its own sides.
  Path* first = outer->cheapest_total_path;
  Path* second = inner->cheapest_total_path;
  Relids needed = bms_union(PATH_REQ_OUTER(first), PATH_REQ_OUTER(second));
  if (!bms_equal(needed, rel->lateral_relids)) return;
  List* clauses = extra->restrictlist;
  Join join{root,    rel, outer, inner, {true, Alone::kNone, Alone::kNone, false},
            nullptr, NIL, NIL,   NIL};
  join.parameters =
      get_joinrel_parampathinfo(root, rel, first, second, extra->sjinfo, needed, &clauses);
  for (RestrictInfo* clause : each<RestrictInfo>(clauses)) {
    const bool is_filter = IS_OUTER_JOIN(type) && RINFO_IS_PUSHED_DOWN(clause, rel->relids);
    List*& list = clause->pseudoconstant ? join.gate : is_filter ? join.filters : join.conditions;
    list = lappend(list, clause);
  }
  if (type == JOIN_SEMI || type == JOIN_ANTI) {
    join.shape = {false, type == JOIN_SEMI ? Alone::kMatched : Alone::kUnmatched, Alone::kNone,
                  false};
    try_sides(join);
    std::swap(join.stream, join.areas);
    std::swap(join.shape.stream, join.shape.areas);
    try_sides(join);
  } else if (type == JOIN_INNER || type == JOIN_LEFT || type == JOIN_RIGHT || type == JOIN_FULL) {
    if (type == JOIN_LEFT || type == JOIN_FULL) join.shape.stream = Alone::kUnmatched;
    if (type == JOIN_RIGHT || type == JOIN_FULL) join.shape.areas = Alone::kUnmatched;
    try_sides(join);
  }
}

}  // namespace grid::pg
