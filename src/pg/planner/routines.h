// Which of the extension's functions and types an expression uses.
#pragma once

#include "core/search/area_index.h"
#include "pg/planner/nodes.h"

namespace grid::pg {

// A grid by its place in GRID_FOR_EACH, for code that is not a template.
enum class Grid : int {
#define GRID_ENUMERATOR(G, name, unused) k##G,
  GRID_FOR_EACH(GRID_ENUMERATOR, )
};

template <class G>
constexpr Grid kGridOf{};
#define GRID_NUMBER(G, name, unused) \
  template <>                        \
  inline constexpr Grid kGridOf<G> = Grid::k##G;
GRID_FOR_EACH(GRID_NUMBER, )

// Calls f with a value of the grid's own type.
template <class F>
auto with_grid(Grid grid, F f) {
  switch (grid) {
#define GRID_CASE(G, name, unused) \
  case Grid::k##G:                 \
    return f(G{});
    GRID_FOR_EACH(GRID_CASE, )
  }
  __builtin_unreachable();
}

// Nothing unless it is a cell type, or a domain over one.
std::optional<Grid> grid_of(Oid type);
std::optional<Grid> grid_of_region(Oid type);

// What cells are tested against.
enum class AreaKind : int { kCell, kRegion, kShape, kNearShape, kNearCell, kQuery };

struct Routine {
  enum Role {
    kOther,
    kSearch,      // a cell against an area
    kRegionTest,  // two regions against each other
    kDistance,
    kEncoder,
    kParent,
    kEnd,       // grid_first or _grid_lower, and grid_last or _grid_upper
    kHullEnd,   // _grid_hull_first or _grid_hull_last
    kRangeEnd,  // _T_range_end
    kRanges,
    kQueryOf,
  };

  Role role = kOther;
  // Of a search, and the last two of a distance.
  Predicate predicate = Predicate::kOverlaps;
  AreaKind kind = AreaKind::kCell;
  int cell_argument = 0;
};

// Functions are known by their C symbols, so that no user's function can pass for one of them.
Routine routine_of(Oid function);
// Of a function call or an operator.
Routine routine_called(Node* expression);
Oid function_called(Node* expression);

inline bool calls(Node* expression, Routine::Role role) {
  return routine_called(expression).role == role;
}

// The level that every value of a cell expression has: from a type modifier, or from the constant
// given to grid_parent or to the encoder, which may be out of range.
std::optional<int> fixed_level(Node* cell);

// A call of one of the extension's functions, found in the schema of another of them. %s in the
// name stands for the grid's. Null if the database has not been updated to a version that has it.
Expr* make_call(Oid sibling, Grid grid, const char* name, std::initializer_list<Oid> types,
                List* arguments);

}  // namespace grid::pg
