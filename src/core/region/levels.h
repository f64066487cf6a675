// Making a region coarser, and growing it.
#pragma once

#include "core/base/text.h"
#include "core/cell/rings.h"
#include "core/region/region.h"

namespace grid {

// Which of the partly covered cells to keep.
enum class CoarsenRule { kMajority, kAny, kAll };

inline CoarsenRule parse_coarsen_rule(std::string_view word) {
  return static_cast<CoarsenRule>(choose("rule", word, {"majority", "any", "all"}));
}

template <class G>
Region coarsen(const Region& region, int level, CoarsenRule rule) {
  RegionBuilder<G> builder;
  const std::vector<Id>& cells = region.cells();
  for (size_t i = 0; i < cells.size();) {
    if (level_of<G>(cells[i]) <= level) {
      builder.add(cells[i++]);
      continue;
    }
    const Id parent = parent_at<G>(cells[i], level);
    long double area = 0;
    for (; i < cells.size() && contains(parent, cells[i]); ++i) {
      poll_cancel();
      if (rule == CoarsenRule::kMajority) area += G::area(cells[i]);
    }
    // Exactly half is no majority, however the sum was rounded.
    if (rule == CoarsenRule::kAny || area > G::area(parent) * (0.5 + 1e-13)) builder.add(parent);
  }
  return builder.finish();
}

// Adds the cells of `level` that are outside the region and next to `cell`, which is inside it.
template <class G>
void add_fringe(const Region& region, Id cell, int level, bool corners, std::vector<Id>& fringe) {
  poll_cancel();
  const bool at_level = level_of<G>(cell) == level;
  for (const Id neighbor : G::neighbors(cell, corners)) {
    if (region.fit(neighbor) == Fit::kInside) continue;
    if (!at_level) {
      CellRun children = descendants<G>(cell, level_of<G>(cell) + 1);
      while (const auto child = children.next())
        add_fringe<G>(region, *child, level, corners, fringe);
      return;
    }
    if (fringe.size() == kMaxRegionCells) refuse_region_size();
    fringe.push_back(neighbor);
  }
}

// The cells of `level` that overlap the region, and those within `k` steps of them.
template <class G>
Region expand(const Region& start, int level, int k, bool corners) {
  check_steps(k);
  Region region = coarsen<G>(start, level, CoarsenRule::kAny);
  if (k == 0) return region;

  // The first ring is about as long as the region's outline.
  double outline = 0;
  for (const Id cell : region.cells()) {
    poll_cancel();
    for (const Id neighbor : G::neighbors(cell, false)) {
      if (region.fit(neighbor) == Fit::kOutside) outline += 1U << (level - level_of<G>(cell));
    }
  }
  if (outline > kMaxRegionCells) refuse_region_size();
  const double room = static_cast<double>(cell_count<G>(level) - count_at<G>(region, level));
  if (outline > 0 && std::min(room, k * (outline + k)) > kMaxDiskCells) refuse_steps(k);

  std::vector<Id> ring;
  for (const Id cell : region.cells()) add_fringe<G>(region, cell, level, corners, ring);
  std::vector<Id> pending;  // united with the region in batches, so that each costs its own size
  std::vector<Id> previous;
  for (int step = 1; !ring.empty(); ++step) {
    cancellable_sort(ring.begin(), ring.end());
    ring.erase(std::unique(ring.begin(), ring.end()), ring.end());
    pending.insert(pending.end(), ring.begin(), ring.end());
    if (step == k) break;
    if (pending.size() > region.size()) {
      region = unite<G>(region, make_region<G>(std::exchange(pending, {})));
    }
    std::vector<Id> next = next_ring<G>(previous, ring, corners);
    if (step == 1) {
      const auto inside = [&region](Id cell) { return region.fit(cell) == Fit::kInside; };
      next.erase(std::remove_if(next.begin(), next.end(), inside), next.end());
    }
    previous = std::exchange(ring, std::move(next));
  }
  return unite<G>(region, make_region<G>(std::move(pending)));
}

}  // namespace grid
