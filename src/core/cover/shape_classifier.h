// Classifies cells against a shape (see patch.h).
//
// A partial patch carries the pieces of edges that meet it, and hands them down to its children. A
// patch that none meets is all inside or all outside, as its centre is. So the work follows the
// shape's outline, not its area.
//
//   ShapeClassifier<Qtm> area(shape, CoverMode::kIntersects);
//   const Region region = cover<Qtm>(area, 12, CoverMode::kIntersects);
#pragma once

#include "core/cover/patch.h"
#include "core/cover/piece.h"
#include "core/shape/prepared_shape.h"

namespace grid {

template <class G>
class ShapeClassifier {
 public:
  struct Mark {
    size_t pieces;
    size_t carried;
  };

  // Outside the mode kIntersects, only edges that bound an area and cross a cell's interior count.
  ShapeClassifier(Shape shape, CoverMode mode);
  ShapeClassifier(const ShapeClassifier&) = delete;
  ShapeClassifier& operator=(const ShapeClassifier&) = delete;

  Patch octant(int index) const { return octants_[index]; }
  std::array<Patch, 4> split(const Patch& patch);
  bool touches(const Patch& /*patch*/) const { return true; }
  bool holds_whole(const Patch& patch);
  bool holds(LonLat p) const { return shape_.contains(p); }
  double outline_cells(int level) const;

  Mark mark() const { return {pieces_.size(), carried_.size()}; }
  void release(Mark mark) {
    pieces_.erase(pieces_.begin() + mark.pieces, pieces_.end());
    carried_.resize(mark.carried);
  }

  size_t memory() const {
    return shape_.memory() + pieces_.capacity() * sizeof(Piece<G>) +
           carried_.capacity() * sizeof(uint32_t);
  }

 private:
  // A patch in the making.
  struct Child {
    Footprint<G> footprint;
    std::vector<uint32_t> pieces;
    bool crossed = false;  // by the edge of an area
  };

  void offer(Child& child, uint32_t piece, Contact contact);
  void hand_down(uint32_t number);
  Patch settle(Child& child, bool known_outside);
  bool has_open_flank(Id cell, const Piece<G>& piece, double along) const;
  bool has_gap(const Patch& patch) const;

  PreparedShape shape_;
  const std::vector<Edge>& edges_;
  CoverMode mode_;
  std::vector<Piece<G>> pieces_;
  std::vector<uint32_t> carried_;  // each partial patch has a run of piece numbers here
  std::array<Patch, 8> octants_{};
  std::array<Child, 4> children_;
};

}  // namespace grid
