// What an archive gathers for each cell of a root: Accumulator, and enough to make a fringe.
//
// It is a Resampler's tally that gives each cell only once. So finishing with a coverage of 1 and
// then of 0 gives the full cells, and then the others.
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

  struct Row {
    Id cell;
    double value;  // NaN if there is none, as under `nearest` away from the centre
    double area;
    const ArchiveTally& tally;
    size_t slot;
  };

  explicit ArchiveTally(const Recipe& recipe) : recipe_(recipe), totals_(recipe.method) {}

  bool needs_centers() const { return recipe_.method == Method::kNearest; }
  bool needs_wholes() const { return recipe_.method == Method::kSum; }

  void reset(size_t slots) {
    totals_.reset(slots);
    given_.assign(slots, 0);
    votes_.clear();
    most_votes_ = kFewVotes;
    finished_ = false;
  }

  [[gnu::always_inline]] void add(size_t slot, double value, double weight, double whole,
                                  bool has_center) {
    totals_.add(slot, value, weight, whole, has_center);
    if (recipe_.keeps_votes) vote({slot, value, weight});
  }

  void finish() {
    if (std::exchange(finished_, true)) return merge_votes();
    totals_.finish();
  }

  double weight(size_t slot) const { return given_[slot] != 0 ? 0 : totals_.weight(slot); }

  template <class F>
  void give(size_t slot, Id cell, double area, F& f) {
    given_[slot] = 1;
    f(Row{cell, totals_.value(slot), area, *this, slot});
  }

  // Calls f(value, area) for each part of a row's cell. Not for the rows of the first finish.
  template <class F>
  void for_each_part(const Row& row, F f) const {
    if (!recipe_.keeps_votes) return f(row.value, row.area);
    auto vote = std::partition_point(votes_.begin(), votes_.end(),
                                     [&row](const Vote& v) { return v.slot < row.slot; });
    for (; vote != votes_.end() && vote->slot == row.slot; ++vote) {
      f(vote->value, row.area * (vote->weight / totals_.weight(row.slot)));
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
  std::vector<uint8_t> given_;
  std::vector<Vote> votes_;
  size_t most_votes_ = kFewVotes;
  bool finished_ = false;
};

}  // namespace grid
