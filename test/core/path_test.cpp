// Steps and paths against breadth-first search, vertices against Euler's formula, and numbers.
#include <map>
#include <set>

#include "core/cell/corners.h"
#include "core/cell/numbers.h"
#include "core/path/path.h"
#include "support.h"

namespace grid::test {
namespace {

SUITE_PER_GRID(Paths);
SUITE_PER_GRID(Corners);
SUITE_PER_GRID(Numbers);

// For each cell of the level, by its path.
template <class G>
std::vector<int> steps_by_search(Id start, bool corners) {
  std::vector<int> found(cell_count<G>(level_of<G>(start)), -1);
  std::vector<Id> queue = {start};
  found[path_of(start)] = 0;
  for (size_t i = 0; i < queue.size(); ++i) {
    for (const Id neighbor : G::neighbors(queue[i], corners)) {
      if (found[path_of(neighbor)] >= 0) continue;
      found[path_of(neighbor)] = found[path_of(queue[i])] + 1;
      queue.push_back(neighbor);
    }
  }
  return found;
}

template <class G>
bool is_shortest_path(Id a, Id b, bool corners) {
  const std::vector<Id> path = drain(Path<G>(a, b, corners));
  for (size_t i = 1; i < path.size(); ++i) {
    if (!G::neighbors(path[i - 1], corners).has(path[i])) return false;
  }
  return path.front() == a && path.back() == b &&
         static_cast<int64_t>(path.size()) == steps<G>(a, b, corners) + 1;
}

TEST_PER_GRID(Paths, StepsAreThoseOfASearchForEveryPair) {
  for (int level = 0; level <= G::kOctantLevel + 4; ++level) {
    const std::vector<Id> cells = drain(all_cells<G>(level));
    for (const bool corners : {false, true}) {
      for (const Id a : cells) {
        const std::vector<int> found = steps_by_search<G>(a, corners);
        for (const Id b : cells) {
          ASSERT_EQ(steps<G>(a, b, corners), found[path_of(b)])
              << address<G>(a) << " " << address<G>(b);
          if (level > G::kOctantLevel + 2) continue;
          ASSERT_TRUE(is_shortest_path<G>(a, b, corners)) << address<G>(a) << " " << address<G>(b);
        }
      }
    }
  }
}

// A function that is 0 only at the goal, and 1 more than at its least neighbour, is the distance.
PROPERTY_PER_GRID(Paths, StepsFallByOneAtEveryLevel) {
  const Id a = any_cell<G>(1);
  const Id b = cell_at<G>(any_position(), level_of<G>(a));
  RC_PRE(a != b);
  for (const bool corners : {false, true}) {
    int64_t least = INT64_MAX;
    for (const Id next : G::neighbors(a, corners))
      least = std::min(least, steps<G>(next, b, corners));
    RC_ASSERT(steps<G>(a, b, corners) == least + 1);
    RC_ASSERT(steps<G>(a, b, corners) == steps<G>(b, a, corners));
  }
}

PROPERTY_PER_GRID(Paths, KeepNearTheStraightWay) {
  const int level = any_integer(14, G::kFinest);
  const double size = std::ldexp(90, G::kOctantLevel - level);
  const LonLat from{any_real(5, 85), any_real(5, 50)};
  const LonLat to{from.lon + size * any_real(-60, 60), from.lat + size * any_real(-60, 60)};
  const Vector start = unit_vector(from);
  const Vector normal = cross(start, unit_vector(to) - start);
  for (const bool corners : {false, true}) {
    const Id a = cell_at<G>(from, level);
    const Id b = cell_at<G>(to, level);
    RC_ASSERT(is_shortest_path<G>(a, b, corners));
    for (const Id cell : drain(Path<G>(a, b, corners))) {
      const double off = std::abs(dot(normal, unit_vector(G::center(cell)) - start));
      RC_ASSERT(off <= 2 * size * kDegree * norm(normal));
    }
  }
}

TEST_PER_GRID(Corners, KeepEulersFormula) {
  std::map<int64_t, Vector> places;  // over all levels
  for (int level = G::kGlobe == 0 ? 0 : 1; level <= G::kOctantLevel + 5; ++level) {
    std::set<int64_t> vertices;
    size_t half_edges = 0;
    for (const Id cell : drain(all_cells<G>(level))) {
      for (const Sides::Entry& edge : edges_of<G>(cell)) {
        ++half_edges;
        const int64_t id = vertex_id<G>(edge.from);
        vertices.insert(id);
        const Vector first = places.emplace(id, unit_vector(edge.from)).first->second;
        ASSERT_LT(norm(first - unit_vector(edge.from)), 1e-14);
        ASSERT_EQ(G::direction(side_name<G>(*edge.across)), *edge.across);
      }
    }
    EXPECT_EQ(vertices.size() + cell_count<G>(level) - half_edges / 2, 2U) << level;
    EXPECT_EQ(vertices.size(), places.size()) << level;
  }
}

PROPERTY_PER_GRID(Corners, AreSharedWithNeighborsAndChildren) {
  const auto ids_of = [](Id cell) {
    std::set<int64_t> ids;
    for (const Side& edge : edges_of<G>(cell)) ids.insert(vertex_id<G>(edge.from));
    RC_ASSERT(ids.size() == edges_of<G>(cell).size() && *ids.begin() >= 0);
    return ids;
  };
  const Id cell = any_cell<G>(G::kOctantLevel + 1);
  for (const Sides::Entry& edge : edges_of<G>(cell)) {
    const std::set<int64_t> beyond = ids_of(*G::neighbor(cell, *edge.across));
    RC_ASSERT(beyond.count(vertex_id<G>(edge.from)) + beyond.count(vertex_id<G>(edge.to)) == 2U);
  }
  std::set<int64_t> lacking = ids_of(parent_of(cell));
  for (int digit = 0; digit < 4; ++digit) {
    for (const int64_t id : ids_of(child_of(parent_of(cell), digit))) lacking.erase(id);
  }
  RC_ASSERT(lacking.empty());
}

TEST_PER_GRID(Numbers, CountTheCellsInOrder) {
  for (int level = 0; level <= 5; ++level) {
    int64_t n = 0;
    for (const Id cell : drain(all_cells<G>(level))) ASSERT_EQ(ordinal<G>(cell, {}), n++);
    EXPECT_EQ(fault_of([&] { from_ordinal<G>(n, level, {}); }), Fault::kOutOfRange);
    EXPECT_EQ(fault_of([&] { from_ordinal<G>(-1, level, {}); }), Fault::kOutOfRange);
  }
}

PROPERTY_PER_GRID(Numbers, LeadBackToTheCell) {
  const Id cell = any_cell<G>();
  const int level = level_of<G>(cell);
  const Id within = parent_at<G>(cell, any_integer(0, level));
  RC_ASSERT(from_ordinal<G>(ordinal<G>(cell, {}), level, {}) == cell);
  RC_ASSERT(from_ordinal<G>(ordinal<G>(cell, within), level, within) == cell);
  RC_ASSERT(from_ordinal<G>(0, level, within) == *descendants<G>(within, level).next());
  RowColumn place = row_column<G>(cell);
  RC_ASSERT(from_row_column<G>(place, level) == cell);
  if (place.column-- == 0) return;
  const Id west = from_row_column<G>(place, level);
  RC_ASSERT(G::neighbors(cell, false).has(west) && G::center(west).lon < G::center(cell).lon);
}

}  // namespace
}  // namespace grid::test
