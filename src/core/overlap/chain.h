// Runs of segments that follow one another, and their cutting at a line.
#pragma once

#include "core/base/cancel.h"
#include "core/overlap/course.h"

namespace grid {

// It has its own ends, and points to the vertices between them. So cutting it copies nothing.
struct Chain {
  LonLat from;
  const LonLat* inner;
  const LonLat* inner_end;
  LonLat to;

  // Whether it bounds no area, as one segment along a parallel.
  bool is_level() const { return inner == inner_end && from.lat == to.lat; }

  template <class F>
  void for_each_segment(F f) const {
    LonLat last = from;
    for (const LonLat* p = inner; p != inner_end; last = *p++) {
      poll_cancel();
      f(Segment{last, *p});
    }
    f(Segment{last, to});
  }
};

// Calls take(side, part) for the parts of a chain on either side (-1, 1) of a line, or on it (0).
// side_of(position) has that sign, and crossing(segment) is where a segment crosses the line.
template <class SideOf, class Crossing, class Take>
[[gnu::always_inline]] inline void divide(Chain chain, SideOf side_of, Crossing crossing,
                                          Take take) {
  const auto at = [&chain](const LonLat* p) { return p == chain.inner_end ? chain.to : *p; };
  for (double start = side_of(chain.from);; start = 0) {
    poll_cancel();
    const LonLat* next = chain.inner;
    const double first = start != 0 ? start : side_of(at(next));
    const double side = int{first > 0} - int{first < 0};
    while (next != chain.inner_end && side_of(*next) * side > 0) ++next;
    const double value = side_of(at(next));
    if (next == chain.inner_end && value * side >= 0) return take(side, chain);
    const LonLat cut =
        value == 0 ? *next
                   : crossing(Segment{next == chain.inner ? chain.from : next[-1], at(next)});
    take(side, Chain{chain.from, chain.inner, next, cut});
    chain.from = cut;
    chain.inner = value == 0 ? next + 1 : next;
  }
}

}  // namespace grid
