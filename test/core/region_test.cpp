// Regions against brute force on sets of cells of one level.
#include <set>

#include "core/index/range_key.h"
#include "core/region/io.h"
#include "core/region/levels.h"
#include "core/region/long_text.h"
#include "core/region/outline.h"
#include "core/region/packed.h"
#include "support.h"

namespace grid::test {
namespace {

using CellSet = std::set<Id>;

template <class G>
constexpr int kLevel = G::kOctantLevel + 3;

template <class G>
std::vector<Id> any_cells() {
  std::vector<Id> cells(any_integer(0, 1) == 0 ? any_integer(0, 5) : any_integer(0, 200));
  for (Id& cell : cells) cell = any_cell<G>(any_integer(0, 30) == 0 ? 0 : kLevel<G> - 1, kLevel<G>);
  return cells;
}

template <class G>
Region any_deep_region() {
  std::vector<Id> cells(any_integer(0, 100));
  const Id near = any_cell<G>(G::kFinest);
  for (Id& cell : cells) {
    const Id offset = any_integer(0, (int64_t{1} << any_integer(0, 58)) - 1);
    cell = ancestor_at(near ^ 2 * offset, any_integer(0, any_integer(0, G::kFinest - 2)));
  }
  return make_region<G>(cells);
}

template <class G>
CellSet members(const std::vector<Id>& cells) {
  CellSet set;
  for (const Id cell : cells) {
    for (const Id member : drain(descendants<G>(cell, kLevel<G>))) set.insert(member);
  }
  return set;
}

template <class G, class Keep>
Region where(Keep keep) {
  std::vector<Id> cells = drain(all_cells<G>(kLevel<G>));
  cells.erase(std::remove_if(cells.begin(), cells.end(), std::not_fn(keep)), cells.end());
  return make_region<G>(cells);
}

SUITE_PER_GRID(Regions);

PROPERTY_PER_GRID(Regions, AreCanonical) {
  const std::vector<Id> cells = any_cells<G>();
  const Region region = make_region<G>(cells);
  const CellSet set = members<G>(cells);
  RC_ASSERT(members<G>(region.cells()) == set);
  RC_ASSERT(drain(CellsAt<G>(region, kLevel<G>)) == sorted(set));
  RC_ASSERT(count_at<G>(region, kLevel<G>) == set.size());
  for (const Id cell : region.cells()) {
    if (level_of<G>(cell) == 0) continue;
    const CellSet family = members<G>({parent_of(cell)});
    RC_ASSERT(!std::includes(set.begin(), set.end(), family.begin(), family.end()));
  }
}

PROPERTY_PER_GRID(Regions, HaveTheAlgebraOfSets) {
  const Region a = make_region<G>(any_cells<G>());
  const Region b = make_region<G>(any_cells<G>());
  const CellSet x = members<G>(a.cells());
  const CellSet y = members<G>(b.cells());
  RC_ASSERT(unite<G>(a, b) == where<G>([&](Id c) { return x.count(c) + y.count(c) > 0; }));
  RC_ASSERT(intersect<G>(a, b) == where<G>([&](Id c) { return x.count(c) + y.count(c) == 2; }));
  RC_ASSERT(subtract<G>(a, b) == where<G>([&](Id c) { return x.count(c) > y.count(c); }));
  RC_ASSERT(complement<G>(a) == where<G>([&](Id c) { return x.count(c) == 0; }));
}

PROPERTY_PER_GRID(Regions, RoundTripInEveryForm) {
  const Region region = any_deep_region<G>();
  RC_ASSERT(PackedRegion(pack(region)).unpack() == region);
  RC_ASSERT(parse_region<G>(region_text<G>(region)) == region);
  RC_ASSERT(receive_region<G>(send_region(region)) == region);
}

PROPERTY_PER_GRID(Regions, TooLongForAListHaveAShorterText) {
  std::vector<Id> cells(any_integer(1, 40));
  for (Id& cell : cells) cell = any_cell<G>();
  const Region region = make_region<G>(cells);
  const std::string list = region_text<G>(region);
  RC_ASSERT(text_for_dump<G>(region, list.size()) == list);
  const std::string text = text_for_dump<G>(region, list.size() - 1);
  RC_ASSERT(text.substr(0, 2) == "{~");
  RC_ASSERT(parse_any_text<G>(text) == region);
  RC_ASSERT(fault_of([&] { parse_any_text<G>(text.substr(0, text.size() - 2) + "0}"); }) ==
            Fault::kBadText);
}

PROPERTY_PER_GRID(Regions, AreSearchedAsStored) {
  const Region a = any_deep_region<G>();
  const Region b = any_integer(0, 1) == 0 ? any_deep_region<G>()
                                          : coarsen<G>(a, any_integer(0, 29), CoarsenRule::kAll);
  const std::string a_bytes = pack(a);
  const std::string b_bytes = pack(b);
  const PackedRegion packed(a_bytes);
  RC_ASSERT(unite<G>(packed, PackedRegion(b_bytes)) == unite<G>(a, b));
  RC_ASSERT(intersect<G>(packed, PackedRegion(b_bytes)) == intersect<G>(a, b));
  RC_ASSERT(subtract<G>(packed, PackedRegion(b_bytes)) == subtract<G>(a, b));
  RC_ASSERT(packed.contains(PackedRegion(b_bytes)) == subtract<G>(b, a).empty());
  RC_ASSERT(packed.overlaps(PackedRegion(b_bytes)) == !intersect<G>(a, b).empty());
  RC_ASSERT((packed.compare(PackedRegion(b_bytes)) < 0) == (a.cells() < b.cells()));
  for (const Id seed : a.cells()) {
    for (Id cell : G::neighbors(seed, false)) {
      cell = parent_at<G>(range_min(cell), any_integer(0, G::kFinest));
      const Region one({cell});
      RC_ASSERT(packed.contains(cell) == subtract<G>(one, a).empty());
      RC_ASSERT(packed.overlaps(span_of(cell)) == !intersect<G>(one, a).empty());
      RC_ASSERT(packed.is_within(cell) == subtract<G>(a, one).empty());
    }
  }
}

PROPERTY_PER_GRID(Regions, SplitIntoComponentsAsAFloodDoes) {
  const Region region = make_region<G>(any_cells<G>());
  const bool corners = any_integer(0, 1) == 1;
  CellSet left = members<G>(region.cells());
  std::vector<Region> flooded;
  while (!left.empty()) {
    std::vector<Id> part{left.extract(left.begin()).value()};
    for (size_t i = 0; i < part.size(); ++i) {
      for (const Id neighbor : G::neighbors(part[i], corners)) {
        if (left.erase(neighbor) > 0) part.push_back(neighbor);
      }
    }
    flooded.push_back(make_region<G>(part));
  }
  RC_ASSERT(components<G>(region, corners) == flooded);
}

PROPERTY_PER_GRID(Regions, HaveThePerimeterOfTheirOpenSides) {
  const Region region = make_region<G>(any_cells<G>());
  const CellSet set = members<G>(region.cells());
  double sum = 0;
  for (const Id cell : set) {
    for (const auto& side : G::sides(cell)) {
      const auto beyond = side.across ? G::neighbor(cell, *side.across) : std::nullopt;
      if (beyond && set.count(*beyond) == 0) sum += side.length();
    }
  }
  RC_ASSERT(std::abs(perimeter<G>(region) - sum) <= 1e-11 * sum);
}

TEST(Regions, RefuseDamagedBinary) {
  const std::string whole = send_region(parse_region<Qtm>("{0,102}"));
  for (size_t size = 0; size < whole.size(); ++size) {
    EXPECT_EQ(fault_of([&] { receive_region<Qtm>(whole.substr(0, size)); }), Fault::kBadBinary);
  }
  for (const size_t at : {size_t{0}, size_t{1}, whole.size() - 1}) {
    std::string damaged = whole;
    damaged[at] ^= 2;
    EXPECT_EQ(fault_of([&] { receive_region<Qtm>(damaged); }), Fault::kBadBinary) << at;
  }
  EXPECT_EQ(fault_of([&] { receive_region<Qtm>(whole + 'x'); }), Fault::kBadBinary);
  EXPECT_EQ(fault_of([] { PackedRegion(std::string("\2\0\0\0\0", 5)); }), Fault::kCorrupted);
}

PROPERTY_PER_GRID(Regions, IndexKeysHoldTheirRangesTightly) {
  const IdRange range =
      hull(range_of(any_cell<G>()), range_of(any_cell<G>(G::kFinest) ^ 2 * any_integer(0, 999)));
  for (const IdRange exact :
       {range, IdRange{range.low, range.low + (range.high - range.low) % 100'000}}) {
    const IdRange held = range_of(key_of(exact));
    RC_ASSERT(held.low <= exact.low && held.high >= exact.high);
    RC_ASSERT(held.high - held.low <= (exact.high - exact.low) / 63 * 64 + 1100);
    RC_ASSERT(key_of(held) == key_of(exact));
  }
}

}  // namespace
}  // namespace grid::test
