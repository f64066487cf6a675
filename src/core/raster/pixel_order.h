// The places of a root's pixels in the order of its tile, found faster than code_of would.
//
//   order.start(root, level);
//   values[order.places()[slot]] = value;
#pragma once

#include <cmath>
#include <map>

#include "core/overlap/cell_rows.h"
#include "core/raster/tile.h"

namespace grid {

template <class G>
class PixelOrder {
 public:
  // The level is at most 8 finer than the root's.
  void start(Id root, int level) {
    depth_ = G::kFinest - level;
    root_code_ = code_of<G>(root);
    first_code_ = first_path(root_code_);
    // The curve runs alike through all roots of one form whose children it takes in the same order.
    const CellRows<G> layout(root, level);
    size_t key =
        (2 * size() + (layout.span(0).first == 0 ? 0 : 1)) * 2 + (root == G::kGlobe ? 1 : 0);
    for (int digit = 0; digit < 4 && size() > 1; ++digit) {
      key = 4 * key + path_of(code_of<G>(child_of(root, digit))) % 4;
    }
    std::vector<uint32_t>& places = known_[key];
    if (places.empty()) {
      for (int row = 0; row < layout.rows(); ++row) {
        const RowSpan span = layout.span(row);
        for (int k = span.first; k < span.end; ++k) {
          places.push_back(path_of(code_of<G>(layout.cell(row, k))) - first_code_);
        }
      }
    }
    places_ = places.data();
  }

  size_t size() const { return marker_at(depth_of(root_code_) - depth_); }
  Id root_code() const { return root_code_; }
  Id code_at(size_t place) const { return id_of(first_code_ + place, depth_); }

  // The places under a cell of the root: the first, and their number.
  std::pair<uint32_t, uint32_t> places_in(Id cell) const {
    return {first_path(code_of<G>(cell)) - first_code_, marker_at(depth_of(cell) - depth_)};
  }

  // The place of each slot (see overlap/slices.h).
  const uint32_t* places() const { return places_; }

  // The values of a band's pixels by place, and back. NaN is no data.
  std::vector<double> spread(const Leaves& leaves) const {
    std::vector<double> values(size(), kNoData);
    for (const Leaf& leaf : leaves) {
      std::fill_n(&values[first_path(leaf.code) - first_code_],
                  marker_at(depth_of(leaf.code) - depth_), leaf.value);
    }
    return values;
  }

  Leaves leaves_of(const std::vector<double>& values) const {
    Leaves leaves;
    leaves.reserve(values.size());
    const size_t step = std::min<size_t>(4, values.size());
    for (size_t first = 0; first < values.size(); first += step) {
      const double* v = &values[first];
      if (step == 4 && v[0] == v[3] && v[0] == v[1] && v[0] == v[2]) {
        add_leaf(leaves, root_code_, {parent_of(code_at(first)), v[0]});
        continue;
      }
      for (size_t i = 0; i < step; ++i) {
        if (std::isnan(v[i])) continue;
        Leaf& leaf = leaves.emplace_back();
        leaf.code = code_at(first + i);
        leaf.value = v[i];
      }
    }
    return leaves;
  }

 private:
  uint64_t first_path(Id id) const { return path_of(ancestor_at(range_min(id), depth_)); }

  int depth_ = 0;  // of the pixels
  Id root_code_ = 0;
  uint64_t first_code_ = 0;
  std::map<size_t, std::vector<uint32_t>> known_;
  const uint32_t* places_ = nullptr;
};

}  // namespace grid
