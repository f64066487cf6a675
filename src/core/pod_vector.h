// A vector of plain values that grows with realloc, which moves a large block without copying it or
// holding it twice.
#pragma once

#include <algorithm>
#include <cstdlib>
#include <cstring>
#include <new>
#include <type_traits>

namespace grid {

template <class T>
class PodVector {
  static_assert(std::is_trivially_copyable_v<T>);

 public:
  PodVector() = default;
  PodVector(const PodVector&) = delete;
  PodVector& operator=(const PodVector&) = delete;
  ~PodVector() { std::free(data_); }

  size_t size() const { return size_; }
  size_t bytes() const { return size_ * sizeof(T); }
  T* data() { return data_; }
  const T* data() const { return data_; }
  T& operator[](size_t i) { return data_[i]; }
  const T& operator[](size_t i) const { return data_[i]; }
  T& back() { return data_[size_ - 1]; }

  void reserve_more(size_t count) {
    if (size_ + count > capacity_) grow(size_ + count);
  }

  // The new values are not initialized.
  T* extend(size_t count) {
    reserve_more(count);
    size_ += count;
    return data_ + size_ - count;
  }

  void push_back(T value) { *extend(1) = value; }
  void append(const T* values, size_t count) {
    if (count > 0) std::memcpy(extend(count), values, count * sizeof(T));
  }
  void truncate(size_t size) { size_ = size; }

 private:
  void grow(size_t least) {
    const size_t capacity = std::max({least, capacity_ + capacity_ / 2, size_t{32}});
    void* grown = std::realloc(data_, capacity * sizeof(T));
    if (grown == nullptr) throw std::bad_alloc();
    data_ = static_cast<T*>(grown);
    capacity_ = capacity;
  }

  T* data_ = nullptr;
  size_t size_ = 0;
  size_t capacity_ = 0;
};

}  // namespace grid
