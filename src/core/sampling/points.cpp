#include "core/sampling/points.h"

#include "core/base/cancel.h"

namespace grid::sampling {
namespace {

constexpr int64_t kLeafSide = 4;
// Within a face's radius, neither map makes a distance longer on the sphere by this much.
constexpr double kStretch = 1.15;
// In metres: more than rounding, and than the band of ties along a seam.
constexpr double kSlack = 1e-3;

}  // namespace

Points::Points(const Design& design, int cycle) : survey_(design), cycle_("cycle", cycle) {}

Points::Points(const Design& design, int cycle, const Shape& within) : Points(design, cycle) {
  area_ = std::make_unique<StudyArea>(within);
}

std::optional<SamplePoint> Points::next() {
  while (ready_.empty()) {
    poll_cancel();
    if (pending_.empty()) {
      if (face_ + 1 == kFaces) return std::nullopt;
      ++face_;
      pending_.push_back(whole_face());
    }
    const Block block = pending_.back();
    pending_.pop_back();
    visit(block);
  }
  const SamplePoint point = ready_.back();
  ready_.pop_back();
  return point;
}

Points::Block Points::whole_face() const {
  const double row_gap = std::sqrt(0.75) * survey_.spacing();
  const auto rows = static_cast<int64_t>(survey_.map(face_).radius() / row_gap) + 2;
  const Node center = survey_.lattice(face_).nearest_index({0, 0});
  return {center - Node{rows, rows}, center + Node{rows, rows},
          area_ ? std::optional(area_->edge_count()) : std::nullopt};
}

// Holds all of the block that is on the face; nothing if none of it can be.
std::optional<Cap> Points::cap_around(const Block& block) const {
  const FaceMap& map = survey_.map(face_);
  const RealPair half = real(block.high - block.low) / 2;
  const double reach =
      survey_.spacing() * std::sqrt(RealPair{half.i, -half.j}.squared_length()) + kSlack;
  Xy middle = survey_.lattice(face_).position_of_index(real(block.low) + half);
  const double out = length(middle);
  if (out > map.radius() + reach) return std::nullopt;
  // Pulling the middle in to the face's circle brings it nearer to everything in that circle.
  if (out > map.radius()) middle = {middle.x * map.radius() / out, middle.y * map.radius() / out};
  const Vector local = map.unproject(middle);
  const double radius = kStretch * std::min(reach, length(middle) + map.radius()) / kAuthalicRadius;
  if (tile_of(face_).depth(local) < -radius) return std::nullopt;
  return Cap{survey_.solid().frame(face_).to_global(local), radius};
}

void Points::visit(Block block) {
  ++work_;
  const std::optional<Cap> cap = cap_around(block);
  if (!cap) return;
  if (block.edges) {
    block.edges = area_->narrow(*block.edges, *cap);
    if (block.edges == 0) {
      if (!area_->contains(to_ellipsoid(cap->center))) return;
      block.edges.reset();
    }
  }
  const Node size = block.high - block.low;
  if (std::max(size.i, size.j) < kLeafSide) return gather(block);
  const auto axis = size.i > size.j ? &Node::i : &Node::j;
  Block first = block;
  first.high.*axis = block.low.*axis + size.*axis / 2;
  block.low.*axis = first.high.*axis + 1;
  pending_.push_back(block);
  pending_.push_back(first);
}

void Points::gather(const Block& block) {
  const Lattice& lattice = survey_.lattice(face_);
  const FaceMap& map = survey_.map(face_);
  const Solid& solid = survey_.solid();
  for (int64_t j = block.high.j; j >= block.low.j; --j) {
    for (int64_t i = block.high.i; i >= block.low.i; --i) {
      ++work_;
      const Node w = lattice.node({i, j});
      const Xy xy = lattice.position(w);
      if (length(xy) > map.radius() + kSlack) continue;
      const Vector local = map.unproject(xy);
      if (!solid.owns(face_, local)) continue;
      const LonLat position = to_ellipsoid(solid.frame(face_).to_global(local));
      if (block.edges && !area_->contains(position)) continue;
      ready_.push_back({face_, w, position, lattice.panel(w, cycle_)});
    }
  }
}

}  // namespace grid::sampling
