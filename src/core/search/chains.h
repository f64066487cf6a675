// Shapes as chains of a few edges, of which a box needs only those that meet it.
//
// A point is in a polygon if an odd number of edges cross a ray from it. Here the ray runs north to
// the top of a box round the point, then west. An edge that misses the box crosses the rays of all
// its points equally often, so such edges are summed up in one bit. An edge's crossings are those
// of the whole meridian north of the point, plus one for each of its ends that is above the box and
// not east of the point. Along a chain the ends cancel, but for the first and the last.
#pragma once

#include "core/base/pod_vector.h"
#include "core/cell/extent.h"
#include "core/search/entry.h"
#include "core/shape/prepared_shape.h"

namespace grid {

class Chains {
 public:
  // Appends the shape's entries for the whole globe.
  void add(const PreparedShape& shape, uint32_t area, PodVector<Entry>& entries);

  size_t memory() const { return vertices_.bytes(); }
  void clear() { vertices_.truncate(0); }

  struct Finding {
    bool odd;       // the crossings of the ray from the cell's centre
    uint32_t near;  // a bit for each edge that meets the cell's box
  };

  // For a cell under the node that lists the chain.
  Finding test(const Entry& chain, const Extent& cell, const FloatBox& box) const {
    if (!chain.box.meets(box)) return {crosses_from_afar(chain, cell.center), 0};
    return test_edges(chain, seen_by(chain, cell));
  }

  // Cuts a chain down to what a child node needs, and gives the crossings that this takes away.
  // `near` is 0 if nothing is left.
  Finding narrow(Entry& chain, const Extent& child, const FloatBox& box) const {
    if (!chain.box.meets(box)) return {crosses_from_afar(chain, child.center), 0};
    if (chain.has(Entry::kClosed) && !chain.box.is_larger_than(box)) return {false, 1};
    return narrow_edges(chain, seen_by(chain, child), box);
  }

  Edge edge(const Entry& chain, int i) const {
    return {vertices_[chain.first + i], vertices_[chain.first + i + 1], Edge::kNoPart,
            chain.has(Entry::kCurved)};
  }

  void prefetch(const Entry& chain, const FloatBox& box) const {
    if (chain.box.meets(box)) {
      grid::prefetch(&vertices_[chain.first], (chain.edges + 4) * sizeof(LonLat));
    } else {
      grid::prefetch(&vertices_[chain.first]);
      grid::prefetch(&vertices_[chain.first + chain.edges]);
    }
  }

 private:
  static constexpr uint32_t kMostEdges = 16;

  static Extent seen_by(const Entry& chain, const Extent& cell) {
    const double shift = 360.0 * chain.turns;
    return {{cell.center.lon - shift, cell.center.lat},
            {cell.box.west - shift, cell.box.south, cell.box.east - shift, cell.box.north}};
  }

  bool ends_cross(const Entry& chain, double lon) const {
    return (chain.has(Entry::kStartAbove) && vertices_[chain.first].lon <= lon) !=
           (chain.has(Entry::kEndAbove) && vertices_[chain.first + chain.edges].lon <= lon);
  }

  // For a chain whose own box does not hold the point.
  bool crosses_from_afar(const Entry& chain, LonLat p) const {
    if ((chain.flags & (Entry::kBoundsArea | Entry::kClosed)) != Entry::kBoundsArea) return false;
    const bool north =
        chain.box.south > p.lat && chain.box.west <= p.lon && chain.box.east >= p.lon;
    p.lon -= 360.0 * chain.turns;
    return ends_cross(chain, p.lon) !=
           (north && (vertices_[chain.first].lon <= p.lon) !=
                         (vertices_[chain.first + chain.edges].lon <= p.lon));
  }

  // A bit for each edge.
  struct EdgeBits {
    uint32_t crossing;
    uint32_t meeting;
  };

  EdgeBits examine(const Entry& chain, const Extent& cell) const;
  Finding test_edges(const Entry& chain, const Extent& cell) const;
  Finding narrow_edges(Entry& chain, const Extent& child, const FloatBox& box) const;

  void set_box(Entry& chain) const;
  void add_run(uint32_t first, uint32_t edges, Entry like, PodVector<Entry>& entries) const;
  void add_geography(const PreparedShape& shape, uint32_t area, PodVector<Entry>& entries);
  void add_wrapped(size_t first_entry, bool as_area, PodVector<Entry>& entries) const;

  PodVector<LonLat> vertices_;
};

}  // namespace grid
