// The executor of Grid Scan: turns the entries that the walker finds into rows, in the order of
// their ids or of their distances.
#include "core/search/nearest_walk.h"
#include "pg/base/settings.h"
#include "pg/planner/areas.h"
#include "pg/scan/walker.h"

extern "C" {
#include "access/tableam.h"
#include "access/visibilitymap.h"
#include "access/xact.h"
#include "optimizer/clauses.h"
#include "storage/bufmgr.h"
#include "storage/predicate.h"
#include "tcop/pquery.h"
#include "utils/builtins.h"
}

namespace grid::pg {
namespace {

constexpr IdRange kAllIds{1, Id{1} << 62};

bool is_opening_cursor() {
  return ActivePortal != nullptr && ActivePortal->status == PORTAL_DEFINED &&
         (ActivePortal->cursorOptions & CURSOR_OPT_FAST_PLAN) != 0;
}

class ScanExecutor final : public RowSource {
 public:
  static constexpr const char* kName = "Grid Scan";

  explicit ScanExecutor(CustomScanState* node) : node_(node) {}

  void begin(int flags) {
    PlanState* self = &node_->ss.ps;
    shape_ = ScanShape::from_list(setting(kScanShape));
    if (!shape_.is_index_only) use_table_rows();
    conditions_ = ExecInitQual(expressions(kScanConditions), self);
    check_rights(expressions(kScanOrder), self);
    if ((flags & EXEC_FLAG_EXPLAIN_ONLY) != 0) return;
    // WHERE CURRENT OF needs a row's own place, and its entry has that of its first version.
    uses_map_ = shape_.is_index_only && !(shape_.may_be_current && is_opening_cursor());
    table_row_ = shape_.is_index_only ? table_slot_create(table(), &self->state->es_tupleTable)
                                      : node_->ss.ss_ScanTupleSlot;
    index_ =
        index_open(shape_.index, exec_rt_fetch(plan()->scan.scanrelid, self->state)->rellockmode);
    walker_.begin(node_, index_, uses_map_);
    operand_context_ = CreateExprContext(self->state);
    origin_context_ = CreateExprContext(self->state);
    List* fixed = list_make2(expressions(kScanOperands), expressions(kScanComparisons));
    parameters_ = contain_subplans(as_node(fixed)) ? self->plan->allParam
                                                   : executor_parameters(as_node(fixed));
    if (const List* operands = expressions(kScanOperands)) {
      area_ = ExecInitExpr(nth<Expr>(operands, 0), self);
      if (list_length(operands) == 2) meters_ = ExecInitExpr(nth<Expr>(operands, 1), self);
      guard([this] {
        reader_.emplace(AreaType::from_list(setting(kScanAreaType)), CurrentMemoryContext);
        areas_ = reader_->make_index(search_mem());
      });
    }
    if (const List* origin = expressions(kScanOrigin)) {
      origin_ = ExecInitExpr(nth<Expr>(origin, 0), self);
      origin_type_ = AreaType::from_list(setting(kScanOriginType));
      guard([this] {
        origin_reader_.emplace(origin_type_, CurrentMemoryContext);
        nearest_ = with_grid(origin_type_.grid, [this](auto g) {
          return make_nearest_walk<decltype(g)>(*this, walker_.hints(), search_mem());
        });
      });
    }
  }

  TupleTableSlot* next() {
    return ExecScan(
        &node_->ss, [](ScanState* node) { return of(node).next_row(); },
        [](ScanState* node, TupleTableSlot* row) {
          node->ps.ps_ExprContext->ecxt_scantuple = row;
          return ExecQualAndReset(of(node).conditions_, node->ps.ps_ExprContext);
        });
  }

  void rescan() {
    has_keys_ &= !bms_overlap(node_->ss.ps.chgParam, parameters_);
    phase_ = kStarting;
    ExecScanReScan(&node_->ss);
  }

  void end() {
    if (BufferIsValid(map_page_)) ReleaseBuffer(map_page_);
    walker_.end();
    if (index_ != nullptr) index_close(index_, NoLock);
  }

  void explain(List* ancestors, ExplainState* explain) {
    const char* name = get_rel_name(shape_.index);
    ExplainPropertyText("Index Name",
                        explain->format == EXPLAIN_FORMAT_TEXT ? quote_identifier(name) : name,
                        explain);
    ExplainPropertyBool("Index Only", shape_.is_index_only, explain);
    explain_expressions("Index Cond", expressions(kScanConditions), node_, ancestors, explain);
    explain_expressions("Order By", expressions(kScanOrder), node_, ancestors, explain);
    if (!explain->analyze || walker_.seeks() == 0) return;
    ExplainPropertyUInteger("Seeks", nullptr, walker_.seeks(), explain);
    ExplainPropertyUInteger("Entries Passed Over", nullptr, walker_.passed_over(), explain);
    if (shape_.is_index_only)
      ExplainPropertyUInteger("Heap Fetches", nullptr, heap_fetches_, explain);
  }

  // For the nearest rows. Each keeps a Place, and its entry if that has more than the cell.
  // Whether the row is visible to all can only be asked while the index's page is pinned. That is
  // too early for a serializable transaction, which must notice a write before the row's turn.
  void read(IdRange range, size_t most, std::vector<IndexRow>& rows) override {
    server([&] { walker_.open(range); });
    Place place{};
    while (rows.size() < most && server([&] {
             if (!walker_.next()) return false;
             const ItemPointerData row = walker_.scan()->xs_heaptid;
             place = {row, !IsolationIsSerializable() && is_visible_to_all(row)};
             return true;
           })) {
      IndexRow& row = rows.emplace_back();
      row.cell = walker_.cell();
      std::memcpy(&row.place, &place, sizeof place);
      if (needs_entry()) {
        IndexTuple entry = walker_.entry();
        row.more.assign(reinterpret_cast<const char*>(entry), IndexTupleSize(entry));
      }
    }
  }

 private:
  enum Phase { kStarting, kInOrder, kNearest, kCrowd, kNulls, kDone };

  struct alignas(8) Place {
    ItemPointerData row;
    bool is_visible_to_all;
  };
  static_assert(sizeof(Place) == sizeof(IndexRow::place));

  static ScanExecutor& of(ScanState* node) {
    return PlanNode<ScanExecutor>::of(reinterpret_cast<CustomScanState*>(node));
  }

  const CustomScan* plan() const { return reinterpret_cast<const CustomScan*>(node_->ss.ps.plan); }
  List* expressions(int list) const { return nth<List>(plan()->custom_exprs, list); }
  List* setting(int list) const { return nth<List>(plan()->custom_private, list); }
  Relation table() const { return node_->ss.ss_currentRelation; }
  Snapshot snapshot() const { return node_->ss.ps.state->es_snapshot; }
  bool needs_entry() const {
    return shape_.is_index_only && RelationGetNumberOfAttributes(index_) > 1;
  }

  // The server has set up the expressions for a virtual tuple, which has no system columns.
  void use_table_rows() {
    PlanState* self = &node_->ss.ps;
    self->subPlan = NIL;
    ExecInitScanTupleSlot(self->state, &node_->ss, RelationGetDescr(table()),
                          table_slot_callbacks(table()));
    ExecAssignScanProjectionInfo(&node_->ss);
    if (self->ps_ProjInfo != nullptr) self->resultops = &TTSOpsVirtual;
    self->qual = ExecInitQual(plan()->scan.plan.qual, self);
  }

  void compute_keys() {
    ResetExprContext(operand_context_);
    can_match_ = walker_.compute_values(operand_context_);
    if (nearest_) nearest_->forget();
    if (areas_) {
      const AreaValue value{evaluate(area_, operand_context_), evaluate(meters_, operand_context_)};
      MemoryContext caller = MemoryContextSwitchTo(operand_context_->ecxt_per_tuple_memory);
      has_bad_area_ = guard([&] {
        areas_->clear();
        return error_in([&] { reader_->add(value, *areas_); }) != nullptr;
      });
      MemoryContextSwitchTo(caller);
      walker_.set_area(has_bad_area_ ? nullptr : areas_.get());
    }
    has_keys_ = true;
  }

  // False if no row has a distance: each is NULL, or an error when the query computes it.
  bool start_nearest() {
    ResetExprContext(origin_context_);
    const NullableDatum origin = evaluate(origin_, origin_context_);
    if (origin.isnull) return false;
    MemoryContext caller = MemoryContextSwitchTo(origin_context_->ecxt_per_tuple_memory);
    std::optional<LonLat> point;
    const auto read = [&] {
      point = origin_type_.kind == AreaKind::kNearCell
                  ? center_of(origin_type_.grid, origin.value)
                  : origin_reader_->shapes().if_point(origin.value);
      if (!point) origin_shape_.emplace(origin_reader_->shapes().shape(origin.value));
    };
    const bool is_bad = guard([&] { return error_in(read) != nullptr; });
    MemoryContextSwitchTo(caller);
    if (is_bad || (!point && origin_shape_->empty())) return false;
    guard([&] { point ? nearest_->start(*point) : nearest_->start(*origin_shape_); });
    return true;
  }

  void start() {
    if (!has_keys_) compute_keys();
    phase_ = !can_match_ ? kDone : nearest_ && start_nearest() ? kNearest : kInOrder;
    if (phase_ == kInOrder) walker_.open(kAllIds);
  }

  // Rows without a cell come last in an order, and match no search.
  void finish_cells() {
    phase_ = phase_ == kNulls || areas_ ? kDone : kNulls;
    if (phase_ == kNulls) walker_.open_nulls();
  }

  TupleTableSlot* next_row() {
    TupleTableSlot* row = node_->ss.ss_ScanTupleSlot;
    if (phase_ == kStarting) start();
    while (phase_ != kDone) {
      if (phase_ != kNearest) {
        if (!walker_.next()) {
          phase_ == kCrowd ? void(phase_ = kNearest) : finish_cells();
        } else if (fetch_present() && passes_bad_area(row)) {
          return row;
        }
      } else if (const auto found = guard([this] { return nearest_->next(); }); !found) {
        finish_cells();
      } else if (found->is_crowd) {
        phase_ = kCrowd;
        walker_.open({found->cell, found->cell});
      } else if (fetch_kept(*found) && passes_bad_area(row)) {
        return row;
      }
    }
    return ExecClearTuple(row);
  }

  // With an area that could not be read, every row is tested as a sequential scan would test it. So
  // the error comes only for one that the other conditions let through.
  bool passes_bad_area(TupleTableSlot* row) const {
    if (!has_bad_area_) return true;
    ExprContext* context = node_->ss.ps.ps_ExprContext;
    context->ecxt_scantuple = row;
    return ExecQualAndReset(node_->ss.ps.qual, context) && ExecQualAndReset(conditions_, context);
  }

  bool is_visible_to_all(const ItemPointerData& row) {
    return uses_map_ && VM_ALL_VISIBLE(table(), ItemPointerGetBlockNumber(&row), &map_page_);
  }

  bool fetch_present() {
    IndexScanDesc scan = walker_.scan();
    if (is_visible_to_all(scan->xs_heaptid)) {
      // A serializable transaction has read the row, though not its page.
      if (IsolationIsSerializable())
        PredicateLockPage(table(), ItemPointerGetBlockNumber(&scan->xs_heaptid), snapshot());
    } else if (++heap_fetches_; !index_fetch_heap(scan, table_row_)) {
      return false;
    }
    if (shape_.is_index_only)
      show_entry(scan->xs_heaptid, walker_.cell(),
                 needs_entry() || phase_ == kNulls ? walker_.entry() : nullptr);
    return true;
  }

  bool fetch_kept(const NearestWalk::Found& found) {
    Place place{};
    std::memcpy(&place, &found.place, sizeof place);
    bool has_more = false;
    if (!place.is_visible_to_all) {
      ++heap_fetches_;
      if (!table_index_fetch_tuple(walker_.scan()->xs_heapfetch, &place.row, snapshot(), table_row_,
                                   &has_more, nullptr)) {
        return false;
      }
    }
    if (shape_.is_index_only) {
      show_entry(place.row, found.cell,
                 needs_entry() ? reinterpret_cast<IndexTuple>(const_cast<char*>(found.more.data()))
                               : nullptr);
    }
    return true;
  }

  void show_entry(const ItemPointerData& place, Id cell, IndexTuple entry) {
    TupleTableSlot* row = node_->ss.ss_ScanTupleSlot;
    ExecClearTuple(row);
    if (entry != nullptr) {
      index_deform_tuple(entry, RelationGetDescr(index_), row->tts_values, row->tts_isnull);
    } else {
      row->tts_values[0] = cell;
      row->tts_isnull[0] = false;
    }
    ExecStoreVirtualTuple(row);
    row->tts_tid = place;
    row->tts_tableOid = RelationGetRelid(table());
  }

  CustomScanState* node_;
  ScanShape shape_{};
  Relation index_ = nullptr;
  Walker walker_;
  TupleTableSlot* table_row_ = nullptr;
  bool uses_map_ = false;  // of visibility
  Buffer map_page_ = InvalidBuffer;
  ExprState* conditions_ = nullptr;  // for a row that was changed meanwhile, or a bad area
  Phase phase_ = kStarting;
  uint64_t heap_fetches_ = 0;

  // The area and the comparisons' values last until one of these parameters changes.
  Bitmapset* parameters_ = nullptr;
  bool has_keys_ = false;
  bool can_match_ = false;
  bool has_bad_area_ = false;
  ExprContext* operand_context_ = nullptr;
  ExprState* area_ = nullptr;
  ExprState* meters_ = nullptr;
  std::optional<AreaReader> reader_;
  std::unique_ptr<AreaIndex> areas_;

  ExprContext* origin_context_ = nullptr;
  ExprState* origin_ = nullptr;
  AreaType origin_type_{};
  std::optional<AreaReader> origin_reader_;
  std::optional<ShapeDistance> origin_shape_;
  std::unique_ptr<NearestWalk> nearest_;
};

}  // namespace

CustomScanMethods* scan_methods() { return PlanNode<ScanExecutor>::methods(); }

}  // namespace grid::pg
