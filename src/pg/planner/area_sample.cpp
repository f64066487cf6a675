#include "pg/planner/area_sample.h"

#include "core/shape/ewkb.h"
#include "pg/planner/areas.h"
#include "pg/planner/statistics.h"

extern "C" {
#include "access/detoast.h"
#include "access/table.h"
#include "access/tableam.h"
#include "access/xact.h"
#include "catalog/pg_am.h"
#include "catalog/pg_type.h"
#include "executor/tuptable.h"
#include "miscadmin.h"
#include "parser/parsetree.h"
#include "storage/bufmgr.h"
#include "utils/acl.h"
#include "utils/rls.h"
#include "utils/snapmgr.h"
}

namespace grid::pg {
namespace {

constexpr size_t kMostBytes = size_t{1} << 20;

class Sampler {
 public:
  explicit Sampler(const Search& search) : search_(search) {}

  bool wants_more() const { return bytes_ <= kMostBytes && sample_.count < AreaSample::kMost; }
  void note_more_rows() { sample_.is_whole = false; }

  void add(Datum area) {
    bytes_ += toast_raw_datum_size(area);
    if (!wants_more()) return;
    const auto read = [&] { sample_.boxes[sample_.count] = bounds_of(area); };
    if (guard([&] { return error_in(read) != nullptr; })) {
      bytes_ += kMostBytes;
    } else {
      ++sample_.count;
    }
  }

  AreaSample result() const {
    return bytes_ <= kMostBytes ? sample_ : AreaSample{{}, 0, true, false};
  }

 private:
  Box bounds_of(Datum area) const {
    const auto index = with_grid(
        search_.grid, [](auto g) { return make_area_index<decltype(g)>(Predicate::kOverlaps, 0); });
    if (search_.kind == AreaKind::kRegion) {
      index->add_region(bytes_of(area));
    } else {
      Cast to_ewkb(search_.type, BYTEAOID, CurrentMemoryContext);
      index->add_shape(read_shape(bytes_of(to_ewkb(area)), Edges::kStraight));
    }
    return index->bounds();
  }

  const Search& search_;
  AreaSample sample_{{}, 0, true, true};
  size_t bytes_ = 0;
};

// The first rows of evenly spread blocks. They are not read with the query's snapshot, since a
// serializable transaction would then depend on rows that the query may never read.
void sample_table(Oid relation, AttrNumber column, Sampler& sampler) {
  Relation table = table_open(relation, NoLock);
  const BlockNumber blocks =
      table->rd_rel->relam == HEAP_TABLE_AM_OID ? RelationGetNumberOfBlocks(table) : 0;
  const BlockNumber visits = std::min<BlockNumber>(blocks, AreaSample::kMost);
  if (visits < blocks) sampler.note_more_rows();
  TupleTableSlot* row = table_slot_create(table, nullptr);
  for (BlockNumber visit = 0; visit < visits; ++visit) {
    ItemPointerData from;
    ItemPointerData to;
    const auto block = static_cast<BlockNumber>(uint64{visit} * blocks / visits);
    ItemPointerSet(&from, block, FirstOffsetNumber);
    ItemPointerSet(&to, block, MaxOffsetNumber);
    TableScanDesc scan = table_beginscan_tidrange(table, SnapshotSelf, &from, &to);
    for (BlockNumber taken = 0; table_scan_getnextslot_tidrange(scan, ForwardScanDirection, row);
         ++taken) {
      if (taken == AreaSample::kMost / visits) {
        sampler.note_more_rows();
        break;
      }
      bool is_null = false;
      const Datum area = slot_getattr(row, column, &is_null);
      if (!is_null) sampler.add(area);
    }
    table_endscan(scan);
  }
  ExecDropSingleTupleTableSlot(row);
  table_close(table, NoLock);
}

bool may_read(const RangeTblEntry* table, AttrNumber column) {
  return table->securityQuals == NIL &&
         check_enable_rls(table->relid, InvalidOid, true) != RLS_ENABLED &&
         (pg_class_aclcheck(table->relid, GetUserId(), ACL_SELECT) == ACLCHECK_OK ||
          pg_attribute_aclcheck(table->relid, column, GetUserId(), ACL_SELECT) == ACLCHECK_OK);
}

}  // namespace

AreaSample sample_areas(PlannerInfo* root, const Search& search) {
  Node* area = without_relabeling(search.area);
  if (!IsA(area, Var) || castNode(Var, area)->varlevelsup != 0 ||
      castNode(Var, area)->varattno <= 0) {
    // An expression of a table's columns, such as a cast.
    return {{}, 0, contain_var_clause(area), false};
  }
  const AttrNumber column = castNode(Var, area)->varattno;
  const RangeTblEntry* table = planner_rt_fetch(castNode(Var, area)->varno, root);
  Sampler sampler(search);
  if (table->rtekind == RTE_VALUES) {
    if (list_length(table->values_lists) > AreaSample::kMost) sampler.note_more_rows();
    for (const List* row : each<List>(table->values_lists)) {
      if (!sampler.wants_more()) break;
      if (const Const* value = known_value(root, nth(row, column - 1)))
        sampler.add(value->constvalue);
    }
    return sampler.result();
  }
  if (table->rtekind != RTE_RELATION) return {{}, 0, false, false};
  if (table->inh || !RELKIND_HAS_STORAGE(table->relkind) || !ActiveSnapshotSet() ||
      !may_read(table, column)) {
    return sampler.result();
  }

  // The planner asks many times over.
  using Key = std::tuple<Oid, AttrNumber, TimestampTz, CommandId>;
  static Key last_key;
  static AreaSample last;
  const Key key{table->relid, column, GetCurrentStatementStartTimestamp(),
                GetCurrentCommandId(false)};
  if (key != last_key) {
    sample_table(table->relid, column, sampler);
    last = sampler.result();
    last_key = key;
  }
  return last;
}

}  // namespace grid::pg
