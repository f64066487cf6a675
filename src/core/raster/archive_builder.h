// Makes an archive's tiles, one root at a time, from the chunks of pixels that may overlap it.
//
//   ArchiveBuilder<Qtm> builder(plan, projector);
//   builder.start(root);
//   for (size_t key : near_root) builder.add(key, chunks[key]);
//   const Tile tile = builder.finish().tile;
#pragma once

#include "core/raster/archive_plan.h"
#include "core/raster/archive_tally.h"
#include "core/raster/fringe.h"
#include "core/raster/losses.h"
#include "core/raster/pixel_order.h"

namespace grid {

// What an archive has under one root. Either part may have no cells, or no bands at all.
struct ArchiveEntry {
  Tile tile;
  Fringe fringe;
};

// Adds a section of a root to those before it in the tile's order.
template <class G>
void append_section(ArchiveEntry& entry, const ArchiveEntry& section) {
  entry.tile.header = section.tile.header;
  entry.tile.bands.resize(section.tile.bands.size());
  entry.fringe.resize(section.fringe.size());
  const Id root = code_of<G>(entry.tile.header.root);
  for (size_t band = 0; band < section.tile.bands.size(); ++band) {
    for (const Leaf& leaf : section.tile.bands[band]) add_leaf(entry.tile.bands[band], root, leaf);
  }
  for (size_t band = 0; band < section.fringe.size(); ++band) {
    const std::vector<PartialCell>& parts = section.fringe[band];
    entry.fringe[band].insert(entry.fringe[band].end(), parts.begin(), parts.end());
  }
}

template <class G>
class ArchiveBuilder {
 public:
  // Under `mode` it costs time to make the fringes, so that is done only on request.
  ArchiveBuilder(const ArchivePlan& plan, const Projector& projector, bool makes_fringes = false)
      : plan_(plan),
        bands_(plan.header.types.size()),
        makes_fringes_(makes_fringes && plan.method != Method::kSum),
        watches_(plan.method == Method::kNearest),
        resampler_(plan.header.level,
                   ArchiveTally::Recipe{plan.method, makes_fringes && plan.method == Method::kMode},
                   bands_ + (watches_ ? 1 : 0), projector),
        losses_(plan.pixels) {}

  const Losses& losses() const { return losses_; }

  void start(Id root) { start(root, root); }

  // Only for the pixels under `section`, a cell of the root. They get the values, to the last bit,
  // that they have in the whole tile.
  void start(Id root, Id section) {
    plan_.header.root = root;
    order_.start(root, plan_.header.level);
    std::tie(first_, count_) = order_.places_in(section);
    resampler_.start(root);
  }

  // Each chunk has a key of its own.
  void add(uint64_t key, Chunk chunk) {
    if (watches_) losses_.watch.add_numbers(key, chunk);
    resampler_.add(key, chunk);
  }

  // With `earlier`, the result is that of its pixels and the added ones together.
  ArchiveEntry finish(const ArchiveEntry* earlier = nullptr) {
    ArchiveEntry entry{{plan_.header, {}}, {}};
    uint64_t dropped = 0;
    for (size_t band = 0; band < bands_; ++band) {
      gather(band);
      if (earlier != nullptr) merge(*earlier, band);
      dropped = std::max(dropped, count_dropped());
      round_all(plan_.header.types[band], values_);
      entry.tile.bands.push_back(order_.leaves_of(values_));
      if (makes_fringes_) entry.fringe.push_back(parts_);
    }
    losses_.dropped_cells += dropped;
    if (watches_) {
      ArchiveTally& numbers = resampler_.tally(bands_);
      numbers.finish();
      resampler_.for_each_covered(bands_, 0, [&](size_t slot, double, int, int) {
        if (const double number = numbers.take(slot); !std::isnan(number))
          losses_.watch.keep(number);
      });
    }
    return entry;
  }

 private:
  using Parts = std::vector<PartialCell>;

  bool in_section(uint32_t place) const { return place - first_ < count_; }

  // Calls f(slot, place, area) for the section's cells that have the coverage and are not taken.
  template <class F>
  [[gnu::flatten]] void for_each_covered(size_t band, double coverage, F f) {
    resampler_.tally(band).finish();
    const uint32_t* places = order_.places();
    resampler_.for_each_covered(band, coverage, [&](size_t slot, double area, int, int) {
      if (in_section(places[slot])) f(slot, places[slot], area);
    });
  }

  // Fills values_ and parts_.
  [[gnu::flatten]] void gather(size_t band) {
    ArchiveTally& tally = resampler_.tally(band);
    values_.assign(order_.size(), kNoData);
    parts_.clear();
    size_t full = 0;
    double area = 0;
    const bool sorts_out_parts = makes_fringes_ || plan_.coverage > 0;
    for_each_covered(band, sorts_out_parts ? 1 : 0, [&](size_t slot, uint32_t place, double own) {
      values_[place] = tally.take(slot);
      area += own;
      ++full;
    });
    if (sorts_out_parts && full < count_) {
      for (const bool kept : {true, false}) {
        if (plan_.coverage == (kept ? 1 : 0)) continue;
        for_each_covered(band, kept ? plan_.coverage : 0,
                         [&](size_t slot, uint32_t place, double own) {
                           const double whole_value = tally.take(slot);
                           if (kept) values_[place] = whole_value;
                           area += kept ? own : 0;
                           tally.for_each_part(slot, own, [&](double value, double part) {
                             parts_.push_back({place, value, part});
                           });
                         });
      }
      std::stable_sort(parts_.begin(), parts_.end(),
                       [](const auto& a, const auto& b) { return a.place < b.place; });
    }
    losses_.kept_area += area;
  }

  // Moves `next` past the parts of a place, and appends them.
  static void take_parts(const Parts& all, size_t& next, uint32_t place, Parts& out) {
    for (; next < all.size() && all[next].place == place; ++next) out.push_back(all[next]);
  }

  void merge(const ArchiveEntry& earlier, size_t band) {
    const std::vector<double> old =
        order_.spread(earlier.tile.bands.empty() ? Leaves() : earlier.tile.bands[band]);
    const Parts none;
    const Parts& old_parts = earlier.fringe.empty() ? none : earlier.fringe[band];
    const Parts new_parts = std::exchange(parts_, {});
    size_t next_old = 0;
    size_t next_new = 0;
    while (next_old < old_parts.size() && old_parts[next_old].place < first_) ++next_old;
    for (uint32_t place = first_; in_section(place); ++place) {
      poll_cancel();
      const size_t start = parts_.size();
      take_parts(old_parts, next_old, place, parts_);
      const size_t middle = parts_.size();
      take_parts(new_parts, next_new, place, parts_);
      double& value = values_[place];
      const bool old_is_partial = middle > start;
      const bool new_is_partial = parts_.size() > middle;
      if (!old_is_partial && std::isnan(old[place])) continue;
      if (!new_is_partial && std::isnan(value)) {
        value = old[place];
      } else if (plan_.method == Method::kSum) {
        value += old[place];
      } else {
        const double whole = G::area(cell_of<G>(order_.code_at(place)));
        if (!old_is_partial) parts_.push_back({place, old[place], whole});
        if (!new_is_partial) parts_.push_back({place, value, whole});
        value = join_parts(start, whole);
      }
    }
  }

  // The value of the cell whose parts are the last ones. They are dropped if they fill it.
  double join_parts(size_t start, double whole) {
    // As the Resampler allows for rounding, which grows with the level.
    const double slack = 1 - 1e-6 - std::ldexp(1.3e-13, plan_.header.level);
    double area = 0;
    for (size_t i = start; i < parts_.size(); ++i) area += parts_[i].area;
    const double value =
        value_of_parts(plan_.method, &parts_[start], parts_.data() + parts_.size());
    if (area >= slack * whole) parts_.resize(start);
    return area >= slack * whole * plan_.coverage ? value : kNoData;
  }

  uint64_t count_dropped() {
    uint64_t cells = 0;
    std::optional<uint32_t> last;
    for (const PartialCell& part : parts_) {
      if (!std::isnan(values_[part.place]) || std::isnan(part.value)) continue;
      losses_.dropped_area += part.area;
      cells += std::exchange(last, part.place) != part.place ? 1 : 0;
    }
    return cells;
  }

  ArchivePlan plan_;  // with the root in hand
  size_t bands_;
  bool makes_fringes_;
  bool watches_;
  Resampler<G, ArchiveTally> resampler_;
  Losses losses_;

  PixelOrder<G> order_;
  uint32_t first_ = 0;  // the places of the section
  uint32_t count_ = 0;
  std::vector<double> values_;  // of the band in hand, by place
  Parts parts_;                 // its fringe
};

}  // namespace grid
