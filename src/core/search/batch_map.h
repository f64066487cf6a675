// Cuts areas that are too many for memory into batches of near ones, and tells which batches a cell
// could match.
//
//   BatchMap map(bytes, make_area_index<Qtm>(...));
//   for (each area, sorted by key_of) map.add(bounds, bytes);
//   map.finish();
//   map.first_for(cell, 0);
#pragma once

#include "core/search/area_index.h"

namespace grid {

class BatchMap {
 public:
  // Areas of like size are together, and among those the near ones. It is below 2^63.
  static uint64_t key_of(const Box& bounds);

  BatchMap(size_t batch_bytes, std::unique_ptr<AreaIndex> empty)
      : batch_bytes_(batch_bytes), boxes_(std::move(empty)) {}

  void add(const Box& bounds, size_t bytes);
  void finish();

  size_t size() const { return ends_.size(); }
  // The number of areas in the batches up to this one.
  size_t end_of(size_t batch) const { return ends_[batch]; }
  // The first batch from `from` on; size() if there is none.
  size_t first_for(Id cell, size_t from);

 private:
  // The areas of the present batch whose keys are the same but for the last `shift_` bits.
  struct Group {
    uint64_t key;
    Box bounds;
  };

  void merge_into_last(const Group& group);

  size_t batch_bytes_;
  size_t bytes_ = 0;
  size_t count_ = 0;
  int shift_ = 0;
  std::vector<Group> groups_;
  std::vector<size_t> ends_;
  std::unique_ptr<AreaIndex> boxes_;
  std::vector<uint32_t> batch_of_box_;
  PodVector<uint32_t> found_;
};

}  // namespace grid
