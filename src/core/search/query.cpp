#include "core/search/query.h"

#include <charconv>

#include "core/base/bytes.h"
#include "core/shape/ewkb.h"

namespace grid {

std::string Query::of(std::string_view ewkb, Edges edges, std::optional<double> meters, Hash hash) {
  std::string bytes(1, meters ? kBuffer : edges == Edges::kStraight ? kGeometry : kGeography);
  append(bytes, hash);
  if (meters) append(bytes, *meters);
  return bytes.append(ewkb);
}

std::string Query::of(const Circle& circle) {
  std::string bytes(1, kCircle);
  for (const double x : {circle.center().lon, circle.center().lat, circle.meters()})
    append(bytes, x);
  return bytes;
}

std::string Query::parse(std::string_view text) {
  std::string bytes;
  for (size_t at = 0; at + 2 <= text.size(); at += 2) {
    poll_cancel();
    uint8_t byte = 0;
    const char* end = text.data() + at + 2;
    if (std::from_chars(end - 2, end, byte, 16).ptr != end) break;
    append(bytes, byte);
  }
  if (bytes.size() < kKeySize || 2 * bytes.size() != text.size()) {
    throw Error(Fault::kBadText, "invalid input syntax for type _grid_query: " + quote(text),
                "The planner makes these for index scans. Use cell && shape, or grid_dwithin.");
  }
  return bytes;
}

std::string Query::text() const {
  std::string text;
  for (const char byte : bytes_) {
    poll_cancel();
    for (const int shift : {4, 0}) text += "0123456789ABCDEF"[byte >> shift & 15];
  }
  return text;
}

void Query::add_to(AreaIndex& index) const {
  const auto number = [this](size_t at) { return load<double>(&bytes_[at]); };
  if (is_circle()) return index.add_circle({{number(1), number(9)}, number(17)});
  if (bytes_[0] == kBuffer) {
    return index.add_buffer(read_shape(bytes_.substr(kKeySize), Edges::kGreatCircle), number(17));
  }
  index.add_shape(read_shape(bytes_.substr(1 + sizeof(Hash)),
                             bytes_[0] == kGeometry ? Edges::kStraight : Edges::kGreatCircle));
}

}  // namespace grid
