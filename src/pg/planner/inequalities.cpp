// Estimates for <, <=, > and >= on cells.
//
// The server cannot interpolate in a histogram of a type that it does not know, and in a join it
// takes any two bounds for a ninth of the table, which spoils plans. It also pairs a lower bound
// with an upper one only if both have its own estimators. So these find the other bound themselves,
// and each answers with the root of the share of the whole range.
#include "pg/planner/estimator.h"

extern "C" {
#include "access/stratnum.h"
#include "optimizer/pathnode.h"
#include "parser/parsetree.h"
#include "utils/selfuncs.h"
#include "utils/typcache.h"
}

namespace grid::pg {
namespace {

// `column op value`, with the column on the left.
struct Bound {
  Node* column;
  Node* value;
  bool lower;
  bool strict;
};

std::optional<Bound> bound_of(Oid op, const List* operands, int column) {
  Oid left = InvalidOid;
  Oid right = InvalidOid;
  op_input_types(op, &left, &right);
  const int strategy =
      get_op_opfamily_strategy(op, lookup_type_cache(left, TYPECACHE_BTREE_OPFAMILY)->btree_opf);
  if (strategy == InvalidStrategy || strategy == BTEqualStrategyNumber) return std::nullopt;
  return Bound{nth(operands, column), nth(operands, 1 - column),
               (strategy > BTEqualStrategyNumber) == (column == 0),
               strategy == BTLessStrategyNumber || strategy == BTGreaterStrategyNumber};
}

// A bound of the other kind that is ANDed with this one, at any depth in the clauses.
std::optional<Bound> partner_in(const List* clauses, bool anded, const Bound& bound,
                                RegProcedure estimator) {
  const auto clause_at = [clauses](int i) {
    Node* clause = nth(clauses, i);
    return IsA(clause, RestrictInfo) ? as_node(castNode(RestrictInfo, clause)->clause) : clause;
  };
  const auto find = [&](bool lower, Node* value) -> std::optional<Bound> {
    for (int i = 0; i < list_length(clauses); ++i) {
      if (!IsA(clause_at(i), OpExpr)) continue;
      const OpExpr* clause = castNode(OpExpr, clause_at(i));
      for (int side = 0; side < 2 && list_length(clause->args) == 2; ++side) {
        if (value != nullptr && !equal(nth(clause->args, 1 - side), value)) continue;
        if (!equal(nth(clause->args, side), bound.column) || get_oprrest(clause->opno) != estimator)
          continue;
        const std::optional<Bound> found = bound_of(clause->opno, clause->args, side);
        if (found && found->lower == lower) return found;
      }
    }
    return std::nullopt;
  };
  if (anded && find(bound.lower, bound.value)) return find(!bound.lower, nullptr);
  for (int i = 0; i < list_length(clauses); ++i) {
    if (!IsA(clause_at(i), BoolExpr)) continue;
    const BoolExpr* group = castNode(BoolExpr, clause_at(i));
    if (const auto found = partner_in(group->args, group->boolop == AND_EXPR, bound, estimator))
      return found;
  }
  return std::nullopt;
}

std::optional<Bound> partner_of(PlannerInfo* root, const Bound& bound, RegProcedure estimator) {
  VariableStatData data;
  examine_variable(root, bound.column, 0, &data);
  ReleaseVariableStats(data);
  if (data.rel == nullptr) return std::nullopt;
  return partner_in(list_concat_copy(data.rel->baserestrictinfo, data.rel->joininfo), true, bound,
                    estimator);
}

// The region, if this is a column of grid_ranges(region).
Node* region_behind(PlannerInfo* root, Node* value) {
  if (!IsA(value, Var) || castNode(Var, value)->varlevelsup != 0) return nullptr;
  const RangeTblEntry* table = planner_rt_fetch(castNode(Var, value)->varno, root);
  if (table->rtekind != RTE_FUNCTION) return nullptr;
  Node* call = linitial_node(RangeTblFunction, table->functions)->funcexpr;
  return calls(call, Routine::kRanges) ? nth(arguments_of(call), 0) : nullptr;
}

// Narrows the range, if the bound's value is known.
bool apply(PlannerInfo* root, const Bound& bound, IdRange& range) {
  const Const* value = known_value(root, bound.value);
  if (value == nullptr) return false;
  const Id step = bound.strict ? 1 : 0;
  (bound.lower ? range.low : range.high) =
      bound.lower ? value->constvalue + step : value->constvalue - step;
  return true;
}

// The share of the range that this bound is one end of, if it has another.
template <class G>
std::optional<double> range_share(PlannerInfo* root, const Bound& bound, RegProcedure estimator) {
  constexpr Grid kGrid = kGridOf<G>;
  const List* arguments = arguments_of(bound.value);
  const Routine::Role role = routine_called(bound.value).role;
  // These come in pairs from index_conditions().
  if (role == Routine::kHullEnd) {
    const int level = std::min(fixed_level(bound.column).value_or(0), G::kFinest);
    if (const Const* cell = known_value(root, nth(arguments, 0))) {
      return share_between(root, kGrid, bound.column, overlap_hull<G>(cell->constvalue, level));
    }
    return share_within(root, kGrid, bound.column, nth(arguments, 0)) + 0.25 / cell_count<G>(level);
  }
  if (role == Routine::kEnd) return share_within(root, kGrid, bound.column, nth(arguments, 0));
  if (role == Routine::kRangeEnd) return kDefaultShare / 16;

  const std::optional<Bound> partner = partner_of(root, bound, estimator);
  if (!partner) return std::nullopt;
  IdRange range{};
  if (apply(root, bound, range) && apply(root, *partner, range)) {
    return share_between(root, kGrid, bound.column, range);
  }
  const Statistics ranges = statistics_of(root, bound.value);
  if (Node* region = region_behind(root, bound.value)) {
    return share_in_region(root, kGrid, bound.column, region) / std::max(1.0, ranges.rows);
  }
  return one_of(ranges, kDefaultShare);
}

template <class G>
Datum inequality_share(FunctionCallInfo fcinfo) {
  const Call call(fcinfo);
  auto* root = call.pointer<PlannerInfo>(0);
  const Oid op = PG_GETARG_OID(1);
  const auto* operands = call.pointer<List>(2);
  const auto* join = call.count() == 5 ? call.pointer<SpecialJoinInfo>(4) : nullptr;
  for (int column = 0; column < 2; ++column) {
    const std::optional<Bound> bound = bound_of(op, operands, column);
    if (!bound || !contain_var_clause(bound->column)) continue;
    if (const auto share = range_share<G>(root, *bound, get_oprrest(op))) {
      PG_RETURN_FLOAT8(std::sqrt(for_join(root, *share, join)));
    }
    IdRange range{1, G::kIdLimit};
    if (apply(root, *bound, range))
      PG_RETURN_FLOAT8(share_between(root, kGridOf<G>, bound->column, range));
  }
  PG_RETURN_FLOAT8(DEFAULT_INEQ_SEL);
}

}  // namespace

GRID_EXPORT_PLAIN_PER_GRID(inequality_share)

}  // namespace grid::pg
