// The executor of Grid Join: streams one side's cells past an index of the other side's areas.
#include "core/cover/cover.h"
#include "core/cover/shape_classifier.h"
#include "pg/join/area_side.h"

namespace grid::pg {
namespace {

class JoinExecutor {
 public:
  static constexpr const char* kName = "Grid Join";

  explicit JoinExecutor(CustomScanState* node) : node_(node) {}

  void begin(int flags) {
    PlanState* self = &node_->ss.ps;
    const CustomScan* plan = this->plan();
    grid_ = AreaType::from_list(nth<List>(plan->custom_private, kJoinAreaType)).grid;
    shape_ = JoinShape::from_list(nth<List>(plan->custom_private, kJoinShape));
    for (Plan* child : each<Plan>(plan->custom_plans)) {
      node_->custom_ps = lappend(node_->custom_ps, ExecInitNode(child, self->state, flags));
    }
    child_ = nth<PlanState>(node_->custom_ps, kStream);
    filter_ = ExecInitQual(expressions(kJoinFilter), self);
    Node* probe = without_relabeling(nth(expressions(kJoinProbe), 0));
    probe_ = ExecInitExpr(as_expr(probe), self);
    if (IsA(probe, Var) && !shape_.streams_shapes) probe_column_ = castNode(Var, probe)->varattno;

    // The scan tuple stays filled and is written in place, so it is never handed out.
    TupleTableSlot* scan = node_->ss.ss_ScanTupleSlot;
    ExecStoreAllNullTuple(scan);
    if (self->ps_ProjInfo == nullptr) ExecAssignProjectionInfo(self, scan->tts_tupleDescriptor);
    context_ = self->ps_ExprContext;
    context_->ecxt_scantuple = scan;

    Bitmapset* used = nullptr;
    replaced(as_node(list_make3(plan->scan.plan.targetlist, plan->scan.plan.qual,
                                expressions(kJoinFilter))),
             [&used](Node* node) -> Node* {
               if (IsA(node, Var)) used = bms_add_member(used, castNode(Var, node)->varattno - 1);
               return nullptr;
             });
    block_.begin(scan, 0, list_length(child_->plan->targetlist), used);
    areas_.begin(node_, nth<PlanState>(node_->custom_ps, kAreas), used, block_);
  }

  TupleTableSlot* next() {
    for (;;) {
      ResetExprContext(context_);
      if (!advance()) return nullptr;
      if (ExecQual(node_->ss.ps.qual, context_)) return ExecProject(node_->ss.ps.ps_ProjInfo);
      InstrCountFiltered1(node_, 1);
    }
  }

  void rescan() {
    const Bitmapset* changed = node_->ss.ps.chgParam;
    for (PlanState* child : each<PlanState>(node_->custom_ps)) {
      if (changed != nullptr) UpdateChangedParamSet(child, node_->ss.ps.chgParam);
    }
    // A child whose parameters have changed starts again by itself.
    if (child_->chgParam == nullptr) ExecReScan(child_);
    if (areas_.depends_on(changed)) {
      areas_.forget();
      auto* areas = nth<PlanState>(node_->custom_ps, kAreas);
      if (areas->chgParam == nullptr) ExecReScan(areas);
    }
    phase_ = kStarting;
    size_ = row_ = 0;
    is_in_row_ = false;
  }

  void end() {
    areas_.end();
    for (PlanState* child : each<PlanState>(node_->custom_ps)) ExecEndNode(child);
  }

  void explain(List* ancestors, ExplainState* explain) {
    ExplainPropertyText("Join Type", type_name(), explain);
    explain_expressions("Grid Cond", expressions(kJoinCondition), node_, ancestors, explain);
    explain_expressions("Join Filter", expressions(kJoinFilter), node_, ancestors, explain);
    areas_.explain(explain);
  }

 private:
  // Cells are looked up several at a time, so that their waits for memory overlap.
  static constexpr size_t kBlockRows = 64;

  enum Phase { kStarting, kStreaming, kGivingAreas, kDone };

  const CustomScan* plan() const { return reinterpret_cast<const CustomScan*>(node_->ss.ps.plan); }
  List* expressions(int list) const { return nth<List>(plan()->custom_exprs, list); }

  // With the streamed side on the left.
  const char* type_name() const {
    const bool left = shape_.stream != Alone::kNone;
    const bool right = shape_.areas != Alone::kNone;
    if (shape_.has_pairs) return left && right ? "Full" : left ? "Left" : right ? "Right" : "Inner";
    if (left) return shape_.stream == Alone::kMatched ? "Semi" : "Anti";
    return shape_.areas == Alone::kMatched ? "Right Semi" : "Right Anti";
  }

  // Puts the next row of the join in the scan tuple.
  bool advance() {
    for (;;) {
      if (row_ < size_) {
        if (advance_in_block()) return true;
      } else if (phase_ == kStreaming) {
        read_block();
        look_up_block();
      } else if (phase_ == kStarting) {
        start();
      } else if (phase_ == kDone) {
        return false;
      } else if (advance_in_areas()) {
        return true;
      } else {
        phase_ = areas_.next_batch() ? kStreaming : kDone;
        has_ended_ = false;
      }
    }
  }

  // Without rows to stream, the areas may not have to be read.
  void start() {
    has_ended_ = false;
    phase_ = kStreaming;
    read_child();
    if (size_ == 0 && shape_.areas != Alone::kUnmatched) {
      phase_ = kDone;
      return;
    }
    areas_.start();
    look_up_block();
  }

  Id probe_of(TupleTableSlot* row) {
    NullableDatum value{};
    if (probe_column_ != 0) {
      value.value = slot_getattr(row, probe_column_, &value.isnull);
    } else {
      ResetExprContext(context_);
      block_.show_whole(row);
      value = evaluate(probe_, context_);
    }
    if (value.isnull) return Probe::kNothing;
    return shape_.streams_shapes ? cell_round(value.value) : value.value;
  }

  Id cell_round(Datum geography) {
    MemoryContext caller = MemoryContextSwitchTo(context_->ecxt_per_tuple_memory);
    const Id cell = guard([&] {
      return with_grid(grid_, [&](auto g) {
        using G = decltype(g);
        if (const auto point = areas_.shapes().if_point(geography)) return cell_at<G>(*point);
        ShapeClassifier<G> area(areas_.shapes().shape(geography), CoverMode::kIntersects);
        return enclosing<G>(area).value_or(Probe::kEverything);
      });
    });
    MemoryContextSwitchTo(caller);
    return cell;
  }

  void read_child() {
    block_.clear();
    for (size_ = 0; size_ < kBlockRows && !has_ended_; ++size_) {
      TupleTableSlot* row = ExecProcNode(child_);
      has_ended_ = TupIsNull(row);
      if (has_ended_) break;
      cells_[size_] = probe_of(row);
      has_matched_[size_] = false;
      block_.add(row);
    }
  }

  void read_block() {
    CHECK_FOR_INTERRUPTS();
    if (!shape_.has_pairs && shape_.areas != Alone::kNone && areas_.batches() == nullptr) {
      has_ended_ |= areas_.all_have_matched();
    }
    if (areas_.batch() == 0) return read_child();
    block_.clear();
    Probe probe{};
    for (size_ = 0; size_ < kBlockRows; ++size_) {
      TupleTableSlot* row = areas_.batches()->next_row(areas_.batch(), probe);
      if (row == nullptr) break;
      cells_[size_] = probe.cell;
      has_matched_[size_] = probe.has_matched;
      block_.add_packed(row);
    }
  }

  void look_up_block() {
    row_ = match_ = next_area_ = 0;
    if (size_ == 0) phase_ = kGivingAreas;
    matches_.truncate(0);
    guard([this] {
      if (!shape_.streams_shapes)
        return areas_.index().find_all(cells_.data(), size_, SIZE_MAX, matches_, ends_.data());
      for (size_t i = 0; i < size_; ++i) {
        if (cells_[i] == Probe::kEverything) {
          for (uint32_t area = 0; area < areas_.index().size(); ++area) matches_.push_back(area);
        } else if (cells_[i] != Probe::kNothing) {
          areas_.index().find(cells_[i], SIZE_MAX, matches_);
        }
        ends_[i] = matches_.size();
      }
    });
    for (size_t i = 0; i < std::min<size_t>(matches_.size(), 2 * kBlockRows); ++i)
      areas_.rows().prefetch(matches_[i]);
  }

  bool advance_in_block() {
    for (; row_ < size_; ++row_) {
      if (!std::exchange(is_in_row_, true)) block_.show(row_);
      if (advance_in_row()) return true;
      is_in_row_ = false;
      const bool has_matched = has_matched_[row_];
      const bool is_settled = has_matched && !shape_.has_pairs && shape_.stream != Alone::kNone;
      if (!is_settled && areas_.batches() != nullptr &&
          areas_.batches()->put_row(areas_.batch(), {cells_[row_], has_matched})) {
        continue;
      }
      if (shape_.stream == (has_matched ? Alone::kMatched : Alone::kUnmatched)) {
        areas_.rows().show_nulls();
        ++row_;
        return true;
      }
    }
    return false;
  }

  // Gives the row's next pair, or notes all its matches.
  bool advance_in_row() {
    while (match_ < ends_[row_]) {
      const uint32_t area = matches_[match_++];
      if (!shape_.has_pairs && shape_.areas != Alone::kNone && areas_.has_matched(area)) continue;
      areas_.rows().show(area);
      if (filter_ != nullptr) {
        CHECK_FOR_INTERRUPTS();
        if (!ExecQualAndReset(filter_, context_)) continue;
      }
      has_matched_[row_] = true;
      if (shape_.areas != Alone::kNone) areas_.set_matched(area);
      if (shape_.has_pairs) return true;
      if (shape_.stream != Alone::kNone) match_ = ends_[row_];
    }
    return false;
  }

  bool advance_in_areas() {
    while (shape_.areas != Alone::kNone && next_area_ < areas_.rows().size()) {
      CHECK_FOR_INTERRUPTS();
      const uint32_t area = next_area_++;
      if (areas_.has_matched(area) != (shape_.areas == Alone::kMatched)) continue;
      block_.show_nulls();
      areas_.rows().show(area);
      return true;
    }
    return false;
  }

  CustomScanState* node_;
  ExprContext* context_ = nullptr;
  Grid grid_{};
  JoinShape shape_{};
  PlanState* child_ = nullptr;
  ExprState* probe_ = nullptr;
  AttrNumber probe_column_ = 0;  // if it is one
  ExprState* filter_ = nullptr;
  AreaSide areas_;

  Phase phase_ = kStarting;
  bool has_ended_ = false;  // the child
  KeptRows block_;
  size_t size_ = 0;
  std::array<Id, kBlockRows> cells_{};
  std::array<bool, kBlockRows> has_matched_{};
  PodVector<uint32_t> matches_;
  std::array<uint32_t, kBlockRows> ends_{};  // of each row's matches
  size_t row_ = 0;
  bool is_in_row_ = false;
  size_t match_ = 0;
  uint32_t next_area_ = 0;
};

}  // namespace

CustomScanMethods* join_methods() { return PlanNode<JoinExecutor>::methods(); }

}  // namespace grid::pg
