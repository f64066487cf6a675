#include "core/shape/seam.h"

#include <algorithm>
#include <numeric>
#include <tuple>

#include "core/base/cancel.h"

namespace grid {
namespace {

double turns_to(double lon, double near) { return 360 * std::round((near - lon) / 360); }

// A hair from 180, adding a turn could round a longitude to the other side.
double snapped(double lon) {
  return std::abs(std::abs(lon) - 180) < 1e-11 ? std::copysign(180.0, lon) : lon;
}

// Makes the longitudes run on, and gives the bounds.
Box unwrap(Line& line) {
  if (line.size() > 1) line[0].lon = snapped(line[0].lon);
  Box box{line[0].lon, line[0].lat, line[0].lon, line[0].lat};
  for (size_t i = 1; i < line.size(); ++i) {
    poll_cancel();
    LonLat& p = line[i];
    p.lon = snapped(p.lon) + turns_to(p.lon, line[i - 1].lon);
    box = {std::min(box.west, p.lon), std::min(box.south, p.lat), std::max(box.east, p.lon),
           std::max(box.north, p.lat)};
  }
  return box;
}

double middle_of(const Box& box) { return (box.west + box.east) / 2; }

void shift(Line& line, double degrees) {
  for (LonLat& p : line) p.lon += degrees;
}

// Copy 0 of the world runs from -180 to 180, copy 1 on to 540, and seam n is the west of copy n.
int copy_of(double lon) { return static_cast<int>(std::floor((lon + 180) / 360)); }

// The part of a path between two seams, moved to copy 0.
struct Stretch {
  Line points;
  int copy;
};

// For edges of at most 180 degrees.
std::vector<Stretch> cut_at_seams(const Line& line) {
  std::vector<Stretch> stretches{{{}, copy_of(line[0].lon)}};
  for (size_t i = 0; i < line.size(); ++i) {
    poll_cancel();
    const LonLat b = line[i];
    const int copy = copy_of(b.lon);
    if (const int last = stretches.back().copy; copy != last) {
      const LonLat a = line[i - 1];
      const double side = copy > last ? 180 : -180;
      const double share = std::clamp((side + 360 * last - a.lon) / (b.lon - a.lon), 0.0, 1.0);
      const double lat = a.lat + share * (b.lat - a.lat);
      stretches.back().points.push_back({side, lat});
      stretches.push_back({{{-side, lat}}, copy});
    }
    stretches.back().points.push_back({std::clamp(b.lon - 360 * copy, -180.0, 180.0), b.lat});
  }
  return stretches;
}

bool encloses(const Line& ring, LonLat p) {
  bool odd = false;
  for (size_t i = 1; i < ring.size(); ++i) {
    poll_cancel();
    const LonLat a = ring[i - 1];
    const LonLat b = ring[i];
    odd ^= (a.lon > p.lon) != (b.lon > p.lon) &&
           a.lat + (b.lat - a.lat) * (p.lon - a.lon) / (b.lon - a.lon) > p.lat;
  }
  return odd;
}

struct Poles {
  bool north = false;
  bool south = false;

  bool any() const { return north || south; }
};

// Which poles an unwrapped ring holds.
Poles poles_in(const WrappedRing& ring, Box box) {
  constexpr double kClear = 0.1;  // degrees
  const Line& line = ring.points;
  Poles poles;
  if (turns_to(line.front().lon, line.back().lon) != 0) {
    double lean = 0;  // towards the north, if it has the sign of the turn
    for (size_t i = 1; i < line.size(); ++i) {
      lean += (line[i].lon - line[i - 1].lon) * (line[i].lat + line[i - 1].lat);
    }
    poles.north = (lean > 0) == (line.back().lon > line.front().lon);
    poles.south = !poles.north;
    box = {-180, poles.south ? -90 : box.south, 180, poles.north ? 90 : box.north};
  }
  if (!ring.inside) return poles;
  const LonLat p = *ring.inside;
  const double aside =
      std::abs(std::remainder(p.lon - middle_of(box), 360)) - (box.east - box.west) / 2;
  const bool is_clear = p.lat < box.south - kClear || p.lat > box.north + kClear ||
                        aside * std::cos(p.lat * kDegree) > kClear;
  return is_clear ? Poles{!poles.north, !poles.south} : poles;
}

// Closes stretches whose ends are on seams into rings. Going south along a seam, the polygon
// starts and stops at each end in turn, so the ends pair off.
class Stitcher {
 public:
  // Where there are no poles to go round, each copy of the world is closed by itself.
  Stitcher(std::vector<Stretch> stretches, Poles poles, bool one_copy)
      : stretches_(std::move(stretches)) {
    if (poles.north) stretches_.push_back({{{-180, 90}, {180, 90}}, 0});
    if (poles.south) stretches_.push_back({{{-180, -90}, {180, -90}}, 0});
    std::vector<size_t> ends(2 * stretches_.size());
    std::iota(ends.begin(), ends.end(), 0);
    const auto place = [&](size_t end) {
      const Stretch& stretch = stretches_[end / 2];
      const LonLat p = end % 2 == 0 ? stretch.points.front() : stretch.points.back();
      return std::tuple(one_copy ? 0 : stretch.copy, p.lon, p.lat, end);
    };
    cancellable_sort(ends.begin(), ends.end(),
                     [&](size_t a, size_t b) { return place(a) < place(b); });
    partner_.resize(ends.size());
    for (size_t i = 0; i < ends.size(); ++i) partner_[ends[i]] = ends[i ^ 1];
  }

  std::vector<Line> rings() {
    std::vector<Line> rings;
    for (size_t first = 0; first < stretches_.size(); ++first) {
      Line ring;
      for (size_t end = 2 * first; !stretches_[end / 2].points.empty(); end = partner_[end ^ 1]) {
        poll_cancel();
        Line& points = stretches_[end / 2].points;
        if (end % 2 == 1) std::reverse(points.begin(), points.end());
        ring.insert(ring.end(), points.begin(), points.end());
        points.clear();
      }
      if (ring.empty()) continue;
      ring.push_back(ring.front());
      rings.push_back(std::move(ring));
    }
    return rings;
  }

 private:
  std::vector<Stretch> stretches_;
  std::vector<size_t> partner_;  // of each end: 2n is the start of stretch n, and 2n + 1 its finish
};

void add_cut_polygon(Shape& shape, const std::vector<WrappedRing>& rings, Poles poles,
                     bool one_copy) {
  std::vector<Stretch> open;
  std::vector<Line> holes;
  for (const WrappedRing& ring : rings) {
    std::vector<Stretch> stretches = cut_at_seams(ring.points);
    if (stretches.size() == 1) {
      stretches[0].points.back() = stretches[0].points.front();
      holes.push_back(std::move(stretches[0].points));
      continue;
    }
    Line& last = stretches.back().points;
    last.insert(last.end(), stretches[0].points.begin() + 1, stretches[0].points.end());
    std::move(stretches.begin() + 1, stretches.end(), std::back_inserter(open));
  }
  const size_t first = shape.polygons.size();
  for (Line& shell : Stitcher(std::move(open), poles, one_copy).rings()) {
    shape.polygons.push_back({std::move(shell)});
  }
  for (const Line& hole : holes) {
    const LonLat p{(hole[0].lon + hole[1].lon) / 2, (hole[0].lat + hole[1].lat) / 2};
    const auto owner = std::find_if(shape.polygons.begin() + first, shape.polygons.end(),
                                    [p](const Polygon& part) { return encloses(part[0], p); });
    if (owner != shape.polygons.end()) owner->push_back(hole);
  }
}

}  // namespace

void add_wrapped_line(Shape& shape, Line line) {
  const Box box = unwrap(line);
  if (box.east - box.west > 360) {
    for (Stretch& stretch : cut_at_seams(line)) shape.lines.push_back(std::move(stretch.points));
    return;
  }
  if (line.size() > 1) shift(line, turns_to(middle_of(box), 0));
  shape.lines.push_back(std::move(line));
}

void add_wrapped_polygon(Shape& shape, std::vector<WrappedRing> rings) {
  Poles poles;
  bool has_poles = false;
  double west = HUGE_VAL;
  double east = -HUGE_VAL;
  for (WrappedRing& ring : rings) {
    const Box box = unwrap(ring.points);
    const Poles own = poles_in(ring, box);
    poles = {poles.north != own.north, poles.south != own.south};
    has_poles = has_poles || own.any();
    // The shell goes near longitude 0, and the holes near the shell.
    const double turns = turns_to(middle_of(box), west < east ? (west + east) / 2 : 0);
    shift(ring.points, turns);
    west = std::min(west, box.west + turns);
    east = std::max(east, box.east + turns);
  }
  if (has_poles || east - west > 360 || west < -360 || east > 360) {
    return add_cut_polygon(shape, rings, poles, has_poles);
  }
  Polygon& polygon = shape.polygons.emplace_back();
  for (WrappedRing& ring : rings) {
    ring.points.back() = ring.points.front();
    polygon.push_back(std::move(ring.points));
  }
}

}  // namespace grid
