// The part of a shape that is in each cell of a level, in id order.
//
//     Shares<Authalic> shares(shape, 13, false);
//     while (const auto row = shares.next()) use(row->cell, row->measure, row->share);
#pragma once

#include "core/overlap/cell_area.h"
#include "core/overlap/clip.h"
#include "core/overlap/legs.h"

namespace grid {

struct Share {
  Id cell;
  double measure;  // square metres, metres or points
  double share;
};

// Only the highest dimension that has any extent counts. The descent is depth first, and holds one
// path of cells.
template <class G>
class Shares {
 public:
  Shares(Shape shape, int level, bool compact)
      : Shares(PreparedShape(std::move(shape)), level, compact) {}

  std::optional<Share> next() {
    for (;;) {
      if (const std::optional<Id> cell = interior_.next()) {
        return share_of({*cell, cell_area<G>(*cell)});
      }
      if (!ready_.empty()) {
        const Part part = ready_.back();
        ready_.pop_back();
        return share_of(part);
      }
      if (clips_.empty() && bundles_.empty()) return std::nullopt;
      poll_cancel();
      clips_.empty() ? open_bundle() : open_clip();
    }
  }

 private:
  using Part = std::pair<Id, double>;

  // The parts of lines in a cell, or in all the globe if that is 0.
  struct Bundle {
    Id cell;
    std::vector<Segment> segments;
  };

  Shares(const PreparedShape& shape, int level, bool compact);

  Share share_of(const Part& part) const {
    const double share = part.second / total_;
    return {part.first, part.second, share > 1 - 1e-13 ? 1 : share};  // all of it is exactly 1
  }

  bool start_areas();
  bool start_lines(const PreparedShape& shape);
  void start_points(const Shape& shape);
  double sum_of_cells(const Clip& clip);
  void open_clip();
  void open_bundle();
  void merge_ready();

  Edges edges_;
  int level_;
  bool compact_;
  double total_ = 0;
  double most_rounding_ = 0;  // of one cell's area
  Clipper<G> clipper_;
  CellRun interior_;
  // These three are taken from the back.
  std::vector<Part> ready_;
  std::vector<std::pair<Clip, typename Clipper<G>::Mark>> clips_;  // each with what it needs kept
  std::vector<Bundle> bundles_;
};

}  // namespace grid
