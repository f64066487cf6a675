#include "core/search/run_finder.h"

#include <deque>

#include "core/search/area_trie.h"

namespace grid {
namespace {

using namespace trie;

template <class G>
class TrieRuns final : public RunFinder {
 public:
  explicit TrieRuns(AreaTrie<G>& trie) : trie_(trie) {}

  std::optional<Run> next(Id from, const WalkHints& hints) override {
    trie_.begin_question();
    Run run{};
    return walk(kRoot, from, hints, run) ? std::optional(run) : std::nullopt;
  }

  void split_evenly(size_t leaves) override {
    trie_.begin_question();
    std::deque<std::pair<Branch, uint32_t>> partial;
    const auto list_leaves = [&](const Branch& branch) {
      for (uint32_t digit = 0; digit < branch.children(); ++digit) {
        const Slot slot = trie_.child(branch, digit);
        if (tag_of(slot) == kLeaf && trie_.head(number_of(slot)).patience != 0)
          partial.emplace_back(branch, digit);
      }
    };
    list_leaves(kRoot);
    // A point has one such cell at every level, so the splits are counted too.
    for (size_t splits = 0; !partial.empty() && partial.size() < leaves && splits < leaves;
         ++splits) {
      if (trie_.is_half_full()) return;
      list_leaves(trie_.split(partial.front().first, partial.front().second));
      partial.pop_front();
    }
  }

 private:
  static constexpr Branch kRoot = AreaTrie<G>::kRoot;

  // A loose leaf is split before it is read, if it could hold many rows where they are dense.
  bool splits_unread(Slot slot, Id cell, const WalkHints& hints) {
    if (tag_of(slot) != kLeaf) return false;
    const Head& leaf = trie_.head(number_of(slot));
    const double share = 2 * static_cast<double>(marker(cell)) / G::kIdLimit;
    return leaf.is_loose && !leaf.has_inside && leaf.patience != 0 && share * hints.rows > 0.05;
  }

  // Between two children lies the id of a cell above them, or no valid id.
  bool walk_between(const Branch& branch, Id id, Id from, const WalkHints& hints, Run& run) {
    if (id < from || !is_valid<G>(id) || level_of<G>(id) < hints.coarsest_level) return false;
    const Fit fit = trie_.match(trie_.list_of(branch), id, false);
    run = {{id, id}, fit == Fit::kInside, id};
    return fit != Fit::kOutside;
  }

  bool walk(const Branch& branch, Id from, const WalkHints& hints, Run& run) {
    const uint32_t first =
        from > branch.base ? (from - branch.base - 1) >> (2 * branch.depth + 1) : 0;
    for (uint32_t digit = first; digit < branch.children(); ++digit) {
      const Id cell = branch.cell(digit);
      const Slot slot = from <= range_max(cell) ? trie_.child(branch, digit) : kEmpty;
      if (tag_of(slot) == kBranch) {
        if (walk(branch.below(digit, slot), from, hints, run)) return true;
      } else if (splits_unread(slot, cell, hints)) {
        if (walk(trie_.split(branch, digit), from, hints, run)) return true;
      } else if (slot != kEmpty) {
        uint32_t last = branch.children() - 1;
        while (last > digit && trie_.child(branch, last) == kEmpty) --last;
        run = {{std::max(from, range_min(cell)), range_max(cell)},
               tag_of(slot) == kOneArea || trie_.head(number_of(slot)).has_inside,
               range_max(branch.cell(last))};
        return true;
      }
      const bool is_own = digit + 1 < branch.children() || branch.slots == 0;
      if (is_own && walk_between(branch, range_max(cell) + 1, from, hints, run)) return true;
    }
    return false;
  }

  AreaTrie<G>& trie_;
};

}  // namespace

template <class G>
std::unique_ptr<RunFinder> make_run_finder(AreaTrie<G>& trie) {
  return std::make_unique<TrieRuns<G>>(trie);
}

#define GRID_INSTANTIATE(G, name, unused) \
  template std::unique_ptr<RunFinder> make_run_finder(AreaTrie<G>&);
GRID_FOR_EACH(GRID_INSTANTIATE, )

}  // namespace grid
