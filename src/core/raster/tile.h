// Tiles: the pixels of one level under a root cell, as a multicoloured quadtree for each band.
//
// Tiles are kept in the order of their grid's curve. A cell's code is its place on that curve, laid
// out as an id; codes nest as cells do, so the functions of cell/id.h apply to them.
#pragma once

#include <vector>

#include "core/cell/grids.h"
#include "core/cell/qtm_codes.h"
#include "core/raster/pixel_type.h"

namespace grid {

template <class G>
Id code_of(Id cell) {
  return std::is_same_v<G, Qtm> ? to_curve(cell) : cell;
}

template <class G>
Id cell_of(Id code) {
  return std::is_same_v<G, Qtm> ? from_curve(code) : code;
}

// A pixel, or a quadrant whose pixels all have one value.
struct Leaf {
  Id code;
  double value;
};

// Disjoint and in order. Where there is no leaf there is no data.
using Leaves = std::vector<Leaf>;

// The limit on a tile's leaves, over all bands, and on the quadrants that are split to reach them.
constexpr size_t kMostLeaves = size_t{1} << 24;
void check_leaf_count(size_t count);

// Appends a leaf, and merges four siblings of one value into their parent, up to `root`.
inline void add_leaf(Leaves& leaves, Id root, Leaf leaf) {
  while (leaf.code != root && leaves.size() >= 3 && leaves.back().value == leaf.value) {
    const Id parent = parent_of(leaf.code);
    const Leaf* siblings = &leaves[leaves.size() - 3];
    for (int digit = 0; digit < 3; ++digit) {
      if (siblings[digit].code != child_of(parent, digit) || siblings[digit].value != leaf.value) {
        leaves.push_back(leaf);
        return;
      }
    }
    leaves.resize(leaves.size() - 3);
    leaf.code = parent;
  }
  leaves.push_back(leaf);
}

// The first leaf that does not end before `code` begins. The leaves of an image are spread evenly,
// so the search widens from a guess, and touches little memory.
inline Leaves::const_iterator seek(const Leaves& leaves, Id code) {
  const auto is_before = [code](const Leaf& leaf) {
    return range_max(leaf.code) < range_min(code);
  };
  if (leaves.empty()) return leaves.end();
  const Id first = leaves.front().code;
  const Id last = leaves.back().code;
  const double share = double(std::clamp(code, first, last) - first) / double(last - first + 1);
  auto low = static_cast<size_t>(share * double(leaves.size() - 1));
  size_t high = low;
  for (size_t step = 1; low > 0 && !is_before(leaves[low - 1]); step *= 4) {
    high = low;
    low -= std::min(low, step);
  }
  for (size_t step = 1; high < leaves.size() && is_before(leaves[high]); step *= 4) {
    low = high;
    high = std::min(leaves.size(), high + step);
  }
  return std::partition_point(leaves.begin() + low, leaves.begin() + high, is_before);
}

// For a code of the pixel level or finer.
inline double value_in(const Leaves& leaves, Id code) {
  const auto leaf = seek(leaves, code);
  return leaf != leaves.end() && contains(leaf->code, code) ? leaf->value : kNoData;
}

struct TileHeader {
  static constexpr uint8_t kVersion = 1;

  Id root;
  int level;
  double pixel_size;             // of the source, in metres; 0 if there was no raster
  std::vector<PixelType> types;  // of each band
};

struct Tile {
  TileHeader header;
  std::vector<Leaves> bands;

  size_t leaf_count() const {
    size_t count = 0;
    for (const Leaves& leaves : bands) count += leaves.size();
    return count;
  }
  size_t memory() const { return leaf_count() * sizeof(Leaf) + bands.size() * sizeof(Leaves); }
};

// The stored form, which docs/formats.md describes. The readers take untrusted bytes.
template <class G>
std::string write_tile(const Tile& tile);
template <class G>
TileHeader read_tile_header(std::string_view bytes);
template <class G>
Tile read_tile(std::string_view bytes);

// The text form: the stored form in hexadecimal. parse_tile gives bytes that read_tile accepts.
template <class G>
std::string parse_tile(std::string_view text);

}  // namespace grid
