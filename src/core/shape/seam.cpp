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
struct SeamChain {
  Line points;
  int copy;
};

// For edges of at most 180 degrees.
std::vector<SeamChain> cut_at_seams(const Line& line) {
  std::vector<SeamChain> chains{{{}, copy_of(line[0].lon)}};
  for (size_t i = 0; i < line.size(); ++i) {
    poll_cancel();
    const LonLat b = line[i];
    const int copy = copy_of(b.lon);
    if (const int last = chains.back().copy; copy != last) {
      const LonLat a = line[i - 1];
      const double side = copy > last ? 180 : -180;
      const double share = std::clamp((side + 360 * last - a.lon) / (b.lon - a.lon), 0.0, 1.0);
      const double lat = a.lat + share * (b.lat - a.lat);
      chains.back().points.push_back({side, lat});
      chains.push_back({{{-side, lat}}, copy});
    }
    chains.back().points.push_back({std::clamp(b.lon - 360 * copy, -180.0, 180.0), b.lat});
  }
  return chains;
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

// Which poles an unwrapped ring holds. Its own map has already said which side it means, by the
// point inside. Without one, or with one too near to tell, it is the side that the ring leans to.
Poles poles_in(const WrappedRing& ring, Box box) {
  constexpr double kClear = 0.1;  // degrees: more than a change of datum can jump
  const Line& line = ring.points;
  Poles poles;
  if (turns_to(line.front().lon, line.back().lon) != 0) {
    double lean = 0;  // towards the north, if it has the sign of the turn
    for (size_t i = 1; i < line.size(); ++i) {
      lean += (line[i].lon - line[i - 1].lon) * (line[i].lat + line[i - 1].lat);
    }
    poles.north = (lean > 0) == (line.back().lon > line.front().lon);
    poles.south = !poles.north;
    box = poles.added_to(box);
  }
  if (!ring.inside) return poles;
  const LonLat p = *ring.inside;
  const double aside =
      std::abs(std::remainder(p.lon - middle_of(box), 360)) - (box.east - box.west) / 2;
  const bool is_clear = p.lat < box.south - kClear || p.lat > box.north + kClear ||
                        aside * std::cos(p.lat * kDegree) > kClear;
  return is_clear ? Poles{!poles.north, !poles.south} : poles;
}

// Closes chains whose ends are on seams into rings. Going south along a seam, the polygon
// starts and stops at each end in turn, so the ends pair off.
class Stitcher {
 public:
  // Where there are no poles to go round, each copy of the world is closed by itself.
  Stitcher(std::vector<SeamChain> chains, Poles poles, bool one_copy) : chains_(std::move(chains)) {
    if (poles.north) chains_.push_back({{{-180, 90}, {180, 90}}, 0});
    if (poles.south) chains_.push_back({{{-180, -90}, {180, -90}}, 0});
    std::vector<size_t> ends(2 * chains_.size());
    std::iota(ends.begin(), ends.end(), 0);
    const auto place = [&](size_t end) {
      const SeamChain& chain = chains_[end / 2];
      const LonLat p = end % 2 == 0 ? chain.points.front() : chain.points.back();
      return std::tuple(one_copy ? 0 : chain.copy, p.lon, p.lat, end);
    };
    cancellable_sort(ends.begin(), ends.end(),
                     [&](size_t a, size_t b) { return place(a) < place(b); });
    partner_.resize(ends.size());
    for (size_t i = 0; i < ends.size(); ++i) partner_[ends[i]] = ends[i ^ 1];
  }

  std::vector<Line> rings() {
    std::vector<Line> rings;
    for (size_t first = 0; first < chains_.size(); ++first) {
      Line ring;
      for (size_t end = 2 * first; !chains_[end / 2].points.empty(); end = partner_[end ^ 1]) {
        poll_cancel();
        Line& points = chains_[end / 2].points;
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
  std::vector<SeamChain> chains_;
  std::vector<size_t> partner_;  // of each end: 2n is the start of chain n, and 2n + 1 its finish
};

// Records a line or a ring that is about to be cut, and with the first, the whole ones before it.
void add_outline(Shape& shape, const std::vector<SeamChain>& chains) {
  if (shape.outline.empty()) {
    for_each_line(shape, [&shape](const Line& line) { shape.outline.push_back({line}); });
  }
  std::vector<Line>& own = shape.outline.emplace_back();
  for (const SeamChain& chain : chains) own.push_back(chain.points);
}

void add_cut_polygon(Shape& shape, const std::vector<WrappedRing>& rings, Poles poles,
                     bool one_copy) {
  std::vector<SeamChain> open;
  std::vector<Line> holes;
  for (const WrappedRing& ring : rings) {
    std::vector<SeamChain> chains = cut_at_seams(ring.points);
    add_outline(shape, chains);
    if (chains.size() == 1) {
      chains[0].points.back() = chains[0].points.front();
      holes.push_back(std::move(chains[0].points));
      continue;
    }
    Line& last = chains.back().points;
    last.insert(last.end(), chains[0].points.begin() + 1, chains[0].points.end());
    std::move(chains.begin() + 1, chains.end(), std::back_inserter(open));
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
    std::vector<SeamChain> chains = cut_at_seams(line);
    add_outline(shape, chains);
    for (SeamChain& chain : chains) shape.lines.push_back(std::move(chain.points));
    return;
  }
  if (line.size() > 1) shift(line, turns_to(middle_of(box), 0));
  if (!shape.outline.empty()) shape.outline.push_back({line});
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
    poles ^= own;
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
    if (!shape.outline.empty()) shape.outline.push_back({ring.points});
    polygon.push_back(std::move(ring.points));
  }
}

void PolygonWrapper::add(const Line& ring) {
  for (size_t i = 1; i < ring.size(); ++i) add({ring[i - 1], ring[i], 0, false});
}

void PolygonWrapper::add(Edge edge) {
  poll_cancel();
  const double west = std::min(edge.a.lon, edge.b.lon);
  const double east = std::max(edge.a.lon, edge.b.lon);
  const int copy = west < -180 ? 0 : east > 180 ? 2 : 1;
  if (west <= -180 || east >= 180) {
    for (const double seam : {-180.0, 180.0}) {
      if (west == seam && east == seam) return;  // close() has these
      if (west < seam && east > seam) {          // only a geometry does
        const LonLat cut{seam, latitude_at(edge.a, edge.b, false, seam)};
        add({edge.a, cut, 0, false});
        return add({cut, edge.b, 0, false});
      }
    }
    for (LonLat* end : {&edge.a, &edge.b}) {
      end->lon -= 360 * (copy - 1);
      if (std::abs(end->lon) == 180) ends_[copy][end->lon > 0 ? 1 : 0].push_back(end->lat);
    }
  }
  edge.part = polygon_ * kCopies + copy;
  take_(edge);
}

// Going along a seam from a pole, the polygon starts and stops at each end of an edge in turn.
void PolygonWrapper::close(Poles poles) {
  for (int copy = 0; copy < kCopies; ++copy) {
    for (const double seam : {-180.0, 180.0}) {
      std::vector<double>& lats = ends_[copy][seam > 0 ? 1 : 0];
      if (poles.north && copy == 1) lats.push_back(90);
      if (poles.south && copy == 1) lats.push_back(-90);
      cancellable_sort(lats.begin(), lats.end());
      for (size_t i = 0; i + 1 < lats.size(); i += 2) {
        take_({{seam, lats[i]}, {seam, lats[i + 1]}, polygon_ * kCopies + copy, false, true});
      }
      lats.clear();
    }
  }
  ++polygon_;
}

}  // namespace grid
