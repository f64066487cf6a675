// Overlaps of pixels and cells, against integration on the ellipsoid.
#include <GeographicLib/Ellipsoid.hpp>
#include <map>

#include "core/overlap/zone.h"
#include "core/raster/resample.h"
#include "core/raster/tallies.h"
#include "support.h"

namespace grid::test {
namespace {

SUITE_PER_GRID(Overlaps);

// The cells of one pixel whose value is 1. Any skew sends it down the path of outlines.
template <class G>
RasterCells<G> cells_of(const Box& box, int level, Method method, double skew = 0) {
  const Georeference lattice{
      {box.west, box.north}, {box.east - box.west, 0}, {skew, box.south - box.north}, 4326};
  return {{lattice, 1, 1, {{PixelType::kUint8, std::nullopt, false, false, "\1"}}},
          0,
          level,
          method,
          nullptr};
}

// From far smaller than the level's cells to several times as large.
template <class G>
Box any_pixel(int level) {
  const LonLat p = any_position();
  const double cell = std::ldexp(90, G::kOctantLevel - level);
  const auto size = [cell] { return std::min(80.0, cell * std::exp2(any_real(-5, 3))); };
  const double south = std::min(p.lat, 90 - cell / 32);
  return {p.lon, south, p.lon + size(), south + size()};
}

// The longitudes of a cell at a latitude, straight from the definitions of the grids.
template <class G>
std::pair<double, double> longitudes_of(Id cell, double lat) {
  const Box box = G::bounds(cell);
  if constexpr (std::is_same_v<G, Authalic>) return {box.west, box.east};
  const Qtm::Triangle t = Qtm::unpack(cell);
  const double west = 90 * std::floor(Qtm::center(cell).lon / 90);
  const double width = std::ldexp(1 - std::abs(lat) / 90, t.level);
  const double a = t.points_to_pole() ? t.west : width - t.east - 1;
  const double b = t.points_to_pole() ? width - t.east : t.west + 1;
  return {west + 90 * a / width, west + 90 * b / width};
}

template <class G>
double overlap_by_slices(Id cell, const Box& pixel) {
  constexpr int kSlices = 1000;
  const GeographicLib::Ellipsoid& earth = GeographicLib::Ellipsoid::WGS84();
  const double south = std::max(G::bounds(cell).south, pixel.south);
  const double step = (std::min(G::bounds(cell).north, pixel.north) - south) / kSlices;
  double area = 0;
  for (int i = 0; i < kSlices; ++i) {
    const double lat = south + (i + 0.5) * step;
    const auto [west, east] = longitudes_of<G>(cell, lat);
    double degrees = 0;
    for (const double turn : {0, 360}) {
      degrees +=
          std::max(0.0, std::min(east + turn, pixel.east) - std::max(west + turn, pixel.west));
    }
    area += degrees * earth.CircleRadius(lat) * earth.MeridionalCurvatureRadius(lat);
  }
  return area * step * kDegree * kDegree;
}

PROPERTY_PER_GRID(Overlaps, AreTheTrueAreas) {
  const int level = any_integer(G::kOctantLevel, 14);
  const Box pixel = any_pixel<G>(level);
  const auto rows = drain(cells_of<G>(pixel, level, Method::kMean));
  double total = 0;
  for (const CellValue& row : rows) total += row.area;
  const CellValue row = rows.at(any_integer(0, rows.size() - 1));
  RC_ASSERT(std::abs(row.area - overlap_by_slices<G>(row.cell, pixel)) < 1e-4 * total);
  const auto share = [](double lat) {
    return lat < 0 ? cap_share(lat) - 1 : 1 - cap_share(std::min(lat, 90.0));
  };
  const double zone = (share(pixel.north) - share(pixel.south)) * kEarthArea / 2;
  const double degrees = pixel.east - pixel.west;
  RC_ASSERT(std::abs(total - zone * degrees / 360) < 1e-8 * total + 1e-3 * degrees);
}

PROPERTY_PER_GRID(Overlaps, KeepSumsOnBothPaths) {
  const int level = any_integer(0, 20);
  const Box pixel = any_pixel<G>(level);
  std::map<Id, double> differences;
  for (const double skew : {0.0, 1e-300}) {
    double total = 0;
    for (const CellValue& row : drain(cells_of<G>(pixel, level, Method::kSum, skew))) {
      total += row.value;
      differences[row.cell] += skew == 0 ? row.value : -row.value;
    }
    RC_ASSERT(std::abs(total - 1) < 1e-9);
  }
  for (const auto& [cell, difference] : differences) RC_ASSERT(std::abs(difference) < 1e-6);
}

// Pixels share their meridians, which may run either way. Each has its number for a value.
PROPERTY_PER_GRID(Overlaps, OfPixelsAreThoseOfTheSameShapes) {
  const int level = any_integer(G::kOctantLevel, 14);
  const Box box = any_pixel<G>(level);
  RC_PRE(box.north <= 90 && box.east <= 180);
  const int columns = any_integer(1, 6);
  const bool falls = any_integer(0, 1) == 0;
  const double step = (falls ? -1 : 1) * (box.east - box.west) / columns;
  const Georeference lattice{
      {falls ? box.east : box.west, box.north}, {step, 0}, {0, box.south - box.north}, 4326};
  const Raster raster{
      lattice,
      columns,
      1,
      {{PixelType::kUint8, std::nullopt, false, false, std::string_view("\0\1\2\3\4\5", columns)}}};
  std::vector<double> totals(columns);
  const double whole = area_density(std::clamp(0.0, box.south, box.north)) * (box.east - box.west) *
                       (box.north - box.south);
  for (const CellValue& row :
       drain(RasterCells<G, Classes>(raster, 0, level, Classes(), nullptr))) {
    const double from = lattice.at(row.value, 0).x;
    const double to = lattice.at(row.value + 1, 0).x;
    const Line ring = {
        {from, box.south}, {to, box.south}, {to, box.north}, {from, box.north}, {from, box.south}};
    const double area =
        Zone<G>({Edges::kStraight, {}, {{ring}}}).overlap(row.cell) * G::area(row.cell);
    RC_ASSERT(std::abs(row.area - area) < 1e-8 * whole + 1e-9 * G::area(row.cell));
    totals.at(row.value) += row.area;
  }
  for (const double total : totals)
    RC_ASSERT(total > 0 && std::abs(total - totals[0]) < 1e-7 * whole);
}

TEST(Density, NearAParallelIsTheEllipsoids) {
  const GeographicLib::Ellipsoid& earth = GeographicLib::Ellipsoid::WGS84();
  for (int tenths = -888; tenths <= 888; ++tenths) {
    const double middle = tenths / 10.0;
    for (const double lat : {middle - 0.1, middle + 0.03, middle + 0.1}) {
      const double density =
          earth.CircleRadius(lat) * earth.MeridionalCurvatureRadius(lat) * kDegree * kDegree;
      EXPECT_NEAR(NearDensity(middle)(lat) / density, 1, 1e-12) << lat;
    }
  }
}

PROPERTY_PER_GRID(Overlaps, FillACellThatIsInsideAPixel) {
  const Id cell = any_cell<G>();
  const Box box = G::bounds(cell);
  RC_PRE(box.east - box.west < 100 * (box.north - box.south));
  std::optional<double> area;
  for (const CellValue& row : drain(cells_of<G>(box, level_of<G>(cell), Method::kMean))) {
    if (row.cell == cell) area = row.area;
  }
  const double rounding = std::ldexp(2e-14, level_of<G>(cell));
  RC_ASSERT(std::abs(area.value_or(0) / G::area(cell) - 1) < 1e-9 + rounding);
}

TEST_PER_GRID(Overlaps, CanBeCancelled) {
  auto cells = cells_of<G>({0, 0, 10, 10}, 12, Method::kMean);
  EXPECT_TRUE(polls([&] { cells.next(); }));
}

// As at the cut of an interrupted projection.
TEST(Footprints, LeaveOutAPixelThatIsTornApart) {
  const Projector torn = [](int32_t, std::vector<Xy>& points) {
    for (Xy& p : points) p.x += p.x > 1.3 ? 40 : 0;
  };
  const Chunk chunk{{{0, 0}, {1, 0}, {0, 1}, 1}, {0, 0, 3, 1}, {1, 1, 1}};
  uint64_t lost = 0;
  EXPECT_EQ(box_of(chunk, torn, lost).value_or(Box{}).east, 43);
  EXPECT_EQ(lost, 1);
}

TEST(Outlines, MayHaveEdgesThatAreAllButLevel) {
  const auto area_with = [](double rise) {
    const Georeference lattice{{1, 0}, {10, rise}, {0, -10}, 4326};
    const Raster pixel{lattice, 1, 1, {{PixelType::kUint8, std::nullopt, false, false, "\1"}}};
    double area = 0;
    for (RasterCells<Qtm> cells(pixel, 0, 5, Method::kSum, nullptr);
         const auto row = cells.next();) {
      area += row->area;
    }
    return area;
  };
  for (const double rise : {1e-317, -1e-317, 1e-200}) {
    EXPECT_NEAR(area_with(rise) / area_with(0), 1, 1e-4) << rise;
  }
}

TEST(Accumulator, DoNotDependOnOrder) {
  std::vector<double> values = {-1e16, 0.1, 0.1, 3, 1e16};
  for (const auto& [method, expected] : {std::pair{Method::kSum, 3.2}, {Method::kMode, 0.1}}) {
    do {
      Accumulator totals(method);
      totals.reset(1);
      for (const double value : values) {
        const double weight = value == 3 ? 2 : 1;  // a tie with the two of 0.1
        totals.add(0, value, weight, weight, false);
      }
      totals.finish();
      ASSERT_NEAR(totals.value(0), expected, 1e-15);
    } while (std::next_permutation(values.begin(), values.end()));
  }
}

}  // namespace
}  // namespace grid::test
