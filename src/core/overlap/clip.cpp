#include "core/overlap/clip.h"

#include "core/overlap/segments.h"

namespace grid {
namespace {

// How far rounding may move a segment, in degrees: about 3 nanometres.
constexpr double kRounding = 3e-14;

// The area between a meridian and the stretches of a flank that are inside.
double area_from(double meridian, const Clip::Bound& bound, double south, double north) {
  double area = 0;
  bound.inside.for_each_run(south, north, [&](double from, double to, int times) {
    area += times * (to - from) * integrate(to - from, [&](double s) {
              const double lat = from + (to - from) * s;
              return bound.flank.east_of(meridian, lat) * area_density(lat);
            });
  });
  return area;
}

}  // namespace

template <class G>
void Clipper<G>::deal(const Segment& segment, Row& row, size_t first) {
  size_t i = first;
  for (; i + 1 < row.size; ++i) {
    const Flank& flank = row.east_flanks[i];
    const double from = flank.side_of(segment.from);
    const double to = flank.side_of(segment.to);
    if (from == 0 && to == 0) return row.on_east_flank[i].push_back(segment);
    if (from <= 0 && to <= 0) break;
    if (from >= 0 && to >= 0) continue;
    const Course course(segment, edges_);
    const LonLat cut = flank.is_meridian()
                           ? course.on_meridian(flank.anchor)
                           : course.at(course.crossing([&](LonLat p) { return flank.side_of(p); }));
    has_cut_ = true;
    const Segment head{segment.from, cut};
    const Segment tail{cut, segment.to};
    const Segment& west = from < 0 ? head : tail;
    const Segment& east = from < 0 ? tail : head;
    if (west.from.lat != west.to.lat) row.within[i].push_back(west);
    if (east.from.lat != east.to.lat) deal(east, row, i + 1);
    return;
  }
  row.within[i].push_back(segment);
}

template <class G>
void Clipper<G>::deal(const std::vector<Segment>& border, double parallel) {
  for (const Segment& segment : border) {
    poll_cancel();
    const size_t row = std::min(segment.from.lat, segment.to.lat) >= parallel ? 1 : 0;
    if (row == 1 || std::max(segment.from.lat, segment.to.lat) <= parallel) {
      deal(segment, rows_[row], 0);
      continue;
    }
    has_cut_ = true;
    const LonLat cut = Course(segment, edges_).on_parallel(parallel);
    const size_t start = segment.from.lat > parallel ? 1 : 0;
    deal({segment.from, cut}, rows_[start], 0);
    deal({cut, segment.to}, rows_[1 - start], 0);
  }
}

// Makes the `count` children from the rows, each row from the east.
template <class G>
void Clipper<G>::gather(const Clip& parent, double parallel, Clip* children, size_t count) {
  for (Row& row : rows_) {
    const double south = &row == rows_.data() ? parent.south : parallel;
    const double north = &row == rows_.data() ? parallel : parent.north;
    Clip::Bound east{parent.east.flank, parent.east.inside.between(south, north)};
    for (size_t i = row.size; i-- > 0;) {
      const std::vector<Segment>& within = row.within[i];
      Clip::Bound west =
          i == 0 ? Clip::Bound{parent.west.flank, parent.west.inside.between(south, north)}
                 : Clip::Bound{row.east_flanks[i - 1], east.inside.beyond(within, south, north)};
      Clip::Bound next{west.flank, {}};
      if (i > 0) next.inside = west.inside.beyond(row.on_east_flank[i - 1], south, north);
      if (const Id cell = row.cells[i]; cell != 0) {
        Clip& child = children[path_of(cell) % count];
        child = {cell, south, north, std::move(west), std::move(east), nullptr};
        if (!has_cut_ && parent.border != nullptr && within.size() == parent.border->size()) {
          child.border = parent.border;
        } else if (!within.empty()) {
          child.border = std::make_shared<const std::vector<Segment>>(within);
        }
      }
      east = std::move(next);
    }
  }
}

template <class G>
void Clipper<G>::clear() {
  constexpr size_t kMostKept = 1024;
  has_cut_ = false;
  for (Row& row : rows_) {
    for (size_t i = 0; i < row.size; ++i) {
      if (row.within[i].capacity() > kMostKept) row.within[i] = std::vector<Segment>();
      row.within[i].clear();
      row.on_east_flank[i].clear();
    }
  }
}

template <class G>
std::array<Clip, 8> Clipper<G>::octants(const std::vector<Segment>& border) {
  clear();
  for (Row& row : rows_) {
    row.size = kMostCells;
    row.cells = {};
    for (size_t i = 0; i < 5; ++i) {
      const double west = 90.0 * i - 180;
      row.east_flanks[i] = {west, 0};
      if (i < 4) row.cells[i + 1] = G::octant_id({west, &row == rows_.data()});
    }
  }
  deal(border, 0);
  for (Row& row : rows_) {
    for (std::vector<Segment>& within : row.within) cut_at_turns<G>(within, edges_);
  }
  std::array<Clip, 8> octants;
  gather({0, -90, 90, {}, {}, nullptr}, 0, octants.data(), octants.size());
  clear();
  return octants;
}

template <class G>
std::array<Clip, 4> Clipper<G>::split(const Clip& clip) {
  clear();
  const Sheet<G> sheet(clip.cell, level_of<G>(clip.cell) + 1);
  for (int r = 0; r < 2; ++r) {
    Row& row = rows_[sheet.southwards() > 0 ? 1 - r : r];
    const RowSpan span = sheet.span(r);
    row.size = span.end - span.first;
    for (int k = span.first; k < span.end; ++k) {
      row.cells[k - span.first] = sheet.cell(r, k);
      row.east_flanks[k - span.first] = sheet.flank(r, k + 1);
    }
  }
  const double parallel = sheet.parallel(1);
  if (clip.border != nullptr) deal(*clip.border, parallel);
  std::array<Clip, 4> children;
  gather(clip, parallel, children.data(), children.size());
  return children;
}

// Longitudes count from a point of the border, so that a small shape in a large cell keeps its
// digits.
template <class G>
double Clipper<G>::area(const Clip& clip, double most_rounding) {
  if (clip.fit() == Fit::kOutside) return 0;
  const double whole = cell_area(clip.cell);
  if (clip.fit() == Fit::kInside) return whole;
  const double middle = (clip.south + clip.north) / 2;
  const double meridian =
      clip.border != nullptr ? clip.border->front().from.lon : clip.west.flank.east_of(0, middle);
  long double sum = area_from(meridian, clip.east, clip.south, clip.north) -
                    area_from(meridian, clip.west, clip.south, clip.north);
  double degrees = 0;
  if (clip.border != nullptr) {
    for (const Segment& segment : *clip.border) {
      poll_cancel();
      sum += Course(segment, edges_).area_from(meridian);
      degrees += segment.degrees();
    }
  }
  const auto area = static_cast<double>(sum);
  const double rounding = std::min(kRounding * degrees * area_density(middle), most_rounding);
  if (area <= rounding) return 0;
  return area >= whole - rounding ? whole : area;
}

#define GRID_INSTANTIATE(G, name, unused) template class Clipper<G>;
GRID_FOR_EACH(GRID_INSTANTIATE, )

}  // namespace grid
