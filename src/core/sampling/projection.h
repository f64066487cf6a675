// The equal-area maps of a face: Lambert's azimuthal, and Snyder's with straight face edges.
#pragma once

#include "core/earth/xy.h"
#include "core/sampling/solid.h"

namespace grid::sampling {

// Here an Xy is in metres from the centre of a face, with y towards vertex 0.
inline double length(Xy p) { return std::sqrt(p.x * p.x + p.y * p.y); }

// Between a face's frame and its plane. Both directions hold beyond the face too.
class FaceMap {
 public:
  static const FaceMap& of(Projection projection, int face);

  // In the plane, from the centre to a vertex. No part of the face is further out.
  double radius() const { return radius_; }

  Xy project(Vector local) const;
  // Not finite beyond the image of the sphere.
  Vector unproject(Xy p) const;

 private:
  FaceMap(Projection projection, const FaceTemplate& tile);

  double middle_of_sector(double azimuth) const;
  double side_versine(double cos_turn) const;

  Projection projection_;
  double sector_;
  double cos_apothem_;
  double tan_apothem_;
  double flat_apothem_;  // of the plane polygon with the face's area
  double radius_;
};

}  // namespace grid::sampling
