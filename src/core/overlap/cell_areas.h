// The areas of many cells that lie close together.
#pragma once

#include <utility>
#include <vector>

#include "core/overlap/sheet.h"

namespace grid {

// Gives G::area(cell). Where that is an integral, the cells of a row that point one way share it.
template <class G>
class CellAreas {
 public:
  double operator()(Id cell) {
    if constexpr (Sheet<G>::kEqualArea) {
      return G::area(cell);
    } else {
      const auto t = G::unpack(cell);
      const uint64_t key = (uint64_t{1} << t.level | t.row) << 1 | uint64_t{t.points_to_pole()};
      if (known_.empty()) {
        if (++asked_ < kFew) return G::area(cell);
        known_.resize(kSlots);
      }
      auto& [known_key, area] = known_[(key + 97 * t.level) % kSlots];
      if (std::exchange(known_key, key) != key) area = G::area(cell);
      return area;
    }
  }

  size_t memory() const { return known_.capacity() * sizeof(known_[0]); }

 private:
  static constexpr int kFew = 32;  // do not pay for a table
  static constexpr size_t kSlots = 512;

  std::vector<std::pair<uint64_t, double>> known_;
  int asked_ = 0;
};

}  // namespace grid
