#include "core/overlap/course.h"

namespace grid {

// By half angles, since a difference of the ends would lose the digits of a short chord.
void Course::find_chord() {
  const SinCos from = sin_cos(ends_.from.lat);
  const SinCos middle = sin_cos(ends_.from.lat + north_ / 2);
  const SinCos half_turn = sin_cos(east_ / 2);
  const double rise = 2 * sin_cos(north_ / 2).sin;
  const double across = 2 * sin_cos(ends_.to.lat).cos * half_turn.sin;
  start_ = {from.cos, 0, from.sin};
  chord_ = {-middle.sin * rise - across * half_turn.sin, across * half_turn.cos, middle.cos * rise};
}

Course::Motion Course::motion_on_circle(double s) const {
  const Vector p = start_ + s * chord_;
  const double ring2 = p.x * p.x + p.y * p.y;
  const double ring = std::sqrt(ring2);
  const double climb =
      std::atan2(p.z * start_.x - ring * start_.z, ring * start_.x + p.z * start_.z);
  const double outwards = p.x * chord_.x + p.y * chord_.y;
  return {std::atan2(p.y, p.x) / kDegree, ends_.from.lat + climb / kDegree,
          start_.x * chord_.y / ring2 / kDegree,
          (chord_.z * ring2 - p.z * outwards) / (ring * dot(p, p)) / kDegree};
}

double Course::length(double start, double end) const {
  const double part = end - start;
  return part * kDegree * integrate(part * ends_.degrees(), [&](double s) {
           const Motion m = motion(start + part * s);
           const SinCos lat = sin_cos(m.lat);
           const Radii radii = radii_at(lat.sin);
           const double north = radii.meridian * m.north_rate;
           const double east = radii.normal * lat.cos * m.east_rate;
           return std::sqrt(north * north + east * east);
         });
}

}  // namespace grid
