// Small numbers for cells: their places in id order, and their rows and columns.
#pragma once

#include "core/base/error.h"
#include "core/cell/grids.h"

namespace grid {

// For a number that is not from 0 to count - 1. `what` names it, and `where` its range.
[[noreturn]] void refuse_number(std::string_view what, int64_t number, uint64_t count,
                                const std::string& where);

// The path of the first cell of a level under `within`, or on the globe, and how many there are.
template <class G>
std::pair<uint64_t, uint64_t> paths_at(int level, std::optional<Id> within) {
  if (!within || *within == G::kGlobe) return {0, cell_count<G>(level)};
  const int depth = level - level_of<G>(*within);
  if (depth < 0) {
    throw Error(
        Fault::kBadArgument,
        "cell " + address<G>(*within) + " has no cells of level " + std::to_string(level),
        "Give its own level, " + std::to_string(level_of<G>(*within)) + ", or a finer one.");
  }
  return {path_of(*within) << 2 * depth, marker_at(depth)};
}

template <class G>
int64_t ordinal(Id cell, std::optional<Id> within) {
  if (within && !contains(*within, cell)) {
    throw Error(Fault::kBadArgument,
                "cell " + address<G>(cell) + " is not within " + address<G>(*within),
                "Give the cell itself or one of its ancestors.");
  }
  return path_of(cell) - paths_at<G>(level_of<G>(cell), within).first;
}

template <class G>
Id from_ordinal(int64_t n, int level, std::optional<Id> within) {
  const auto [first, count] = paths_at<G>(level, within);
  if (static_cast<uint64_t>(n) >= count) {
    refuse_number("ordinal", n, count,
                  "level " + std::to_string(level) + (within ? " in " + address<G>(*within) : ""));
  }
  return id_of(first + n, G::kFinest - level);
}

struct RowColumn {
  int64_t face;
  int64_t row;
  int64_t column;
};

template <class G>
RowColumn row_column(Id cell);
template <>
RowColumn row_column<Qtm>(Id cell);
template <>
RowColumn row_column<Authalic>(Id cell);

template <class G>
Id from_row_column(RowColumn place, int level);
template <>
Id from_row_column<Qtm>(RowColumn place, int level);
template <>
Id from_row_column<Authalic>(RowColumn place, int level);

}  // namespace grid
