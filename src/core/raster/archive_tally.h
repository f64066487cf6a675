// What an archive gathers for each cell of a root: Accumulator, and enough to make a fringe.
//
// Its owner takes each cell only once. So a pass with a coverage of 1 and then one of 0 finds the
// full cells, and then the others.
#pragma once

#include <algorithm>
#include <tuple>

#include "core/base/cancel.h"
#include "core/cell/id.h"
#include "core/raster/accumulator.h"

namespace grid {

class ArchiveTally {
 public:
  struct Recipe {
    Method method;
    bool keeps_votes;
  };

  struct Vote {
    size_t slot;
    double value;
    double weight;
  };

  explicit ArchiveTally(const Recipe& recipe) : recipe_(recipe), totals_(recipe.method) {}

  CutOptions needs() const { return totals_.needs(); }

  void reset(size_t slots) {
    totals_.reset(slots);
    given_.assign(slots, 0);
    votes_.clear();
    most_votes_ = kFewVotes;
    finished_ = false;
  }

  [[gnu::always_inline]] void add(const Overlaps& parts, double value, double whole) {
    totals_.add(parts, value, whole);
    if (!recipe_.keeps_votes) return;
    for (const Overlap& part : parts) vote({part.slot, value, part.weight});
  }

  void finish() {
    if (std::exchange(finished_, true)) return merge_votes();
    totals_.finish();
  }

  double weight(size_t slot) const { return given_[slot] != 0 ? 0 : totals_.weight(slot); }

  // NaN if the cell has no value, as under `nearest` away from the centre.
  double take(size_t slot) {
    given_[slot] = 1;
    return totals_.value(slot);
  }

  // Calls f(value, area) for each part of a cell that was just taken, but not in the first pass.
  template <class F>
  void for_each_part(size_t slot, double area, F f) const {
    if (!recipe_.keeps_votes) return f(totals_.value(slot), area);
    auto vote = std::partition_point(votes_.begin(), votes_.end(),
                                     [slot](const Vote& v) { return v.slot < slot; });
    for (; vote != votes_.end() && vote->slot == slot; ++vote) {
      f(vote->value, area * (vote->weight / totals_.weight(slot)));
    }
  }

 private:
  static constexpr size_t kFewVotes = size_t{1} << 18;

  void vote(const Vote& vote) {
    if (!votes_.empty() && votes_.back().slot == vote.slot && votes_.back().value == vote.value) {
      votes_.back().weight += vote.weight;
      return;
    }
    votes_.push_back(vote);
    if (votes_.size() < most_votes_) return;
    merge_votes();
    most_votes_ = std::max(kFewVotes, 2 * votes_.size());
  }

  // Leaves them in order, with one for each value of a cell that is still to be given.
  void merge_votes() {
    const auto is_given = [this](const Vote& v) { return given_[v.slot] != 0; };
    votes_.erase(std::remove_if(votes_.begin(), votes_.end(), is_given), votes_.end());
    const auto key = [](const Vote& v) { return std::tie(v.slot, v.value); };
    cancellable_sort(votes_.begin(), votes_.end(),
                     [&key](const Vote& a, const Vote& b) { return key(a) < key(b); });
    size_t kept = 0;
    for (const Vote& v : votes_) {
      if (kept > 0 && key(votes_[kept - 1]) == key(v)) {
        votes_[kept - 1].weight += v.weight;
      } else {
        votes_[kept++] = v;
      }
    }
    votes_.resize(kept);
  }

  Recipe recipe_;
  Accumulator totals_;
  std::vector<uint16_t>
      given_;  // not bytes, whose stores the compiler must take to change anything
  std::vector<Vote> votes_;
  size_t most_votes_ = kFewVotes;
  bool finished_ = false;
};

}  // namespace grid
