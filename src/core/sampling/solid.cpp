#include "core/sampling/solid.h"

#include <GeographicLib/Math.hpp>
#include <algorithm>

#include "core/base/error.h"

namespace grid::sampling {
namespace {

using GeographicLib::Math;

Vector at_longitude(double lon, double ring, double z) {
  return {ring * Math::cosd(lon), ring * Math::sind(lon), z};
}

// The icosahedron's vertices.
constexpr Vector kNorth{0, 0, 1};
constexpr Vector kSouth{0, 0, -1};
Vector upper(int k) { return unit(at_longitude(72 * k, 2, 1)); }
Vector lower(int k) { return unit(at_longitude(36 + 72 * k, 2, -1)); }

// The solid's vertices cut the icosahedron's edges in three.
Vector third_of_way(Vector from, Vector to) { return unit(2 * from + to); }

Frame frame_towards(Vector center, Vector target) {
  const Vector y = unit(target - dot(target, center) * center);
  return {cross(y, center), y, center};
}

std::array<Frame, kFaces> polar_frames() {
  const auto hexagon = [](Vector a, Vector b, Vector c) {
    return frame_towards(unit(a + b + c), third_of_way(a, b));
  };
  std::array<Frame, kFaces> frames{};
  for (int k = 0; k < 5; ++k) {
    frames[k] = hexagon(kNorth, upper(k), upper(k + 1));
    frames[5 + k] = hexagon(lower(k), upper(k + 1), upper(k));
    frames[10 + k] = hexagon(upper(k + 1), lower(k), lower(k + 1));
    frames[15 + k] = hexagon(kSouth, lower(k + 1), lower(k));
    frames[21 + k] = frame_towards(upper(k), kNorth);
    frames[26 + k] = frame_towards(lower(k), kSouth);
  }
  frames[20] = frame_towards(kNorth, upper(0));
  frames[31] = frame_towards(kSouth, lower(0));
  return frames;
}

Frame frame_at(const Placement& placement) {
  const Vector center = to_sphere(placement.center);
  const Vector east = at_longitude(placement.center.lon + 90, 1, 0);
  return frame_towards(center, Math::cosd(placement.azimuth) * cross(center, east) +
                                   Math::sind(placement.azimuth) * east);
}

}  // namespace

Vector to_sphere(LonLat p) {
  const double share = cap_share(p.lat);
  return at_longitude(p.lon, std::sqrt(share * (2 - share)), p.lat < 0 ? share - 1 : 1 - share);
}

LonLat to_ellipsoid(Vector v) {
  const double share = std::min(1.0, (v.x * v.x + v.y * v.y) / (1 + std::abs(v.z)));
  const double lat = latitude_of_cap(share);
  return {std::atan2(v.y, v.x) / kDegree, v.z < 0 ? -lat : lat};
}

FaceTemplate::FaceTemplate(int side_count, double vertex_cosine)
    : sides(side_count), cos_radius(vertex_cosine) {
  const double half_sector = kPi / sides;
  const double sin_radius = std::sqrt(1 - cos_radius * cos_radius);
  apothem = std::atan(sin_radius / cos_radius * std::cos(half_sector));
  area = 2 * sides * std::atan(1 / (std::tan(half_sector) * cos_radius)) - (sides - 2) * kPi;
  for (int k = 0; k < sides; ++k) {
    vertices.push_back(at_longitude(90 - 360.0 * k / sides, sin_radius, cos_radius));
  }
  for (int k = 0; k < sides; ++k) {
    inwards.push_back(unit(cross(vertices[(k + 1) % sides], vertices[k])));
  }
}

double FaceTemplate::depth(Vector local) const {
  double least = 1;
  for (const Vector& normal : inwards) least = std::min(least, dot(normal, local));
  return least;
}

const FaceTemplate& tile_of(int face) {
  static const std::array<FaceTemplate, 2> tiles = [] {
    const Vector vertex = third_of_way(kNorth, upper(0));
    return std::array<FaceTemplate, 2>{
        FaceTemplate(6, dot(vertex, unit(kNorth + upper(0) + upper(1)))),
        FaceTemplate(5, dot(vertex, kNorth))};
  }();
  return tiles[face < kHexagons ? 0 : 1];
}

int checked_face(int face) {
  if (face < 0 || face >= kFaces) {
    throw Error(Fault::kBadArgument, "there is no face " + std::to_string(face),
                "Faces 0 to 19 are the hexagons, and 20 to 31 the pentagons.");
  }
  return face;
}

Solid::Solid(const std::optional<Placement>& placement) {
  static const std::array<Frame, kFaces> polar = polar_frames();
  frames_ = polar;
  if (!placement) return;
  const Frame target = frame_at(*placement);
  const auto turned = [&target](Vector v) { return target.to_global(polar[0].to_local(v)); };
  for (Frame& frame : frames_) frame = {turned(frame.x), turned(frame.y), turned(frame.center)};
}

// The face whose plane a ray from the centre of the solid meets first.
int Solid::face_of(Vector v) const {
  constexpr double kTie = 1e-12;
  const double hexagon = 1 / tile_of(0).cos_radius;
  const double pentagon = 1 / tile_of(kHexagons).cos_radius;
  std::array<double, kFaces> scores{};
  for (int face = 0; face < kFaces; ++face) {
    scores[face] = dot(v, frames_[face].center) * (face < kHexagons ? hexagon : pentagon);
  }
  const double enough = *std::max_element(scores.begin(), scores.end()) - kTie;
  const auto wins = [enough](double score) { return score >= enough; };
  return static_cast<int>(std::find_if(scores.begin(), scores.end(), wins) - scores.begin());
}

bool Solid::owns(int face, Vector local) const {
  constexpr double kClearOfTies = 1e-9;
  const double depth = tile_of(face).depth(local);
  if (std::abs(depth) > kClearOfTies) return depth > 0;
  return face_of(frames_[face].to_global(local)) == face;
}

}  // namespace grid::sampling
