#include "core/raster/leaf_runs.h"

#include <utility>

#include "core/base/cancel.h"

namespace grid {

LeafRuns::LeafRuns(const Leaves& leaves, PixelType type)
    : type_(type), values_(leaves.size() * size_of(type), '\0') {
  with_storage(type, [&](auto zero) {
    char* value = values_.data();
    for (auto leaf = leaves.begin(); leaf != leaves.end();) {
      poll_cancel();
      const auto first = leaf;
      const Id size = marker(first->code);
      for (Id code = first->code; leaf != leaves.end() && leaf->code == code; code += 2 * size) {
        store(std::exchange(value, value + sizeof zero),
              static_cast<decltype(zero)>(leaf++->value));
      }
      runs_.push_back({first->code, static_cast<uint32_t>(leaf - first),
                       static_cast<uint32_t>(first - leaves.begin())});
    }
  });
}

RunTile::RunTile(const Tile& tile) : header(tile.header) {
  for (const Leaves& leaves : tile.bands) bands.emplace_back(leaves, header.types[bands.size()]);
}

size_t RunTile::memory() const {
  size_t bytes = 0;
  for (const LeafRuns& band : bands) bytes += sizeof band + band.memory();
  return bytes;
}

}  // namespace grid
