// The truncated icosahedron on the authalic sphere: 20 hexagons, then 12 pentagons.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "core/earth/sphere.h"
#include "core/sampling/design.h"

namespace grid::sampling {

constexpr int kHexagons = 20;
constexpr int kFaces = 32;

inline Vector unit(Vector v) { return (1 / norm(v)) * v; }

// Between the ellipsoid and the unit sphere, keeping longitudes and shares of area.
Vector to_sphere(LonLat p);
LonLat to_ellipsoid(Vector v);

// A regular hexagon or pentagon on the unit sphere, in a frame in which its centre is (0, 0, 1) and
// vertex 0 lies towards y.
struct FaceTemplate {
  FaceTemplate(int side_count, double vertex_cosine);

  // The sine of the distance to the nearest side's great circle; negative outside.
  double depth(Vector local) const;

  int sides;
  double cos_radius;  // of the angle from the centre to a vertex
  double apothem;     // the angle from the centre to a side
  double area;
  std::vector<Vector> vertices;  // clockwise
  std::vector<Vector> inwards;   // the unit normal of each side's plane
};

const FaceTemplate& tile_of(int face);
int checked_face(int face);

struct Frame {
  Vector x;
  Vector y;
  Vector center;

  Vector to_local(Vector v) const { return {dot(v, x), dot(v, y), dot(v, center)}; }
  Vector to_global(Vector v) const { return v.x * x + v.y * y + v.z * center; }
};

class Solid {
 public:
  explicit Solid(const std::optional<Placement>& placement);

  const Frame& frame(int face) const { return frames_[face]; }

  // A seam belongs to the face with the lower number.
  int face_of(Vector v) const;
  // Whether face_of() gives this face for a point in its frame.
  bool owns(int face, Vector local) const;

 private:
  std::array<Frame, kFaces> frames_;
};

}  // namespace grid::sampling
