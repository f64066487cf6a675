// A cell's edges and corners, named so that the cells which share one agree.
#pragma once

#include <vector>

#include "core/cell/grids.h"

namespace grid {

// The names that G::direction reads.
template <class G>
std::string_view side_name(int direction);
template <>
std::string_view side_name<Qtm>(int direction);
template <>
std::string_view side_name<Authalic>(int direction);

// Of a corner of any cell. Users store these, so they are permanent.
template <class G>
int64_t vertex_id(LonLat corner);
template <>
int64_t vertex_id<Qtm>(LonLat corner);
template <>
int64_t vertex_id<Authalic>(LonLat corner);

// The sides that have a cell beyond them, counter-clockwise. Each corner is the start of one.
template <class G>
std::vector<Sides::Entry> edges_of(Id cell) {
  std::vector<Sides::Entry> edges;
  for (const Sides::Entry& side : G::sides(cell)) {
    if (side.across && G::neighbor(cell, *side.across)) edges.push_back(side);
  }
  return edges;
}

}  // namespace grid
