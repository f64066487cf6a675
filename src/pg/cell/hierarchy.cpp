// Levels, ancestors, descendants and containment.
#include "core/cell/measure.h"
#include "pg/base/stream.h"

namespace grid::pg {

template <class G>
[[noreturn]] static void refuse_direction(Id cell, int level, const char* relation,
                                          const char* hint) {
  throw Error(Fault::kBadArgument,
              "cell " + address<G>(cell) + " of level " + std::to_string(level_of<G>(cell)) +
                  " has no " + relation + " at level " + std::to_string(level),
              hint);
}

GRID_FUNCTION_PER_GRID(level) { return Int32GetDatum(level_of<G>(call.cell(0))); }

GRID_FUNCTION_PER_GRID(parent) {
  const Id cell = call.cell(0);
  if (call.count() == 1) return level_of<G>(cell) == 0 ? call.null() : parent_of(cell);
  const int level = call.level<G>(1);
  if (level > level_of<G>(cell)) {
    refuse_direction<G>(cell, level, "parent", "Use grid_children for finer levels.");
  }
  return parent_at<G>(cell, level);
}

GRID_FUNCTION_PER_GRID(children) {
  return stream_cells(call, [call] {
    const Id cell = call.cell(0);
    const int level = call.count() == 1 ? level_of<G>(cell) + 1 : call.level<G>(1);
    if (level < level_of<G>(cell)) {
      refuse_direction<G>(cell, level, "children", "Use grid_parent for coarser levels.");
    }
    return level > G::kFinest ? CellRun() : descendants<G>(cell, level);
  });
}

GRID_FUNCTION_PER_GRID(ancestors) {
  std::vector<Id> cells;
  for (int level = 0; level <= level_of<G>(call.cell(0)); ++level) {
    cells.push_back(parent_at<G>(call.cell(0), level));
  }
  return cells_datum(cells, call.argument_type(0));
}

GRID_FUNCTION(grid_first) { return range_min(call.cell(0)); }
GRID_FUNCTION_PER_GRID(last) { return last_of<G>(call.cell(0)); }
GRID_FUNCTION_PER_GRID(upper) { return upper_of<G>(call.cell(0)); }

GRID_FUNCTION_PER_GRID(hull_first) { return overlap_hull<G>(call.cell(0), call.level<G>(1)).low; }
GRID_FUNCTION_PER_GRID(hull_last) { return overlap_hull<G>(call.cell(0), call.level<G>(1)).high; }

GRID_FUNCTION_PER_GRID(common_ancestor) {
  return call.cell_or_null(common_ancestor<G>(call.cell(0), call.cell(1)));
}

GRID_FUNCTION(grid_within) { return BoolGetDatum(contains(call.cell(1), call.cell(0))); }
GRID_FUNCTION(grid_contains) { return BoolGetDatum(contains(call.cell(0), call.cell(1))); }
GRID_FUNCTION(grid_overlaps) { return BoolGetDatum(overlaps(call.cell(0), call.cell(1))); }

GRID_FUNCTION_PER_GRID(cells) {
  return stream_cells(call, [call] { return all_cells<G>(call.level<G>(0)); });
}

GRID_FUNCTION_PER_GRID(resolution) { return Float8GetDatum(resolution<G>(call.level<G>(0))); }
GRID_FUNCTION_PER_GRID(level_for) { return Int32GetDatum(level_for<G>(call.real(0))); }

GRID_FUNCTION_PER_GRID(level_for_zoom) {
  return Int32GetDatum(level_for_zoom<G>(call.real(0), call.real(1)));
}

}  // namespace grid::pg
