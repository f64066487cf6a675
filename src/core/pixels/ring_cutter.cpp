#include "core/pixels/ring_cutter.h"

namespace grid {
namespace {

// Keeps the part on which `sign * (p.*axis - limit)` is not negative.
void clip_side(std::vector<Xy>& ring, double Xy::*axis, double limit, double sign) {
  const auto inside = [&](const Xy& p) { return sign * (p.*axis - limit) >= 0; };
  if (std::all_of(ring.begin(), ring.end(), inside)) return;
  std::vector<Xy> kept;
  Xy from = ring.back();
  for (const Xy& to : ring) {
    if (inside(from) != inside(to)) {
      // From the inner end, so that both polygons on the edge get the same point.
      const Xy& a = inside(from) ? from : to;
      const Xy& b = inside(from) ? to : from;
      const double share = (limit - a.*axis) / (b.*axis - a.*axis);
      kept.push_back({a.x + share * (b.x - a.x), a.y + share * (b.y - a.y)});
      kept.back().*axis = limit;
    }
    if (inside(to)) kept.push_back(to);
    from = to;
  }
  ring = std::move(kept);
}

}  // namespace

void clip_ring(std::vector<Xy>& ring, const Box& box) {
  clip_side(ring, &Xy::x, box.west, 1);
  clip_side(ring, &Xy::x, box.east, -1);
  clip_side(ring, &Xy::y, box.south, 1);
  clip_side(ring, &Xy::y, box.north, -1);
}

}  // namespace grid
