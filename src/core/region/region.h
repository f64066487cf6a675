// Region quadtrees in linear form, and their set algebra.
//
//   const Region land = make_region<Qtm>(cells);
//   if (intersect<Qtm>(land, park).fit(cell) == Fit::kInside) ...
#pragma once

#include <vector>

#include "core/base/cancel.h"
#include "core/cell/id.h"

namespace grid {

constexpr size_t kMaxRegionCells = 50'000'000;

[[noreturn]] void refuse_region_size();

// How a cell lies against a region or a shape.
enum class Fit : uint8_t { kOutside, kPartial, kInside };

// Finest cells by their positions in id order: from `begin` up to, but not including, `end`.
struct Span {
  uint64_t begin;
  uint64_t end;
};

constexpr Span span_of(Id id) { return {(id - marker(id)) / 2, (id + marker(id)) / 2}; }

// For what a cursor gives: after the last cell, an empty span beyond every position.
constexpr Span span_or_end(Id id) { return id == 0 ? Span{UINT64_MAX, UINT64_MAX} : span_of(id); }

// Sorted, disjoint cells. RegionBuilder also merges complete sets of siblings, so that equal sets
// of points have equal cells.
class Region {
 public:
  Region() = default;
  explicit Region(std::vector<Id> cells) : cells_(std::move(cells)) {}

  const std::vector<Id>& cells() const { return cells_; }
  size_t size() const { return cells_.size(); }
  bool empty() const { return cells_.empty(); }
  bool operator==(const Region& other) const { return cells_ == other.cells_; }

  // The position of the first of its cells that overlaps `cell`, if one does.
  std::optional<size_t> find(Id cell) const {
    auto at = std::lower_bound(cells_.begin(), cells_.end(), range_min(cell));
    if (at != cells_.begin() && contains(at[-1], cell)) --at;
    if (at == cells_.end() || !overlaps(*at, cell)) return std::nullopt;
    return at - cells_.begin();
  }

  Fit fit(Id cell) const {
    const std::optional<size_t> at = find(cell);
    if (!at) return Fit::kOutside;
    return contains(cells_[*at], cell) ? Fit::kInside : Fit::kPartial;
  }

  // As PackedRegion's, but it passes every cell.
  class Cursor {
   public:
    explicit Cursor(const Region& region) : at_(region.cells_.begin()), end_(region.cells_.end()) {}

    Id seek(uint64_t position) {
      while (at_ != end_ && span_of(*at_).end <= position) ++at_;
      return at_ == end_ ? 0 : *at_;
    }

   private:
    std::vector<Id>::const_iterator at_;
    std::vector<Id>::const_iterator end_;
  };

 private:
  std::vector<Id> cells_;
};

// Takes cells or spans in the order of their beginnings. They may overlap.
template <class G>
class RegionBuilder {
 public:
  static constexpr uint64_t kEnd = G::kIdLimit / 2;

  void add(Id cell) { add(span_of(cell)); }

  void add(Span span) {
    if (span.begin >= span.end) return;
    if (span.begin > run_.end) {
      flush();
      run_.begin = span.begin;
    }
    run_.end = std::max(run_.end, span.end);
  }

  // The cells that no later addition can change.
  size_t settled() const { return cells_.size(); }

  Region finish() {
    if (G::kGlobe != 0 && run_.begin == 0 && run_.end >= kEnd) return Region({G::kGlobe});
    flush();
    return Region(std::move(cells_));
  }

 private:
  // Cuts the run into the largest cells that fit.
  void flush() {
    poll_cancel();
    for (uint64_t at = run_.begin, end = std::min(run_.end, kEnd); at < end;) {
      const int aligned = __builtin_ctzll(at | marker_at(G::kFinest));
      const uint64_t size = marker_at(std::min(aligned, 63 - __builtin_clzll(end - at)) / 2);
      if (cells_.size() == kMaxRegionCells) refuse_region_size();
      cells_.push_back(2 * at + size);
      at += size;
    }
  }

  std::vector<Id> cells_;
  Span run_{0, 0};
};

struct ByBeginning {
  bool operator()(Id a, Id b) const { return range_min(a) < range_min(b); }
};

// From two runs of cells, each in the order of their beginnings.
template <class G, class Iterator>
Region merge_cells(Iterator a, Iterator a_end, Iterator b, Iterator b_end) {
  RegionBuilder<G> builder;
  while (a != a_end || b != b_end) {
    poll_cancel();
    builder.add(b == b_end || (a != a_end && ByBeginning()(*a, *b)) ? *a++ : *b++);
  }
  return builder.finish();
}

// From cells in any order, which may overlap. A sorted head is not sorted again.
template <class G>
Region make_region(std::vector<Id> cells) {
  const auto tail = std::is_sorted_until(cells.begin(), cells.end(), ByBeginning());
  cancellable_sort(tail, cells.end(), ByBeginning());
  return merge_cells<G>(cells.begin(), tail, tail, cells.end());
}

// The set operations take a Region or a PackedRegion on either side. They go through both with
// cursors, which skip what cannot matter. So on packed regions they cost a search for each cell of
// the smaller side, plus their result.
template <class G, class A, class B>
Region unite(const A& a, const B& b) {
  RegionBuilder<G> builder;
  typename A::Cursor in_a(a);
  typename B::Cursor in_b(b);
  for (uint64_t at = 0;;) {
    poll_cancel();
    const Span x = span_or_end(in_a.seek(at));
    const Span y = span_or_end(in_b.seek(at));
    const Span first = x.begin <= y.begin ? x : y;
    if (first.begin == first.end) return builder.finish();
    builder.add(first);
    at = first.end;
  }
}

// Goes through `a`. step(x, y) gets what is left of a cell of it, and the first cell of `b` that
// ends after that begins. It gives the span to keep, and the position at which to go on.
template <class G, class A, class B, class Step>
Region keep_parts(const A& a, const B& b, Step step) {
  RegionBuilder<G> builder;
  typename A::Cursor in_a(a);
  typename B::Cursor in_b(b);
  uint64_t at = 0;
  for (Id cell = in_a.seek(at); cell != 0; cell = in_a.seek(at)) {
    poll_cancel();
    const Span x{std::max(at, span_of(cell).begin), span_of(cell).end};
    const auto [kept, next] = step(x, span_or_end(in_b.seek(x.begin)));
    builder.add(kept);
    at = next;
  }
  return builder.finish();
}

template <class G, class A, class B>
Region intersect(const A& a, const B& b) {
  return keep_parts<G>(a, b, [](Span x, Span y) {
    const Span shared{std::max(x.begin, y.begin), std::min(x.end, y.end)};
    return std::pair(shared, std::max(shared.begin, shared.end));
  });
}

template <class G, class A, class B>
Region subtract(const A& a, const B& b) {
  return keep_parts<G>(a, b, [](Span x, Span hole) {
    return std::pair(Span{x.begin, std::min(x.end, hole.begin)},
                     hole.begin < x.end ? hole.end : x.end);
  });
}

template <class G, class A>
Region complement(const A& region) {
  RegionBuilder<G> globe;
  globe.add(Span{0, RegionBuilder<G>::kEnd});
  return subtract<G>(globe.finish(), region);
}

// That of its smallest cell; 0 if it is empty.
template <class G>
int finest_level(const Region& region) {
  Id markers = marker_at(G::kFinest);
  for (const Id cell : region.cells()) markers |= marker(cell);
  return level_of<G>(markers);
}

// The number of cells of a level that lie in the region.
template <class G>
uint64_t count_at(const Region& region, int level) {
  uint64_t count = 0;
  for (const Id cell : region.cells()) {
    count += cell == G::kGlobe ? cell_count<G>(level) : marker(cell) >> 2 * (G::kFinest - level);
  }
  return count;
}

// Yields those cells, in order.
template <class G>
class CellsAt {
 public:
  CellsAt(Region region, int level) : region_(std::move(region)), level_(level) {}

  std::optional<Id> next() {
    for (;;) {
      if (const auto cell = run_.next()) return cell;
      if (taken_ == region_.size()) return std::nullopt;
      poll_cancel();
      const Id cell = region_.cells()[taken_++];
      if (level_of<G>(cell) <= level_) run_ = descendants<G>(cell, level_);
    }
  }

 private:
  Region region_;
  int level_;
  size_t taken_ = 0;
  CellRun run_;
};

// The region's unbroken runs, each bounded by cells.
template <class G>
std::vector<IdRange> ranges_of(const Region& region) {
  std::vector<IdRange> ranges;
  for (const Id cell : region.cells()) {
    poll_cancel();
    if (ranges.empty() || ranges.back().high + 2 != range_min(cell)) {
      ranges.push_back({range_min(cell), 0});
    }
    ranges.back().high = upper_of<G>(cell);
  }
  return ranges;
}

}  // namespace grid
