#include "pg/planner/search.h"

#include "pg/postgis/shapes.h"

extern "C" {
#include "optimizer/clauses.h"
#include "utils/fmgroids.h"
}

namespace grid::pg {
namespace {

Search decode(Oid function, const Routine& routine, const List* arguments) {
  const int cell = routine.cell_argument;
  const Oid cell_type = declared_type(function, cell);
  return {{*grid_of(cell_type), routine.predicate, routine.kind, declared_type(function, 1 - cell),
           false},
          function,
          cell_type,
          nth(arguments, cell),
          nth(arguments, 1 - cell),
          list_length(arguments) == 3 ? nth(arguments, 2) : nullptr};
}

}  // namespace

List* AreaType::to_list() const {
  return list_make5_int(static_cast<int>(grid), static_cast<int>(predicate), static_cast<int>(kind),
                        static_cast<int>(type), is_array);
}

AreaType AreaType::from_list(const List* list) {
  return {static_cast<Grid>(list_nth_int(list, 0)), static_cast<Predicate>(list_nth_int(list, 1)),
          static_cast<AreaKind>(list_nth_int(list, 2)), static_cast<Oid>(list_nth_int(list, 3)),
          list_nth_int(list, 4) != 0};
}

AreaType area_type_of(Oid type, Grid grid, Predicate predicate, bool has_distance) {
  const Oid element = get_base_element_type(type);
  AreaType found{grid, predicate, AreaKind::kRegion,
                 getBaseType(OidIsValid(element) ? element : type), OidIsValid(element)};
  if (grid_of(found.type) == grid) {
    found.kind = has_distance ? AreaKind::kNearCell : AreaKind::kCell;
  } else if (is_shape(found.type) && get_typlen(found.type) == -1) {
    found.kind = has_distance ? AreaKind::kNearShape : AreaKind::kShape;
  } else if (grid_of_region(found.type) != grid) {
    ereport(ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
            errmsg("type %s is not an area", type_name(found.type)),
            errhint("Only the planner should call this function."));
  }
  return found;
}

std::optional<Search> Search::reversed() const {
  if (is_array || (kind != AreaKind::kCell && kind != AreaKind::kNearCell)) return std::nullopt;
  Search other = *this;
  std::swap(other.cell, other.area);
  if (predicate == Predicate::kWithin) other.predicate = Predicate::kContains;
  if (predicate == Predicate::kContains) other.predicate = Predicate::kWithin;
  return other;
}

std::optional<Search> Search::about(Node* key) const {
  key = without_relabeling(key);
  if (equal(without_relabeling(cell), key)) return *this;
  return equal(without_relabeling(area), key) ? reversed() : std::nullopt;
}

std::optional<Search> decode_search(Oid function, const List* arguments) {
  const Routine routine = routine_of(function);
  if (routine.role != Routine::kSearch) return std::nullopt;
  Search search = decode(function, routine, arguments);
  if (const Routine maker = routine_called(search.area); maker.role == Routine::kQueryOf) {
    const List* parts = arguments_of(search.area);
    search.kind = maker.kind;
    search.type = declared_type(function_called(search.area), 0);
    search.area = nth(parts, 0);
    search.meters = search.has_distance() ? nth(parts, 1) : nullptr;
  }
  return search;
}

std::optional<Search> decode_search(Node* clause) {
  if (!IsA(clause, ScalarArrayOpExpr)) {
    return decode_search(function_called(clause), arguments_of(clause));
  }
  const auto* any = castNode(ScalarArrayOpExpr, clause);
  std::optional<Search> search = decode_search(get_opcode(any->opno), any->args);
  if (!any->useOr || !search || search->cell != nth(any->args, 0)) return std::nullopt;
  search->is_array = true;
  return search;
}

std::optional<Search> decode_distance(Node* expression) {
  const Routine routine = routine_called(expression);
  if (routine.role != Routine::kDistance) return std::nullopt;
  return decode(function_called(expression), routine, arguments_of(expression));
}

std::optional<Search> decode_limit(Node* clause) {
  const Oid function = function_called(clause);
  const bool is_less = function == F_FLOAT8LT || function == F_FLOAT8LE;
  if (!is_less && function != F_FLOAT8GT && function != F_FLOAT8GE) {
    const std::optional<Search> search = decode_search(clause);
    return search && search->has_distance() ? search : std::nullopt;
  }
  std::optional<Search> distance = decode_distance(nth(arguments_of(clause), is_less ? 0 : 1));
  if (distance) distance->meters = nth(arguments_of(clause), is_less ? 1 : 0);
  return distance;
}

bool has_search(const List* clauses) {
  for (const RestrictInfo* clause : each<RestrictInfo>(clauses)) {
    if (decode_search(as_node(clause->clause))) return true;
  }
  return false;
}

static bool can_scan_compute(Node* operands) {
  return !contain_volatile_functions(operands) && !expression_returns_set(operands) &&
         !contain_window_function(operands) && !contain_agg_clause(operands);
}

bool is_fixed_for(PlannerInfo* root, const RelOptInfo* rel, Node* operands) {
  return !bms_overlap(pull_varnos(root, operands), rel->relids) && can_scan_compute(operands);
}

std::optional<Search> among_areas_of(PlannerInfo* root, const RelOptInfo* rel,
                                     std::optional<Search> search) {
  if (search && !is_fixed_for(root, rel, search->cell)) search = search->reversed();
  const bool fits = search && !search->is_array && search->kind != AreaKind::kQuery &&
                    is_fixed_for(root, rel, search->cell) &&
                    bms_equal(pull_varnos(root, search->area), rel->relids) &&
                    can_scan_compute(as_node(search->operands()));
  return fits ? search : std::nullopt;
}

}  // namespace grid::pg
