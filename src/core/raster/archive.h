// From the rasters of an image to its tiles, in two passes with a sort between them.
//
// The first pass deals each raster out as parcels: a chunk of pixels, addressed to a root that it
// may overlap. The host sorts the parcels as bytes, which brings those of each root together, and
// the second pass makes each root's tile. Neither pass holds more than one raster or one tile.
#pragma once

#include "core/raster/archive_builder.h"

namespace grid {

template <class G>
class Archiver {
 public:
  // The inventory must have found data.
  Archiver(const SourceInventory& inventory, std::optional<int> level, Method method,
           double coverage, const Projector& projector)
      : inventory_(inventory),
        projector_(projector),
        plan_(plan_archive<G>(inventory, level, method, coverage)),
        builder_(plan_, projector) {}

  int level() const { return plan_.header.level; }
  int root_level() const { return plan_.root_level(); }
  // The pixels that are off the globe.
  uint64_t lost() const { return lost_; }
  // About what else was left out, after finish().
  std::vector<Notice> notices(const OptionNames& names) const {
    return notices_of<G>(builder_.losses(), level(), projector_, names);
  }

  // Calls send(parcel).
  template <class Send>
  void deal(Raster raster, Send send) {
    if (raster.bands.size() != plan_.header.types.size()) refuse_change();
    for (size_t band = 0; band < raster.bands.size(); ++band) {
      const PixelType type = plan_.header.types[band];
      if (type != raster.bands[band].type && type != PixelType::kFloat64) refuse_change();
    }
    const SourceInventory::Place place = inventory_.place_of(raster);
    raster.lattice = place.lattice;
    const ChunkMap map = map_chunks(raster, projector_, place.column, place.row);
    lost_ += map.lost;
    Roots<G> roots(map.boxes, root_level());
    while (const auto root = roots.next()) {
      for (const uint32_t i : root->boxes) {
        std::string parcel;
        append(parcel, root->cell, ByteOrder::kBig);
        append(parcel, chunks_ + i, ByteOrder::kBig);
        append(parcel, place.column + map.windows[i].column, ByteOrder::kBig);
        append(parcel, place.row + map.windows[i].row, ByteOrder::kBig);
        send(parcel + write_raster(raster, map.windows[i]));
      }
    }
    chunks_ += map.windows.size();
  }

  // Takes the parcels in order. Gives the previous root's tile on reaching a new root.
  std::optional<Tile> receive(std::string_view parcel) {
    ByteReader in(parcel, "parcel", ByteOrder::kBig);
    const auto root = in.read<Id>();
    const auto key = in.read<uint64_t>();
    const auto column = in.read<int64_t>();
    const auto row = in.read<int64_t>();
    const Raster raster = read_raster(in.take(in.remaining()));
    std::optional<Tile> done;
    if (root != root_) {
      done = finish();
      root_ = root;
      builder_.start(root);
    }
    Chunk chunk = read_chunk(raster, {0, 0, raster.width, raster.height});
    chunk.window.column = column;
    chunk.window.row = row;
    builder_.add(key, std::move(chunk));
    return done;
  }

  // The tile of the last root received, unless it has no pixels.
  std::optional<Tile> finish() {
    if (std::exchange(root_, 0) == 0) return std::nullopt;
    Tile tile = builder_.finish().tile;
    if (tile.leaf_count() == 0) return std::nullopt;
    return tile;
  }

 private:
  [[noreturn]] static void refuse_change() {
    throw Error(Fault::kBadArgument, "the source's bands changed between two readings of it",
                "Copy a volatile view into a table first.");
  }

  const SourceInventory& inventory_;
  Projector projector_;
  ArchivePlan plan_;
  ArchiveBuilder<G> builder_;
  Id root_ = 0;  // of the tile in hand
  uint64_t chunks_ = 0;
  uint64_t lost_ = 0;
};

}  // namespace grid
