// Reading and writing numbers in byte strings, in a stated byte order.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstring>
#include <string>
#include <string_view>

#include "core/base/error.h"

namespace grid {

enum class ByteOrder { kBig, kLittle };

constexpr ByteOrder kNativeOrder =
    __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ ? ByteOrder::kLittle : ByteOrder::kBig;

template <class T>
T load(const char* from, ByteOrder order = ByteOrder::kLittle) {
  std::array<char, sizeof(T)> bytes{};
  std::memcpy(bytes.data(), from, sizeof(T));
  if (order != kNativeOrder) std::reverse(bytes.begin(), bytes.end());
  T value{};
  std::memcpy(&value, bytes.data(), sizeof(T));
  return value;
}

template <class T>
void store(char* to, T value, ByteOrder order = ByteOrder::kLittle) {
  std::memcpy(to, &value, sizeof(T));
  if (order != kNativeOrder) std::reverse(to, to + sizeof(T));
}

template <class T>
void append(std::string& out, T value, ByteOrder order = ByteOrder::kLittle) {
  std::array<char, sizeof(T)> bytes{};
  store(bytes.data(), value, order);
  out.append(bytes.data(), bytes.size());
}

// Reads untrusted bytes. Running out of them is an error that names `what` they should have been.
class ByteReader {
 public:
  ByteReader(std::string_view bytes, const char* what, ByteOrder order = ByteOrder::kLittle)
      : rest_(bytes), size_(bytes.size()), what_(what), order_(order) {}

  void set_order(ByteOrder order) { order_ = order; }
  size_t remaining() const { return rest_.size(); }

  std::string_view take(size_t count) {
    if (count > rest_.size()) refuse("The data ends too soon.");
    const std::string_view taken = rest_.substr(0, count);
    rest_.remove_prefix(count);
    return taken;
  }

  template <class T>
  T read() {
    return load<T>(take(sizeof(T)).data(), order_);
  }

  // A count of items of at least `item_size` bytes each, checked before anything is allocated.
  size_t read_count(size_t item_size) {
    const size_t count = read<uint32_t>();
    if (count > rest_.size() / item_size) {
      refuse("It announces " + std::to_string(count) + " items, more than it has room for.");
    }
    return count;
  }

  void expect_end() const {
    if (!rest_.empty()) refuse(std::to_string(rest_.size()) + " bytes follow its end.");
  }

  [[noreturn]] void refuse(const std::string& detail) const {
    throw Error(Fault::kBadBinary,
                std::string("invalid ") + what_ + " at byte " + std::to_string(size_ - remaining()),
                "The value is damaged, or of another type.", detail);
  }

 private:
  std::string_view rest_;
  size_t size_;
  const char* what_;
  ByteOrder order_;
};

}  // namespace grid
