// What the core's tests share: generators for properties, and small conveniences.
#pragma once

#include <gtest/gtest.h>
#include <rapidcheck.h>
#include <rapidcheck/gtest.h>

#include <functional>
#include <optional>
#include <vector>

#include "core/base/cancel.h"
#include "core/base/error.h"
#include "core/cell/grids.h"

// A suite whose tests run on each grid.
#define SUITE_PER_GRID(name)              \
  template <class G>                      \
  class name : public ::testing::Test {}; \
  TYPED_TEST_SUITE(name, ::grid::test::Grids)

// TEST_PER_GRID(Suite, Name) { ... } is a test of such a suite, whose body has the grid as G.
// PROPERTY_PER_GRID is the same for a RapidCheck property.
#define TEST_PER_GRID(suite, name) RUN_PER_GRID(suite, name, std::invoke)
#define PROPERTY_PER_GRID(suite, name) RUN_PER_GRID(suite, name, ::rc::detail::checkGTest)
#define RUN_PER_GRID(suite, name, run)                      \
  template <class G>                                        \
  static void suite##name();                                \
  TYPED_TEST(suite, name) { run(&suite##name<TypeParam>); } \
  template <class G>                                        \
  static void suite##name()

namespace grid::test {

using Grids = ::testing::Types<Qtm, Authalic>;

// The generators below are for the body of a property. Both bounds are included.
inline int64_t any_integer(int64_t low, int64_t high) {
  return *rc::gen::resize(rc::kNominalSize, rc::gen::inRange(low, high + 1));
}

inline double any_real(double low, double high) {
  return low + (high - low) * 0x1p-53 * static_cast<double>(any_integer(0, int64_t{1} << 53));
}

// Normalized. Whole degrees, octant borders and the poles come up often.
inline LonLat any_position() {
  const auto coordinate = [](int limit) -> double {
    const int64_t kind = any_integer(0, 7);
    if (kind == 0) return 90 * any_integer(-limit / 90, limit / 90);
    return kind == 1 ? any_integer(-limit, limit) : any_real(-limit, limit);
  };
  return normalized({coordinate(180), coordinate(90)});
}

template <class G>
Id any_cell(int coarsest = 0, int finest = G::kFinest) {
  const auto level = static_cast<int>(any_integer(coarsest, finest));
  return cell_at<G>(any_position(), level);
}

// All the items of a stream.
template <class Stream>
auto drain(Stream stream) {
  std::vector<typename decltype(stream.next())::value_type> items;
  while (auto item = stream.next()) items.push_back(std::move(*item));
  return items;
}

// Every cell from one level to another, level by level.
template <class G>
std::vector<Id> cells_of_levels(int coarsest, int finest) {
  std::vector<Id> cells;
  for (int level = coarsest; level <= finest; ++level) {
    for (const Id cell : drain(all_cells<G>(level))) cells.push_back(cell);
  }
  return cells;
}

template <class Cells>
std::vector<Id> sorted(const Cells& cells) {
  std::vector<Id> result(cells.begin(), cells.end());
  std::sort(result.begin(), result.end());
  return result;
}

// The kind of Error that `body` throws, if any.
template <class F>
std::optional<Fault> fault_of(F body) {
  try {
    body();
  } catch (const Error& error) {
    return error.fault();
  }
  return std::nullopt;
}

// Whether `body` stops for a pending cancellation.
template <class F>
bool polls(F body) {
  static const volatile std::sig_atomic_t pending = 1;
  const CancelSource before = std::exchange(
      cancel_source, {&pending, [] { throw Error(Fault::kCorrupted, "cancelled", ""); }});
  const bool stopped = fault_of(body) == Fault::kCorrupted;
  cancel_source = before;
  return stopped;
}

}  // namespace grid::test
