// A shape's polygons, prepared to be asked about cell after cell.
//
//     Zone<Authalic> zone(shape);
//     const double fraction = zone.overlap(cell);
#pragma once

#include "core/overlap/cell_area.h"
#include "core/overlap/clip.h"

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
  explicit Zone(Shape shape) : clipper_(PreparedShape(std::move(shape))), start_(clipper_.mark()) {
    for (const Clip& octant : clipper_.octants()) nodes_.push_back({octant, -1, 0});
  }

  // The fraction of a cell's area that is in the zone.
  double overlap(Id cell) {
    double sum = 0;
    int parts = 0;
    for_each_octant_part<G>(cell, [&](Id part) {
      Node& node = find(part);
      if (node.fraction < 0) {
        node.fraction = clipper_.area(node.clip) / cell_area<G>(node.clip.cell);
      }
      sum += node.fraction;
      ++parts;
    });
    return sum / parts;
  }

  // That of a cell no larger than an octant, or of an ancestor that is all inside or all outside.
  // Clips made from it must be released before the next call.
  Clip clip(Id cell) { return find(cell).clip; }
  Clipper<G>& clipper() { return clipper_; }

  size_t memory() const {
    return sizeof *this + clipper_.memory() + nodes_.capacity() * sizeof(Node);
  }

 private:
  // The tree starts again at this many nodes, or at many copies of the octants' chains.
  static constexpr size_t kMostNodes = size_t{1} << 17;

  struct Node {
    Clip clip;
    double fraction;    // negative until it is known
    uint32_t children;  // the first of four, or 0
  };

  Node& find(Id cell) {
    const auto now = clipper_.mark();
    if (nodes_.size() > kMostNodes ||
        now.chains + now.steps > 4 * kMostNodes + 32 * start_.chains) {
      nodes_.resize(8);
      for (Node& octant : nodes_) octant.children = 0;
      clipper_.release(start_);
    }
    size_t at = path_of(parent_at<G>(cell, G::kOctantLevel));
    while (nodes_[at].clip.cell != cell && nodes_[at].clip.fit() == Fit::kPartial) {
      if (nodes_[at].children == 0) {
        const auto first = static_cast<uint32_t>(nodes_.size());
        for (const Clip& child : clipper_.split(nodes_[at].clip)) nodes_.push_back({child, -1, 0});
        nodes_[at].children = first;
      }
      const Id child = ancestor_at(cell, depth_of(nodes_[at].clip.cell) - 1);
      at = nodes_[at].children + path_of(child) % 4;
    }
    return nodes_[at];
  }

  Clipper<G> clipper_;
  typename Clipper<G>::Mark start_;
  std::vector<Node> nodes_;  // the octants first
};

}  // namespace grid
