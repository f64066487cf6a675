#include "core/overlap/shares.h"

#include <map>

namespace grid {
namespace {

// The share of the whole that one cell may lose or gain, where a sliver is taken for rounding.
constexpr double kMostRounding = 1e-11;

// Refuses rings that pass too many cells. Few come near the limit, which a rough bound shows.
template <class G>
const PreparedShape& checked_rings(const PreparedShape& shape, int level, bool free_borders) {
  double degrees = 0;
  for_each_line(shape.given(), [&](const Line& line) {
    for (size_t i = 1; i < line.size(); ++i) degrees += Segment{line[i - 1], line[i]}.degrees();
  });
  // An octant is 90 degrees across, and 8 allows for three axes and for great circles.
  if (std::ldexp(8 * degrees / 90, level - G::kOctantLevel) < kMaxBorder) return shape;
  double cells = 0;
  size_t count = 0;
  shape.for_each_wrapped_edge([&](const Edge& edge) {
    for_each_plain<G>(edge, shape.given().edges, [&](const Segment& segment) {
      cells += cells_passed<G>(segment, level, free_borders);
      check_segment_count(++count);
    });
  });
  check_border_cells(cells, level);
  return shape;
}

// Rounding can put a leg along a cell's border just outside it.
template <class G>
Id cell_within(Id outer, const Leg& leg) {
  Id cell = leg.cell;
  for (double pull = 0x1p-48; outer != 0 && !contains(outer, cell); pull *= 4) {
    const LonLat center = G::center(outer);
    const double east = std::remainder(center.lon - leg.middle.lon, 360);
    cell = cell_at<G>(
        {center.lon - east * (1 - pull), leg.middle.lat + (center.lat - leg.middle.lat) * pull},
        level_of<G>(cell));
  }
  return cell;
}

}  // namespace

template <class G>
Shares<G>::Shares(const PreparedShape& shape, int level, bool compact)
    : edges_(shape.given().edges),
      level_(level),
      compact_(compact),
      clipper_(checked_rings<G>(shape, level, compact)) {
  if (!start_areas() && !start_lines(shape)) start_points(shape.given());
}

template <class G>
bool Shares<G>::start_areas() {
  const std::array<Clip, 8>& octants = clipper_.octants();
  for (auto octant = octants.rbegin(); octant != octants.rend(); ++octant) {
    const double area = clipper_.area(*octant);
    if (area == 0) continue;
    total_ += area;
    if (level_ < G::kOctantLevel) {
      ready_.emplace_back(parent_at<G>(octant->cell, level_), area);
    } else {
      clips_.emplace_back(*octant, clipper_.mark());
    }
  }
  merge_ready();
  most_rounding_ = kMostRounding * total_;
  // In a shape that is only metres wide, the rounding of the cuts shows. Its shares must still sum
  // to 1, so its cells are measured twice.
  double rounding = 0;
  for (const auto& [octant, mark] : clips_) rounding += clipper_.rounding(octant);
  if (rounding > 1e-9 * total_) {
    total_ = 0;
    for (const auto& [octant, mark] : clips_) total_ += sum_of_cells(octant);
    if (total_ == 0) clips_.clear();
  }
  return total_ > 0;
}

template <class G>
double Shares<G>::sum_of_cells(const Clip& clip) {
  if (clip.fit() != Fit::kPartial || level_of<G>(clip.cell) == level_) {
    return clipper_.area(clip, most_rounding_);
  }
  poll_cancel();
  double sum = 0;
  const auto mark = clipper_.mark();
  for (const Clip& child : clipper_.split(clip)) sum += sum_of_cells(child);
  clipper_.release(mark);
  return sum;
}

template <class G>
bool Shares<G>::start_lines(const PreparedShape& shape) {
  Bundle globe{0, {}};
  globe.segments.reserve(shape.vertex_count() * 17 / 16);
  long double total = 0;
  double cells = 0;
  const auto keep = [&](const Segment& segment) {
    const double meters = Course(segment, edges_).length();
    if (meters == 0) return;
    total += meters;
    cells += cells_passed<G>(segment, level_);
    globe.segments.push_back(segment);
    check_segment_count(globe.segments.size());
  };
  shape.follow_outline([&](const Edge& edge) { for_each_plain<G>(edge, edges_, keep); }, [] {});
  if (globe.segments.empty()) return false;
  check_border_cells(cells, level_);
  total_ = static_cast<double>(total);
  bundles_.push_back(std::move(globe));
  return true;
}

template <class G>
void Shares<G>::start_points(const Shape& shape) {
  for_each_line(shape, [this](const Line& line) {
    poll_cancel();
    ready_.emplace_back(cell_at<G>(line.front(), level_), 1);
    ++total_;
  });
  merge_ready();
}

template <class G>
void Shares<G>::open_clip() {
  const Clip clip = clips_.back().first;
  clipper_.release(clips_.back().second);
  clips_.pop_back();
  if (clip.fit() == Fit::kInside) {
    interior_ = descendants<G>(clip.cell, compact_ ? level_of<G>(clip.cell) : level_);
  } else if (level_of<G>(clip.cell) == level_) {
    const double area = clipper_.area(clip, most_rounding_);
    if (area > 0) ready_.emplace_back(clip.cell, area);
  } else {
    const std::array<Clip, 4> children = clipper_.split(clip);
    for (auto child = children.rbegin(); child != children.rend(); ++child) {
      if (child->fit() != Fit::kOutside) clips_.emplace_back(*child, clipper_.mark());
    }
  }
}

// Lines are walked and sorted. Long ones are first dealt to coarser cells, so that each sort is
// small.
template <class G>
void Shares<G>::open_bundle() {
  constexpr double kMostSorted = 1 << 16;  // a megabyte of parts
  constexpr int kLevelsDown = 8;           // which have that many cells
  const Bundle bundle = std::move(bundles_.back());
  bundles_.pop_back();
  const int coarser = (bundle.cell == 0 ? 0 : level_of<G>(bundle.cell)) + kLevelsDown;
  double cells = 0;
  for (const Segment& segment : bundle.segments) cells += cells_passed<G>(segment, level_);
  const bool last = coarser >= level_ || cells <= kMostSorted;
  std::map<Id, std::vector<Segment>, std::greater<>> dealt;
  for (const Segment& segment : bundle.segments) {
    Legs<G> legs(segment, edges_, last ? level_ : coarser);
    while (const std::optional<Leg> leg = legs.next()) {
      const Id cell = cell_within<G>(bundle.cell, *leg);
      if (!last) {
        dealt[cell].push_back(leg->way);
      } else if (!ready_.empty() && ready_.back().first == cell) {
        ready_.back().second += leg->meters;
      } else if (leg->meters > 0) {
        ready_.emplace_back(cell, leg->meters);
      }
    }
  }
  for (auto& [cell, segments] : dealt) bundles_.push_back({cell, std::move(segments)});
  merge_ready();
}

// Sorts the parts, and adds up those of each cell.
template <class G>
void Shares<G>::merge_ready() {
  cancellable_sort(ready_.begin(), ready_.end(), std::greater<>());
  auto merged = ready_.begin();
  for (auto part = ready_.begin(); part != ready_.end();) {
    const Id cell = part->first;
    long double sum = 0;
    for (; part != ready_.end() && part->first == cell; ++part) sum += part->second;
    *merged++ = {cell, static_cast<double>(sum)};
  }
  ready_.erase(merged, ready_.end());
}

#define GRID_INSTANTIATE(G, name, unused) template class Shares<G>;
GRID_FOR_EACH(GRID_INSTANTIATE, )

}  // namespace grid
