// The solid and its two maps, against the paper's figures and independently computed values.
#include <GeographicLib/Ellipsoid.hpp>

#include "core/sampling/survey.h"
#include "support.h"

namespace grid::sampling {
namespace {

using test::any_integer;
using test::any_real;

constexpr double kR = kAuthalicRadius;
constexpr int kPentagon = kHexagons;

Vector at_bearing(double distance, double azimuth) {
  return {std::sin(distance) * std::sin(azimuth), std::sin(distance) * std::cos(azimuth),
          std::cos(distance)};
}

// The axes of Tissot's indicatrix, by central differences.
std::pair<double, double> scales_at(const FaceMap& map, Vector v) {
  constexpr double kStep = 2e-6;
  const Vector first = unit(cross(v, {1, 0, 0}));
  const auto slope = [&](Vector way) {
    const Xy a = map.project(unit(v - kStep * way));
    const Xy b = map.project(unit(v + kStep * way));
    return Xy{(b.x - a.x) / (2 * kStep * kR), (b.y - a.y) / (2 * kStep * kR)};
  };
  const Xy p = slope(first);
  const Xy q = slope(cross(v, first));
  const double sum = std::hypot(p.x + q.y, p.y - q.x);
  const double difference = std::hypot(p.x - q.y, p.y + q.x);
  return {(sum + difference) / 2, (sum - difference) / 2};
}

// Snyder's own route, by solving the spherical triangle at vertex 0, for an azimuth in sector 0.
Xy snyder_by_triangles(int face, double distance, double azimuth) {
  const FaceTemplate& tile = tile_of(face);
  const double rho = FaceMap::of(Projection::kSnyder, face).radius() / kR;
  const double corner = (tile.area + (tile.sides - 2) * kPi) / (2 * tile.sides);
  const double cot_plane_corner = std::tan(kPi / tile.sides);
  const double third = std::acos(std::sin(azimuth) * std::sin(corner) * tile.cos_radius -
                                 std::cos(azimuth) * std::cos(corner));
  const double area = azimuth + corner + third - kPi;
  const double flat = std::atan2(2 * area, rho * rho - 2 * area * cot_plane_corner);
  const double to_side = std::atan(std::tan(std::acos(tile.cos_radius)) /
                                   (std::cos(azimuth) + std::sin(azimuth) * cot_plane_corner));
  const double out = kR * rho / (std::cos(flat) + std::sin(flat) * cot_plane_corner) *
                     std::sin(distance / 2) / std::sin(to_side / 2);
  return {out * std::sin(flat), out * std::cos(flat)};
}

const FaceMap& any_map() {
  return FaceMap::of(static_cast<Projection>(any_integer(0, 1)), any_integer(0, kFaces - 1));
}

TEST(SamplingMap, FacesHaveTheirPublishedSizes) {
  const FaceTemplate& hexagon = tile_of(0);
  const FaceTemplate& pentagon = tile_of(kPentagon);
  EXPECT_NEAR(std::acos(hexagon.cos_radius) / kDegree, 23.80018260, 1e-8);
  EXPECT_NEAR(std::acos(pentagon.cos_radius) / kDegree, 20.07675127, 1e-8);
  EXPECT_NEAR(hexagon.apothem / kDegree, 20.90515745, 1e-8);
  EXPECT_NEAR(pentagon.apothem / kDegree, 16.47221069, 1e-8);
  EXPECT_NEAR(hexagon.area * kR * kR / 1e6, 18317138.54, 0.01);
  EXPECT_NEAR(pentagon.area * kR * kR / 1e6, 11976904.24, 0.01);
  EXPECT_NEAR(20 * hexagon.area + 12 * pentagon.area, 4 * kPi, 1e-13);
  EXPECT_NEAR(FaceMap::of(Projection::kLambert, 0).radius(), 2627476.560, 0.001);
  EXPECT_NEAR(FaceMap::of(Projection::kSnyder, 0).radius(), 2655234.436, 0.001);
  EXPECT_NEAR(Survey({}).spacing(), 27369.5475, 1e-4);
  EXPECT_NEAR(Survey({0, kEmap, 96, 1, 1, Projection::kSnyder}).spacing(), 27658.6920, 1e-4);
}

TEST(SamplingMap, DistortionPeaksAtItsPublishedValues) {
  struct Peak {
    Projection projection;
    int face;
    double scale;
    double scale_unit;
    double degrees;
    double degrees_unit;
  };
  for (const Peak& peak : {Peak{Projection::kLambert, 0, 1.02196, 1e-5, 2.489, 1e-3},
                           Peak{Projection::kLambert, kPentagon, 1.01555, 1e-5, 1.768, 1e-3},
                           Peak{Projection::kSnyder, 0, 1.03327, 1e-5, 3.750, 1e-3},
                           Peak{Projection::kSnyder, kPentagon, 1.0276, 1e-4, 3.12, 1e-2}}) {
    const FaceTemplate& tile = tile_of(peak.face);
    double most = 0;
    for (int ray = 0; ray <= 40; ++ray) {
      const double azimuth = ray / 40.0 * kPi / tile.sides;
      const double to_side =
          std::atan(std::tan(tile.apothem) / std::cos(kPi / tile.sides - azimuth));
      for (int step = 1; step <= 20; ++step) {
        const double distance = to_side * step / 20;
        const Vector v = at_bearing(distance, azimuth + 3e-6 / distance);  // clear of the crease
        most = std::max(most, scales_at(FaceMap::of(peak.projection, peak.face), v).first);
      }
    }
    EXPECT_NEAR(most, peak.scale, peak.scale_unit);
    EXPECT_NEAR(2 * std::asin((most * most - 1) / (most * most + 1)) / kDegree, peak.degrees,
                peak.degrees_unit);
  }
}

// The azimuths keep off the creases, where a difference is no derivative.
RC_GTEST_PROP(SamplingMap, MapsKeepArea, ()) {
  const double azimuth = (any_integer(0, 29) + any_real(0.01, 0.99)) * 12 * kDegree;
  const auto [most, least] = scales_at(any_map(), at_bearing(any_real(0.05, 0.45), azimuth));
  RC_ASSERT(std::abs(most * least - 1) < 1e-9);
}

RC_GTEST_PROP(SamplingMap, MapsRoundTripWithinATenthOfAMicrometre, ()) {
  const FaceMap& map = any_map();
  const double azimuth = any_integer(0, 1) == 0 ? any_integer(-30, 30) * 6 : any_real(-180, 180);
  const Vector v = at_bearing(any_integer(0, 9) == 0 ? 0 : any_real(0, 0.45), azimuth * kDegree);
  RC_ASSERT(norm(map.unproject(map.project(v)) - v) * kR < 1e-7);
}

RC_GTEST_PROP(SamplingMap, SnyderAgreesWithItsTrigonometricForm, ()) {
  const int face = any_integer(0, kFaces - 1);
  const double distance = any_real(0, 0.42);
  const double azimuth = any_real(0, 2 * kPi / tile_of(face).sides);
  const Xy ours = FaceMap::of(Projection::kSnyder, face).project(at_bearing(distance, azimuth));
  const Xy theirs = snyder_by_triangles(face, distance, azimuth);
  RC_ASSERT(length({ours.x - theirs.x, ours.y - theirs.y}) < 2e-6);
}

RC_GTEST_PROP(SamplingMap, TheSphereIsGeographicLibsAuthalicSphere, ()) {
  const LonLat p = test::any_position();
  const double authalic = GeographicLib::Ellipsoid::WGS84().AuthalicLatitude(p.lat);
  RC_ASSERT(norm(to_sphere(p) - unit_vector({p.lon, authalic})) * kR < 1e-7);
  RC_ASSERT(std::abs(to_ellipsoid(to_sphere(p)).lat - p.lat) < 1e-12);
}

RC_GTEST_PROP(SamplingMap, APointIsWithinTheSidesOfItsFaceAndNoOther, ()) {
  const Solid solid(Placement{test::any_position(), any_real(-180, 180)});
  const Vector v = to_sphere(test::any_position());
  for (int face = 0; face < kFaces; ++face) {
    const Vector local = solid.frame(face).to_local(v);
    RC_ASSERT(solid.owns(face, local) == (solid.face_of(v) == face));
    if (solid.face_of(v) == face) RC_ASSERT(tile_of(face).depth(local) > -1e-11);
  }
}

TEST(SamplingMap, AVertexBelongsToTheLowestOfItsThreeFaces) {
  const Solid solid(kEmap);
  for (int face = 0; face < kFaces; ++face) {
    for (const Vector& local : tile_of(face).vertices) {
      const Vector v = solid.frame(face).to_global(local);
      std::vector<int> meeting;
      for (int other = 0; other < kFaces; ++other) {
        if (tile_of(other).depth(solid.frame(other).to_local(v)) > -1e-9) meeting.push_back(other);
      }
      ASSERT_EQ(meeting.size(), 3U);
      EXPECT_EQ(solid.face_of(v), meeting[0]);
    }
  }
}

TEST(SamplingMap, PolarIsAPlacementToo) {
  const Solid polar(std::nullopt);
  const Solid placed(Placement{{36, 52.74633016}, -30});
  for (int face = 0; face < kFaces; ++face) {
    EXPECT_LT(norm(polar.frame(face).center - placed.frame(face).center), 1e-9);
    EXPECT_LT(norm(polar.frame(face).y - placed.frame(face).y), 1e-9);
  }
}

}  // namespace
}  // namespace grid::sampling
