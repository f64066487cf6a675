#include "pg/join/area_side.h"

#include "pg/base/settings.h"

extern "C" {
#include "optimizer/clauses.h"
}

namespace grid::pg {
namespace {

// The rest is for the index to grow in.
size_t share_for_areas(size_t limit) { return limit / 8 * 5; }

constexpr size_t kBytesOfError = 512;

}  // namespace

void AreaSide::begin(CustomScanState* node, PlanState* child, const Bitmapset* used,
                     KeptRows& stream) {
  const auto* plan = reinterpret_cast<const CustomScan*>(node->ss.ps.plan);
  node_ = node;
  child_ = child;
  stream_ = &stream;
  type_ = AreaType::from_list(nth<List>(plan->custom_private, kJoinAreaType));
  shape_ = JoinShape::from_list(nth<List>(plan->custom_private, kJoinShape));
  List* operands = nth<List>(plan->custom_exprs, kJoinOperands);
  area_ = ExecInitExpr(nth<Expr>(operands, 0), &node->ss.ps);
  if (type_.has_distance()) meters_ = ExecInitExpr(nth<Expr>(operands, 1), &node->ss.ps);
  // A subquery has parameters of its own, which are not in the expression.
  parameters_ = contain_subplans(as_node(operands))
                    ? node->ss.ps.plan->allParam
                    : bms_union(executor_parameters(as_node(operands)), child->plan->allParam);
  limit_ = search_mem();
  TupleTableSlot* scan = node->ss.ss_ScanTupleSlot;
  const int count = list_length(child->plan->targetlist);
  rows_.begin(scan, scan->tts_tupleDescriptor->natts - count, count, used);
  guard([this] {
    reader_.emplace(type_, CurrentMemoryContext);
    index_ = reader_->make_index(limit_);
  });
}

// One that matches nothing still takes a number. False if it is bad.
bool AreaSide::add_area(const AreaValue& value, AreaIndex& index) {
  MemoryContext caller = MemoryContextSwitchTo(node_->ss.ps.ps_ExprContext->ecxt_per_tuple_memory);
  const bool is_good = guard([&] {
    const uint32_t number = index.size();
    const std::exception_ptr error = error_in([&] {
      shape_.streams_shapes ? reader_->add_bounds(value, index) : reader_->add(value, index);
    });
    if (index.size() == number) index.add_box(kNoBox);
    if (error && &index == index_.get()) bad_.push_back({number, error});
    return !error;
  });
  MemoryContextSwitchTo(caller);
  return is_good;
}

size_t AreaSide::load() const {
  return index_->load() + rows_.memory() + bad_.size() * kBytesOfError;
}

void AreaSide::spill(TupleTableSlot* row, const AreaValue& value) {
  if (!batches_) {
    guard([this] {
      scratch_ = reader_->make_index(0);
      batches_.emplace(type_.grid, *stream_, rows_, exprType(as_node(area_->expr)),
                       share_for_areas(limit_));
    });
    batches_->begin();
  }
  scratch_->clear();
  if (add_area(value, *scratch_)) {
    batches_->put_area(value, scratch_->bounds(), scratch_->load() + rows_.bytes_for(row));
  } else {  // every row must come to it
    batches_->put_area(value, kWholeGlobe, kBytesOfError + rows_.bytes_for(row));
  }
}

void AreaSide::start() {
  if (is_loaded_ && !batches_ && !has_retired_) return finish_loading();
  if (is_loaded_) {
    forget();
    ExecReScan(child_);
  }
  ExprContext* context = node_->ss.ps.ps_ExprContext;
  uint64_t count = 0;
  for (TupleTableSlot* row = ExecProcNode(child_); !TupIsNull(row);
       row = ExecProcNode(child_), ++count) {
    ResetExprContext(context);
    rows_.show_whole(row);
    const AreaValue value{evaluate(area_, context), evaluate(meters_, context)};
    if (load() >= share_for_areas(limit_)) {
      spill(row, value);
    } else {
      add_area(value, *index_);
      rows_.add(row);
    }
  }
  batch_count_ = batches_ ? batches_->sort_areas() : 1;
  is_loaded_ = true;
  most_areas_ = std::max(most_areas_, count);
  most_batches_ = std::max(most_batches_, batch_count_);
  finish_loading();
}

bool AreaSide::next_batch() {
  if (batch_ + 1 >= batch_count_) return false;
  ++batch_;
  clear();
  AreaValue value{};
  while (TupleTableSlot* row = batches_->next_area(batch_, value)) {
    CHECK_FOR_INTERRUPTS();
    ResetExprContext(node_->ss.ps.ps_ExprContext);
    add_area(value, *index_);
    rows_.add_packed(row);
  }
  finish_loading();
  return true;
}

void AreaSide::finish_loading() {
  index_->set_memory_limit(limit_ - std::min(limit_, rows_.memory() + rows_.size()));
  matched_.truncate(0);
  matched_count_ = repeats_ = 0;
  if (shape_.areas == Alone::kNone && bad_.empty()) return;
  std::fill_n(guard([this] { return matched_.extend(rows_.size()); }), rows_.size(), false);
  if (bad_.empty()) return;
  // Part of one may have been added before its fault was found.
  for (const Bad& bad : bad_) matched_[bad.area] = true;
  index_->retire(matched_.data());
  for (const Bad& bad : bad_) matched_[bad.area] = false;
}

void AreaSide::retire_if_due(size_t rows_streamed) {
  constexpr size_t kFreePerRow = 4;       // so few cost less than the row's own look-up
  constexpr size_t kBytesPerRepeat = 16;  // of the index, that can be grown in the time of one
  repeats_ -= std::min(repeats_, kFreePerRow * rows_streamed);
  if (repeats_ * kBytesPerRepeat <= index_->load()) return;
  index_->retire(matched_.data());
  repeats_ = 0;
  has_retired_ = true;
}

void AreaSide::note_memory() {
  most_memory_ = std::max(most_memory_, index_->peak_memory() + rows_.memory() + matched_.bytes());
}

void AreaSide::clear() {
  note_memory();
  index_->clear();
  rows_.clear();
  bad_.clear();
}

void AreaSide::forget() {
  if (batches_) batches_->end();
  batches_.reset();
  batch_ = 0;
  is_loaded_ = has_retired_ = false;
  clear();
}

void AreaSide::explain(ExplainState* explain) {
  if (!explain->analyze || most_batches_ == 0) return;
  note_memory();
  ExplainPropertyUInteger("Areas", nullptr, most_areas_, explain);
  ExplainPropertyUInteger("Batches", nullptr, most_batches_, explain);
  ExplainPropertyUInteger("Memory Usage", "kB", (most_memory_ + 1023) / 1024, explain);
  ExplainPropertyUInteger("Exact Tests", nullptr, index_->exact_tests(), explain);
}

}  // namespace grid::pg
