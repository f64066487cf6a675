#include "core/overlap/segments.h"

#include "core/base/error.h"

namespace grid {

void refuse_segment_count() {
  throw Error(Fault::kTooLarge,
              "the shape has more than " + std::to_string(kMaxBorder) + " edges and crossings",
              "Each degree of a great circle counts as an edge. Simplify the shape, or cut it up "
              "with ST_Subdivide.");
}

void check_border_cells(double cells, int level) {
  if (cells > kMaxBorder) {
    throw Error(Fault::kTooLarge,
                "the shape's edges pass about " + show(std::round(cells / 1e6)) +
                    " million cells of level " + std::to_string(level) + ", and the limit is " +
                    std::to_string(kMaxBorder / 1'000'000) + " million",
                "Use a coarser level, or cut the shape up with ST_Subdivide.");
  }
}

}  // namespace grid
