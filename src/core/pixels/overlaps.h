// What a cutter finds for one polygon.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace grid {

// The part of a polygon in a cell.
struct Overlap {
  uint32_t slot;
  bool has_center;  // the cell's centre is in the polygon
  double weight;
};

// These cost time, and are found only on request.
struct CutOptions {
  bool centers;
  bool wholes;  // the weight of all the polygon, in the root or not
};

// A list that is filled without a test for room: write from room(most), and pass end_at() the end.
class Overlaps {
 public:
  const Overlap* begin() const { return store_.data(); }
  const Overlap* end() const { return store_.data() + size_; }
  bool empty() const { return size_ == 0; }
  void clear() { size_ = 0; }

  Overlap* room(size_t most) {
    if (store_.size() < size_ + most) store_.resize(2 * (size_ + most));
    return store_.data() + size_;
  }
  void end_at(const Overlap* end) { size_ = end - store_.data(); }

 private:
  std::vector<Overlap> store_;
  size_t size_ = 0;
};

}  // namespace grid
