#include "core/raster/fringe.h"

#include "core/raster/compress.h"

namespace grid {
namespace {

constexpr uint8_t kVersion = 1;
constexpr size_t kCellSize = 20;
constexpr size_t kMostBytes = size_t{1} << 30;

}  // namespace

bool is_empty(const Fringe& fringe) {
  return std::all_of(fringe.begin(), fringe.end(), [](const auto& band) { return band.empty(); });
}

std::string write_fringe(const Fringe& fringe) {
  std::string plain;
  for (const std::vector<PartialCell>& band : fringe) {
    append<uint32_t>(plain, band.size());
    for (const PartialCell& cell : band) {
      append(plain, cell.place);
      append(plain, cell.value);
      append(plain, cell.area);
    }
  }
  std::string out;
  append(out, kVersion);
  compress(plain, out);
  return out;
}

Fringe read_fringe(std::string_view bytes, size_t bands, size_t places) {
  ByteReader outer(bytes, "fringe");
  if (const auto version = outer.read<uint8_t>(); version != kVersion) {
    outer.refuse("Format version " + std::to_string(version) + " is unknown.");
  }
  const std::string plain = decompress(outer, kMostBytes);
  ByteReader in(plain, "unpacked fringe");
  Fringe fringe(bands);
  for (std::vector<PartialCell>& band : fringe) {
    for (size_t count = in.read_count(kCellSize); count > 0; --count) {
      const PartialCell cell{in.read<uint32_t>(), in.read<double>(), in.read<double>()};
      if (cell.place >= places || (!band.empty() && cell.place < band.back().place)) {
        in.refuse("A cell is out of order, or outside the tile.");
      }
      if (!(cell.area >= 0 && std::isfinite(cell.area)))
        in.refuse("An area is " + show(cell.area) + ".");
      band.push_back(cell);
    }
  }
  in.expect_end();
  return fringe;
}

double value_of_parts(Method method, const PartialCell* first, const PartialCell* end) {
  Accumulator totals(method);
  totals.reset(1);
  for (const PartialCell* part = first; part != end; ++part) {
    if (!std::isnan(part->value)) totals.add(0, part->value, part->area, 1, true);
  }
  totals.finish();
  return totals.value(0);
}

}  // namespace grid
