// A look at the shapes or regions of a join while it is planned. Statistics do not tell whether a
// few of them are parks or continents, and on that depends whether an index pays.
#pragma once

#include "pg/planner/search.h"

namespace grid::pg {

struct AreaSample {
  static constexpr int kMost = 24;

  std::array<Box, kMost> boxes;
  int count;
  bool was_tried;  // the areas are a column of a table or of VALUES
  bool is_whole;   // and it has no others
};

// Empty unless the user may read every row, and those that were read are valid and of modest size.
AreaSample sample_areas(PlannerInfo* root, const Search& search);

}  // namespace grid::pg
