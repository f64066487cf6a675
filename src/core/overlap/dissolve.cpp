// A sweep from south to north, which keeps the edges that cross its parallel in order from the
// west, each with the number of parts that lie just east of it. An edge is border where that number
// goes from or to 0.
//
// Invariant: every order of those edges gives a closed border, and the order changes only by
// swapping neighbours. So where rounding misplaces two edges, the error is just the sliver between
// them, which is about 1e-14 degrees wide.
//
// A sweep pays for every crossing, and n parts in a heap cross n^2 times, nearly all deep inside.
// So one that meets too many gives up, and the parts are united in near pairs, then pairs of pairs.
#include "core/overlap/dissolve.h"

#include <numeric>
#include <queue>
#include <set>
#include <tuple>

#include "core/overlap/segments.h"

namespace grid {
namespace {

// An edge that is not a parallel.
struct Climb {
  Segment line;
  uint32_t part;

  double south() const { return std::min(line.from.lat, line.to.lat); }
  double north() const { return std::max(line.from.lat, line.to.lat); }
  Segment northwards() const {
    return line.from.lat < line.to.lat ? line : Segment{line.to, line.from};
  }
};

// Two edges of one part that end at one latitude.
struct Joint {
  double lat;
  uint32_t first;
  uint32_t second;
};

// Deals them into about as many bands of latitude, so that little is left to sort. Insertion then
// finishes the bands of up to 32, for which it is the quickest.
std::vector<Joint> from_south(const std::vector<Joint>& joints) {
  if (joints.empty()) return {};
  const auto is_south = [](const Joint& a, const Joint& b) { return a.lat < b.lat; };
  const auto [first, last] = std::minmax_element(joints.begin(), joints.end(), is_south);
  const double scale = static_cast<double>(joints.size()) / (last->lat - first->lat + 1e-9);
  const auto band_of = [scale, south = first->lat](const Joint& joint) {
    return static_cast<uint32_t>((joint.lat - south) * scale);
  };
  std::vector<uint32_t> starts(joints.size() + 2);
  for_each_index(joints.size(), [&](size_t i) { ++starts[band_of(joints[i])]; });
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  std::vector<Joint> sorted(joints.size());
  for_each_index(joints.size(), [&](size_t i) {
    const Joint& joint = joints[joints.size() - 1 - i];
    sorted[--starts[band_of(joint)]] = joint;
  });
  for_each_index(starts.size() - 1, [&](size_t band) {
    if (starts[band + 1] - starts[band] <= 32) return;
    std::stable_sort(&sorted[starts[band]], sorted.data() + starts[band + 1],
                     [](const Joint& a, const Joint& b) {
                       poll_cancel();
                       return a.lat < b.lat;
                     });
  });
  for_each_index(sorted.size(), [&](size_t i) {
    const Joint joint = sorted[i];
    for (; i > 0 && is_south(joint, sorted[i - 1]); --i) sorted[i] = sorted[i - 1];
    sorted[i] = joint;
  });
  return sorted;
}

// Every end of an edge is in one joint. They are in order from the south.
[[gnu::noinline]] std::vector<Joint> joints_of(const std::vector<Climb>& climbs) {
  std::vector<Joint> joints;
  joints.reserve(climbs.size());
  std::vector<std::tuple<uint32_t, double, double, uint32_t>> loose;
  bool joined = false;
  for (uint32_t i = 0; i < climbs.size(); ++i) {
    poll_cancel();
    const auto& [line, part] = climbs[i];
    if (!joined) loose.emplace_back(part, line.from.lat, line.from.lon, i);
    joined = i + 1 < climbs.size() && climbs[i + 1].part == part &&
             climbs[i + 1].line.from.lat == line.to.lat;
    if (joined) {
      joints.push_back({line.to.lat, i, i + 1});
    } else {
      loose.emplace_back(part, line.to.lat, line.to.lon, i);
    }
  }
  cancellable_sort(loose.begin(), loose.end());
  for (size_t i = 0; i + 1 < loose.size(); i += 2) {
    joints.push_back({std::get<1>(loose[i]), std::get<3>(loose[i]), std::get<3>(loose[i + 1])});
  }
  return from_south(joints);
}

class Sweep {
 public:
  // The edges must outlive it.
  Sweep(const std::vector<Climb>& climbs, Edges edges)
      : climbs_(climbs),
        edges_(edges),
        places_(climbs_.size()),
        is_unsettled_(climbs_.size()),
        signs_(climbs_.size()) {}

  // False if it has given up. That is at a crossing for each edge, which costs about as much as
  // uniting in pairs, or at four swaps: parts that only share borders need just over one.
  [[gnu::flatten]] bool run(bool may_give_up) {
    const std::vector<Joint> joints = joints_of(climbs_);
    for (auto joint = joints.begin(); joint != joints.end();) {
      lat_ = crossings_.empty() ? joint->lat : std::min(joint->lat, crossings_.top().first);
      for (; joint != joints.end() && joint->lat == lat_; ++joint) pass(*joint);
      for (; !crossings_.empty() && crossings_.top().first <= lat_; crossings_.pop()) {
        unsettle(crossings_.top().second);
      }
      settle();
      if (may_give_up && (crossed_ > climbs_.size() || swaps_ > 4 * climbs_.size())) return false;
    }
    return true;
  }

  // The edges that are border in their own direction go forwards, and the others backwards.
  void give(const std::function<void(const Segment&)>& take) const {
    const auto runs = [this](size_t i, int way) {
      poll_cancel();
      return signs_[i] == (climbs_[i].line.from.lat < climbs_[i].line.to.lat ? way : -way);
    };
    for (size_t i = 0; i < climbs_.size(); ++i) {
      if (runs(i, 1)) take(climbs_[i].line);
    }
    for (size_t i = climbs_.size(); i-- > 0;) {
      if (runs(i, -1)) take({climbs_[i].line.to, climbs_[i].line.from});
    }
    for (const Segment& segment : cut_) take(segment);
  }

 private:
  // An edge that crosses the sweep's parallel.
  struct Strand {
    uint32_t edge;
    bool enters;  // its part lies east of it
    int depth;    // how many parts lie just east of it
    int sign;     // 1 if the area ends at it, -1 if it begins, else 0
    double since;
    double due;  // when it is to be compared again with its eastern neighbour

    int west_depth() const { return depth - (enters ? 1 : -1); }
  };
  struct Slot {
    mutable Strand strand;
  };
  struct Probe {
    const Sweep* sweep;
    double lon;
  };
  // Slots are all alike to the tree, so each goes exactly where it is put.
  struct FromWest {
    using is_transparent = void;
    bool operator()(const Slot& /*a*/, const Slot& /*b*/) const { return false; }
    bool operator()(const Slot& slot, const Probe& probe) const {
      return probe.sweep->lon_at(slot.strand.edge, probe.sweep->lat_) < probe.lon;
    }
  };
  using Place = std::multiset<Slot, FromWest>::iterator;
  using Crossing = std::pair<double, uint32_t>;

  static Segment directed(const Segment& up, int sign) {
    return sign > 0 ? up : Segment{up.to, up.from};
  }

  double lon_at(uint32_t edge, double lat) const {
    const Segment up = climbs_[edge].northwards();
    if (lat <= up.from.lat) return up.from.lon;
    if (lat >= up.to.lat) return up.to.lon;
    if (edges_ == Edges::kGreatCircle) return Course(up, edges_).on_parallel(lat).lon;
    const auto [west, east] = std::minmax(up.from.lon, up.to.lon);
    const double along = (lat - up.from.lat) / (up.to.lat - up.from.lat);
    return std::clamp(up.from.lon + (up.to.lon - up.from.lon) * along, west, east);
  }

  uint32_t part_of(Place place) const { return climbs_[place->strand.edge].part; }

  void pass(const Joint& joint) {
    poll_cancel();
    const bool first_ends = climbs_[joint.first].north() == lat_;
    const bool second_ends = climbs_[joint.second].north() == lat_;
    if (first_ends && second_ends) return remove(joint.first, joint.second);
    if (!first_ends && !second_ends) return insert(joint.first, joint.second);
    const Place place = places_[first_ends ? joint.first : joint.second];
    emit(place->strand);
    place->strand.edge = first_ends ? joint.second : joint.first;
    place->strand.due = lat_;
    moved(place);
  }

  // Whether a part lies just west of a place.
  bool is_in(uint32_t part, Place place) {
    if (strands_of_.size() <= part) strands_of_.resize(part + 1);
    if (strands_of_[part] == 0) return false;
    while (place != strands_.begin() && (--place)->strand.depth > 0) {
      if (part_of(place) == part) return place->strand.enters;
    }
    return false;
  }

  void insert(uint32_t first, uint32_t second) {
    const auto east = strands_.lower_bound(Probe{this, lon_at(first, lat_)});
    const uint32_t part = climbs_[first].part;
    bool inside = is_in(part, east);
    int depth = east == strands_.end() ? 0 : east->strand.west_depth();
    for (const uint32_t edge : {first, second}) {
      inside = !inside;
      depth += inside ? 1 : -1;
      moved(strands_.insert(east, {{edge, inside, depth, 0, lat_, lat_}}));
    }
    strands_of_[part] += 2;
  }

  // Brings the two together first.
  void remove(uint32_t first, uint32_t second) {
    Place west = places_[first];
    Place east = places_[second];
    for (Place a = west, b = east; a != east; ++a, ++b) {
      if (a == strands_.end() || b == west) {
        std::swap(west, east);
        break;
      }
      if (b == strands_.end()) break;
    }
    for (; std::next(west) != east; ++west) swap(west, std::next(west));
    emit(west->strand);
    emit(east->strand);
    strands_of_[part_of(west)] -= 2;
    const auto after = strands_.erase(west, std::next(east));
    if (after != strands_.end()) unsettle(after->strand.edge);
  }

  void swap(Place west, Place east) {
    poll_cancel();
    ++swaps_;
    Strand& a = west->strand;
    Strand& b = east->strand;
    const int before = a.west_depth();
    if (part_of(west) == part_of(east)) std::swap(a.enters, b.enters);
    a.depth = b.depth;
    b.depth = before + (b.enters ? 1 : -1);
    std::swap(a, b);
    moved(west);
    moved(east);
  }

  void moved(Place place) {
    Strand& strand = place->strand;
    places_[strand.edge] = place;
    unsettle(strand.edge);
    const int sign = int{strand.west_depth() > 0} - int{strand.depth > 0};
    if (sign == strand.sign) return;
    emit(strand);
    strand.sign = sign;
  }

  // Hands over the border that a strand has been up to here.
  void emit(Strand& strand) {
    const double since = std::exchange(strand.since, lat_);
    if (strand.sign == 0 || since == lat_) return;
    const Climb& climb = climbs_[strand.edge];
    if (since == climb.south() && lat_ == climb.north()) {
      signs_[strand.edge] = static_cast<int8_t>(strand.sign);
      return;
    }
    cut_.push_back(directed(
        {{lon_at(strand.edge, since), since}, {lon_at(strand.edge, lat_), lat_}}, strand.sign));
    check_segment_count(cut_.size());
  }

  void unsettle(uint32_t edge) {
    if (std::exchange(is_unsettled_[edge], 1) == 0) unsettled_.push_back(edge);
  }

  void settle() {
    while (!unsettled_.empty()) {
      const uint32_t edge = unsettled_.back();
      unsettled_.pop_back();
      is_unsettled_[edge] = 0;
      if (climbs_[edge].north() <= lat_) continue;
      const Place place = places_[edge];
      if (place != strands_.begin() && order(std::prev(place), place)) continue;
      if (const auto east = std::next(place); east != strands_.end()) order(place, east);
    }
  }

  // Swaps two neighbours if they are the wrong way round just north of the sweep, and says so. The
  // answer depends only on the two edges and the latitude, so no pair swaps back and forth.
  bool order(Place west, Place east) {
    Strand& a = west->strand;
    const Strand& b = east->strand;
    const Climb& x = climbs_[a.edge];
    const Climb& y = climbs_[b.edge];
    if (std::max(x.line.from.lon, x.line.to.lon) < std::min(y.line.from.lon, y.line.to.lon)) {
      return false;
    }
    const auto lead = [&](double lat) { return lon_at(a.edge, lat) - lon_at(b.edge, lat); };
    const double south = std::max(x.south(), y.south());
    const double north = std::min(x.north(), y.north());
    const double below = lead(south);
    const double above = lead(north);
    double now = below + above;
    if (opposite(below, above)) {
      const double crossing = find_zero(lead, south, north, below, above, 1e-15 * (north - south));
      now = lat_ < crossing ? below : above;
      if (lat_ < crossing && now < 0 && std::exchange(a.due, crossing) != crossing) {
        crossings_.emplace(crossing, a.edge);
      }
    }
    // Parts that share an edge are made to overlap along it, so that it is no border.
    const bool wrong = now > 0 || (now == 0 && x.part != y.part && !a.enters && b.enters);
    crossed_ += wrong && opposite(below, above) ? 1 : 0;
    if (wrong) swap(west, east);
    return wrong;
  }

  const std::vector<Climb>& climbs_;
  Edges edges_;
  size_t swaps_ = 0;
  size_t crossed_ = 0;  // the swaps of edges that cross
  double lat_ = -90;
  std::multiset<Slot, FromWest> strands_;
  std::vector<Place> places_;         // of each edge, while it is a strand
  std::vector<uint32_t> strands_of_;  // how many each part has
  std::vector<uint32_t> unsettled_;   // edges to compare with their neighbours
  std::vector<uint8_t> is_unsettled_;
  std::priority_queue<Crossing, std::vector<Crossing>, std::greater<>> crossings_;
  std::vector<int8_t> signs_;  // of the edges that are border from end to end
  std::vector<Segment> cut_;   // the rest of the border
};

// So few are swept together, however often they cross.
constexpr size_t kFewParts = 4;

struct Part {
  std::vector<Segment> edges;
  Box bounds = kNoBox;
};

std::vector<Part> parts_of(const std::vector<Climb>& climbs) {
  std::vector<Part> parts;
  for (const auto& [line, number] : climbs) {
    poll_cancel();
    if (number >= parts.size()) parts.resize(number + 1);
    parts[number].edges.push_back(line);
    parts[number].bounds = united(parts[number].bounds, line.from);
  }
  const auto is_empty = [](const Part& part) { return part.edges.empty(); };
  parts.erase(std::remove_if(parts.begin(), parts.end(), is_empty), parts.end());
  return parts;
}

// Gives the border of the parts' union. The border of each half of them serves as one part.
void unite(Part* first, Part* end, Edges edges, const std::function<void(const Segment&)>& take) {
  std::vector<Climb> climbs;
  uint32_t number = 0;
  const auto keep = [&](const Segment& segment) {
    climbs.push_back({segment, number});
    check_segment_count(climbs.size());
  };
  if (static_cast<size_t>(end - first) <= kFewParts) {
    for (; first != end; ++first, ++number) {
      std::for_each(first->edges.begin(), first->edges.end(), keep);
    }
  } else {
    Box corners = kNoBox;
    for (const Part* part = first; part != end; ++part) {
      corners = united(corners, LonLat{part->bounds.west, part->bounds.south});
    }
    const bool is_wide = corners.east - corners.west > corners.north - corners.south;
    Part* middle = first + (end - first) / 2;
    std::nth_element(first, middle, end, [is_wide](const Part& a, const Part& b) {
      poll_cancel();
      return is_wide ? a.bounds.west < b.bounds.west : a.bounds.south < b.bounds.south;
    });
    unite(first, middle, edges, keep);
    ++number;
    unite(middle, end, edges, keep);
  }
  Sweep sweep(climbs, edges);
  sweep.run(false);
  sweep.give(take);
}

}  // namespace

void dissolve(const PreparedShape& shape, const std::function<void(const Segment&)>& take) {
  const Edges edges = shape.given().edges;
  std::vector<Climb> climbs;
  climbs.reserve(shape.vertex_count() + 16);
  shape.for_each_wrapped_edge([&climbs](const Edge& edge) {
    for_each_segment(edge, [&](const Segment& segment) {
      if (segment.from.lat != segment.to.lat) climbs.push_back({segment, uint32_t(edge.part)});
      check_segment_count(climbs.size());
    });
  });
  Sweep sweep(climbs, edges);
  if (sweep.run(shape.given().polygons.size() > kFewParts)) return sweep.give(take);
  std::vector<Part> parts = parts_of(climbs);
  unite(parts.data(), parts.data() + parts.size(), edges, take);
}

}  // namespace grid
