// The stored form of a region, which is searched where it lies. docs/formats.md describes it.
#pragma once

#include <string>

#include "core/base/bytes.h"
#include "core/region/region.h"

namespace grid {

std::string pack(const Region& region);

// A view of bytes that pack() made.
class PackedRegion {
 public:
  static constexpr uint8_t kVersion = 1;
  static constexpr size_t kHeaderSize = 5;
  static constexpr size_t kBlockCells = 16;
  static constexpr size_t kEntrySize = 12;
  static constexpr uint64_t kLongGap = 7;

  explicit PackedRegion(std::string_view bytes);

  size_t size() const { return size_; }
  Region unpack() const;

  bool contains(Id cell) const;
  bool overlaps(Span span) const;
  bool is_within(Id cell) const;
  bool contains(const PackedRegion& other) const;
  bool overlaps(const PackedRegion& other) const;
  // Cell by cell, as a dictionary orders words.
  int compare(const PackedRegion& other) const;

  // Reads the cells in order.
  class Cursor {
   public:
    explicit Cursor(const PackedRegion& region) : region_(region), at_(region.cells_) {}

    // The next cell, or 0 at the end.
    Id next() {
      if (taken_ == region_.size_) return cell_ = 0;
      const auto head = static_cast<uint8_t>(*at_++);
      const int shift = 2 * (head & 31);
      uint64_t gap = head >> 5;
      if (gap == kLongGap) gap += read_varint();
      const uint64_t size = uint64_t{1} << shift;
      end_ = ((end_ + size - 1) & (0 - size)) + ((gap + 1) << shift);
      ++taken_;
      return cell_ = 2 * end_ - size;
    }

    // The first cell that ends after `position`, or 0. Positions must not go back.
    Id seek(uint64_t position);

   private:
    uint64_t read_varint() {
      uint64_t value = 0;
      for (int shift = 0;; shift += 7) {
        const auto byte = static_cast<uint8_t>(*at_++);
        value |= uint64_t{byte & 0x7FU} << shift;
        if (byte < 0x80) return value;
      }
    }

    const PackedRegion& region_;
    const char* at_;
    size_t taken_ = 0;
    uint64_t end_ = 0;
    Id cell_ = 0;
  };

 private:
  // Entry i is for block i + 1: where the cell before it ends, and where its bytes begin.
  uint64_t entry_position(size_t i) const { return load<uint64_t>(entries_ + i * kEntrySize); }
  uint32_t entry_offset(size_t i) const { return load<uint32_t>(entries_ + i * kEntrySize + 8); }

  size_t size_;
  size_t entry_count_;
  const char* entries_;
  const char* cells_;
};

}  // namespace grid
