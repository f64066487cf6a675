// The indexed side of Grid Join: one batch of its rows at a time, with their areas.
#pragma once

#include "pg/join/batches.h"
#include "pg/join/plan.h"

namespace grid::pg {

class AreaSide {
 public:
  // An area that could not be read. It has a number, but is not in the index.
  struct Bad {
    uint32_t area;
    std::exception_ptr error;
  };

  void begin(CustomScanState* node, PlanState* child, const Bitmapset* used, KeptRows& stream);
  void end() { forget(); }

  // Reads the child and loads the first batch, unless that is all there is and it is loaded.
  void start();
  bool next_batch();
  void forget();
  // Whether a change of these parameters changes the areas.
  bool depends_on(const Bitmapset* parameters) const {
    return bms_overlap(parameters, parameters_);
  }

  AreaIndex& index() { return *index_; }
  const KeptRows& rows() const { return rows_; }
  bool empty() const { return rows_.size() == 0 && !batches_; }
  bool has_bad() const { return !bad_.empty(); }
  const std::vector<Bad>& bad() const { return bad_; }
  size_t batch() const { return batch_; }
  // Null if there is only one.
  Batches* batches() { return batches_ ? &*batches_ : nullptr; }
  ShapeReader& shapes() { return reader_->shapes(); }

  // Rows and areas have the same numbers.
  bool has_matched(uint32_t row) const { return matched_[row]; }
  void set_matched(uint32_t row) { matched_count_ += std::exchange(matched_[row], true) ? 0 : 1; }
  bool all_have_matched() const { return matched_count_ == rows_.size(); }

  // For a join that needs only one match of each area. Once finding matched areas again has cost
  // more than growing the index anew, they are taken out of it.
  bool is_matched_again(uint32_t row) {
    repeats_ += matched_[row] ? 1 : 0;
    return matched_[row];
  }
  void retire_if_due(size_t rows_streamed);

  void explain(ExplainState* explain);

 private:
  bool add_area(const AreaValue& value, AreaIndex& index);
  size_t load() const;
  void spill(TupleTableSlot* row, const AreaValue& value);
  void clear();
  void finish_loading();
  void note_memory();

  CustomScanState* node_ = nullptr;
  PlanState* child_ = nullptr;
  KeptRows* stream_ = nullptr;
  AreaType type_{};
  JoinShape shape_{};
  ExprState* area_ = nullptr;
  ExprState* meters_ = nullptr;
  Bitmapset* parameters_ = nullptr;
  size_t limit_ = 0;

  std::optional<AreaReader> reader_;
  std::unique_ptr<AreaIndex> index_;
  KeptRows rows_;
  PodVector<bool> matched_;
  size_t matched_count_ = 0;
  size_t repeats_ = 0;
  std::vector<Bad> bad_;
  bool is_loaded_ = false;
  bool has_retired_ = false;

  std::optional<Batches> batches_;
  std::unique_ptr<AreaIndex> scratch_;  // for the size and the bounds of one area
  size_t batch_ = 0;
  size_t batch_count_ = 0;

  uint64_t most_areas_ = 0;
  size_t most_batches_ = 0;
  size_t most_memory_ = 0;
};

}  // namespace grid::pg
