// Cell ids, common to every grid.
//
// An id is (2 * path + 1) * 4^depth. The path is the cell's address read as an integer, and the
// depth is the number of levels between the cell and the finest one:
//
//     [ path: root, then two bits a level ] 1 [ two zeros for each level of depth ]
//
// The lone 1 is the marker. It follows that
//  - with b the marker's value, a cell and its descendants are exactly the ids id - b + 1 to
//    id + b - 1, and no ancestor is among them;
//  - an ancestor is found by cutting the path short, so it never disagrees with the encoder;
//  - the finest cells are the odd ids, and the children's ranges tile their parent's in order.
//
// A grid G (see qtm.h and authalic.h) supplies the geometry; nothing here depends on more of it
// than a few constants.
//
//   const Id cell = cell_at<Qtm>({2.35, 48.85});
//   contains(parent_at<Qtm>(cell, 6), cell);  // true
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>
#include <string_view>

namespace grid {

using Id = uint64_t;

constexpr Id marker(Id id) { return id & (0 - id); }
constexpr Id marker_at(int depth) { return Id{1} << 2 * depth; }
constexpr int depth_of(Id id) { return __builtin_ctzll(id) / 2; }
constexpr uint64_t path_of(Id id) { return id >> __builtin_ctzll(id) >> 1; }
constexpr Id id_of(uint64_t path, int depth) { return (2 * path + 1) << 2 * depth; }

// The bounds of the ids of a cell and its descendants.
constexpr Id range_min(Id id) { return id - marker(id) + 1; }
constexpr Id range_max(Id id) { return id + marker(id) - 1; }

constexpr bool contains(Id outer, Id inner) {
  return range_min(outer) <= inner && inner <= range_max(outer);
}
constexpr bool overlaps(Id a, Id b) { return contains(a, b) || contains(b, a); }

// `depth` is at least the cell's own.
constexpr Id ancestor_at(Id id, int depth) {
  return (id & (0 - 2 * marker_at(depth))) | marker_at(depth);
}
constexpr Id parent_of(Id id) { return ancestor_at(id, depth_of(id) + 1); }
constexpr Id child_of(Id id, int digit) {
  return id - marker(id) + (2 * Id(digit) + 1) * (marker(id) >> 2);
}

// Inclusive bounds on ids.
struct IdRange {
  Id low;
  Id high;
};

// A short list of cells, without allocation.
template <size_t kCapacity>
class CellList {
 public:
  void push_back(Id id) { ids_[size_++] = id; }
  bool has(Id id) const { return std::find(begin(), end(), id) != end(); }
  size_t size() const { return size_; }
  Id operator[](size_t i) const { return ids_[i]; }
  const Id* begin() const { return ids_.data(); }
  const Id* end() const { return ids_.data() + size_; }

 private:
  std::array<Id, kCapacity> ids_{};
  size_t size_ = 0;
};

using Neighbors = CellList<12>;

// The cells of one depth from `next` to `last`, in order.
class CellRun {
 public:
  CellRun() = default;
  CellRun(Id low, Id high, int depth)
      : next_(ancestor_at(low, depth)), last_(high), step_(2 * marker_at(depth)) {}

  std::optional<Id> next() {
    if (next_ > last_) return std::nullopt;
    next_ += step_;
    return next_ - step_;
  }

 private:
  Id next_ = 1;
  Id last_ = 0;
  Id step_ = 0;
};

template <class G>
constexpr int level_of(Id id) {
  return G::kFinest - depth_of(id);
}

template <class G>
constexpr Id parent_at(Id id, int level) {
  return ancestor_at(id, G::kFinest - level);
}

template <class G>
constexpr bool is_valid(Id id) {
  return id != 0 && __builtin_ctzll(id) % 2 == 0 && depth_of(id) <= G::kFinest &&
         (id < G::kIdLimit || (G::kGlobe != 0 && id == G::kGlobe));
}

// The greatest finest descendant. It is below range_max() only for a globe cell, whose third and
// fourth children do not exist.
template <class G>
constexpr Id last_of(Id id) {
  return std::min(range_max(id), G::kIdLimit - 1);
}

// The greatest cell among a cell and its descendants: last_of(), except that a globe cell sorts
// after everything in it.
template <class G>
constexpr Id upper_of(Id id) {
  return std::max(id, last_of<G>(id));
}

// The least and greatest cells, of `level` or finer, that overlap a cell.
template <class G>
IdRange overlap_hull(Id id, int level) {
  IdRange hull{range_min(id), upper_of<G>(id)};
  for (; level < level_of<G>(id); ++level) {
    hull = {std::min(hull.low, parent_at<G>(id, level)),
            std::max(hull.high, parent_at<G>(id, level))};
  }
  return hull;
}

template <class G>
constexpr uint64_t cell_count(int level) {
  return std::max<uint64_t>(1, G::kIdLimit >> (2 * (G::kFinest - level) + 1));
}

// One of the eight cells that are an octant of the globe, in id order.
template <class G>
constexpr Id octant_cell(int index) {
  return id_of(index, G::kFinest - G::kOctantLevel);
}

template <class G>
CellRun descendants(Id id, int level) {
  return {range_min(id), upper_of<G>(id), G::kFinest - level};
}

template <class G>
CellRun all_cells(int level) {
  return {1, G::kIdLimit, G::kFinest - level};
}

template <class G>
std::optional<Id> common_ancestor(Id a, Id b) {
  const Id differing = std::max({a ^ b, marker(a), marker(b)});
  const int depth = (64 - __builtin_clzll(differing)) / 2;
  if (depth > G::kFinest) return std::nullopt;
  return ancestor_at(a, depth);
}

[[noreturn]] void refuse_level(std::string_view grid, int64_t level, int finest);
[[noreturn]] void refuse_id(std::string_view grid, int64_t id, bool binary);

template <class G>
int checked_level(int64_t level) {
  if (__builtin_expect(level < 0 || level > G::kFinest, false)) {
    refuse_level(G::kName, level, G::kFinest);
  }
  return static_cast<int>(level);
}

template <class G>
Id checked_id(int64_t id, bool binary = false) {
  if (!is_valid<G>(id)) refuse_id(G::kName, id, binary);
  return id;
}

}  // namespace grid
