// Shares, overlaps and traces, against brute force on the definitions of the grids.
#include <GeographicLib/Ellipsoid.hpp>
#include <GeographicLib/Geodesic.hpp>
#include <map>

#include "core/overlap/shares.h"
#include "core/overlap/zone.h"
#include "core/path/trace.h"
#include "core/shape/prepared_shape.h"
#include "support.h"

namespace grid::test {
namespace {

SUITE_PER_GRID(Sharing);
SUITE_PER_GRID(Tracing);

// Vertices scattered round a place, so that edges cross. On a coarse lattice they also coincide,
// with one another and with the sides of cells.
struct Scatter {
  Edges edges = any_integer(0, 1) == 0 ? Edges::kStraight : Edges::kGreatCircle;
  LonLat center = any_position();
  int scale = any_integer(0, 12);
  bool on_lattice = any_integer(0, 2) == 0;

  double reach() const { return std::ldexp(45, -scale); }

  LonLat position() const {
    const auto offset = [this] { return on_lattice ? any_integer(-2, 2) / 2.0 : any_real(-1, 1); };
    const double lat = center.lat + reach() * offset();
    if (std::abs(center.lat) == 90)
      return {180 * offset(), std::copysign(90 - std::abs(lat - center.lat), lat)};
    return {center.lon + reach() * offset(), std::clamp(lat, -90.0, 90.0)};
  }

  Line line(bool closed) const {
    Line line(any_integer(closed ? 3 : 2, 6));
    for (LonLat& p : line) p = position();
    if (closed) line.push_back(line.front());
    return line;
  }

  Shape area() const {
    Shape shape{edges, {}, std::vector<Polygon>(any_integer(1, 3))};
    for (Polygon& polygon : shape.polygons) {
      polygon.resize(any_integer(1, 2));
      for (Line& ring : polygon) ring = line(true);
    }
    return shape;
  }

  // One at which it has a few cells.
  template <class G>
  int level() const {
    const int fitting = std::abs(center.lat) == 90 ? std::min(scale, 4) : scale;
    return std::max<int>(0, fitting + G::kOctantLevel + any_integer(-2, 3));
  }
};

// Those of a cell on a meridian.
template <class G>
std::pair<double, double> latitudes_of(Id cell, double lon) {
  const Box box = G::bounds(cell);
  if constexpr (std::is_same_v<G, Authalic>) return {box.south, box.north};
  const Qtm::Triangle t = Qtm::unpack(cell);
  const double size = 1U << t.level;
  const double f = lon / 90 - std::floor(Qtm::center(cell).lon / 90);
  const double least = std::max({t.west / f, t.east / (1 - f), size - t.row - 1});
  const double most = std::min({(t.west + 1) / f, (t.east + 1) / (1 - f), size - t.row});
  const double near = 90 * (1 - most / size);
  const double far = 90 * (1 - least / size);
  return t.octant < 4 ? std::pair(near, far) : std::pair(-far, -near);
}

// Square metres for each degree of longitude.
double strip_area(double south, double north) {
  const auto& earth = GeographicLib::Ellipsoid::WGS84();
  const double a = earth.AuthalicLatitude(south) * kDegree;
  const double b = earth.AuthalicLatitude(north) * kDegree;
  return earth.Area() / 360 * std::cos((a + b) / 2) * std::sin((b - a) / 2);
}

// Halves until two rules agree, which finds the kinks.
template <class F>
double adaptive(F f, double from, double to, double enough, int depth = 0) {
  const auto rule = [&](double a, double b) {
    const double rim = (b - a) * 1e-7;
    return (b - a) * (f(a + rim) + 4 * f((a + b) / 2) + f(b - rim)) / 6;
  };
  const double middle = (from + to) / 2;
  const double halves = rule(from, middle) + rule(middle, to);
  if (depth > 30 || (depth > 2 && std::abs(halves - rule(from, to)) < enough)) return halves;
  return adaptive(f, from, middle, enough, depth + 1) + adaptive(f, middle, to, enough, depth + 1);
}

// Adds up meridians. Between two edges on one, the prepared shape says what is inside.
template <class G>
double area_by_meridians(const Shape& shape, Id cell, int strips, double enough) {
  const PreparedShape prepared(shape);
  const auto inside = [&](double lon) {
    const auto [south, north] = latitudes_of<G>(cell, lon);
    if (!(south < north)) return 0.0;
    std::vector<double> cuts = {south, north};
    for (const Edge& e : prepared.edges()) {
      for (const double x : {lon - 360, lon, lon + 360}) {
        if ((e.a.lon < x) == (e.b.lon < x)) continue;
        cuts.push_back(std::clamp(latitude_at(e.a, e.b, e.curved, x), south, north));
      }
    }
    std::sort(cuts.begin(), cuts.end());
    double area = 0;
    for (size_t i = 1; i < cuts.size(); ++i) {
      if (cuts[i - 1] < cuts[i] && prepared.contains({lon, (cuts[i - 1] + cuts[i]) / 2})) {
        area += strip_area(cuts[i - 1], cuts[i]);
      }
    }
    return area;
  };
  const Box box = G::bounds(cell);
  std::vector<double> cuts;
  for (const Side& side : G::sides(cell)) cuts.push_back(side.from.lon);
  for (const Edge& e : prepared.edges()) {
    cuts.push_back(std::clamp(wrap_longitude(e.a.lon), box.west, box.east));
  }
  std::sort(cuts.begin(), cuts.end());
  double area = 0;
  for (size_t i = 1; i < cuts.size(); ++i) {
    const double width = (cuts[i] - cuts[i - 1]) / strips;
    for (int k = 0; k < strips && width > 1e-14; ++k) {
      area += adaptive(inside, cuts[i - 1] + k * width, cuts[i - 1] + (k + 1) * width, enough);
    }
  }
  return area;
}

template <class G>
std::map<Id, double> measures_of(const Shape& shape, int level, bool compact = false) {
  std::map<Id, double> measures;
  double shares = 0;
  for (const Share& row : drain(Shares<G>(shape, level, compact))) {
    RC_ASSERT(row.measure > 0);
    if (!measures.empty()) RC_ASSERT(measures.rbegin()->first < row.cell);
    measures[row.cell] = row.measure;
    shares += row.share;
  }
  RC_ASSERT(std::abs(shares - 1) < 1e-9);
  return measures;
}

double total_of(const std::map<Id, double>& measures) {
  double total = 0;
  for (const auto& [cell, measure] : measures) total += measure;
  return total;
}

void assert_alike(std::map<Id, double> a, const std::map<Id, double>& b) {
  for (const auto& [cell, measure] : b) a[cell] -= measure;
  const double most = 1e-9 * total_of(b);
  for (const auto& [cell, difference] : a) RC_ASSERT(std::abs(difference) <= most);
}

template <class G>
std::map<Id, double> by_parent(const std::map<Id, double>& measures, int level) {
  std::map<Id, double> sums;
  for (const auto& [cell, measure] : measures) sums[parent_at<G>(cell, level)] += measure;
  return sums;
}

// Leaves out great circles between points that are opposite, or so nearly that rounding picks the
// way. A property that fails shows its shape.
void admit(const Shape& shape) {
  RC_LOG() << (shape.edges == Edges::kStraight ? "geometry" : "geography") << "\n";
  for_each_line(shape, [&](const Line& line) {
    for (const LonLat p : line) RC_LOG() << show(p.lon) << " " << show(p.lat) << ",";
    RC_LOG() << "\n";
    for (size_t i = 1; i < line.size() && shape.edges == Edges::kGreatCircle; ++i) {
      RC_PRE(angle_between(unit_vector(line[i - 1]), unit_vector(line[i])) < kPi - 1e-6);
    }
  });
}

// Leaves out slivers so thin that a nanometre is 1e-9 of them.
Shape any_area(const Scatter& scatter) {
  Shape shape = scatter.area();
  admit(shape);
  RC_PRE(Zone<Authalic>(shape).overlap(Authalic::kGlobe) > std::ldexp(1e-6, -scatter.scale));
  return shape;
}

Shape any_line(const Scatter& scatter) {
  Shape shape{scatter.edges, {scatter.line(false)}, {}};
  admit(shape);
  RC_PRE(angle_between(unit_vector(shape.lines[0][0]), unit_vector(shape.lines[0][1])) > 1e-12);
  return shape;
}

PROPERTY_PER_GRID(Sharing, AreasAreThoseOfBruteForce) {
  const Scatter scatter;
  const Shape shape = any_area(scatter);
  const int level = scatter.level<G>();
  std::map<Id, double> measures = measures_of<G>(shape, level);
  const double total = total_of(measures);
  const Id listed = std::next(measures.begin(), any_integer(0, measures.size() - 1))->first;
  for (const Id cell : {listed, cell_at<G>(scatter.position(), level)}) {
    const auto error = [&](int strips) {
      return std::abs(measures[cell] - area_by_meridians<G>(shape, cell, strips, 1e-13 * total));
    };
    // A few strips are quick, but can step over a small corner.
    if (error(1) > 1e-9 * total) RC_ASSERT(error(300) < 1e-9 * total);
  }
}

PROPERTY_PER_GRID(Sharing, AParentHasTheSumOfItsChildren) {
  const Scatter scatter;
  const Shape shape = any_integer(0, 2) == 0 ? any_line(scatter) : any_area(scatter);
  const int level = scatter.level<G>();
  assert_alike(by_parent<G>(measures_of<G>(shape, level + 2), level), measures_of<G>(shape, level));
}

PROPERTY_PER_GRID(Sharing, CompactRowsAndOverlapsAgreeWithTheRows) {
  const Scatter scatter;
  const Shape shape = any_area(scatter);
  const int level = scatter.level<G>() + 1;
  const std::map<Id, double> measures = measures_of<G>(shape, level);
  Zone<G> zone(shape);
  std::map<Id, double> spread;
  for (const auto& [cell, area] : measures_of<G>(shape, level, true)) {
    RC_ASSERT(std::abs(zone.overlap(cell) * G::area(cell) - area) < 1e-9 * total_of(measures));
    if (level_of<G>(cell) == level) {
      spread[cell] = area;
      continue;
    }
    for (const Id inner : drain(descendants<G>(cell, level))) spread[inner] = G::area(inner);
  }
  assert_alike(spread, measures);
}

// On the borders of octants, and a rounding error or less away from them.
double awkward_coordinate(int limit) {
  constexpr std::array<double, 7> kOffsets = {0, 0, 5e-324, 1e-200, 3e-14, 1e-9, 17};
  const double offset = kOffsets[any_integer(0, 6)] * (any_integer(0, 1) == 0 ? -1 : 1);
  return std::clamp<double>(45 * any_integer(-limit / 45, limit / 45) + offset, -limit, limit);
}

PROPERTY_PER_GRID(Sharing, AwkwardVerticesAreReadAsCoversReadThem) {
  Shape shape = Scatter().area();
  for (Polygon& polygon : shape.polygons) {
    for (Line& ring : polygon) {
      for (LonLat& p : ring) p = {awkward_coordinate(360), awkward_coordinate(90)};
      ring.back() = ring.front();
    }
  }
  admit(shape);
  const int level = any_integer(0, 5);
  measures_of<G>(shape, level);
  const std::vector<Stay> stays = drain(Trace<G>(shape, level));
  for (size_t i = 1; i < stays.size(); ++i) {
    RC_ASSERT(stays[i].meters >= 0);
    RC_ASSERT(stays[i].step == 1 || G::neighbors(stays[i - 1].cell, false).has(stays[i].cell));
  }
  const PreparedShape prepared(shape);
  Zone<G> zone(shape);
  for (int i = 0; i < 8; ++i) {
    const LonLat p{any_real(-180, 180), any_real(-89, 89)};
    RC_ASSERT(zone.overlap(cell_at<G>(p)) == (prepared.contains(p) ? 1 : 0));
  }
}

// They cross so often that they are united in pairs.
TEST_PER_GRID(Sharing, PartsInAHeapCountOnce) {
  for (const Edges edges : {Edges::kStraight, Edges::kGreatCircle}) {
    Shape heap{edges, {}, {}};
    for (int i = 0; i < 60; ++i) {
      const double x = 180 + std::sin(i);
      const double y = 40 + std::cos(1.7 * i);
      heap.polygons.push_back(
          {{{x - 0.5, y}, {x + 0.4, y - 0.5}, {x + 0.1, y + 0.6}, {x - 0.5, y}}});
    }
    const std::map<Id, double> measures = measures_of<G>(heap, 3);
    EXPECT_GE(measures.size(), 2U);
    for (const auto& [cell, area] : measures) {
      EXPECT_NEAR(area / area_by_meridians<G>(heap, cell, 1, 100), 1, 1e-6) << address<G>(cell);
    }
  }
}

TEST_PER_GRID(Sharing, AnOctantIsOneCellAtAnyLevel) {
  const Shape octant{Edges::kGreatCircle, {}, {{{{90, 0}, {180, 0}, {0, -90}, {90, 0}}}}};
  const std::vector<Share> rows = drain(Shares<G>(octant, G::kFinest, true));
  ASSERT_EQ(rows.size(), 1U);
  EXPECT_EQ(rows[0].cell, G::octant_id({90, true}));
  EXPECT_NEAR(rows[0].measure / kEarthArea, 0.125, 1e-14);
}

TEST_PER_GRID(Sharing, ATinyShapeKeepsItsDigits) {
  const double side = 0x1p-24;  // 7 mm
  const Line ring = {{31, 47}, {31 + side, 47}, {31 + side, 47 + side}, {31, 47 + side}, {31, 47}};
  const auto& earth = GeographicLib::Ellipsoid::WGS84();
  const double area = earth.CircleRadius(47 + side / 2) *
                      earth.MeridionalCurvatureRadius(47 + side / 2) * std::pow(side * kDegree, 2);
  for (const int level : {0, 12, G::kFinest}) {
    double total = 0;
    for (const Share& row : drain(Shares<G>({Edges::kStraight, {}, {{ring}}}, level, false))) {
      total += row.measure;
    }
    EXPECT_NEAR(total / area, 1, 1e-9) << level;
  }
}

// These have so many cells that they are dealt out before they are sorted.
TEST_PER_GRID(Sharing, LongLinesComeInOrder) {
  const Shape shape{Edges::kStraight, {{{170, -3}, {190, 9}, {180, 9}, {180, 0}, {175, 0}}}, {}};
  const int level = 18 + G::kOctantLevel;
  const std::map<Id, double> measures = measures_of<G>(shape, level);
  EXPECT_GT(measures.size(), 100'000U);
  std::map<Id, double> traced;
  for (const Stay& stay : drain(Trace<G>(shape, level))) traced[stay.cell] += stay.meters;
  assert_alike(traced, measures);
}

TEST_PER_GRID(Sharing, RefusesTooManyCellsAndCanBeCancelled) {
  const Line ring = {{1, 1}, {60, 2}, {30, 50}, {1, 1}};
  for (const Shape& shape :
       {Shape{Edges::kStraight, {ring}, {}}, Shape{Edges::kStraight, {}, {{ring}}}}) {
    EXPECT_EQ(fault_of([&] { Shares<G>(shape, 28, true); }), Fault::kTooLarge);
    EXPECT_EQ(fault_of([&] { Trace<G>(shape, 28); }), Fault::kTooLarge);
    Shares<G> shares(shape, 20, false);
    EXPECT_TRUE(polls([&] { shares.next(); }));
    Trace<G> trace(shape, 20);
    EXPECT_TRUE(polls([&] { trace.next(); }));
  }
}

// Many short geodesics, each given to the cell of its middle.
template <class G>
std::map<Id, double> lengths_by_steps(const Shape& shape, int level, int count) {
  std::map<Id, double> lengths;
  const Line& line = shape.lines[0];
  for (size_t i = 1; i < line.size(); ++i) {
    const LonLat a = line[i - 1];
    const LonLat b = line[i];
    const auto at = [&](double step) -> LonLat {
      const double s = step / count;
      if (shape.edges == Edges::kGreatCircle) {
        return direction_of((1 - s) * unit_vector(a) + s * unit_vector(b));
      }
      return {a.lon + s * (b.lon - a.lon), a.lat + s * (b.lat - a.lat)};
    };
    for (int step = 0; step < count; ++step) {
      double meters = 0;
      GeographicLib::Geodesic::WGS84().Inverse(at(step).lat, at(step).lon, at(step + 1).lat,
                                               at(step + 1).lon, meters);
      lengths[cell_at<G>(at(step + 0.5), level)] += meters;
    }
  }
  return lengths;
}

PROPERTY_PER_GRID(Tracing, LengthsAreThoseOfShortGeodesics) {
  Scatter scatter;
  scatter.on_lattice = false;  // brute force cannot keep to a border
  const Shape shape = any_line(scatter);
  const int level = scatter.level<G>();
  std::map<Id, double> measures = measures_of<G>(shape, level);
  const double total = total_of(measures);
  const std::map<Id, double> stepped = lengths_by_steps<G>(shape, level, 600);
  // The error of chords falls with the square of their number, so it can be taken out.
  const double limit =
      (4 * total_of(stepped) - total_of(lengths_by_steps<G>(shape, level, 300))) / 3;
  RC_ASSERT(std::abs(total / limit - 1) < 1e-9);
  for (const auto& [cell, meters] : stepped)
    RC_ASSERT(std::abs(measures[cell] - meters) < total / 200);
}

PROPERTY_PER_GRID(Tracing, GoesFromEdgeToEdgeAndFromEndToEnd) {
  const Scatter scatter;
  const Shape shape = any_line(scatter);
  const int level = scatter.level<G>();
  const std::vector<Stay> stays = drain(Trace<G>(shape, level));
  RC_ASSERT(stays.front().cell == cell_at<G>(shape.lines[0].front(), level));
  RC_ASSERT(stays.back().cell == cell_at<G>(shape.lines[0].back(), level));
  std::map<Id, double> traced;
  double traveled = 0;
  for (size_t i = 0; i < stays.size(); ++i) {
    RC_ASSERT(stays[i].part == 1 && stays[i].step == static_cast<int>(i + 1));
    if (i > 0) RC_ASSERT(G::neighbors(stays[i - 1].cell, false).has(stays[i].cell));
    RC_ASSERT(std::abs(stays[i].start - traveled) <= 1e-12 * traveled);
    traveled += stays[i].meters;
    traced[stays[i].cell] += stays[i].meters;
  }
  assert_alike(traced, measures_of<G>(shape, level));
}

}  // namespace
}  // namespace grid::test
