// An area as a GiST scan receives it.
//
// The scan shows its argument anew for every index entry, and gives no sign when it changes. So a
// query begins with a short key that identifies it: a kind, then either a circle's longitude,
// latitude and radius, or a 128-bit hash of a shape. The shape's EWKB follows, after the distance
// if it has one.
#pragma once

#include <array>
#include <optional>
#include <string>

#include "core/search/area_store.h"

namespace grid {

class Query {
 public:
  using Hash = std::array<uint64_t, 2>;

  // No EWKB is shorter than 9 bytes, so every query is at least this long.
  static constexpr size_t kKeySize = 25;

  static std::string of(std::string_view ewkb, Edges edges, std::optional<double> meters,
                        Hash hash);
  static std::string of(const Circle& circle);

  // The text is the bytes in hexadecimal.
  static std::string parse(std::string_view text);
  std::string text() const;

  explicit Query(std::string_view bytes) : bytes_(bytes) {}

  std::string_view key() const { return {bytes_.data(), kKeySize}; }
  bool is_circle() const { return bytes_[0] == kCircle; }
  void add_to(AreaStore& areas) const;

 private:
  static constexpr char kGeometry = 'M';
  static constexpr char kGeography = 'G';
  static constexpr char kGeographyBuffer = 'B';
  static constexpr char kGeometryBuffer = 'N';
  static constexpr char kCircle = 'C';

  std::string_view bytes_;
};

}  // namespace grid
