#include "core/search/chains.h"

#include "core/base/cancel.h"

namespace grid {
namespace {

bool is_odd(uint32_t bits) { return __builtin_parity(bits) != 0; }

// Of an edge whose longitudes meet the box's.
struct Passage {
  bool meets;
  bool is_above;  // the centre, if it has that longitude
};

Passage straight_passage(LonLat a, LonLat b, const Extent& cell) {
  const Box& box = cell.box;
  const double east = b.lon - a.lon;
  const double north = b.lat - a.lat;
  const auto height = [&](double lon, double lat) {
    return east * (lat - a.lat) - north * (lon - a.lon);
  };
  const double middle = height((box.west + box.east) / 2, (box.south + box.north) / 2);
  const double spread =
      std::abs(east) * (box.north - box.south) + std::abs(north) * (box.east - box.west);
  const bool starts_below = std::min(a.lat, b.lat) <= box.north;
  const bool ends_above = std::max(a.lat, b.lat) >= box.south;
  const bool passes = 2 * std::abs(middle) <= spread;
  return {static_cast<bool>(starts_below & ends_above & passes),
          (height(cell.center.lon, cell.center.lat) < 0) == (east > 0)};
}

Passage curved_passage(LonLat a, LonLat b, const Extent& cell) {
  const Box& box = cell.box;
  const auto at = [&](double lon) { return latitude_at(a, b, true, lon); };
  const auto between = [&box](double from, double to) {
    const bool is_above = std::min(from, to) > box.north;
    return Passage{!is_above && std::max(from, to) >= box.south, is_above};
  };
  Passage passage = between(a.lat, b.lat);
  if (!passage.meets || a.lon == b.lon) return passage;
  passage =
      between(at(std::clamp(a.lon, box.west, box.east)), at(std::clamp(b.lon, box.west, box.east)));
  return {passage.meets, passage.meets ? at(cell.center.lon) > cell.center.lat : passage.is_above};
}

}  // namespace

void Chains::set_box(Entry& chain) const {
  Box box = kNoBox;
  for (uint32_t i = 0; i <= chain.edges; ++i) box = united(box, vertices_[chain.first + i]);
  const double shift = 360.0 * chain.turns;
  const double slack = 1e-9 * std::abs(chain.turns);
  chain.box =
      FloatBox::round({box.west + shift - slack, box.south, box.east + shift + slack, box.north});
}

void Chains::add_run(uint32_t first, uint32_t edges, Entry like, PodVector<Entry>& entries) const {
  if (edges <= kMostEdges && vertices_[first] == vertices_[first + edges]) {
    like.flags |= Entry::kClosed;
  }
  for (uint32_t done = 0; done < edges; done += kMostEdges) {
    poll_cancel();
    like.first = first + done;
    like.edges = std::min(kMostEdges, edges - done);
    set_box(like);
    entries.push_back(like);
  }
}

// What reaches 180 is also seen from the other side. A geometry may go on there; a geography has
// been cut, and only its edges matter.
void Chains::add_wrapped(size_t first_entry, bool as_area, PodVector<Entry>& entries) const {
  const size_t end = entries.size();
  constexpr double kNear180 = 179.99;  // far more than rounding can move a cut
  const auto reaches = [](const Entry& chain, int turns) {
    return turns < 0 ? chain.box.east > kNear180 : chain.box.west < -kNear180;
  };
  for (const int turns : {-1, 1}) {
    if (std::none_of(entries.data() + first_entry, entries.data() + end,
                     [&](const Entry& chain) { return reaches(chain, turns); })) {
      continue;
    }
    for (size_t i = first_entry; i < end; ++i) {
      poll_cancel();
      Entry chain = entries[i];
      if (!as_area && !reaches(chain, turns)) continue;
      chain.turns = static_cast<int8_t>(turns);
      set_box(chain);
      if (!as_area) chain.flags &= Entry::kCurved;
      entries.push_back(chain);
    }
  }
}

void Chains::add_geography(const PreparedShape& shape, uint32_t area, PodVector<Entry>& entries) {
  const size_t first_entry = entries.size();
  // Lines first, since a polygon's edges along a pole come between those that bound it.
  for (const bool bounding : {false, true}) {
    const Edge* last = nullptr;
    uint32_t first = 0;
    const auto finish = [&](const Edge* next) {
      if (last == nullptr) return;
      const uint8_t flags = (bounding ? Entry::kBoundsArea | Entry::kLinked : 0) |
                            (last->curved ? Entry::kCurved : 0);
      add_run(first, vertices_.size() - first - 1, {{}, area, 0, Entry::kChain, 0, flags, 0},
              entries);
      if (bounding && (next == nullptr || next->part != last->part)) {
        entries.back().flags |=
            Entry::kEndsPolygon | (shape.poles_of(last->part).north ? Entry::kOdd : 0);
      }
    };
    for (const Edge& edge : shape.edges()) {
      poll_cancel();
      if (edge.bounds_area() != bounding) continue;
      if (last == nullptr || edge.a != last->b || edge.curved != last->curved ||
          edge.part != last->part) {
        finish(&edge);
        first = vertices_.size();
        vertices_.push_back(edge.a);
      }
      vertices_.push_back(edge.b);
      last = &edge;
    }
    finish(nullptr);
  }
  add_wrapped(first_entry, false, entries);
}

// A geometry's edges are its own, so its vertices are copied as they are.
void Chains::add(const PreparedShape& shape, uint32_t area, PodVector<Entry>& entries) {
  if (shape.is_geography()) return add_geography(shape, area, entries);
  const auto add_line = [&](const Line& line, uint8_t flags) {
    const size_t first = vertices_.size();
    vertices_.append(line.data(), line.size());
    if (line.size() == 1) vertices_.push_back(line[0]);
    add_run(first, vertices_.size() - first - 1, {{}, area, 0, Entry::kChain, 0, flags, 0},
            entries);
  };
  for (const Line& line : shape.given().lines) {
    const size_t first_entry = entries.size();
    add_line(line, 0);
    add_wrapped(first_entry, false, entries);
  }
  for (const Polygon& polygon : shape.given().polygons) {
    const size_t first_entry = entries.size();
    for (const Line& ring : polygon) add_line(ring, Entry::kBoundsArea | Entry::kLinked);
    entries.back().flags |= Entry::kEndsPolygon;
    if (entries.size() == first_entry + 1) entries.back().flags &= ~Entry::kLinked;
    add_wrapped(first_entry, true, entries);
  }
}

Chains::EdgeBits Chains::examine(const Entry& chain, const Extent& cell) const {
  const LonLat* vertex = &vertices_[chain.first];
  const Box& box = cell.box;
  uint32_t west = 0;
  uint32_t east = 0;
  for (int i = chain.edges; i >= 0; --i) {
    west = 2 * west + uint32_t{vertex[i].lon < box.west};
    east = 2 * east + uint32_t{vertex[i].lon > box.east};
  }
  const bool curved = chain.has(Entry::kCurved);
  EdgeBits bits{0, 0};
  uint32_t open = ~((west & west >> 1) | (east & east >> 1)) & ((1U << chain.edges) - 1);
  for (; open != 0; open &= open - 1) {
    const int i = __builtin_ctz(open);
    const LonLat a = vertex[i];
    const LonLat b = vertex[i + 1];
    const bool spans = (a.lon <= cell.center.lon) != (b.lon <= cell.center.lon);
    const Passage passage = curved ? curved_passage(a, b, cell) : straight_passage(a, b, cell);
    bits.meeting |= uint32_t{passage.meets} << i;
    bits.crossing |= uint32_t(spans & passage.is_above) << i;
  }
  if (!chain.has(Entry::kBoundsArea)) bits.crossing = 0;
  return bits;
}

Chains::Finding Chains::test_edges(const Entry& chain, const Extent& cell) const {
  const EdgeBits bits = examine(chain, cell);
  return {is_odd(bits.crossing) != ends_cross(chain, cell.center.lon), bits.meeting};
}

Chains::Finding Chains::narrow_edges(Entry& chain, const Extent& child, const FloatBox& box) const {
  bool odd = ends_cross(chain, child.center.lon);
  if (chain.box.is_larger_than(box)) {
    const EdgeBits bits = examine(chain, child);
    if (bits.meeting == 0) return {odd != is_odd(bits.crossing), 0};
    const int first = __builtin_ctz(bits.meeting);
    const int edges = 32 - __builtin_clz(bits.meeting) - first;
    // A small ring is worth more whole, since then its box alone can rule it out.
    const float width = 2 * (box.east - box.west);
    const float height = 2 * (box.north - box.south);
    const bool stays_whole =
        chain.has(Entry::kClosed) && !chain.box.is_larger_than({-width, -height, width, height});
    if (edges < chain.edges && !stays_whole) {
      odd ^= is_odd(bits.crossing & ~(((1U << edges) - 1) << first));
      if (first > 0) chain.flags &= ~Entry::kStartAbove;
      if (first + edges < chain.edges) chain.flags &= ~Entry::kEndAbove;
      chain.first += first;
      chain.edges = edges;
      chain.flags &= ~Entry::kClosed;
      if (chain.has(Entry::kBoundsArea)) chain.flags |= Entry::kLinked;
      set_box(chain);
    }
  }
  // An end that was above the parent's box stays so, though the child's box may stick out of that.
  if (chain.has(Entry::kBoundsArea) && !chain.has(Entry::kClosed) &&
      chain.box.north > child.box.north) {
    if (vertices_[chain.first].lat > child.box.north) chain.flags |= Entry::kStartAbove;
    if (vertices_[chain.first + chain.edges].lat > child.box.north) chain.flags |= Entry::kEndAbove;
  }
  return {odd != ends_cross(chain, child.center.lon), 1};
}

}  // namespace grid
