#include "core/search/area_trie.h"

#include <algorithm>
#include <numeric>
#include <utility>

namespace grid {

using namespace trie;

// For AreaSet::test: takes the first `most` areas.
static auto appending(PodVector<uint32_t>& areas, size_t& most) {
  return [&areas, &most](uint32_t area, bool /*certain*/) {
    areas.push_back(area);
    return --most > 0;
  };
}

template <class G>
AreaTrie<G>::AreaTrie(Predicate predicate, size_t memory_limit)
    : areas_(predicate), runs_(make_run_finder(*this)) {
  AreaTrie::set_memory_limit(memory_limit);
  AreaTrie::clear();
}

template <class G>
AreaTrie<G>::~AreaTrie() = default;

template <class G>
void AreaTrie<G>::add_shape(Shape shape) {
  areas_.add_shape(PreparedShape(std::move(shape)), entries_);
}

template <class G>
void AreaTrie<G>::add_circle(const Circle& circle) {
  areas_.add_circle(circle, entries_);
}

template <class G>
void AreaTrie<G>::add_buffer(Shape shape, double meters) {
  areas_.add_buffer(std::move(shape), meters, entries_);
}

template <class G>
void AreaTrie<G>::add_region(std::string_view packed) {
  areas_.add_region(packed, entries_);
}

template <class G>
void AreaTrie<G>::add_cell(Id cell) {
  areas_.add_cell(cell, entries_);
}

template <class G>
void AreaTrie<G>::add_box(const Box& box) {
  areas_.add_box(box, entries_);
}

template <class G>
void AreaTrie<G>::clear() {
  peak_ = AreaTrie::peak_memory();
  areas_.clear();
  entries_.truncate(0);
  entries_.push_back({});
  slots_.truncate(0);
}

template <class G>
Box AreaTrie<G>::bounds() const {
  Box box = areas_.polar_bounds();
  for (size_t i = 1; i <= root_size(); ++i) box = united(box, entries_[i].box.widened());
  return {std::max(box.west, -180.0), std::max(box.south, -90.0), std::min(box.east, 180.0),
          std::min(box.north, 90.0)};
}

template <class G>
void AreaTrie<G>::find(Id cell, size_t most, PodVector<uint32_t>& areas) {
  begin_question();
  const Slot slot = descend(cell, nullptr);
  const size_t before = areas.size();
  collect(slot, tag_of(slot) == kLeaf ? question(number_of(slot), cell) : Question{}, most, areas);
  // A question that the start of a long list answers is no reason for a branch.
  if (is_long(slot) && areas.size() - before == most &&
      areas.back() <= entries_[number_of(slot) + kLongList].area) {
    take_back_question(slot);
  }
}

// Each stage asks for the memory that the next one reads.
template <class G>
void AreaTrie<G>::find_all(const Id* cells, size_t count, size_t most, PodVector<uint32_t>& areas,
                           uint32_t* ends) {
  constexpr size_t kTogether = 64;
  std::array<Slot, kTogether> found;
  std::array<Question, kTogether> questions;
  for (size_t done = 0; done < count; done += kTogether) {
    begin_question();
    const size_t size = std::min(kTogether, count - done);
    const Id* some = cells + done;
    peek_all(some, size, found.data());
    for (size_t i = 0; i < size; ++i) {
      if (some[i] == 0 || tag_of(found[i]) == kOneArea || found[i] == kEmpty) continue;
      if (tag_of(found[i]) == kLeaf && head(number_of(found[i])).patience > 1) {
        --head(number_of(found[i])).patience;
      } else {
        found[i] = memory() < limit_ ? descend(some[i], nullptr) : kUnmade;
      }
      if (is_long(found[i])) take_back_question(std::exchange(found[i], kUnmade));  // for find()
      if (tag_of(found[i]) != kLeaf) continue;
      questions[i] = question(number_of(found[i]), some[i]);
      prefetch_areas(number_of(found[i]), questions[i]);
    }
    bool forgotten = false;  // and with it the slots that were found
    for (size_t i = 0; i < size; ++i) {
      if (some[i] != 0 && (forgotten || found[i] == kUnmade)) {
        forgotten = true;
        find(some[i], most, areas);
      } else if (some[i] != 0) {
        collect(found[i], questions[i], most, areas);
      }
      ends[done + i] = areas.size();
    }
  }
}

// An area has one entry at the root more often than not, so the part is near its own numbers there.
template <class G>
typename AreaTrie<G>::Part AreaTrie<G>::part_of(uint32_t list, AreaSpan among) {
  const Entry* entries = &entries_[list] + 1;
  const size_t count = head(list).count;
  const auto place_of = [&](uint32_t area) -> size_t {
    if (area < count && entries[area].area >= area && (area == 0 || entries[area - 1].area < area))
      return area;
    return std::partition_point(entries, entries + count,
                                [area](const Entry& entry) { return entry.area < area; }) -
           entries;
  };
  const size_t first = place_of(among.first);
  return {entries + first, place_of(among.end) - first};
}

// The trie is of use only where the span leaves a long list.
template <class G>
void AreaTrie<G>::find_among(AreaSpan among, Id cell, size_t most, PodVector<uint32_t>& areas) {
  if (among.empty()) return;
  begin_question();
  Part part = part_of(0, among);
  if (part.count > kLongList) {
    const Slot slot = descend(cell, nullptr, &among);
    if (tag_of(slot) == kOneArea && among.has(number_of(slot))) areas.push_back(number_of(slot));
    if (tag_of(slot) != kLeaf) return;
    part = part_of(number_of(slot), among);
  }
  areas_.test(part.entries, part.count, AreaSet<G>::question(cell, part.entries, part.count), true,
              appending(areas, most));
}

template <class G>
void AreaTrie<G>::take_back(uint32_t area) {
  while (entries_.size() > 1 && entries_.back().area == area)
    entries_.truncate(entries_.size() - 1);
}

template <class G>
void AreaTrie<G>::reorder(const uint32_t* order) {
  peak_ = peak_memory();
  entries_.truncate(1 + root_size());
  slots_.truncate(0);
  PodVector<Entry> before;
  before.append(entries_.data() + 1, root_size());
  std::vector<uint32_t> ends(size() + 1);  // of the entries before each area's
  for (size_t i = 0; i < before.size(); ++i) ++ends[before[i].area + 1];
  std::partial_sum(ends.begin(), ends.end(), ends.begin());
  Entry* out = entries_.data() + 1;
  for (uint32_t area = 0; area < size(); ++area) {
    for (uint32_t i = ends[order[area]]; i < ends[order[area] + 1]; ++i, ++out) {
      *out = before[i];
      out->area = area;
    }
  }
}

template <class G>
void AreaTrie<G>::retire(const bool* flags) {
  Entry* first = entries_.data() + 1;
  const Entry* end = std::remove_if(first, first + root_size(),
                                    [flags](const Entry& entry) { return flags[entry.area]; });
  peak_ = peak_memory();
  entries_.truncate(end - entries_.data());
  slots_.truncate(0);
}

template <class G>
bool AreaTrie<G>::matches(Id cell) {
  begin_question();
  const Slot slot = descend(cell, nullptr);
  if (tag_of(slot) != kLeaf) return tag_of(slot) == kOneArea;
  return match(number_of(slot), cell, true) == Fit::kInside;
}

template <class G>
void AreaTrie<G>::restart() {
  if (slots_.size() == 0) {
    root_size_ = root_size();
    write_head(0, root_size_, kWholeGlobe);
    limit_ = std::max(limit_,
                      load() + load() / 2 + 8192);  // one large area may be over the limit alone
  }
  peak_ = peak_memory();
  entries_.truncate(1 + root_size_);
  slots_.truncate(0);
  add_branch(0);
}

template <class G>
inline uint32_t AreaTrie<G>::add_branch(uint32_t list) {
  Slot* slots = slots_.extend(kChildren + 1);
  std::fill_n(slots, kChildren, kUnmade);
  slots[kChildren] = list;
  return slots - slots_.data();
}

template <class G>
Branch AreaTrie<G>::split(const Branch& branch, uint32_t digit) {
  const Slot slot = slot_of(kBranch, add_branch(number_of(slots_[branch.slots + digit])));
  slots_[branch.slots + digit] = slot;
  return branch.below(digit, slot);
}

// A branch costs a pass over the list for each child, and tests of the entries that are larger
// than a child. It is made once the questions put to the list have cost about as much. Costs are in
// the units of Effort: 12 for a question, 8 for a child, and 0.15 for each entry that they pass.
template <class G>
void AreaTrie<G>::write_head(uint32_t list, uint32_t count, const Box& box) {
  const FloatBox cell = FloatBox::round(box);
  const float across = 1 / (cell.east - cell.west);
  const float up = 1 / (cell.north - cell.south);
  const float pass = 0.15F * count;
  float question = 12 + pass;
  float child = 8 + pass;
  uint64_t most = 0;
  uint32_t inside = 0;
  FloatBox used{cell.east, cell.north, cell.west, cell.south};
  for (const Entry *entry = &entries_[list] + 1, *end = entry + count; entry != end; ++entry) {
    const FloatBox part{
        std::max(entry->box.west, cell.west), std::max(entry->box.south, cell.south),
        std::min(entry->box.east, cell.east), std::min(entry->box.north, cell.north)};
    const float width = std::max(0.0F, part.east - part.west) * across;
    const float height = std::max(0.0F, part.north - part.south) * up;
    const auto work = static_cast<float>(AreaSet<G>::usual_work(*entry));
    question += work * width * height + (entry->has(Entry::kLinked) ? 2 : 0);
    child += (std::max(width, height) > 0.25F ? 1 + 1.5F * work : 1) *
             std::min(1.0F, (width + 0.25F) * (height + 0.25F));
    most += areas_.most_work(*entry);
    inside += entry->kind == Entry::kInside ? 1 : 0;
    used = {std::min(used.west, part.west), std::min(used.south, part.south),
            std::max(used.east, part.east), std::max(used.north, part.north)};
  }
  const auto patience = static_cast<uint32_t>(
      count > kLongList ? 3 : std::clamp(kChildren * child / question, 3.0F, 100.0F));
  new (&entries_[list])
      Head{count, inside == count ? 0 : patience,
           static_cast<uint32_t>(std::min<uint64_t>(most, UINT32_MAX)), inside > 0,
           (used.east - used.west) * across < 0.5F && (used.north - used.south) * up < 0.5F};
}

template <class G>
Slot AreaTrie<G>::make_child(const Branch& branch, uint32_t digit) {
  const Id cell = branch.cell(digit);
  const Extent extent = extent_of<G>(cell);
  const uint32_t parent = list_of(branch);
  const uint32_t most = head(parent).count;
  entries_.reserve_more(most + 2);
  const uint32_t list = entries_.size();
  const Entry* first = &entries_[parent] + 1;
  Entry* out = entries_.data() + list + 1;
  const auto count =
      static_cast<uint32_t>(areas_.narrow(first, first + most, cell, extent, out) - out);
  if (count == 0) return kEmpty;
  if (count == 1 && out->kind == Entry::kInside) return slot_of(kOneArea, out->area);
  entries_.extend(count + 1);
  write_head(list, count, extent.box);
  if (branch.depth < 2) head(list).patience = 0;
  return slot_of(kLeaf, list);
}

template <class G>
inline bool AreaTrie<G>::is_long(Slot slot) {
  return tag_of(slot) == kLeaf && head(number_of(slot)).count > kLongList;
}

template <class G>
inline void AreaTrie<G>::take_back_question(Slot leaf) {
  uint32_t& patience = head(number_of(leaf)).patience;
  patience += patience == 2 ? 1 : 0;  // a long list starts with 3
}

// Near the limit, only long lists get branches.
template <class G>
inline bool AreaTrie<G>::is_due(uint32_t list) {
  Head& leaf = head(list);
  if (leaf.patience > 1) --leaf.patience;
  return leaf.patience == 1 && (leaf.count > 64 || memory() < limit_ - limit_ / 4);
}

template <class G>
Slot AreaTrie<G>::descend(Id cell, Effort* effort, const AreaSpan* among) {
  const int depth = depth_of(cell);
  for (Branch branch = kRoot;;) {
    if (depth > branch.depth) return slot_of(kLeaf, list_of(branch));
    const uint32_t digit = branch.digit_of(cell);
    if (effort != nullptr && !can_make(branch, digit, *effort)) {
      return slot_of(kLeaf, list_of(branch));
    }
    const Slot slot = child(branch, digit);
    if (tag_of(slot) == kBranch) {
      branch = branch.below(digit, slot);
    } else if (tag_of(slot) == kLeaf && depth <= branch.depth - 2 &&
               (among == nullptr || part_of(number_of(slot), *among).count > kLongList / 4) &&
               is_due(number_of(slot))) {
      branch = split(branch, digit);
    } else {
      return slot;
    }
  }
}

// Follows what branches there are, a step at a time for all the cells.
template <class G>
inline void AreaTrie<G>::peek_all(const Id* cells, size_t count, Slot* found) {
  std::fill_n(found, count, slot_of(kBranch, 0));
  bool goes_on = true;
  for (int depth = kRoot.depth; goes_on && depth >= 0; depth -= 2) {
    goes_on = false;
    for (size_t i = 0; i < count; ++i) {
      const bool is_finer = (cells[i] & (2 * marker_at(depth) - 1)) != 0;
      const bool steps = (tag_of(found[i]) == kBranch) & is_finer;
      const Slot below =
          slots_[steps ? number_of(found[i]) + Branch{0, depth, 0}.digit_of(cells[i]) : 0];
      found[i] = steps ? below : found[i];
      goes_on |= steps & (tag_of(below) == kBranch);
    }
  }
  for (size_t i = 0; i < count; ++i) {
    if (tag_of(found[i]) == kLeaf) prefetch(&entries_[number_of(found[i])], 128);
  }
  for (size_t i = 0; i < count; ++i) {
    if (tag_of(found[i]) != kLeaf) continue;
    const uint32_t list = number_of(found[i]);
    prefetch(&entries_[list], (std::min(head(list).count, 32U) + 3) * sizeof(Entry));
  }
}

template <class G>
inline typename AreaTrie<G>::Question AreaTrie<G>::question(uint32_t list, Id cell) {
  return AreaSet<G>::question(cell, &entries_[list] + 1, head(list).count);
}

template <class G>
inline void AreaTrie<G>::prefetch_areas(uint32_t list, const Question& asked) {
  if (areas_.memory() < (size_t{1} << 20)) return;
  for (uint64_t bits = asked.sifted; bits != 0; bits &= bits - 1) {
    areas_.prefetch(entries_[list + 1 + __builtin_ctzll(bits)], asked.box);
  }
}

template <class G>
inline void AreaTrie<G>::collect(Slot slot, const Question& asked, size_t most,
                                 PodVector<uint32_t>& areas) {
  if (tag_of(slot) == kOneArea) areas.push_back(number_of(slot));
  if (tag_of(slot) != kLeaf) return;
  const uint32_t list = number_of(slot);
  areas_.test(&entries_[list] + 1, head(list).count, asked, true, appending(areas, most));
}

template <class G>
Fit AreaTrie<G>::match(uint32_t list, Id cell, bool exactly) {
  if (head(list).count == 1 && entries_[list + 1].kind == Entry::kCircle) {  // which needs no box
    return areas_.matches(entries_[list + 1], cell, G::center(cell)) ? Fit::kInside : Fit::kOutside;
  }
  Fit fit = Fit::kOutside;
  areas_.test(&entries_[list] + 1, head(list).count, question(list, cell), exactly,
              [&fit](uint32_t /*area*/, bool certain) {
                fit = certain ? Fit::kInside : Fit::kPartial;
                return !certain;
              });
  return fit;
}

template <class G>
std::unique_ptr<AreaIndex> make_area_index(Predicate predicate, size_t memory_limit) {
  return std::make_unique<AreaTrie<G>>(predicate, memory_limit);
}

#define GRID_INSTANTIATE(G, name, unused) \
  template class AreaTrie<G>;             \
  template std::unique_ptr<AreaIndex> make_area_index<G>(Predicate, size_t);
GRID_FOR_EACH(GRID_INSTANTIATE, )

}  // namespace grid
