// What holds for both grids: ids, text, hierarchy, neighbours and outlines.
#include <GeographicLib/Geodesic.hpp>
#include <GeographicLib/PolygonArea.hpp>
#include <map>
#include <set>

#include "core/cell/outline.h"
#include "core/cell/rings.h"
#include "core/earth/sphere.h"
#include "support.h"

namespace grid::test {
namespace {

SUITE_PER_GRID(Cell);

// Of a cell whose address starts with the given one.
bool descends(const std::string& text, const std::string& from) {
  return from == "G" || text.compare(0, from.size(), from) == 0;
}

TEST(CellIds, AreThoseOfTheDefinition) {
  EXPECT_EQ(parse<Qtm>("30223022113013"), 1826574201427853312U);
  EXPECT_EQ(parse<Authalic>("E0"), 648518346341351424U);
  EXPECT_EQ(parse<Authalic>("G"), Id{1} << 60);
  EXPECT_EQ(address<Authalic>(cell_at<Authalic>({2.3522, 48.8566}, 12)), "E00022233230");
}

TEST_PER_GRID(Cell, CoarseIdsAreValidExactlyIfTheyAreCells) {
  const std::vector<Id> cells = sorted(cells_of_levels<G>(0, 4));
  std::vector<Id> valid;
  const int shift = 2 * (G::kFinest - 4);
  for (uint64_t high = 0; high < uint64_t{1} << (64 - shift); ++high) {
    if (is_valid<G>(high << shift)) valid.push_back(high << shift);
  }
  EXPECT_EQ(valid, cells);
  const size_t expected = G::kGlobe == 0 ? 8 * 341 : 1 + 2 * 85;
  EXPECT_EQ(cells.size(), expected);
}

PROPERTY_PER_GRID(Cell, TextReadsBack) {
  const Id cell = any_cell<G>();
  std::string text = address<G>(cell);
  for (char& c : text) c = static_cast<char>(std::tolower(c));
  RC_ASSERT(parse<G>(" \t" + text + "\r\n") == cell);
}

PROPERTY_PER_GRID(Cell, AnyTextIsACellOrAnError) {
  const auto text = *rc::gen::container<std::string>(rc::gen::elementOf(std::string("0123 48EWG")));
  Id cell = 0;
  const auto fault = fault_of([&] { cell = parse<G>(text); });
  RC_ASSERT(fault == Fault::kBadText || is_valid<G>(cell));
}

TEST_PER_GRID(Cell, HierarchyIsThatOfTheAddresses) {
  const std::vector<Id> cells = cells_of_levels<G>(0, 3);
  for (const Id a : cells) {
    const std::string text = address<G>(a);
    for (const Id b : cells) {
      const std::string other = address<G>(b);
      ASSERT_EQ(contains(a, b), descends(other, text)) << text << " " << other;
      const std::string shared(
          text.begin(), std::mismatch(text.begin(), text.end(), other.begin(), other.end()).first);
      ASSERT_EQ(common_ancestor<G>(a, b).value_or(0),
                shared.empty() ? G::kGlobe : parse<G>(shared));
    }
  }
}

PROPERTY_PER_GRID(Cell, ChildrenTileTheirParent) {
  const Id cell = any_cell<G>(0, G::kFinest - 1);
  Id next = range_min(cell);
  for (const Id child : drain(descendants<G>(cell, level_of<G>(cell) + 1))) {
    RC_ASSERT(is_valid<G>(child) && parent_of(child) == cell && range_min(child) == next);
    next = last_of<G>(child) + 2;
  }
  RC_ASSERT(next == last_of<G>(cell) + 2);
}

PROPERTY_PER_GRID(Cell, HoldsItsCentre) {
  const Id cell = any_cell<G>();
  RC_ASSERT(cell_at<G>(G::center(cell), level_of<G>(cell)) == cell);
}

PROPERTY_PER_GRID(Cell, BoundsHoldItsPoints) {
  const LonLat p = any_position();
  const Box box = G::bounds(cell_at<G>(p, any_integer(0, G::kFinest)));
  RC_ASSERT(box.west <= p.lon && p.lon <= box.east && box.south <= p.lat && p.lat <= box.north);
}

TEST_PER_GRID(Cell, CoordinatesAreWrappedOrRefused) {
  EXPECT_EQ(cell_at<G>({180, 10}), cell_at<G>({-180, 10}));
  EXPECT_EQ(cell_at<G>({360, 10}), cell_at<G>({-360, 10}));
  EXPECT_EQ(cell_at<G>({359.75, -10}), cell_at<G>({-0.25, -10}));
  EXPECT_EQ(cell_at<G>({-0.0, -0.0}), cell_at<G>({1e-300, 1e-300}));
  EXPECT_EQ(cell_at<G>({100, 90 + 1e-9}), cell_at<G>({100, 90}));
  EXPECT_NE(cell_at<G>({100, -90}), cell_at<G>({10, -90}));
  const double nan = std::nan("");
  for (const LonLat p : {LonLat{360.001, 0}, {0, -90.00001}, {nan, 0}, {0, nan}, {0, INFINITY}}) {
    EXPECT_EQ(fault_of([p] { cell_at<G>(p); }), Fault::kOutOfRange);
  }
}

PROPERTY_PER_GRID(Cell, BothBitPathsAgree) {
  const LonLat p = any_position();
  const auto high = static_cast<uint32_t>(any_integer(0, UINT32_MAX));
  const auto low = static_cast<uint32_t>(any_integer(0, UINT32_MAX));
  uint64_t digits = 0;
  for (int i = 31; i >= 0; --i) digits = digits * 4 + 2 * (high >> i & 1) + (low >> i & 1);
  const Id cell = G::encode(p);
  const LonLat center = G::center(cell);
  for (const bool bmi2 : {false, has_fast_bmi2()}) {
    use_bmi2 = bmi2;
    const BitPair bits = deinterleave(digits);
    RC_ASSERT(interleave(high, low) == digits && bits.high == high && bits.low == low);
    RC_ASSERT(G::encode(p) == cell && G::center(cell) == center);
  }
}

// A cell's corners, named alike from every side of 180. Only qtm cells meet at a pole.
template <class G>
std::set<std::pair<double, double>> corners_of(Id cell) {
  std::set<std::pair<double, double>> corners;
  for (const Side& side : G::sides(cell)) {
    const bool pole = G::kGlobe == 0 && std::abs(side.from.lat) == 90;
    corners.emplace(pole ? 0 : wrap_longitude(side.from.lon), side.from.lat);
  }
  return corners;
}

TEST_PER_GRID(Cell, NeighborsAreTheCellsThatShareCorners) {
  for (int level = G::kOctantLevel; level <= 4; ++level) {
    std::map<std::pair<double, double>, std::vector<Id>> meeting;
    const std::vector<Id> cells = cells_of_levels<G>(level, level);
    for (const Id cell : cells) {
      for (const auto& corner : corners_of<G>(cell)) meeting[corner].push_back(cell);
    }
    for (const Id cell : cells) {
      std::map<Id, int> shared;
      for (const auto& corner : corners_of<G>(cell)) {
        for (const Id other : meeting[corner]) ++shared[other];
      }
      shared.erase(cell);
      for (const bool corners : {false, true}) {
        std::vector<Id> expected;
        for (const auto& [other, count] : shared) {
          if (corners || count == 2) expected.push_back(other);
        }
        ASSERT_EQ(sorted(G::neighbors(cell, corners)), expected) << address<G>(cell);
      }
    }
  }
}

PROPERTY_PER_GRID(Cell, NeighborsAreSymmetricAndDistinct) {
  const Id cell = any_cell<G>();
  const bool corners = any_integer(0, 1) == 1;
  std::set<Id> seen{cell};
  for (const Id other : G::neighbors(cell, corners)) {
    const bool fresh = seen.insert(other).second;
    RC_ASSERT(fresh && is_valid<G>(other) && G::neighbors(other, corners).has(cell));
  }
}

PROPERTY_PER_GRID(Cell, RingsAreThoseOfABreadthFirstSearch) {
  const Id start = any_cell<G>(0, any_integer(0, 1) == 0 ? 3 : G::kFinest);
  const bool corners = any_integer(0, 1) == 1;
  const int k = any_integer(0, 6);
  std::set<Id> seen{start};
  std::vector<Id> ring{start};
  std::vector<Id> disk{start};
  for (int step = 0; step < k; ++step) {
    std::vector<Id> next;
    for (const Id cell : ring) {
      for (const Id other : G::neighbors(cell, corners)) {
        if (seen.insert(other).second) next.push_back(other);
      }
    }
    ring = sorted(next);
    disk.insert(disk.end(), ring.begin(), ring.end());
  }
  RC_ASSERT(drain(Rings<G>(start, k, k, corners)) == ring);
  RC_ASSERT(drain(Rings<G>(start, 0, k, corners)) == disk);
}

// Half of them are close to a pole, where sides bend most.
template <class G>
Id any_cell_or_polar(int finest) {
  const int level = any_integer(G::kOctantLevel, finest);
  LonLat p = any_position();
  const double colatitude = std::ldexp(any_real(0, 90), -any_integer(level / 2, level));
  if (any_integer(0, 1) == 0) p.lat = std::copysign(90 - colatitude, p.lat);
  return cell_at<G>(p, level);
}

// GeographicLib measures the polygon of `steps` geodesics a side. Its error falls with the square
// of their number, which two runs cancel.
template <class G>
std::pair<double, double> geodesic_measures(Id cell) {
  const auto measure = [cell](int steps) {
    GeographicLib::PolygonArea polygon(GeographicLib::Geodesic::WGS84());
    for (const Side& side : G::sides(cell)) {
      for (int i = 0; i < steps; ++i)
        polygon.AddPoint(side.at(i, steps).lat, side.at(i, steps).lon);
    }
    std::pair<double, double> result;
    polygon.Compute(false, true, result.first, result.second);
    return result;
  };
  const auto coarse = measure(128);
  const auto fine = measure(256);
  return {(4 * fine.first - coarse.first) / 3, (4 * fine.second - coarse.second) / 3};
}

// GeographicLib's own rounding is some nanometres and up to 0.1 square metres, so finer levels
// are left to the sums of children and to test/data.
PROPERTY_PER_GRID(Cell, SizesAreGeographicLibs) {
  const Id cell = any_cell_or_polar<G>(12);
  const auto [length, area] = geodesic_measures<G>(cell);
  RC_ASSERT(std::abs(perimeter<G>(cell) / length - 1) < 1e-9);
  RC_ASSERT(std::abs(G::area(cell) - area) < 1e-9 * area + 0.1);
}

PROPERTY_PER_GRID(Cell, AreaIsThatOfTheChildren) {
  const Id cell = any_cell_or_polar<G>(G::kFinest - 1);
  double sum = 0;
  for (const Id child : drain(descendants<G>(cell, level_of<G>(cell) + 1))) sum += G::area(child);
  RC_ASSERT(std::abs(sum / G::area(cell) - 1) < 1e-12);
}

TEST_PER_GRID(Cell, LevelsCoverTheEllipsoid) {
  const double earth = GeographicLib::Geodesic::WGS84().EllipsoidArea();
  for (int level = 0; level <= 5; ++level) {
    double sum = 0;
    for (const Id cell : cells_of_levels<G>(level, level)) sum += G::area(cell);
    EXPECT_NEAR(sum / earth, 1, 1e-12);
  }
}

Edges any_edges() { return any_integer(0, 1) == 0 ? Edges::kStraight : Edges::kGreatCircle; }

// Points are checked against the encoder, so that nothing here relies on how sides are described.
PROPERTY_PER_GRID(Cell, OutlineVerticesAreOnTheBorder) {
  const Id cell = any_cell_or_polar<G>(24);
  const int level = level_of<G>(cell);
  const Box box = G::bounds(cell);
  const Polygon polygon = outline<G>(cell, any_edges(), default_tolerance<G>(level));
  for (const LonLat p : polygon[0]) {
    if (std::abs(p.lat) == 90) continue;
    std::set<bool> inside;
    for (int turn = 0; turn < 48; ++turn) {
      const LonLat near{p.lon + 1e-4 * (box.east - box.west) * std::cos(turn * kPi / 24),
                        p.lat + 1e-4 * (box.north - box.south) * std::sin(turn * kPi / 24)};
      inside.insert(cell_at<G>(near, level) == cell);
    }
    RC_ASSERT(inside.size() == 2U);
  }
}

// In metres, on a sphere with the ellipsoid's greatest radius.
double distance_to_edge(LonLat p, LonLat a, LonLat b, Edges edges) {
  const auto distance = [&](double share) {
    const Vector chord = (1 - share) * unit_vector(a) + share * unit_vector(b);
    const LonLat straight{a.lon + (b.lon - a.lon) * share, a.lat + (b.lat - a.lat) * share};
    const Vector on = edges == Edges::kStraight ? unit_vector(straight) : 1 / norm(chord) * chord;
    return kGreatestRadius * norm(on - unit_vector(p));
  };
  double low = 0;
  double high = 1;
  for (int i = 0; i < 50; ++i) {
    const double third = (high - low) / 3;
    distance(low + third) < distance(high - third) ? high -= third : low += third;
  }
  return distance(low);
}

PROPERTY_PER_GRID(Cell, OutlinesAreWithinTolerance) {
  const Id cell = any_cell_or_polar<G>(24);
  const Edges edges = any_edges();
  const double tolerance = resolution<G>(level_of<G>(cell)) * std::pow(10, any_real(-4, 0));
  for (const Side& side : G::sides(cell)) {
    Line line;
    Tracer(edges, tolerance).trace(side, line);
    if (side.is_pole()) continue;
    const auto cuts = static_cast<int64_t>(line.size());
    line.push_back(side.to);
    for (const int64_t i : {int64_t{0}, any_integer(0, cuts - 1), cuts - 1}) {
      RC_ASSERT(distance_to_edge(side.at(i + 0.5, cuts), line[i], line[i + 1], edges) <= tolerance);
    }
  }
}

PROPERTY_PER_GRID(Cell, NeighborsShareTheirVertices) {
  const Id cell = any_cell_or_polar<G>(G::kFinest);
  const Edges edges = any_edges();
  const double tolerance = default_tolerance<G>(level_of<G>(cell));
  for (const Sides::Entry& side : G::sides(cell)) {
    if (side.is_pole()) continue;
    const Line other =
        outline<G>(G::neighbor(cell, side.across.value_or(0)).value_or(cell), edges, tolerance)[0];
    Line line;
    Tracer(edges, tolerance).trace(side, line);
    for (const LonLat p : line) {
      RC_ASSERT(std::any_of(other.begin(), other.end(), [p](LonLat q) {
        return p.lat == q.lat &&
               (wrap_longitude(p.lon) == wrap_longitude(q.lon) || std::abs(p.lat) == 90);
      }));
    }
  }
}

TEST_PER_GRID(Cell, LongWorkPollsForCancellation) {
  const Id cell = cell_at<G>({10, 20}, 12);
  EXPECT_TRUE(polls([cell] { Rings<G>(cell, 5, 5, false).next(); }));
  EXPECT_TRUE(polls([cell] { outline<G>(cell, Edges::kGreatCircle, 1); }));
}

}  // namespace
}  // namespace grid::test
