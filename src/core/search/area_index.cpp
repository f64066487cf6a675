#include "core/search/area_index.h"

#include <algorithm>
#include <deque>
#include <utility>

#include "core/search/area_set.h"

namespace grid {
namespace {

// A place in the trie: a number, and in the low bits what it is the number of.
using Slot = uint32_t;
enum Tag : Slot { kNoList, kBranch, kLeaf, kOneArea };
constexpr Slot kUnmade = 0;
constexpr Slot kEmpty = 4;

constexpr Tag tag_of(Slot slot) { return static_cast<Tag>(slot & 3); }
constexpr uint32_t number_of(Slot slot) { return slot >> 2; }
constexpr Slot slot_of(Tag tag, size_t number) { return static_cast<Slot>(number) << 2 | tag; }

// A branch is its children's slots, then the number of its own list. The root's are the octants.
constexpr uint32_t kChildren = 16;

// The head of a list, which has the room of one entry before the others.
struct Head {
  uint32_t count;
  uint32_t patience;  // questions left before a branch pays; 0 if it never can
  uint32_t most_work;
  bool has_inside;
  bool is_loose;  // its entries lie in a small part of the cell
};
static_assert(sizeof(Head) <= sizeof(Entry));

template <class G>
class AreaTrie final : public AreaIndex {
 public:
  AreaTrie(Predicate predicate, size_t memory_limit) : areas_(predicate) {
    AreaTrie::set_memory_limit(memory_limit);
    AreaTrie::clear();
  }

  void add_shape(Shape shape) override { areas_.add_shape(PreparedShape(std::move(shape)), entries_); }
  void add_circle(const Circle& circle) override { areas_.add_circle(circle, entries_); }
  void add_buffer(Shape shape, double meters) override {
    areas_.add_buffer(std::move(shape), meters, entries_);
  }
  void add_region(std::string_view packed) override { areas_.add_region(packed, entries_); }
  void add_cell(Id cell) override { areas_.add_cell(cell, entries_); }
  void add_box(const Box& box) override { areas_.add_box(box, entries_); }

  void clear() override {
    peak_ = AreaTrie::peak_memory();
    known_ = {1, 0};
    areas_.clear();
    entries_.truncate(0);
    entries_.push_back({});
    slots_.truncate(0);
  }

  uint32_t size() const override { return areas_.size(); }
  uint64_t exact_tests() const override { return areas_.exact_tests(); }
  size_t load() const override {
    return areas_.memory() + kLeastCopies * root_size() * sizeof(Entry);
  }
  size_t memory() const override { return areas_.memory() + entries_.bytes() + slots_.bytes(); }
  size_t peak_memory() const override { return std::max(peak_, AreaTrie::memory()); }
  // Slots number 2^30 entries.
  void set_memory_limit(size_t bytes) override { limit_ = std::min(bytes, size_t{4} << 30); }

  Box bounds() const override {
    Box box = areas_.polar_bounds();
    for (size_t i = 1; i <= root_size(); ++i) box = united(box, entries_[i].box.widened());
    return {std::max(box.west, -180.0), std::max(box.south, -90.0), std::min(box.east, 180.0),
            std::min(box.north, 90.0)};
  }

  void find(Id cell, size_t most, PodVector<uint32_t>& areas) override {
    begin_question();
    const Slot slot = descend(cell, nullptr);
    const size_t before = areas.size();
    collect(slot, tag_of(slot) == kLeaf ? question(number_of(slot), cell) : Question{}, most,
            areas);
    // A question that the start of a long list answers is no reason for a branch.
    if (is_long(slot) && areas.size() - before == most &&
        areas.back() <= entries_[number_of(slot) + kLongList].area) {
      take_back_question(slot);
    }
  }

  // Each stage asks for the memory that the next one reads.
  void find_all(const Id* cells, size_t count, size_t most, PodVector<uint32_t>& areas,
                uint32_t* ends) override {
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

  void retire(const bool* flags) override {
    Entry* first = entries_.data() + 1;
    const Entry* end = std::remove_if(first, first + root_size(),
                                      [flags](const Entry& entry) { return flags[entry.area]; });
    peak_ = peak_memory();
    known_ = {1, 0};
    entries_.truncate(end - entries_.data());
    slots_.truncate(0);
  }

  bool matches(Id cell) override {
    begin_question();
    const Slot slot = descend(cell, nullptr);
    if (tag_of(slot) != kLeaf) return tag_of(slot) == kOneArea;
    return match(number_of(slot), cell, true) == Fit::kInside;
  }

  Fit try_match(Id cell, Effort& effort) override {
    const IdRange range{range_min(cell), range_max(cell)};
    if (is_known(range) && depth_of(cell) <= known_depth_) return known_fit_;
    begin_question();
    const Slot slot = descend(cell, &effort);
    if (tag_of(slot) == kLeaf) {
      return effort.spend(head(number_of(slot)).most_work) ? match(number_of(slot), cell, false)
                                                           : Fit::kPartial;
    }
    learn_from(range.low, effort);
    return slot == kEmpty ? Fit::kOutside : Fit::kInside;
  }

  bool may_match(IdRange range, Effort& effort) override {
    if (is_known(range)) return known_fit_ == Fit::kInside;
    begin_question();
    if (reaches(kRoot, range, effort)) return true;
    learn_from(range.low, effort);
    return false;
  }

  void prepare_steps(int64_t step, Effort effort) override {
    begin_question();
    for (std::deque<Branch> heavy = {kRoot}; !heavy.empty(); heavy.pop_front()) {
      const Branch branch = heavy.front();
      for (uint32_t digit = 0; digit < branch.children(); ++digit) {
        const uint32_t work = head(list_of(branch)).most_work;
        if (work <= step) break;
        if (!effort.spend(work) || memory() > limit_ / 2) return;
        const Slot slot = child(branch, digit);
        if (tag_of(slot) == kLeaf && head(number_of(slot)).most_work > step && branch.depth >= 2) {
          heavy.push_back(split(branch, digit));
        }
      }
    }
  }

  void split_evenly(size_t leaves) override {
    begin_question();
    std::deque<std::pair<Branch, uint32_t>> partial;
    const auto list_leaves = [&](const Branch& branch) {
      for (uint32_t digit = 0; digit < branch.children(); ++digit) {
        const Slot slot = child(branch, digit);
        if (tag_of(slot) == kLeaf && head(number_of(slot)).patience != 0)
          partial.emplace_back(branch, digit);
      }
    };
    list_leaves(kRoot);
    // A point has one such cell at every level, so the splits are counted too.
    for (size_t splits = 0; !partial.empty() && partial.size() < leaves && splits < leaves;
         ++splits) {
      if (memory() > limit_ / 2) return;
      list_leaves(split(partial.front().first, partial.front().second));
      partial.pop_front();
    }
  }

  std::optional<Run> next_run(Id from, const WalkHints& hints) override {
    begin_question();
    Run run{};
    return walk(kRoot, from, hints, run) ? std::optional(run) : std::nullopt;
  }

 private:
  using Question = typename AreaSet<G>::Question;

  static constexpr int kOctantDepth = G::kFinest - G::kOctantLevel;
  // Every area is listed once for each step down to its own size.
  static constexpr size_t kLeastCopies = 10;
  // A pass over so many entries costs more than all the rest of a question.
  static constexpr uint32_t kLongList = 256;

  struct Branch {
    uint32_t slots;
    int depth;  // of its children
    Id base;    // one less than its least id

    uint32_t children() const { return slots == 0 ? 8 : kChildren; }
    Id cell(uint32_t digit) const { return base + (2 * Id{digit} + 1) * marker_at(depth); }
    uint32_t digit_of(Id id) const { return id >> (2 * depth + 1) & (kChildren - 1); }
    Branch below(uint32_t digit, Slot slot) const {
      return {number_of(slot), depth - 2, cell(digit) - marker_at(depth)};
    }
  };

  static constexpr Branch kRoot{0, kOctantDepth, 0};

  Head& head(uint32_t list) { return *reinterpret_cast<Head*>(&entries_[list]); }
  uint32_t list_of(const Branch& branch) const { return slots_[branch.slots + kChildren]; }
  size_t root_size() const { return slots_.size() == 0 ? entries_.size() - 1 : root_size_; }

  void begin_question() {
    if (slots_.size() != 0 && memory() <= limit_) return;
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

  uint32_t add_branch(uint32_t list) {
    Slot* slots = slots_.extend(kChildren + 1);
    std::fill_n(slots, kChildren, kUnmade);
    slots[kChildren] = list;
    return slots - slots_.data();
  }

  Branch split(const Branch& branch, uint32_t digit) {
    const Slot slot = slot_of(kBranch, add_branch(number_of(slots_[branch.slots + digit])));
    slots_[branch.slots + digit] = slot;
    return branch.below(digit, slot);
  }

  // A branch costs a pass over the list for each child, and tests of the entries that are larger
  // than a child. It is made once the questions put to the list have cost about as much.
  void write_head(uint32_t list, uint32_t count, const Box& box) {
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

  Slot child(const Branch& branch, uint32_t digit) {
    const Slot slot = slots_[branch.slots + digit];
    return slot != kUnmade ? slot : slots_[branch.slots + digit] = make_child(branch, digit);
  }

  Slot make_child(const Branch& branch, uint32_t digit) {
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

  bool is_long(Slot slot) {
    return tag_of(slot) == kLeaf && head(number_of(slot)).count > kLongList;
  }

  void take_back_question(Slot leaf) {
    uint32_t& patience = head(number_of(leaf)).patience;
    patience += patience == 2 ? 1 : 0;  // a long list starts with 3
  }

  // Near the limit, only long lists get branches.
  bool is_due(uint32_t list) {
    Head& leaf = head(list);
    if (leaf.patience > 1) --leaf.patience;
    return leaf.patience == 1 && (leaf.count > 64 || memory() < limit_ - limit_ / 4);
  }

  // The slot that answers for the cell. A branch that must do so itself comes as a leaf.
  Slot descend(Id cell, Effort* effort) {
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
      } else if (tag_of(slot) == kLeaf && depth <= branch.depth - 2 && is_due(number_of(slot))) {
        branch = split(branch, digit);
      } else {
        return slot;
      }
    }
  }

  bool can_make(const Branch& branch, uint32_t digit, Effort& effort) {
    return slots_[branch.slots + digit] != kUnmade ||
           effort.spend(10 + int64_t{head(list_of(branch)).most_work});
  }

  // Follows what branches there are, a step at a time for all the cells.
  void peek_all(const Id* cells, size_t count, Slot* found) {
    std::fill_n(found, count, slot_of(kBranch, 0));
    bool goes_on = true;
    for (int depth = kOctantDepth; goes_on && depth >= 0; depth -= 2) {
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

  Question question(uint32_t list, Id cell) {
    return AreaSet<G>::question(cell, &entries_[list] + 1, head(list).count);
  }

  void prefetch_areas(uint32_t list, const Question& asked) {
    if (areas_.memory() < (size_t{1} << 20)) return;
    for (uint64_t bits = asked.sifted; bits != 0; bits &= bits - 1) {
      areas_.prefetch(entries_[list + 1 + __builtin_ctzll(bits)], asked.box);
    }
  }

  void collect(Slot slot, const Question& asked, size_t most, PodVector<uint32_t>& areas) {
    if (tag_of(slot) == kOneArea) areas.push_back(number_of(slot));
    if (tag_of(slot) != kLeaf) return;
    const uint32_t list = number_of(slot);
    areas_.test(&entries_[list] + 1, head(list).count, asked, true,
                [&areas, &most](uint32_t area, bool /*certain*/) {
                  areas.push_back(area);
                  return --most > 0;
                });
  }

  Fit match(uint32_t list, Id cell, bool exactly) {
    Fit fit = Fit::kOutside;
    areas_.test(&entries_[list] + 1, head(list).count, question(list, cell), exactly,
                [&fit](uint32_t /*area*/, bool certain) {
                  fit = certain ? Fit::kInside : Fit::kPartial;
                  return !certain;
                });
    return fit;
  }

  bool is_known(IdRange range) const {
    return range.low >= known_.low && range.high <= known_.high;
  }

  // The keys on a page are next to each other, so one stretch of ids answers for many.
  void learn_from(Id id, Effort& effort) {
    id |= 1;
    if (id >= G::kIdLimit) return;
    Branch branch = kRoot;
    while (tag_of(slots_[branch.slots + branch.digit_of(id)]) == kBranch) {
      branch = branch.below(branch.digit_of(id), slots_[branch.slots + branch.digit_of(id)]);
    }
    uint32_t first = branch.digit_of(id);
    uint32_t last = first;
    const Slot slot = slots_[branch.slots + first];
    if (slot != kEmpty && tag_of(slot) != kOneArea) return;
    const auto is_alike = [&](uint32_t digit) {
      return can_make(branch, digit, effort) && child(branch, digit) == slot;
    };
    while (first > 0 && is_alike(first - 1)) --first;
    while (last + 1 < branch.children() && is_alike(last + 1)) ++last;
    known_ = {range_min(branch.cell(first)) - 1, range_max(branch.cell(last))};
    known_depth_ = branch.depth;
    known_fit_ = slot == kEmpty ? Fit::kOutside : Fit::kInside;
  }

  // A leaf is split unless it is small beside the range. A loose one always is: its entries may lie
  // in the corner of a triangle's box, and so in another cell.
  bool reaches(const Branch& branch, IdRange range, Effort& effort) {
    const uint32_t first =
        range.low > branch.base ? (range.low - branch.base) >> (2 * branch.depth + 1) : 0;
    for (uint32_t digit = first; digit < branch.children(); ++digit) {
      const Id cell = branch.cell(digit);
      if (range_min(cell) > range.high) break;
      if (!can_make(branch, digit, effort)) return true;
      const Slot slot = child(branch, digit);
      if (slot == kEmpty) continue;
      if (tag_of(slot) == kBranch) {
        if (reaches(branch.below(digit, slot), range, effort)) return true;
        continue;
      }
      if (tag_of(slot) == kOneArea) return true;
      const Head& leaf = head(number_of(slot));
      const bool is_small = (range.low <= range_min(cell) && range_max(cell) <= range.high) ||
                            marker(cell) < (range.high - range.low) / 1024;
      if (leaf.patience == 0 || (is_small && !leaf.is_loose) ||
          reaches(split(branch, digit), range, effort)) {
        return true;
      }
    }
    return false;
  }

  // A loose leaf is split before it is read, if it could hold many rows where they are dense.
  bool splits_unread(Slot slot, Id cell, const WalkHints& hints) {
    if (tag_of(slot) != kLeaf) return false;
    const Head& leaf = head(number_of(slot));
    const double share = 2 * static_cast<double>(marker(cell)) / G::kIdLimit;
    return leaf.is_loose && !leaf.has_inside && leaf.patience != 0 && share * hints.rows > 0.05;
  }

  // Between two children lies the id of a cell above them, or no valid id.
  bool walk_between(const Branch& branch, Id id, Id from, const WalkHints& hints, Run& run) {
    if (id < from || !is_valid<G>(id) || level_of<G>(id) < hints.coarsest_level) return false;
    const Fit fit = match(list_of(branch), id, false);
    run = {{id, id}, fit == Fit::kInside, id};
    return fit != Fit::kOutside;
  }

  bool walk(const Branch& branch, Id from, const WalkHints& hints, Run& run) {
    const uint32_t first =
        from > branch.base ? (from - branch.base - 1) >> (2 * branch.depth + 1) : 0;
    for (uint32_t digit = first; digit < branch.children(); ++digit) {
      const Id cell = branch.cell(digit);
      const Slot slot = from <= range_max(cell) ? child(branch, digit) : kEmpty;
      if (tag_of(slot) == kBranch) {
        if (walk(branch.below(digit, slot), from, hints, run)) return true;
      } else if (splits_unread(slot, cell, hints)) {
        if (walk(split(branch, digit), from, hints, run)) return true;
      } else if (slot != kEmpty) {
        uint32_t last = branch.children() - 1;
        while (last > digit && child(branch, last) == kEmpty) --last;
        run = {{std::max(from, range_min(cell)), range_max(cell)},
               tag_of(slot) == kOneArea || head(number_of(slot)).has_inside,
               range_max(branch.cell(last))};
        return true;
      }
      const bool is_own = digit + 1 < branch.children() || branch.slots == 0;
      if (is_own && walk_between(branch, range_max(cell) + 1, from, hints, run)) return true;
    }
    return false;
  }

  AreaSet<G> areas_;
  size_t limit_ = 0;
  size_t peak_ = 0;
  IdRange known_{1, 0};
  int known_depth_ = 0;  // of the cells that make it up
  Fit known_fit_ = Fit::kOutside;
  PodVector<Entry> entries_;  // the lists; the first is the root's
  size_t root_size_ = 0;
  PodVector<Slot> slots_;  // empty while areas are being added
};

}  // namespace

template <class G>
std::unique_ptr<AreaIndex> make_area_index(Predicate predicate, size_t memory_limit) {
  return std::make_unique<AreaTrie<G>>(predicate, memory_limit);
}

#define GRID_INSTANTIATE(G, name, unused) \
  template std::unique_ptr<AreaIndex> make_area_index<G>(Predicate, size_t);
GRID_FOR_EACH(GRID_INSTANTIATE, )

}  // namespace grid
