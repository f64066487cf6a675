// GiST on regions. A key is a byte that is 1 if an empty region is under it, then a stored region
// of a few coarse cells that covers all the others. Indexes store keys, so this is permanent.
// A leaf's key holds a small region itself. How coarsely a large one is covered may change.
#include "core/region/levels.h"
#include "pg/index/gist.h"
#include "pg/region/arguments.h"

namespace grid::pg {
namespace {

constexpr size_t kKeyCells = 32;

struct Key {
  explicit Key(Datum value) : Key(bytes_of(value)) {}
  explicit Key(std::string_view bytes) : has_empty(bytes[0] != 0), cover(bytes.substr(1)) {}

  bool has_empty;
  PackedRegion cover;
};

template <class G>
Datum make_key(bool has_empty, Region region) {
  int level = finest_level<G>(region);
  while (region.size() > kKeyCells) region = coarsen<G>(region, --level, CoarsenRule::kAny);
  return bytes_datum(static_cast<char>(has_empty) + pack(region));
}

// key_at(i) is the Datum of each key.
template <class G, class KeyAt>
Datum merge_keys(int count, KeyAt key_at) {
  bool has_empty = false;
  std::vector<Id> cells;
  for (int i = 0; i < count; ++i) {
    const Key key(key_at(i));
    has_empty |= key.has_empty;
    PackedRegion::Cursor cursor(key.cover);
    while (const Id cell = cursor.next()) cells.push_back(cell);
  }
  return make_key<G>(has_empty, make_region<G>(std::move(cells)));
}

bool may_match(const Key& key, int test, const PackedRegion& region) {
  if (test == kContains || test == kEquals) return key.cover.contains(region);
  return (test == kWithin && key.has_empty) || key.cover.overlaps(region);
}

bool may_match(const Key& key, int test, Id cell) {
  if (test == kContains) return key.cover.contains(cell);
  return (test == kWithin && key.has_empty) || key.cover.overlaps(span_of(cell));
}

}  // namespace

GRID_FUNCTION(grid_region_gist_consistent) {
  const Key key(call.pointer<GISTENTRY>(0)->key);
  const int strategy = DatumGetUInt16(call.datum(2));
  *call.pointer<bool>(4) = true;
  return BoolGetDatum(strategy > kOfRegion
                          ? may_match(key, strategy - kOfRegion, searched_region<1>(call))
                          : may_match(key, strategy, call.cell(1)));
}

GRID_FUNCTION_PER_GRID(region_gist_compress) {
  const auto* entry = call.pointer<GISTENTRY>(0);
  if (!entry->leafkey) return call.datum(0);
  Region region = PackedRegion(bytes_of(entry->key)).unpack();
  const bool empty = region.empty();
  auto* made = new (allocate(sizeof(GISTENTRY))) GISTENTRY(*entry);
  made->key = make_key<G>(empty, std::move(region));
  made->leafkey = false;
  return PointerGetDatum(made);
}

GRID_FUNCTION_PER_GRID(region_gist_union) {
  const auto* entries = call.pointer<GistEntryVector>(0);
  const Datum key = merge_keys<G>(entries->n, [entries](int i) { return entries->vector[i].key; });
  *call.pointer<int>(1) = VARSIZE(DatumGetPointer(key));
  return key;
}

// Nothing to add is best, and the smaller key among those. Otherwise the nearer key in id order,
// which keeps together what a split put together.
GRID_FUNCTION(grid_region_gist_penalty) {
  const Key old(call.pointer<GISTENTRY>(0)->key);
  const Key added(call.pointer<GISTENTRY>(1)->key);
  const Id target = PackedRegion::Cursor(added.cover).next();
  double size = 0;
  double nearest = target == 0 && old.has_empty ? 0 : 0x1p62;
  PackedRegion::Cursor cursor(old.cover);
  while (const Id cell = cursor.next()) {
    size += static_cast<double>(marker(cell));
    nearest =
        std::min(nearest, static_cast<double>(std::max(cell, target) - std::min(cell, target)));
  }
  const bool holds = target != 0 && old.cover.contains(added.cover);
  *call.pointer<float>(2) = static_cast<float>(holds ? size * 0x1p-62 : 1 + nearest);
  return call.datum(2);
}

GRID_FUNCTION_PER_GRID(region_gist_picksplit) {
  const GISTENTRY* entries = call.pointer<GistEntryVector>(0)->vector;
  const auto middle = [](Datum value) {
    const Region cover = Key(value).cover.unpack();
    return cover.empty() ? 0 : cover.cells()[cover.size() / 2];
  };
  return split_in_order(call, middle, [entries](const OffsetNumber* numbers, int count) {
    return merge_keys<G>(count, [entries, numbers](int i) { return entries[numbers[i]].key; });
  });
}

GRID_FUNCTION(grid_region_gist_same) {
  *call.pointer<bool>(2) = call.bytes(0) == call.bytes(1);
  return call.datum(2);
}

}  // namespace grid::pg
