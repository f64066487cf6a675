// A region's area, perimeter, centroid and enclosing box.
#pragma once

#include "core/earth/sphere.h"
#include "core/region/border.h"

namespace grid {

template <class G>
double area(const Region& region) {
  long double sum = 0;
  for (const Id cell : region.cells()) {
    poll_cancel();
    sum += G::area(cell);
  }
  return static_cast<double>(sum);
}

template <class G>
double perimeter(const Region& region) {
  long double sum = 0;
  walk_border<G>(
      region, Cuts::kNone, [&sum](uint32_t, const Side& side) { sum += side.length(); },
      [](uint32_t, uint32_t) {});
  return static_cast<double>(sum);
}

// The integral of the vertical over a cell. A cell up to a third of a degree tall stands at its
// centre.
template <class G>
Vector moment(Id cell) {
  poll_cancel();
  const Box box = G::bounds(cell);
  if (box.north - box.south < 0.36) return G::area(cell) * unit_vector(G::center(cell));
  Vector sum{};
  CellRun children = descendants<G>(cell, level_of<G>(cell) + 1);
  while (const auto child = children.next()) sum = sum + moment<G>(*child);
  return sum;
}

// The place whose vertical is the mean of the region's. Nothing if that mean vanishes.
template <class G>
std::optional<LonLat> centroid(const Region& region) {
  Vector sum{};
  for (const Id cell : region.cells()) sum = sum + moment<G>(cell);
  if (norm(sum) <= 1e-12 * area<G>(region)) return std::nullopt;
  return direction_of(sum);
}

// The narrowest box round a region that is not empty. If it crosses 180, east is less than west.
template <class G>
Box envelope(const Region& region) {
  Box box = G::bounds(region.cells()[0]);
  std::vector<std::pair<double, double>> columns{{box.west, box.east}};
  for (const Id cell : region.cells()) {
    poll_cancel();
    const Box own = G::bounds(cell);
    box = {std::min(box.west, own.west), std::min(box.south, own.south),
           std::max(box.east, own.east), std::max(box.north, own.north)};
    auto& [west, east] = columns.back();
    if (own.west <= east && own.east >= west) {
      columns.back() = {std::min(west, own.west), std::max(east, own.east)};
    } else {
      columns.emplace_back(own.west, own.east);
    }
  }
  cancellable_sort(columns.begin(), columns.end());
  double widest_gap = 360 - (box.east - box.west);
  double reached = box.west;
  for (const auto& [west, east] : columns) {
    if (west - reached > widest_gap) {
      widest_gap = west - reached;
      box.west = west;
      box.east = reached;
    }
    reached = std::max(reached, east);
  }
  return box;
}

}  // namespace grid
