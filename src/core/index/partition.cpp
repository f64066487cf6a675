#include "core/index/partition.h"

#include "core/base/cancel.h"
#include "core/base/error.h"

namespace grid {
namespace {

struct Cut {
  Id bound;
  size_t before;  // how much of the sample
};

// Where a sorted sample can be cut: between two ids, at the start of the coarsest cell that begins
// there, if it is of `depth` or more. Cells of depth d begin at 1 + multiples of 2^(2d + 1).
std::vector<Cut> possible_cuts(const std::vector<Id>& sample, int depth) {
  std::vector<Cut> cuts;
  for (size_t i = 1; i < sample.size(); ++i) {
    poll_cancel();
    const Id differing = (sample[i - 1] - 1) ^ (sample[i] - 1);
    if (differing < 2 * marker_at(depth)) continue;
    const int coarsest = (62 - __builtin_clzll(differing)) / 2;
    cuts.push_back({range_min(ancestor_at(sample[i] - 1, coarsest)), i});
  }
  return cuts;
}

}  // namespace

// Each partition takes its share of what is left, so one heavy cell does not upset the later ones.
std::vector<Partition> balanced_partitions(std::vector<Id> sample, int parts, int depth) {
  if (parts < 1) {
    throw Error(Fault::kBadArgument, "parts is " + std::to_string(parts) + ", but must be positive",
                "Give the number of partitions to make.");
  }
  cancellable_sort(sample.begin(), sample.end());
  const std::vector<Cut> cuts = possible_cuts(sample, depth);
  std::vector<Partition> partitions;
  std::optional<Id> low;
  size_t done = 0;
  for (auto cut = cuts.begin(); parts > 1 && cut != cuts.end(); --parts, ++cut) {
    poll_cancel();
    const size_t aim = done + (sample.size() - done) / parts;
    // Go on while the next cut is nearer the aim, and would leave a cut for each later partition.
    while (cuts.end() - cut >= parts && cut[0].before + cut[1].before <= 2 * aim) ++cut;
    partitions.push_back({partitions.size() + 1, low, cut->bound, cut->before - done});
    low = cut->bound;
    done = cut->before;
  }
  partitions.push_back({partitions.size() + 1, low, std::nullopt, sample.size() - done});
  return partitions;
}

}  // namespace grid
