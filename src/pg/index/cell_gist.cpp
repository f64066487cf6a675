// GiST on cells. The keys are those of core/index/range_key.h. A leaf's key is the cell itself, so
// nothing is compressed or fetched. An answer is rechecked only if it is not worked out here.
#include <chrono>

#include "core/index/nearest.h"
#include "core/index/range_key.h"
#include "pg/index/gist.h"
#include "pg/index/origin.h"
#include "pg/index/query.h"
#include "pg/postgis/shapes.h"
#include "pg/region/arguments.h"

namespace grid::pg {

static inline bool test_cell(int test, RangeKey key, Id cell) {
  if ((key & kInnerKey) == 0) {
    if (test == kEquals) return key == cell;
    return (test != kWithin && contains(key, cell)) || (test != kContains && contains(cell, key));
  }
  const IdRange range = range_of(key);
  if (test == kEquals || test == kContains) {
    return range.low <= range_min(cell) && range_max(cell) <= range.high;
  }
  return range.low <= range_max(cell) && range_min(cell) <= range.high;
}

[[gnu::noinline]] static bool test_region(int test, RangeKey key, Call call) {
  const PackedRegion& region = searched_region<1>(call);
  const bool leaf = (key & kInnerKey) == 0;
  if (leaf && test == kWithin) return region.contains(key);
  if (leaf && test == kContains) return region.is_within(key);
  if (test == kContains && region.size() == 0) return true;
  const IdRange range = range_of(key);
  return region.overlaps(Span{range.low / 2, range.high / 2 + 1});
}

// The work that may be done while one page is locked. The server recomputes what is left undone.
class PageAllowance {
 public:
  // Efforts are estimates, so the clock counts too.
  static constexpr int64_t kWorkBetweenLooks = 1000;

  Effort& at(const GISTENTRY* entry) {
    if (entry->offset <= std::exchange(offset_, entry->offset) || entry->page != page_) {
      page_ = entry->page;
      effort_.left = looked_at_ = 2 * kStepUnderLock;
      deadline_.reset();
    } else if (looked_at_ - effort_.left > kWorkBetweenLooks) {
      const auto now = std::chrono::steady_clock::now();
      if (!deadline_) deadline_ = now + std::chrono::milliseconds(2);
      if (now > *deadline_) effort_.left = 0;
      looked_at_ = effort_.left;
    }
    return effort_;
  }

 private:
  Page page_ = nullptr;
  OffsetNumber offset_ = 0;
  Effort effort_{0};
  int64_t looked_at_ = 0;
  std::optional<std::chrono::steady_clock::time_point> deadline_;
};

template <class G>
struct QueryScan {
  QueryIndex<G> query;
  PageAllowance allowance;

  // Most entries of a page are ruled out by what the one before showed.
  Fit test(const GISTENTRY* entry, Query of) {
    const BoundedSearch<G>* last = query.if_last(of);
    if (last != nullptr && last->has_ruled_out(range_of(entry->key))) return Fit::kOutside;
    return work_out(entry, of);
  }

  [[gnu::noinline]] Fit work_out(const GISTENTRY* entry, Query of) {
    BoundedSearch<G>* index = query.find(of);
    if (index == nullptr) return Fit::kPartial;
    Effort& effort = allowance.at(entry);
    if ((entry->key & kInnerKey) == 0) return index->try_match(entry->key, effort);
    return index->may_match(range_of(entry->key), effort) ? Fit::kPartial : Fit::kOutside;
  }
};

GRID_FUNCTION_PER_GRID(gist_consistent) {
  const auto* entry = call.pointer<GISTENTRY>(0);
  const int strategy = DatumGetUInt16(call.datum(2));
  if (strategy > kOfQuery) {
    const Fit fit = call.kept<QueryScan<G>>().test(entry, Query(call.bytes(1)));
    *call.pointer<bool>(4) = fit == Fit::kPartial;
    return BoolGetDatum(fit != Fit::kOutside);
  }
  *call.pointer<bool>(4) = false;
  return BoolGetDatum(strategy > kOfRegion ? test_region(strategy - kOfRegion, entry->key, call)
                                           : test_cell(strategy, entry->key, call.cell(1)));
}

// Where a scan measures from, kept while that stays the same.
template <class G>
class Origin {
 public:
  // Nothing if it has not been worked out.
  std::optional<double> distance(Call call) {
    const auto* entry = call.pointer<GISTENTRY>(0);
    const Datum origin = call.datum(1);
    if (DatumGetUInt16(call.datum(2)) == kOfCell + kDistance) {
      if (origin != cell_) nearest_.emplace(G::center(cell_ = origin));
      bytes_.clear();
      return from_point(entry->key);
    }
    if (!is_small_origin(origin)) {
      const ShapeDistance* shape = prepared_origin(origin);
      if (shape == nullptr || !allowance_.at(entry).spend(PageAllowance::kWorkBetweenLooks + 1))
        return std::nullopt;
      return from_shape(*shape, entry->key);
    }
    if (!reader_) reader_.emplace(DatumGetObjectId(call.datum(3)), call.info()->flinfo->fn_mcxt);
    if (const std::string_view bytes = bytes_of(origin); bytes != bytes_) {
      bytes_.clear();
      shape_.reset();
      cell_ = 0;
      if (const std::optional<LonLat> p = reader_->if_point(origin)) {
        nearest_.emplace(*p);
      } else {
        shape_.emplace(reader_->shape(origin));
      }
      bytes_ = bytes;
    }
    return shape_ ? from_shape(*shape_, entry->key) : from_point(entry->key);
  }

 private:
  double from_point(RangeKey key) {
    return (key & kInnerKey) == 0 ? nearest_->distance(key)
                                  : nearest_->least_distance(range_of(key));
  }

  static double from_shape(const ShapeDistance& shape, RangeKey key) {
    if (shape.empty()) return 0;  // all distances are NULL
    return (key & kInnerKey) == 0 ? shape.on_sphere(G::center(key))
                                  : least_distance<G>(shape, range_of(key));
  }

  Id cell_ = 0;
  std::string bytes_;
  std::optional<ShapeReader> reader_;
  std::optional<Nearest<G>> nearest_;
  std::optional<ShapeDistance> shape_;
  PageAllowance allowance_;
};

GRID_FUNCTION_PER_GRID(gist_distance) {
  const std::optional<double> meters = call.kept<Origin<G>>().distance(call);
  *call.pointer<bool>(4) = !meters;
  return Float8GetDatum(meters.value_or(0));
}

GRID_FUNCTION(grid_gist_union) {
  const auto* entries = call.pointer<GistEntryVector>(0);
  IdRange range = range_of(entries->vector[0].key);
  for (int i = 1; i < entries->n; ++i) range = hull(range, range_of(entries->vector[i].key));
  *call.pointer<int>(1) = sizeof(RangeKey);
  return key_of(range);
}

GRID_FUNCTION(grid_gist_penalty) {
  const IdRange old = range_of(call.pointer<GISTENTRY>(0)->key);
  const IdRange grown = hull(old, range_of(call.pointer<GISTENTRY>(1)->key));
  *call.pointer<float>(2) = static_cast<float>((old.low - grown.low) + (grown.high - old.high));
  return call.datum(2);
}

GRID_FUNCTION(grid_gist_picksplit) {
  const GISTENTRY* entries = call.pointer<GistEntryVector>(0)->vector;
  const auto middle = [](RangeKey key) { return (range_of(key).low + range_of(key).high) / 2; };
  return split_in_order(call, middle, [entries](const OffsetNumber* numbers, int count) {
    IdRange range = range_of(entries[numbers[0]].key);
    for (int i = 1; i < count; ++i) range = hull(range, range_of(entries[numbers[i]].key));
    return key_of(range);
  });
}

GRID_FUNCTION(grid_gist_same) {
  *call.pointer<bool>(2) = call.datum(0) == call.datum(1);
  return call.datum(2);
}

}  // namespace grid::pg
