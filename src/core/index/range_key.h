// GiST keys for cells: 8 bytes, passed by value. Indexes store them, so the layout is permanent.
//
// A leaf's key is the cell's id. An inner key is a range of ids, rounded outwards to between 128
// and 256 units of 2^k, where k is at least 9:
//
//     1 [ the first unit's number ] 1 [ zeros ] [ the number of further units: 8 bits ]
//                                     \------------------ k - 1 bits -----------------/
//
// A reader finds k from the lowest set bit above the last byte.
// Rounding widens a range by under 2%, and halves the size of a key with two exact bounds.
#pragma once

#include "core/cell/id.h"

namespace grid {

using RangeKey = uint64_t;

constexpr RangeKey kInnerKey = RangeKey{1} << 63;

constexpr RangeKey key_of(IdRange range) {
  int k = std::max(9, 56 - __builtin_clzll((range.high - range.low) | 1));
  if ((range.high >> k) - (range.low >> k) > 255) ++k;
  return kInnerKey | range.low >> k << k | RangeKey{1} << (k - 1) |
         ((range.high >> k) - (range.low >> k));
}

// Of the ids of all the cells under the key, and of their descendants.
constexpr IdRange range_of(RangeKey key) {
  if ((key & kInnerKey) == 0) return {range_min(key), range_max(key)};
  const uint64_t unit = 2 * marker(key & ~RangeKey{255});
  const Id low = key & ~kInnerKey & (0 - unit);
  return {low, low + ((key & 255) + 1) * unit - 1};
}

constexpr IdRange hull(IdRange a, IdRange b) {
  return {std::min(a.low, b.low), std::max(a.high, b.high)};
}

}  // namespace grid
