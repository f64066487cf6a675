#include "core/search/query.h"

#include "core/base/bytes.h"
#include "core/base/text.h"
#include "core/shape/ewkb.h"

namespace grid {

std::string Query::of(std::string_view ewkb, Edges edges, std::optional<double> meters, Hash hash) {
  const bool straight = edges == Edges::kStraight;
  std::string bytes(1, meters ? (straight ? kGeometryBuffer : kGeographyBuffer)
                              : (straight ? kGeometry : kGeography));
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
  read_hex(text, bytes);
  if (bytes.size() < kKeySize || 2 * bytes.size() != text.size()) {
    throw Error(Fault::kBadText, "invalid input syntax for type _grid_query: " + quote(text),
                "The planner makes these for index scans. Use cell && shape, or grid_dwithin.");
  }
  return bytes;
}

std::string Query::text() const { return hex_of(bytes_); }

void Query::add_to(AreaStore& areas) const {
  const auto number = [this](size_t at) { return load<double>(&bytes_[at]); };
  if (is_circle()) return areas.add_circle({{number(1), number(9)}, number(17)});
  const bool straight = bytes_[0] == kGeometry || bytes_[0] == kGeometryBuffer;
  const Edges edges = straight ? Edges::kStraight : Edges::kGreatCircle;
  if (bytes_[0] == kGeometryBuffer || bytes_[0] == kGeographyBuffer) {
    return areas.add_buffer(read_shape(bytes_.substr(kKeySize), edges), number(17));
  }
  areas.add_shape(read_shape(bytes_.substr(1 + sizeof(Hash)), edges));
}

}  // namespace grid
