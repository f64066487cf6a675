// Runs jobs on several threads, and hands their results to the calling thread in order.
//
//   Workers<Tile> workers(threads, [&](Tile tile) { store(tile); });
//   for (Id root : roots) workers.add([root](unsigned thread) { return make_tile(root); });
//   workers.finish();
//
// Only a few jobs for each thread are in hand at once. A job's exception comes out of add() or
// finish(). Declare it after all that its jobs use.
#pragma once

#include <condition_variable>
#include <deque>
#include <functional>
#include <future>
#include <mutex>
#include <thread>
#include <vector>

#include "core/base/cancel.h"

namespace grid::raster2grid {

template <class Result>
class Workers {
 public:
  Workers(unsigned threads, std::function<void(Result)> take)
      : take_(std::move(take)), most_in_hand_(8 + 2 * threads) {
    cancel_source = {&abandoned_, [] { throw Abandoned(); }};
    try {
      for (unsigned i = 0; i < threads; ++i) threads_.emplace_back([this, i] { work(i); });
    } catch (...) {
      stop();
      throw;
    }
  }
  Workers(const Workers&) = delete;
  Workers& operator=(const Workers&) = delete;
  ~Workers() { stop(); }

  template <class Job>
  void add(Job job) {
    std::packaged_task<Result(unsigned)> task(std::move(job));
    results_.push_back(task.get_future());
    {
      const std::lock_guard lock(mutex_);
      waiting_.push_back(std::move(task));
    }
    changed_.notify_one();
    if (results_.size() >= most_in_hand_) take_first();
  }

  void finish() {
    while (!results_.empty()) take_first();
  }

 private:
  struct Abandoned : std::exception {};

  void take_first() {
    take_(results_.front().get());
    results_.pop_front();
  }

  void work(unsigned thread) {
    for (;;) {
      std::unique_lock lock(mutex_);
      changed_.wait(lock, [this] { return abandoned_ != 0 || !waiting_.empty(); });
      if (abandoned_ != 0) return;
      std::packaged_task<Result(unsigned)> task = std::move(waiting_.front());
      waiting_.pop_front();
      lock.unlock();
      task(thread);
    }
  }

  // Jobs that are running end at their next poll_cancel().
  void stop() {
    {
      const std::lock_guard lock(mutex_);
      abandoned_ = 1;
    }
    changed_.notify_all();
    for (std::thread& thread : threads_) thread.join();
    cancel_source = {&kNeverPending, nullptr};
  }

  std::function<void(Result)> take_;
  size_t most_in_hand_;
  std::deque<std::future<Result>> results_;
  std::mutex mutex_;
  std::condition_variable changed_;
  std::deque<std::packaged_task<Result(unsigned)>> waiting_;
  volatile std::sig_atomic_t abandoned_ = 0;
  std::vector<std::thread> threads_;
};

}  // namespace grid::raster2grid
