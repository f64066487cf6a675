// The cells at each number of steps from a cell.
#pragma once

#include <vector>

#include "core/base/cancel.h"
#include "core/base/error.h"
#include "core/cell/id.h"

namespace grid {

constexpr double kMaxDiskCells = 1e8;

inline void check_steps(int k) {
  if (k < 0) {
    throw Error(Fault::kBadArgument, "k is " + std::to_string(k) + ", but must not be negative",
                "It counts steps from cell to cell.");
  }
}

[[noreturn]] inline void refuse_steps(int k) {
  throw Error(Fault::kTooLarge,
              std::to_string(k) + " steps would pass more than " + show(kMaxDiskCells) + " cells",
              "Use a coarser level, or the cover of a circle or a buffer.");
}

// The neighbours of a ring that are neither in it nor in the one before. All three are sorted.
template <class G>
std::vector<Id> next_ring(const std::vector<Id>& previous, const std::vector<Id>& ring,
                          bool corners) {
  std::vector<Id> reached;
  for (const Id cell : ring) {
    poll_cancel();
    for (const Id neighbor : G::neighbors(cell, corners)) reached.push_back(neighbor);
  }
  cancellable_sort(reached.begin(), reached.end());
  reached.erase(std::unique(reached.begin(), reached.end()), reached.end());
  std::vector<Id> fresh;
  std::set_difference(reached.begin(), reached.end(), ring.begin(), ring.end(),
                      std::back_inserter(fresh));
  reached.clear();
  std::set_difference(fresh.begin(), fresh.end(), previous.begin(), previous.end(),
                      std::back_inserter(reached));
  return reached;
}

// Yields the cells from `inner` to `outer` steps away: ring by ring, each in id order. Only two
// rings are held at a time.
template <class G>
class Rings {
 public:
  Rings(Id start, int inner, int outer, bool corners)
      : ring_{start}, inner_(inner), outer_(outer), corners_(corners) {
    check_steps(outer);
    // No ring has more than k times as many cells as the first.
    const double disk =
        static_cast<double>(G::neighbors(start, corners).size()) * outer * outer / 2;
    if (std::min(disk, static_cast<double>(cell_count<G>(level_of<G>(start)))) > kMaxDiskCells) {
      refuse_steps(outer);
    }
  }

  std::optional<Id> next() {
    while (steps_ < inner_ || taken_ == ring_.size()) {
      if (steps_ == outer_ || ring_.empty()) return std::nullopt;
      advance();
    }
    return ring_[taken_++];
  }

 private:
  void advance() {
    previous_ = std::exchange(ring_, next_ring<G>(previous_, ring_, corners_));
    taken_ = 0;
    ++steps_;
  }

  std::vector<Id> ring_;
  std::vector<Id> previous_;
  size_t taken_ = 0;
  int steps_ = 0;
  int inner_;
  int outer_;
  bool corners_;
};

}  // namespace grid
