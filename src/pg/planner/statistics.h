// What ANALYZE has learnt about a column of cells.
#pragma once

#include "core/index/distribution.h"
#include "pg/planner/nodes.h"

namespace grid::pg {

struct Statistics {
  const Id* quantiles;  // null if there are none
  size_t count;
  double distinct;
  double not_null;
  double rows;  // of the relation that the expression belongs to; 0 if it has no one relation
  // By depth: the distinct ancestors there, or if negative their share of the rows.
  const float* ancestors;
  int depths;

  std::optional<double> distinct_at(int depth) const {
    if (depth >= depths) return std::nullopt;
    return std::max(1.0,
                    ancestors[depth] < 0 ? -ancestors[depth] * rows : double{ancestors[depth]});
  }

  template <class G>
  Distribution<G> distribution() const {
    return quantiles == nullptr ? Distribution<G>() : Distribution<G>(quantiles, count, distinct);
  }
};

// Of any expression, though only cells have quantiles.
Statistics statistics_of(PlannerInfo* root, Node* expression);

}  // namespace grid::pg
