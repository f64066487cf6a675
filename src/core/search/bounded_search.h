// One area, asked about under a lock: each answer stays within an allowance of work.
//
//   BoundedSearch<Qtm> search(64 << 20);
//   search.new_area().add_circle(circle);
//   Effort effort{1000};
//   search.try_match(cell, effort);
#pragma once

#include "core/search/area_trie.h"

namespace grid {

template <class G>
class BoundedSearch {
 public:
  explicit BoundedSearch(size_t memory_limit, Predicate predicate = Predicate::kOverlaps)
      : trie_(predicate, memory_limit) {}

  // Empty, for the area to be added.
  AreaStore& new_area() {
    known_ = {1, 0};
    trie_.clear();
    return trie_;
  }
  // For questions without a limit, away from the lock.
  AreaIndex& index() { return trie_; }

  // Beforehand: grows the trie where a step would take more than `step`.
  void prepare_steps(int64_t step, Effort effort);

  // Whether may_match() is known to be false, from the last answers.
  bool has_ruled_out(IdRange range) const { return is_known(range) && known_fit_ == Fit::kOutside; }

  // These answer kPartial or true if the effort runs out.
  Fit try_match(Id cell, Effort& effort);
  bool may_match(IdRange range, Effort& effort);

 private:
  static constexpr trie::Branch kRoot = AreaTrie<G>::kRoot;

  bool is_known(IdRange range) const {
    return range.low >= known_.low && range.high <= known_.high;
  }

  void learn_from(Id id, Effort& effort);
  bool reaches(const trie::Branch& branch, IdRange range, Effort& effort);

  AreaTrie<G> trie_;
  IdRange known_{1, 0};  // the last run that was found all inside or all outside
  int known_depth_ = 0;  // of the cells that make it up
  Fit known_fit_ = Fit::kOutside;
};

}  // namespace grid
