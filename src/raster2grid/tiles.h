// Makes the tiles of an image that has been read, and stores them: the second pass.
#pragma once

#include "core/raster/archive_builder.h"
#include "raster2grid/archive_table.h"
#include "raster2grid/console.h"
#include "raster2grid/image.h"
#include "raster2grid/sections.h"
#include "raster2grid/workers.h"

namespace grid::raster2grid {

template <class G>
StoredEntry stored_form(const ArchiveEntry& entry) {
  return {entry.tile.header.root, entry.tile.leaf_count() == 0 ? "" : write_tile<G>(entry.tile),
          is_empty(entry.fringe) ? "" : write_fringe(entry.fringe)};
}

template <class G>
class TileWorker {
 public:
  TileWorker(const Image& image, const ArchivePlan& plan, bool makes_fringes)
      : image_(image),
        plan_(plan),
        projections_(image.systems()),
        builder_(plan, projections_.projector(), makes_fringes) {}

  const Losses& losses() const { return builder_.losses(); }

  // `stored` is what the section's root has already.
  ArchiveEntry make(const StoredEntry& stored, const Section& section) {
    builder_.start(stored.root, section.cell);
    for (const uint32_t index : section.chunks) builder_.add(index, image_.chunk(index));
    const std::optional<ArchiveEntry> earlier = read(stored);
    return builder_.finish(earlier ? &*earlier : nullptr);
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

// A whole root is ready to be stored. Sections are put together first.
struct Made {
  std::optional<StoredEntry> whole;
  ArchiveEntry section;
  bool ends_root;
};

template <class G>
TilesMade make_tiles(const Image& image, const std::vector<Box>& boxes, const ArchivePlan& plan,
                     unsigned threads, ArchiveTable& table) {
  const size_t most_chunks =
      threads == 1 ? SIZE_MAX : std::max<size_t>(256, boxes.size() / 4 / threads);
  TilesMade made{0, Losses(plan.pixels)};
  // Progress is the share of the chunks that have been begun.
  std::vector<bool> begun(boxes.size());
  uint64_t begun_count = 0;
  std::deque<TileWorker<G>> makers;
  while (makers.size() < threads) makers.emplace_back(image, plan, table.keeps_fringes());
  ArchiveEntry gathered{};

  Workers<Made> workers(threads, [&](Made result) {
    if (!result.whole) append_section<G>(gathered, result.section);
    if (!result.ends_root) return;
    if (!result.whole) result.whole = stored_form<G>(std::exchange(gathered, {}));
    table.put(*result.whole);
    made.count += result.whole->tile.empty() ? 0 : 1;
  });
  Roots<G> roots(boxes, plan.root_level());
  while (auto root = roots.next()) {
    const Id cell = root->cell;
    const auto stored = std::make_shared<const StoredEntry>(
        table.roots().count(cell) > 0 ? table.get(cell) : StoredEntry{cell, "", ""});
    std::vector<Section> sections;
    split<G>({cell, std::move(root->boxes)}, boxes, most_chunks, plan.header.level, sections);
    for (Section& each : sections) {
      show_progress("making tiles", begun_count, begun.size() + 1);
      for (const uint32_t index : each.chunks) {
        begun_count += begun[index] ? 0 : 1;
        begun[index] = true;
      }
      const bool is_last = &each == &sections.back();
      workers.add([&makers, stored, is_last, section = std::move(each)](unsigned thread) {
        ArchiveEntry entry = makers[thread].make(*stored, section);
        return section.cell == stored->root ? Made{stored_form<G>(entry), {}, true}
                                            : Made{std::nullopt, std::move(entry), is_last};
      });
    }
  }
  workers.finish();
  for (const TileWorker<G>& maker : makers) made.losses.merge(maker.losses());
  return made;
}

}  // namespace grid::raster2grid
