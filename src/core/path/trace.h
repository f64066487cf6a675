// The cells that a shape's lines and rings pass, in order of travel.
//
//     Trace<Qtm> trace(shape, 12);
//     while (const auto stay = trace.next()) use(stay->part, stay->cell, stay->meters);
#pragma once

#include "core/base/large_vector.h"
#include "core/overlap/legs.h"
#include "core/path/path.h"
#include "core/shape/prepared_shape.h"

namespace grid {

// From entering a cell to leaving it.
struct Stay {
  int32_t part;
  int32_t step;
  Id cell;
  double meters;
  double start;
};

// A line is in the cell that owns each of its vertices, if only for 0 m. Where it goes through a
// corner or a pole, stays of 0 m lead round that, so that each cell shares an edge with the last.
template <class G>
class Trace {
 public:
  Trace(Shape given, int level) : edges_(given.edges), level_(level) {
    const PreparedShape shape(std::move(given));
    reserve_large(segments_, shape.vertex_count() * 17 / 16);
    double cells = 0;
    const auto keep = [&](const Segment& segment) {
      cells += cells_passed<G>(segment, level);
      segments_.push_back(segment);
      check_segment_count(segments_.size());
    };
    shape.follow_outline([&](const Edge& edge) { for_each_plain<G>(edge, edges_, keep); },
                         [this] { part_ends_.push_back(segments_.size()); });
    check_border_cells(cells, level);
  }

  std::optional<Stay> next() {
    if (!ahead_) {
      if (parts_begun_ == part_ends_.size()) return std::nullopt;
      ahead_ = touch(segments_[segments_begun_].from);
      stay_ = {static_cast<int32_t>(++parts_begun_), 1, ahead_->cell, 0, 0};
      traveled_ = 0;
    }
    for (; ahead_ && ahead_->cell == stay_.cell; ahead_ = next_leg())
      stay_.meters += ahead_->meters;
    const Stay done = stay_;
    if (ahead_) {
      traveled_ += done.meters;
      stay_ = {done.part, done.step + 1, way_on(), 0, static_cast<double>(traveled_)};
    }
    return done;
  }

 private:
  Leg touch(LonLat p) const { return {cell_at<G>(p, level_), {p, p}, p, 0}; }

  // Nothing at the end of a part.
  std::optional<Leg> next_leg() {
    if (!legs_) {
      if (segments_begun_ == part_ends_[parts_begun_ - 1]) return std::nullopt;
      legs_.emplace(segments_[segments_begun_++], edges_, level_);
    }
    if (const std::optional<Leg> leg = legs_->next()) return leg;
    legs_.reset();
    return touch(segments_[segments_begun_ - 1].to);
  }

  // Round a corner, the way is through the cell that owns it.
  Id way_on() const {
    return step_towards<G>(stay_.cell, ahead_->cell, false, [this](Id neighbor) {
      return static_cast<double>(steps<G>(neighbor, cell_at<G>(ahead_->way.from, level_), false));
    });
  }

  Edges edges_;
  int level_;
  std::vector<Segment> segments_;
  std::vector<size_t> part_ends_;
  size_t parts_begun_ = 0;
  size_t segments_begun_ = 0;
  std::optional<Legs<G>> legs_;
  std::optional<Leg> ahead_;  // not yet in a stay
  Stay stay_{};
  long double traveled_ = 0;
};

}  // namespace grid
