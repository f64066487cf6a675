// Row estimates from the quantiles of a column of cells.
#pragma once

#include "core/cell/extent.h"
#include "core/cover/cover.h"

namespace grid {

// A view of sorted cells that cut a column into equal parts. Each answer is a share of its rows.
template <class G>
class Distribution {
 public:
  // Nothing known: finest cells, spread evenly.
  Distribution() : Distribution(kWholeGrid.data(), kWholeGrid.size(), 1e6) {}

  Distribution(const Id* quantiles, size_t count, double distinct)
      : begin_(quantiles), end_(quantiles + count), distinct_(distinct) {
    for (const Id* at = begin_; at != end_; ++at) markers_ |= marker(*at);
  }

  size_t size() const { return end_ - begin_; }
  Id operator[](size_t i) const { return begin_[i]; }
  double distinct() const { return distinct_; }
  int finest_level() const { return level_of<G>(markers_); }

  double between(IdRange range) const {
    if (range.low > range.high) return 0;
    const auto [first, last] = quantiles_in(range);
    if (last - first >= kEnoughHits || size() == 1)
      return static_cast<double>(last - first) / size();
    return up_to(last, range.high) - up_to(first, range.low - 1);
  }

  double equal_to(Id cell) const {
    const auto [first, last] = quantiles_in({cell, cell});
    if (last - first >= 2) return static_cast<double>(last - first) / size();
    return (markers_ & marker(cell)) == 0 ? 0 : 1 / std::max<double>(distinct_, size());
  }

  double within(Id cell) const {
    if (level_of<G>(cell) > finest_level()) return 0;
    return std::max(between({range_min(cell), range_max(cell)}), equal_to(cell));
  }

  double within(const Region& region) const {
    double sum = 0;
    ptrdiff_t hits = 0;
    for (const IdRange range : ranges_of<G>(region)) {
      poll_cancel();
      const auto [first, last] = quantiles_in(range);
      sum += between(range);
      hits += last - first;
    }
    return hits >= kEnoughHits ? static_cast<double>(hits) / size() : sum;
  }

  double holding(Id cell) const {
    double sum = 0;
    for (int level = 0; level <= level_of<G>(cell); ++level)
      sum += equal_to(parent_at<G>(cell, level));
    return sum;
  }

  // Of a box, very roughly: at the density of the cells of its own size that lie under it.
  double near(const Box& box) const {
    if (box.west > box.east) return 0;
    const double area =
        (box.east - box.west) / 720 * (sin_cos(box.north).sin - sin_cos(box.south).sin);
    int level = G::kOctantLevel;
    while (level < finest_level() && area * cell_count<G>(level + 1) < 4) ++level;
    double sum = 0;
    for (const double east : {1.0 / 6, 0.5, 5.0 / 6}) {
      for (const double north : {1.0 / 6, 0.5, 5.0 / 6}) {
        sum += within(cell_at<G>(
            {box.west + east * (box.east - box.west), box.south + north * (box.north - box.south)},
            level));
      }
    }
    return std::min(1.0, sum / 9 * std::max(1.0, area * cell_count<G>(level)));
  }

  // Of an area, from a sketch of it in about `budget` cells.
  template <class Classifier>
  double touching(Classifier& area, size_t budget) const {
    const int level = std::max(finest_level(), G::kOctantLevel);
    const Sketch found = sketch<G>(
        area, level, [](const Patch&) { return true; },
        [budget](size_t inside, size_t partial) { return inside + partial <= budget; });
    double sum = 0;
    ptrdiff_t hits = 0;
    for (const Id cell : found.inside) {
      const auto [first, last] = quantiles_in({range_min(cell), range_max(cell)});
      sum += within(cell);
      hits += last - first;
    }
    for (const Patch& patch : found.partial) {
      // A border leaves half of a cell inside. A line meets half of the children at each level.
      const int levels = level - level_of<G>(patch.cell);
      sum += within(patch.cell) / (1U << (patch.known_outside ? levels : std::min(levels, 1)));
      const auto [first, last] = quantiles_in({range_min(patch.cell), range_max(patch.cell)});
      hits += std::count_if(first, last,
                            [&](Id cell) { return levels == 0 || area.holds(G::center(cell)); });
    }
    return hits >= kEnoughHits ? static_cast<double>(hits) / size() : sum;
  }

  // The mean of share(cell) over up to `most` cells, spread as the rows are. They are taken between
  // the quantiles, so that they do not find themselves there.
  template <class Share>
  double mean_near_rows(size_t most, Share share) const {
    const size_t count = std::min(most, size());
    double sum = 0;
    for (size_t i = 0; i < count; ++i) {
      const size_t at = (2 * i + 1) * size() / (2 * count);
      const Id middle = (begin_[at] + begin_[std::min(at + 1, size() - 1)]) / 2;
      sum += share(std::min(middle | 1, G::kIdLimit - 1));
    }
    return sum / static_cast<double>(count);
  }

 private:
  static constexpr std::array<Id, 2> kWholeGrid = {1, G::kIdLimit - 1};

  // Between quantiles the rows are taken to be spread evenly, which they are not: sea is as likely
  // as land. So where enough quantiles fall in an area, they are counted instead.
  static constexpr ptrdiff_t kEnoughHits = 6;

  std::pair<const Id*, const Id*> quantiles_in(IdRange range) const {
    const Id* first = std::lower_bound(begin_, end_, range.low);
    return {first, std::upper_bound(first, end_, range.high)};
  }

  // The share up to `id`, given the first quantile above it.
  double up_to(const Id* above, Id id) const {
    if (above == begin_ || above == end_) return above == end_ ? 1 : 0;
    const double part =
        static_cast<double>(id - above[-1]) / static_cast<double>(*above - above[-1]);
    return (static_cast<double>(above - begin_ - 1) + part) / static_cast<double>(size() - 1);
  }

  const Id* begin_;
  const Id* end_;
  double distinct_;
  Id markers_ = 0;  // of the levels that occur
};

}  // namespace grid
