#include "core/cell/outline.h"

#include "core/base/cancel.h"

namespace grid {

void refuse_outline_size() {
  throw Error(
      Fault::kTooLarge,
      "the outline would have more than " + std::to_string(kMaxOutlineVertices) + " vertices",
      "Use a larger tolerance or a coarser level.");
}

Tracer::Tracer(Edges edges, double tolerance) : edges_(edges), tolerance_(tolerance) {
  if (!(tolerance > 0)) {
    throw Error(Fault::kBadArgument, "tolerance " + show(tolerance) + " is not positive",
                "Give the greatest distance from the true edge, in metres.");
  }
}

// A curve strays from its chord by at most an eighth of its acceleration.
void Tracer::trace(const Side& side, Line& ring) {
  const bool great_circles = edges_ == Edges::kGreatCircle;
  if (great_circles && side.is_pole()) return;
  const double acceleration = great_circles ? side.acceleration() : side.map_acceleration();
  if (!great_circles && kGreatestRadius / 8 * acceleration <= tolerance_ &&
      vertices_ < kMaxOutlineVertices) {
    ++vertices_;
    return ring.push_back(side.from);  // most sides of small cells
  }
  double cuts = std::sqrt(kGreatestRadius * acceleration / 8 / tolerance_);
  // No great-circle edge may come near half the globe, where PostGIS could not tell its way. An
  // octant's sides stay whole: with them cut, PostGIS misses points on its middle meridian.
  if (great_circles) cuts = std::max(cuts, side.speed() / (0.6 * kPi));
  cuts = std::max(1.0, std::ceil(cuts));
  if (cuts > static_cast<double>(kMaxOutlineVertices - vertices_)) refuse_outline_size();
  const auto count = static_cast<size_t>(cuts);
  vertices_ += count;
  for (size_t step = 0; step < count; ++step) {
    poll_cancel();
    ring.push_back(side.at(static_cast<double>(step), cuts));
  }
}

}  // namespace grid
