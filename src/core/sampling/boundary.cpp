#include "core/sampling/boundary.h"

#include <algorithm>

#include "core/base/cancel.h"
#include "core/base/error.h"

namespace grid::sampling {
namespace {

// For a figure so many metres wide. Half of the error allowed goes to following its sides with
// great circles, and half to charting those.
double half_tolerance(double width) {
  return std::clamp(width / 50'000, 2e-5, 10.0) / 2 / kAuthalicRadius;
}

// Keeps the part on the side of a plane through the origin to which the normal points.
void clip(Ring& ring, Vector normal) {
  const auto height = [normal](Vector v) {
    return std::abs(dot(v, normal)) < kSnap ? 0 : dot(v, normal);
  };
  Ring kept;
  kept.reserve(ring.size() + 1);
  for (size_t k = 0; k < ring.size(); ++k) {
    const Vector a = ring[k];
    const Vector b = ring[(k + 1) % ring.size()];
    if (height(a) >= 0) kept.push_back(a);
    if (height(a) * height(b) < 0) kept.push_back(crossing(a, height(a), b, height(b)));
  }
  ring = std::move(kept);
}

// The hexagon as points (x, y, 1), cut to a square round the face, in which the map is well
// behaved.
Ring plane_ring(const std::array<Xy, 6>& corners, double face_radius) {
  Ring ring;
  for (const Xy corner : corners) ring.push_back({corner.x, corner.y, 1});
  const double slope = 1 / (1.1 * face_radius);
  for (const Xy side : {Xy{slope, 0}, Xy{-slope, 0}, Xy{0, slope}, Xy{0, -slope}}) {
    clip(ring, {side.x, side.y, 1});
  }
  return ring;
}

// Appends the image of a plane segment, less its end. Three points are tried against half the
// tolerance, since a crease of Snyder's map may lie anywhere between them.
void trace(const FaceMap& map, Vector a, Vector b, double tolerance, Ring& ring) {
  poll_cancel();
  const auto image = [&map](Vector p) { return map.unproject({p.x, p.y}); };
  const Vector from = image(a);
  const Vector to = image(b);
  const Vector normal = cross(from + to, to - from);
  const auto strays = [&](Vector p) {
    return std::abs(dot(image(p), normal)) > tolerance / 2 * norm(normal);
  };
  const Vector middle = 0.5 * (a + b);
  if (norm(to - from) > tolerance &&
      (strays(middle) || strays(0.5 * (a + middle)) || strays(0.5 * (middle + b)))) {
    trace(map, a, middle, tolerance, ring);
    trace(map, middle, b, tolerance, ring);
  } else {
    ring.push_back(from);
  }
}

Ring on_globe(Ring ring, const Frame& frame) {
  for (Vector& v : ring) v = unit(frame.to_global(v));
  return ring;
}

void check_scale(const Survey& survey, double scale) {
  if (!(scale * survey.spacing() >= kLeastCellWidth && scale <= kMaxScale)) {
    throw Error(Fault::kBadArgument, "invalid scale " + show(scale),
                "Use 1 for the cell or 0.25 for its landscape hexagon. The scale can be at most " +
                    show(kMaxScale) + ", and must leave the cell a millimetre wide.");
  }
}

}  // namespace

std::vector<Polygon> face_boundary(const Survey& survey, int face) {
  const Ring& clockwise = tile_of(face).vertices;
  return chart(on_globe({clockwise.rbegin(), clockwise.rend()}, survey.solid().frame(face)),
               half_tolerance(2 * survey.map(face).radius()));
}

Ring cell_ring(const Survey& survey, int face, Node w, double scale) {
  const Lattice& lattice = survey.lattice_with(face, w);
  check_scale(survey, scale);
  const FaceMap& map = survey.map(face);
  const Ring plane = plane_ring(lattice.corners(w, scale), map.radius());
  const double tolerance = half_tolerance(scale * survey.spacing());
  Ring ring;
  for (size_t k = 0; k < plane.size(); ++k) {
    trace(map, plane[k], plane[(k + 1) % plane.size()], tolerance, ring);
  }
  for (const Vector& normal : tile_of(face).inwards) clip(ring, normal);
  return on_globe(std::move(ring), survey.solid().frame(face));
}

std::vector<Polygon> cell_boundary(const Survey& survey, int face, Node w, double scale) {
  return chart(cell_ring(survey, face, w, scale), half_tolerance(scale * survey.spacing()));
}

}  // namespace grid::sampling
