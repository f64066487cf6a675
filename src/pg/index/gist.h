// What the GiST operator classes for cells and for regions share.
#pragma once

#include "pg/base/call.h"

extern "C" {
#include "access/gist.h"
}

namespace grid::pg {

// A strategy number is a test plus the kind of its right operand. Indexes do not store them.
enum Strategy {
  kOverlaps = 3,
  kEquals = 6,
  kContains = 7,
  kWithin = 8,
  kDistance = 9,

  kOfCell = 0,
  kOfRegion = 10,
  kOfQuery = 20,
  kOfPoint = 30,
};

// Splits a page in the middle of the order of `position(key)`. `merge(entries, count)` makes the
// key of the entries with the given numbers.
template <class Position, class Merge>
Datum split_in_order(Call call, Position position, Merge merge) {
  const auto* entries = call.pointer<GistEntryVector>(0);
  auto* split = call.pointer<GIST_SPLITVEC>(1);
  const int count = entries->n - FirstOffsetNumber;
  std::vector<std::pair<Id, OffsetNumber>> order;
  order.reserve(count);
  for (OffsetNumber i = FirstOffsetNumber; i < entries->n; ++i) {
    order.emplace_back(position(entries->vector[i].key), i);
  }
  if (!std::is_sorted(order.begin(), order.end())) std::sort(order.begin(), order.end());

  // The server may add to either list.
  const auto list = [&](int from, int to) {
    auto* numbers = static_cast<OffsetNumber*>(allocate((count + 1) * sizeof(OffsetNumber)));
    for (int i = from; i < to; ++i) numbers[i - from] = order[i].second;
    return numbers;
  };
  split->spl_nleft = count / 2;
  split->spl_nright = count - count / 2;
  split->spl_left = list(0, count / 2);
  split->spl_right = list(count / 2, count);
  split->spl_ldatum = merge(split->spl_left, split->spl_nleft);
  split->spl_rdatum = merge(split->spl_right, split->spl_nright);
  return PointerGetDatum(split);
}

}  // namespace grid::pg
