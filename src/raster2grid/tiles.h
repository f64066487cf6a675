// Makes the tiles of an image that has been read, and stores them: the second pass.
#pragma once

#include "core/raster/archive_builder.h"
#include "raster2grid/archive_table.h"
#include "raster2grid/console.h"
#include "raster2grid/image.h"
#include "raster2grid/workers.h"

namespace grid::raster2grid {

template <class G>
class TileWorker {
 public:
  TileWorker(const Image& image, const ArchivePlan& plan, bool makes_fringes)
      : image_(image),
        plan_(plan),
        projections_(image.systems()),
        builder_(plan, projections_.projector(), makes_fringes) {}

  const Losses& losses() const { return builder_.losses(); }

  // `entry` is what the root has already.
  StoredEntry make(StoredEntry entry, const std::vector<uint32_t>& chunks) {
    builder_.start(entry.root);
    for (const uint32_t index : chunks) builder_.add(index, image_.chunk(index));
    const std::optional<ArchiveEntry> earlier = read(entry);
    const auto [tile, fringe] = builder_.finish(earlier ? &*earlier : nullptr);
    entry.tile = tile.leaf_count() == 0 ? "" : write_tile<G>(tile);
    entry.fringe = is_empty(fringe) ? "" : write_fringe(fringe);
    return entry;
  }

 private:
  std::optional<ArchiveEntry> read(const StoredEntry& stored) const {
    if (stored.tile.empty() && stored.fringe.empty()) return std::nullopt;
    const TileHeader& wanted = plan_.header;
    ArchiveEntry entry{};
    if (!stored.tile.empty()) {
      entry.tile = read_tile<G>(stored.tile);
      const TileHeader& found = entry.tile.header;
      if (found.root != stored.root || found.level != wanted.level || found.types != wanted.types) {
        throw Error(
            Fault::kBadArgument,
            "the tile of root " + address<G>(stored.root) + " is not like the others",
            "--append needs tiles of one level, with the same bands, each under its own root.");
      }
    }
    if (!stored.fringe.empty()) {
      const int depth = wanted.level - level_of<G>(stored.root);
      entry.fringe = read_fringe(stored.fringe, wanted.types.size(), marker_at(depth));
    }
    return entry;
  }

  const Image& image_;
  const ArchivePlan& plan_;
  Projections projections_;
  ArchiveBuilder<G> builder_;
};

struct TilesMade {
  uint64_t count;
  Losses losses;
};

template <class G>
TilesMade make_tiles(const Image& image, std::vector<Box> boxes, const ArchivePlan& plan,
                     unsigned threads, ArchiveTable& table) {
  TilesMade made{0, Losses(plan.pixels)};
  // Progress is the share of the chunks that have been begun.
  std::vector<bool> begun(boxes.size());
  uint64_t begun_count = 0;
  std::deque<TileWorker<G>> makers;
  while (makers.size() < threads) makers.emplace_back(image, plan, table.keeps_fringes());

  Workers<StoredEntry> workers(threads, [&](const StoredEntry& entry) {
    table.put(entry);
    made.count += entry.tile.empty() ? 0 : 1;
  });
  Roots<G> roots(std::move(boxes), plan.root_level());
  while (auto root = roots.next()) {
    show_progress("making tiles", begun_count, begun.size() + 1);
    for (const uint32_t index : root->boxes) {
      begun_count += begun[index] ? 0 : 1;
      begun[index] = true;
    }
    const Id cell = root->cell;
    workers.add(
        [&makers, chunks = std::move(root->boxes),
         entry = table.roots().count(cell) > 0 ? table.get(cell) : StoredEntry{cell, "", ""}](
            unsigned thread) { return makers[thread].make(entry, chunks); });
  }
  workers.finish();
  for (const TileWorker<G>& maker : makers) made.losses.merge(maker.losses());
  return made;
}

}  // namespace grid::raster2grid
