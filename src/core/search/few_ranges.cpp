#include "core/search/few_ranges.h"

#include "core/base/cancel.h"

namespace grid {

std::vector<IdRange> few_ranges(RunFinder& runs, int coarsest_level, size_t most) {
  runs.split_evenly(4 * most);  // more runs than ranges, so that there are gaps to choose from
  std::vector<IdRange> ranges;
  for (Id from = 1; const std::optional<Run> run = runs.next(from, {coarsest_level, 0});) {
    poll_cancel();
    if (ranges.empty() || ranges.back().high + 2 < run->ids.low) ranges.push_back(run->ids);
    ranges.back().high = run->ids.high;
    from = run->ids.high + 1;
  }
  if (ranges.size() <= most) return ranges;

  // The widest gaps stay.
  std::vector<std::pair<Id, size_t>> gaps;
  for (size_t i = 1; i < ranges.size(); ++i)
    gaps.emplace_back(ranges[i].low - ranges[i - 1].high, i);
  std::sort(gaps.rbegin(), gaps.rend());
  std::vector<bool> stays(ranges.size());
  for (size_t i = 0; i + 1 < most; ++i) stays[gaps[i].second] = true;
  std::vector<IdRange> few = {ranges[0]};
  for (size_t i = 1; i < ranges.size(); ++i) {
    if (stays[i]) few.push_back(ranges[i]);
    few.back().high = ranges[i].high;
  }
  return few;
}

}  // namespace grid
