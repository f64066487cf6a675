// The conditions beside a search that narrow down its areas: equal keys, and a window on an ordered
// column. They stay among the filters, so they only have to let through all that match.
#pragma once

#include "pg/planner/nodes.h"

namespace grid::pg {

// What an expression reads: only an area's row, nothing of it, or something of both sides.
enum class Side { kAreas, kProbes, kNeither };

struct OtherKeys {
  // Operators, each with the area's expression on its left. First any equalities, then at most one
  // `<` or `<=`, then at most one `>` or `>=`.
  List* tests = NIL;
  double share = 1;  // of the areas that they leave for one probe
  bool has_both_bounds = false;

  template <class SideOf>
  static OtherKeys among(PlannerInfo* root, const List* clauses, bool with_window, SideOf side_of) {
    List* usable = NIL;
    List* turned = NIL;
    for (RestrictInfo* clause : each<RestrictInfo>(clauses)) {
      const List* sides = is_opclause(clause->clause) ? arguments_of(as_node(clause->clause)) : NIL;
      if (list_length(sides) != 2) continue;
      const Side left = side_of(nth(sides, 0));
      const Side right = side_of(nth(sides, 1));
      if (left == right || left == Side::kNeither || right == Side::kNeither) continue;
      usable = lappend(usable, clause);
      if (right == Side::kAreas) turned = lappend(turned, clause);
    }
    return choose(root, usable, turned, with_window);
  }

 private:
  static OtherKeys choose(PlannerInfo* root, const List* clauses, const List* turned,
                          bool with_window);
};

// How such a test compares, in the default order of its left side's type.
struct Ordering {
  int strategy;  // InvalidStrategy if it does not
  Oid less;      // between two values of the left side
  Oid compare;   // the function for one of each side

  static Ordering of(const OpExpr* test);
};

bool is_hashable(const OpExpr* test);

}  // namespace grid::pg
