// A shortest path between two cells of one level.
//
//     Path<Qtm> path(a, b, false);
//     while (const auto cell = path.next()) use(*cell);  // a first, b last
#pragma once

#include <utility>

#include "core/earth/sphere.h"
#include "core/path/steps.h"

namespace grid {

// Of the neighbours of `cell` that are a step nearer to `goal`, the one of least cost(neighbor).
// Costs that differ only by rounding tie, and then the first wins.
template <class G, class Cost>
Id step_towards(Id cell, Id goal, bool corners, Cost cost) {
  const int64_t left = steps<G>(cell, goal, corners) - 1;
  if (left == 0) return goal;
  Id best = 0;
  double least = HUGE_VAL;
  for (const Id neighbor : G::neighbors(cell, corners)) {
    if (steps<G>(neighbor, goal, corners) != left) continue;
    if (const double own = cost(neighbor); own < least - 1e-14) {
      best = neighbor;
      least = own;
    }
  }
  return best;
}

// Each step goes to the cell whose centre is nearest to the great circle through those of the ends.
template <class G>
class Path {
 public:
  Path(Id from, Id to, bool corners)
      : next_(from), goal_(to), corners_(corners), start_(unit_vector(G::center(from))) {
    check_same_level<G>(from, to);
    const Vector end = unit_vector(G::center(to));
    normal_ = cross(start_, end - start_);
    // Between opposite points every way is straight. No centre is on a pole.
    if (norm(normal_) < 1e-12 && dot(start_, end) < 0) normal_ = cross(start_, {0, 0, 1});
    if (from != to) normal_ = 1 / norm(normal_) * normal_;
  }

  std::optional<Id> next() {
    const std::optional<Id> cell = std::exchange(next_, std::nullopt);
    if (cell && *cell != goal_) {
      next_ = step_towards<G>(*cell, goal_, corners_, [this](Id neighbor) {
        return std::abs(dot(normal_, unit_vector(G::center(neighbor)) - start_));
      });
    }
    return cell;
  }

 private:
  std::optional<Id> next_;
  Id goal_;
  bool corners_;
  Vector start_;
  Vector normal_{};
};

}  // namespace grid
