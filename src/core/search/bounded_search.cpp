#include "core/search/bounded_search.h"

#include <deque>

namespace grid {

using namespace trie;

template <class G>
void BoundedSearch<G>::prepare_steps(int64_t step, Effort effort) {
  trie_.begin_question();
  for (std::deque<Branch> heavy = {kRoot}; !heavy.empty(); heavy.pop_front()) {
    const Branch branch = heavy.front();
    for (uint32_t digit = 0; digit < branch.children(); ++digit) {
      const uint32_t work = trie_.head(trie_.list_of(branch)).most_work;
      if (work <= step) break;
      if (!effort.spend(work) || trie_.is_half_full()) return;
      const Slot slot = trie_.child(branch, digit);
      if (tag_of(slot) == kLeaf && trie_.head(number_of(slot)).most_work > step &&
          branch.depth >= 2) {
        heavy.push_back(trie_.split(branch, digit));
      }
    }
  }
}

template <class G>
Fit BoundedSearch<G>::try_match(Id cell, Effort& effort) {
  const IdRange range{range_min(cell), range_max(cell)};
  if (is_known(range) && depth_of(cell) <= known_depth_) return known_fit_;
  trie_.begin_question();
  const Slot slot = trie_.descend(cell, &effort);
  if (tag_of(slot) == kLeaf) {
    return effort.spend(trie_.head(number_of(slot)).most_work)
               ? trie_.match(number_of(slot), cell, false)
               : Fit::kPartial;
  }
  learn_from(range.low, effort);
  return slot == kEmpty ? Fit::kOutside : Fit::kInside;
}

template <class G>
bool BoundedSearch<G>::may_match(IdRange range, Effort& effort) {
  if (is_known(range)) return known_fit_ == Fit::kInside;
  trie_.begin_question();
  if (reaches(kRoot, range, effort)) return true;
  learn_from(range.low, effort);
  return false;
}

// The keys on a page are next to each other, so one run of ids answers for many.
template <class G>
void BoundedSearch<G>::learn_from(Id id, Effort& effort) {
  id |= 1;
  if (id >= G::kIdLimit) return;
  Branch branch = kRoot;
  while (tag_of(trie_.slot(branch, branch.digit_of(id))) == kBranch) {
    branch = branch.below(branch.digit_of(id), trie_.slot(branch, branch.digit_of(id)));
  }
  uint32_t first = branch.digit_of(id);
  uint32_t last = first;
  const Slot slot = trie_.slot(branch, first);
  if (slot != kEmpty && tag_of(slot) != kOneArea) return;
  const auto is_alike = [&](uint32_t digit) {
    return trie_.can_make(branch, digit, effort) && trie_.child(branch, digit) == slot;
  };
  while (first > 0 && is_alike(first - 1)) --first;
  while (last + 1 < branch.children() && is_alike(last + 1)) ++last;
  known_ = {range_min(branch.cell(first)) - 1, range_max(branch.cell(last))};
  known_depth_ = branch.depth;
  known_fit_ = slot == kEmpty ? Fit::kOutside : Fit::kInside;
}

// A leaf is split unless it is small beside the range. A loose one always is: its entries may lie
// in the corner of a triangle's box, and so in another cell.
template <class G>
bool BoundedSearch<G>::reaches(const Branch& branch, IdRange range, Effort& effort) {
  const uint32_t first =
      range.low > branch.base ? (range.low - branch.base) >> (2 * branch.depth + 1) : 0;
  for (uint32_t digit = first; digit < branch.children(); ++digit) {
    const Id cell = branch.cell(digit);
    if (range_min(cell) > range.high) break;
    if (!trie_.can_make(branch, digit, effort)) return true;
    const Slot slot = trie_.child(branch, digit);
    if (slot == kEmpty) continue;
    if (tag_of(slot) == kBranch) {
      if (reaches(branch.below(digit, slot), range, effort)) return true;
      continue;
    }
    if (tag_of(slot) == kOneArea) return true;
    const Head& leaf = trie_.head(number_of(slot));
    const bool is_small = (range.low <= range_min(cell) && range_max(cell) <= range.high) ||
                          marker(cell) < (range.high - range.low) / 1024;
    if (leaf.patience == 0 || (is_small && !leaf.is_loose) ||
        reaches(trie_.split(branch, digit), range, effort)) {
      return true;
    }
  }
  return false;
}

#define GRID_INSTANTIATE(G, name, unused) template class BoundedSearch<G>;
GRID_FOR_EACH(GRID_INSTANTIATE, )

}  // namespace grid
