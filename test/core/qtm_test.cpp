// The qtm grid against Goodchild and Yang's own algorithms, examples and tables.
#include <gmpxx.h>

#include "core/cell/qtm_codes.h"
#include "core/earth/ellipsoid.h"
#include "support.h"

namespace grid::test {
namespace {

// Section 3 of the paper: go to the child with the nearest centroid, level by level. It is done in
// rational numbers, in the plane of x and y / sqrt(3), where the octant's base is 1. The borders
// are settled by moving the point east, and far less towards the pole, by less than doubles can
// differ.
std::string descend(LonLat p) {
  const mpq_class east = mpq_class(1) >> 2400;
  mpq_class lon = mpq_class(p.lon) + 360;
  const mpz_class quadrant(lon / 90);
  const mpq_class f = lon / 90 - quadrant + east;
  const mpq_class t =
      mpq_class(std::abs(p.lat)) / 90 + (std::abs(p.lat) < 90 ? 1 : -1) * (east >> 100);
  mpq_class x = t / 2 + f * (1 - t) - mpq_class(1, 2);
  mpq_class y = t / 2 - mpq_class(1, 6);
  // One common denominator keeps the loop in integers.
  const mpz_class unit = lcm(x.get_den(), y.get_den());
  mpz_class dx(x * unit * 12);
  mpz_class dy(y * unit * 12);

  std::string text = std::to_string(quadrant.get_si() % 4 + (p.lat < 0 ? 4 : 0));
  constexpr std::array<std::array<int, 2>, 4> kOffsets = {{{0, 0}, {0, 2}, {-3, -1}, {3, -1}}};
  for (int level = 1, alpha = 1; level <= Qtm::kFinest; ++level) {
    std::array<mpz_class, 4> distances;
    for (size_t i = 0; i < 4; ++i) {
      const mpz_class across = dx - kOffsets[i][0] * unit;
      const mpz_class up = dy - alpha * kOffsets[i][1] * unit;
      distances[i] = across * across + 3 * up * up;
    }
    const size_t digit = std::min_element(distances.begin(), distances.end()) - distances.begin();
    dx = 2 * (dx - kOffsets[digit][0] * unit);
    dy = 2 * (dy - alpha * kOffsets[digit][1] * unit);
    if (digit == 0) alpha = -alpha;
    text += std::to_string(digit);
  }
  return text;
}

std::string encoded(LonLat p, int level = Qtm::kFinest) {
  return address<Qtm>(cell_at<Qtm>(p, level));
}

double nudged(double x, int ulps) {
  for (int i = 0; i < std::abs(ulps); ++i) x = std::nextafter(x, ulps * INFINITY);
  return x;
}

RC_GTEST_PROP(QtmEncoder, IsThePapersDescent, ()) {
  const LonLat p = any_position();
  RC_ASSERT(encoded(p) == descend(p));
}

// Near the equator and Greenwich, coordinates have bits that the fixed-point path would drop.
RC_GTEST_PROP(QtmEncoder, IsExactBesideEdges, ()) {
  LonLat near = any_position();
  if (any_integer(0, 1) == 0) near.lon = std::ldexp(near.lon, -any_integer(8, 34));
  if (any_integer(0, 1) == 0) near.lat = std::ldexp(near.lat, -any_integer(8, 34));
  const int level = any_integer(0, 1) == 0 ? Qtm::kFinest : any_integer(0, Qtm::kFinest);
  const double share = any_integer(0, 2) == 0 ? 0 : any_real(0, 1);
  for (const Side& side : Qtm::sides(cell_at<Qtm>(near, level))) {
    const LonLat on = side.at(share, 1);
    const LonLat p =
        normalized({nudged(on.lon, any_integer(-2, 2)), nudged(on.lat, any_integer(-2, 2))});
    RC_ASSERT(encoded(p) == descend(p));
  }
}

TEST(QtmEncoder, IsExactForTinyCoordinates) {
  const std::vector<double> sizes = {0,       5e-324,       1e-310, 1e-300, 1e-20,          0x1p-55,
                                     0x1p-54, 90 * 0x1p-29, 22.5,   45,     nudged(90, -1), 90};
  for (const double lon : sizes) {
    for (const double lat : sizes) {
      for (const LonLat p : {LonLat{lon, lat}, {-lon, lat}, {lon, -lat}, {-lon, -lat}}) {
        ASSERT_EQ(encoded(p), descend(p)) << p.lon << " " << p.lat;
      }
    }
  }
}

// Formula 1-6, of a centroid given as the examples give it: in 32nds of the base and of 1 /
// sqrt(3).
LonLat from_plane(double x, double y) { return {90 * (3 * x - y) / (96 - 2 * y), 90 * y / 48}; }

TEST(QtmPaper, Examples) {
  for (const auto& [text, p] :
       {std::pair{"03023", from_plane(23, 11)}, {"01003", from_plane(17, 31)}}) {
    EXPECT_EQ(encoded(p, 4), text);
    EXPECT_DOUBLE_EQ(Qtm::center(parse<Qtm>(text)).lon, p.lon);
    EXPECT_DOUBLE_EQ(Qtm::center(parse<Qtm>(text)).lat, p.lat);
  }
  EXPECT_EQ(encoded({-73.6885, 42.7320}, 13), "30223022113013");
  EXPECT_EQ(encoded({-(119 + 48 / 60.0 + 26 / 3600.0), 34 + 26 / 60.0 + 41 / 3600.0}, 18),
            "2030232033230122111");
}

// Table 2, whose radius of 6,378 km is a little short of WGS84's.
TEST(QtmPaper, EdgesOnTheEquator) {
  for (const auto& [level, meters] :
       {std::pair{0, 10018538.0}, {4, 626158.6}, {10, 9783.7}, {14, 611.5}}) {
    EXPECT_NEAR(Qtm::sides(cell_at<Qtm>({0, 0}, level)).begin()->length() / meters, 1, 1e-4);
  }
}

// Formula 4-4 gives pi / 2 on a sphere; the ellipsoid's area element adds 1 / (1 - e^2)^2.
TEST(QtmPaper, AreaRatioOfPoleToEquator) {
  const double ratio = Qtm::area(cell_at<Qtm>({0, 90})) / Qtm::area(cell_at<Qtm>({0, 0}));
  EXPECT_NEAR(ratio, kPi / 2 / std::pow(1 - kEccentricity2, 2), 1e-8);
  EXPECT_NEAR(ratio, 1.592, 5e-4);
}

TEST(QtmPaper, MeanStorageDistance) {
  for (int level = 1; level <= 6; ++level) {
    int64_t sum = 0;
    int64_t count = 0;
    for (const Id cell : drain(descendants<Qtm>(octant_cell<Qtm>(0), level))) {
      for (const Id other : Qtm::neighbors(cell, false)) {
        if (!contains(octant_cell<Qtm>(0), other)) continue;
        sum += std::abs(static_cast<int64_t>(path_of(cell) - path_of(other)));
        ++count;
      }
    }
    EXPECT_EQ(sum, count << level);
  }
}

// The table of section 5, read from the last digit until one ends the search. If none does, the
// neighbour is in another octant.
std::string by_table(const std::string& cell, int direction) {
  const std::string_view becomes = std::array{"1023", "2310", "3201"}[direction];
  const std::string_view ending = std::array{"01", "03", "02"}[direction];
  std::string text = cell;
  for (size_t i = cell.size() - 1; i > 0; --i) {
    text[i] = becomes[cell[i] - '0'];
    if (ending.find(cell[i]) != std::string_view::npos) return text;
  }
  const int octant = cell[0] - '0';
  if (direction == Qtm::kTop) return std::to_string(octant ^ 4) + cell.substr(1);
  text = std::to_string(octant / 4 * 4 + (octant + (direction == Qtm::kLeft ? 3 : 1)) % 4);
  for (const char digit : cell.substr(1)) text += "0132"[digit - '0'];
  return text;
}

bool follows_the_table(Id cell) {
  const std::array directions = {Qtm::kTop, Qtm::kLeft, Qtm::kRight};
  return std::all_of(directions.begin(), directions.end(), [cell](int direction) {
    return Qtm::neighbor(cell, direction) == parse<Qtm>(by_table(address<Qtm>(cell), direction));
  });
}

TEST(QtmPaper, NeighborTableOnCoarseLevels) {
  for (const Id cell : cells_of_levels<Qtm>(0, 5)) {
    ASSERT_TRUE(follows_the_table(cell)) << address<Qtm>(cell);
  }
}

RC_GTEST_PROP(QtmPaper, NeighborTableOnAnyLevel, ()) {
  RC_ASSERT(follows_the_table(any_cell<Qtm>()));
}

TEST(QtmPaper, HexagonWalks) {
  size_t compared = 0;
  size_t at_vertices = 0;
  for (const Id cell : cells_of_levels<Qtm>(4, 4)) {
    for (const int corner : {Qtm::kTop, Qtm::kLeft, Qtm::kRight}) {
      const CellList<6> round = Qtm::hexagon(cell, corner);
      at_vertices += round.size() == 4 ? 1 : 0;
      const auto walk = drain(Walk(cell, std::array{"RTLLT", "LLTRR", "TRRTL"}[corner]));
      if (!std::all_of(walk.begin(), walk.end(),
                       [cell](Id other) { return common_ancestor<Qtm>(cell, other).has_value(); }))
        continue;
      ASSERT_EQ(std::vector<Id>(round.begin(), round.end()), walk) << address<Qtm>(cell);
      ++compared;
    }
  }
  EXPECT_EQ(at_vertices, 6U * 4);
  EXPECT_EQ(compared, 8U * 6 * (15 * 14 / 2));  // six cells round each vertex inside an octant
}

RC_GTEST_PROP(QtmCodes, ChainCodeReadsBack, ()) {
  const auto code = *rc::gen::container<std::string>(rc::gen::element('T', 'L', 'R'));
  RC_ASSERT(chain_code(drain(Walk(any_cell<Qtm>(), code))) == code);
}

TEST(QtmCodes, CurveVisitsEveryCellAndEachTouchesTheNext) {
  for (int level = 0; level <= 5; ++level) {
    const std::vector<Id> codes = cells_of_levels<Qtm>(level, level);
    std::vector<Id> cells = codes;
    for (Id& cell : cells) cell = from_curve(cell);
    for (size_t i = 0; i < cells.size(); ++i) {
      ASSERT_TRUE(Qtm::neighbors(cells[i], true).has(cells[(i + 1) % cells.size()]))
          << address<Qtm>(codes[i]);
    }
    EXPECT_EQ(sorted(cells), codes);
  }
}

RC_GTEST_PROP(QtmCodes, CurveKeepsTheHierarchy, ()) {
  const Id cell = any_cell<Qtm>(1);
  RC_ASSERT(from_curve(to_curve(cell)) == cell);
  RC_ASSERT(to_curve(parent_of(cell)) == parent_of(to_curve(cell)));
}

}  // namespace
}  // namespace grid::test
