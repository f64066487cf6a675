// A vector of plain values. A large one grows without being copied or held twice.
#pragma once

#include <algorithm>
#include <cstring>
#include <type_traits>

namespace grid {

struct Block {
  void* data;
  size_t size;
};

Block grow_block(Block block, size_t size);
void free_block(Block block);

// The empty statement keeps GCC from dropping a function that does nothing else.
inline void prefetch(const void* first, size_t bytes = 1) {
  for (size_t at = 0; at < bytes; at += 64)
    __builtin_prefetch(static_cast<const char*>(first) + at);
  asm volatile("");
}

template <class T>
class PodVector {
  static_assert(std::is_trivially_copyable_v<T>);

 public:
  PodVector() = default;
  PodVector(const PodVector&) = delete;
  PodVector& operator=(const PodVector&) = delete;
  ~PodVector() { free_block({data_, bytes_}); }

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
    const Block grown = grow_block({data_, bytes_}, capacity * sizeof(T));
    data_ = static_cast<T*>(grown.data);
    bytes_ = grown.size;
    capacity_ = bytes_ / sizeof(T);
  }

  T* data_ = nullptr;
  size_t size_ = 0;
  size_t capacity_ = 0;
  size_t bytes_ = 0;  // of the block
};

}  // namespace grid
