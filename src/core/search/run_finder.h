// The runs of ids that may match some areas, for a walk over sorted ids.
//
//   for (Id from = 1; const auto run = index.runs().next(from, {}); from = run->ids.high + 1) ...
#pragma once

#include <memory>
#include <optional>

#include "core/cell/id.h"

namespace grid {

// The next ids that may match.
struct Run {
  IdRange ids;
  bool certain;  // all of them do
  Id reach;      // the end of this run and of those close behind it, which are best read together
};

// What a walk knows of the ids that it will meet.
struct WalkHints {
  int coarsest_level = 0;
  double rows = 1e9;
};

class RunFinder {
 public:
  virtual ~RunFinder() = default;

  // Nothing if no id from `from` on can match.
  virtual std::optional<Run> next(Id from, const WalkHints& hints) = 0;
  // Grows the trie, largest cells first, until about so many are partly in an area.
  virtual void split_evenly(size_t leaves) = 0;
};

template <class G>
class AreaTrie;

template <class G>
std::unique_ptr<RunFinder> make_run_finder(AreaTrie<G>& trie);

}  // namespace grid
