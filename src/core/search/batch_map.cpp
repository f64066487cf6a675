#include "core/search/batch_map.h"

#include "core/cell/bits.h"

namespace grid {

uint64_t BatchMap::key_of(const Box& bounds) {
  if (bounds.west > bounds.east) return 0;
  const double size = std::max(bounds.east - bounds.west, bounds.north - bounds.south);
  // Towns, counties, countries and oceans: a large area would spoil the boxes of small ones.
  const uint64_t size_class = size < 0.5 ? 0 : size < 4 ? 1 : size < 32 ? 2 : 3;
  const auto place = [](double from, double to) {
    return static_cast<uint32_t>((from + to + 360) * 0x1p20);
  };
  return size_class << 60 |
         interleave(place(bounds.south, bounds.north), place(bounds.west, bounds.east));
}

void BatchMap::merge_into_last(const Group& group) {
  if (groups_.empty() || groups_.back().key >> shift_ != group.key >> shift_) {
    groups_.push_back(group);
  } else {
    groups_.back().bounds = united(groups_.back().bounds, group.bounds);
  }
}

void BatchMap::add(const Box& bounds, size_t bytes) {
  constexpr size_t kMostGroups = 48;  // boxes for a batch: they stay in memory for the whole join
  if (bytes_ > 0 && bytes_ + bytes > batch_bytes_) finish();
  bytes_ += bytes;
  ++count_;
  merge_into_last({key_of(bounds), bounds});
  while (groups_.size() > kMostGroups) {
    ++shift_;
    for (const Group& group : std::exchange(groups_, {})) merge_into_last(group);
  }
}

void BatchMap::finish() {
  for (const Group& group : groups_) {
    boxes_->add_box(group.bounds);
    batch_of_box_.push_back(ends_.size());
  }
  ends_.push_back(count_);
  groups_.clear();
  bytes_ = 0;
  shift_ = 0;
}

size_t BatchMap::first_for(Id cell, size_t from) {
  found_.truncate(0);
  boxes_->find(cell, SIZE_MAX, found_);
  for (size_t i = 0; i < found_.size(); ++i) {
    if (batch_of_box_[found_[i]] >= from) return batch_of_box_[found_[i]];
  }
  return size();
}

}  // namespace grid
