// The tallies (see resample.h) that give more than one value for a cell.
#pragma once

#include "core/base/cancel.h"
#include "core/raster/accumulator.h"
#include "core/raster/summary.h"

namespace grid {

// All the statistics of each cell.
class Summaries {
 public:
  using Row = std::pair<Id, Summary>;

  static CutOptions needs() { return {false, true}; }

  void reset(size_t slots) { summaries_.assign(slots, Summary()); }
  void add(const Overlaps& parts, double value, double whole) {
    for (const Overlap& part : parts)
      summaries_[part.slot].add(value, part.weight, part.weight / whole);
  }
  void finish() {}
  double weight(size_t slot) const { return summaries_[slot].area; }

  template <class F>
  void give(size_t slot, Id cell, double area, F f) const {
    Summary summary = summaries_[slot];
    summary.scatter *= area / summary.area;
    summary.area = area;
    f(Row{cell, summary});
  }

 private:
  std::vector<Summary> summaries_;  // with weights for areas
};

// The area of each value in each cell, from the least value.
class Classes {
 public:
  using Row = CellValue;

  static CutOptions needs() { return {false, false}; }

  void reset(size_t slots) {
    weights_.assign(slots, Sum());
    votes_.clear();
  }
  void add(const Overlaps& parts, double value, double /*whole*/) {
    for (const Overlap& part : parts) {
      weights_[part.slot].add(part.weight);
      votes_.of(part.slot, value + 0.0).add(part.weight);  // -0 becomes 0
    }
  }

  void finish() {
    sorted_.clear();
    for (const auto& [ballot, votes] : votes_) sorted_.emplace_back(ballot, votes.value());
    cancellable_sort(sorted_.begin(), sorted_.end());
  }
  double weight(size_t slot) const { return weights_[slot].value(); }

  template <class F>
  void give(size_t slot, Id cell, double area, F f) const {
    auto entry = std::partition_point(sorted_.begin(), sorted_.end(),
                                      [slot](const Entry& e) { return e.first.first < slot; });
    for (; entry != sorted_.end() && entry->first.first == slot; ++entry) {
      f(Row{cell, entry->first.second, area * (entry->second / weight(slot))});
    }
  }

 private:
  using Entry = std::pair<Votes::Ballot, double>;

  std::vector<Sum> weights_;
  Votes votes_;
  std::vector<Entry> sorted_;
};

}  // namespace grid
