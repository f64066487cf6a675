// A shape's polygons, prepared to be asked about cell after cell.
//
//     Zone<Authalic> zone(shape);
//     const double fraction = zone.overlap(cell);
#pragma once

#include <deque>

#include "core/overlap/clip.h"
#include "core/overlap/dissolve.h"

namespace grid {

// Calls f for a cell, or for its octants if it is larger than one.
template <class G, class F>
void for_each_octant_part(Id cell, F f) {
  CellRun parts = descendants<G>(cell, std::max(level_of<G>(cell), G::kOctantLevel));
  while (const std::optional<Id> part = parts.next()) f(*part);
}

// Keeps the clips that it has made, as a tree that grows where it is asked.
template <class G>
class Zone {
 public:
  explicit Zone(const Shape& shape) : clipper_(shape.edges) {
    for (Clip& octant : clipper_.octants(dissolve(shape))) keep(std::move(octant), nullptr);
    octant_bytes_ = bytes_;
  }

  // The fraction of a cell's area that is in the zone.
  double overlap(Id cell) {
    double sum = 0;
    int parts = 0;
    for_each_octant_part<G>(cell, [&](Id part) {
      Node& node = find(part);
      if (node.fraction < 0) {
        node.fraction = clipper_.area(node.clip) / clipper_.cell_area(node.clip.cell);
      }
      sum += node.fraction;
      ++parts;
    });
    return sum / parts;
  }

  // That of a cell no larger than an octant, or of an ancestor that is all inside or all outside.
  // It lasts until the next call.
  const Clip& clip(Id cell) { return find(cell).clip; }
  Clipper<G>& clipper() { return clipper_; }

  size_t memory() const { return sizeof *this + bytes_; }

 private:
  // The tree starts again when it has grown by this much, beyond many copies of the border.
  static constexpr size_t kMostBytes = size_t{32} << 20;

  struct Node {
    Clip clip;
    double fraction;    // negative until it is known
    uint32_t children;  // the first of four, or 0
  };

  void keep(Clip clip, const Clip* parent) {
    bytes_ += sizeof(Node) + clip.west.inside.memory() + clip.east.inside.memory();
    if (clip.border != nullptr && (parent == nullptr || clip.border != parent->border)) {
      bytes_ += (clip.border->size() + 2) * sizeof(Segment);
    }
    nodes_.push_back({std::move(clip), -1, 0});
  }

  Node& find(Id cell) {
    if (bytes_ > kMostBytes + 16 * octant_bytes_) {
      nodes_.resize(8);
      for (Node& octant : nodes_) octant.children = 0;
      bytes_ = octant_bytes_;
    }
    Node* node = &nodes_[path_of(parent_at<G>(cell, G::kOctantLevel))];
    while (node->clip.cell != cell && node->clip.fit() == Fit::kPartial) {
      if (node->children == 0) {
        const auto first = static_cast<uint32_t>(nodes_.size());
        for (Clip& child : clipper_.split(node->clip)) keep(std::move(child), &node->clip);
        node->children = first;
      }
      const Id child = ancestor_at(cell, depth_of(node->clip.cell) - 1);
      node = &nodes_[node->children + path_of(child) % 4];
    }
    return *node;
  }

  Clipper<G> clipper_;
  std::deque<Node> nodes_;  // the octants first
  size_t bytes_ = 0;
  size_t octant_bytes_ = 0;
};

}  // namespace grid
