// How much of a cell a shape's polygons fill.
//
// By Green's theorem that area is a sum over the border's segments in the cell, and over the
// stretches of the cell's two flanks that are inside. A clip holds both, and hands them down to the
// cell's children. So the work follows the border, and is done on its true course.
//
//     Clipper<Qtm> clipper(shape.edges);
//     for (const Clip& octant : clipper.octants(dissolve(shape))) {
//       if (octant.fit() != Fit::kPartial) continue;
//       for (const Clip& child : clipper.split(octant)) use(child.cell, clipper.area(child));
//     }
#pragma once

#include <memory>

#include "core/overlap/cell_areas.h"
#include "core/overlap/winding.h"
#include "core/region/region.h"

namespace grid {

// The part of an area that is in a cell.
struct Clip {
  struct Bound {
    Flank flank;
    Winding inside;
  };

  Id cell = 0;
  double south = 0;
  double north = 0;
  Bound west{};
  Bound east{};
  std::shared_ptr<const std::vector<Segment>> border;  // null if there is none

  Fit fit() const {
    if (border != nullptr || !east.inside.is_constant()) return Fit::kPartial;
    return east.inside.at_south() > 0 ? Fit::kInside : Fit::kOutside;
  }
};

template <class G>
class Clipper {
 public:
  explicit Clipper(Edges edges) : edges_(edges) {}

  // Both are in id order. The border is one that dissolve() gave.
  std::array<Clip, 8> octants(const std::vector<Segment>& border);
  std::array<Clip, 4> split(const Clip& clip);

  // In square metres. What differs from all or nothing only by rounding is taken for that, but
  // never by more than `most_rounding`.
  double area(const Clip& clip, double most_rounding = HUGE_VAL);
  double cell_area(Id cell) { return areas_(cell); }

 private:
  static constexpr size_t kMostCells = 6;  // four octants, and what is beyond 180 on either side

  // Cells side by side between two parallels, and the segments that have been dealt to them.
  struct Row {
    size_t size = 0;
    std::array<Id, kMostCells> cells{};
    std::array<Flank, kMostCells> east_flanks{};  // but for the last cell's
    std::array<std::vector<Segment>, kMostCells> within;
    std::array<std::vector<Segment>, kMostCells> on_east_flank;
  };

  void clear();
  void deal(const std::vector<Segment>& border, double parallel);
  void deal(const Segment& segment, Row& row, size_t first);
  void gather(const Clip& parent, double parallel, Clip* children, size_t count);

  Edges edges_;
  CellAreas<G> areas_;
  std::array<Row, 2> rows_;  // the southern, then the northern
  bool has_cut_ = false;
};

}  // namespace grid
