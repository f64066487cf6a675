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

template <class Iterator, class Less = std::less<>>
void cancellable_sort(Iterator first, Iterator last, Less less = {}) {
  std::sort(first, last, [&less](const auto& a, const auto& b) {
    poll_cancel();
    return less(a, b);
  });
}

}  // namespace grid
