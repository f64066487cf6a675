// Cancellation. Long loops call poll_cancel(), which throws whatever the host's handler throws.
#pragma once

#include <algorithm>
#include <csignal>
#include <functional>

namespace grid {

struct CancelSource {
  const volatile std::sig_atomic_t* pending;
  void (*handle)();
};

inline const volatile std::sig_atomic_t kNeverPending = 0;
inline CancelSource cancel_source{&kNeverPending, nullptr};

inline void poll_cancel() {
  if (__builtin_expect(*cancel_source.pending != 0, 0)) cancel_source.handle();
}

// Calls f(i) for each i below `count`, for steps so short that polling at each would slow them.
template <class F>
[[gnu::always_inline]] inline void for_each_index(size_t count, F f) {
  constexpr size_t kStride = 4096;
  for (size_t first = 0; first < count; first += kStride) {
    poll_cancel();
    const size_t end = std::min(count, first + kStride);
    for (size_t i = first; i < end; ++i) f(i);
  }
}

template <class Iterator, class Less = std::less<>>
void cancellable_sort(Iterator first, Iterator last, Less less = {}) {
  std::sort(first, last, [&less](const auto& a, const auto& b) {
    poll_cancel();
    return less(a, b);
  });
}

}  // namespace grid
