// The parts of a tile's pixels that are in a zone, which is a shape or a region.
//
//     Summary summary;
//     for_each_part<Qtm>(tile, band, zone, [&](double value, double area, double pixels) {
//       summary.add(value, area, pixels);
//     });
#pragma once

#include "core/overlap/segments.h"
#include "core/overlap/zone.h"
#include "core/raster/tile.h"
#include "core/region/packed.h"

namespace grid {

// Calls f(value, square metres, pixels) for parts of a band's leaves. No area is 0.
template <class G, class F>
class PixelParts {
 public:
  PixelParts(const Tile& tile, size_t band, F f)
      : leaves_(tile.bands[band]), root_(tile.header.root), level_(tile.header.level), f_(f) {}

  void in(const PackedRegion& region) {
    PackedRegion::Cursor cursor(region);
    const Span root = span_of(root_);
    for (Id cell = cursor.seek(root.begin); cell != 0 && span_of(cell).begin < root.end;
         cell = cursor.next()) {
      in_cell(contains(cell, root_) ? root_ : cell);
    }
  }

  void in(Zone<G>& zone) {
    for_each_octant_part<G>(root_, [&](Id part) {
      const Clip& clip = zone.clip(part);
      if (clip.fit() == Fit::kInside) return in_cell(part);
      in_clip(zone.clipper(), clip, false);
    });
  }

 private:
  void in_cell(Id cell) {
    poll_cancel();
    const Id code = code_of<G>(cell);
    for (auto leaf = seek(leaves_, code); leaf != leaves_.end() && overlaps(leaf->code, code);
         ++leaf) {
      poll_cancel();
      const Id part = contains(leaf->code, code) ? cell : cell_of<G>(leaf->code);
      give(leaf->value, part, areas_(part));
    }
  }

  // `uniform` says that the cell is known to be in one leaf.
  void in_clip(Clipper<G>& clipper, const Clip& clip, bool uniform) {
    if (clip.fit() == Fit::kOutside) return;
    if (clip.fit() == Fit::kInside) return in_cell(clip.cell);
    poll_cancel();
    const Id code = code_of<G>(clip.cell);
    const auto leaf = seek(leaves_, code);
    if (leaf == leaves_.end() || !overlaps(leaf->code, code)) return;
    if (contains(leaf->code, code)) {
      if (Sheet<G>::kEqualArea || level_of<G>(clip.cell) >= level_) {
        const double area = clipper.area(clip, 1e-3 * areas_(pixel_in(clip.cell)));
        if (area > 0) give(leaf->value, clip.cell, area);
        return;
      }
      // Its pixels differ in area, so the border has to be followed through them.
      if (!uniform) check_border_cells(border_pixels_ += pixels_passed(clip), level_);
      uniform = true;
    }
    for (const Clip& child : clipper.split(clip)) in_clip(clipper, child, uniform);
  }

  double pixels_passed(const Clip& clip) const {
    const double across = 1U << (level_ - level_of<G>(clip.cell));
    return (clip.border == nullptr ? 0 : cells_passed<G>(*clip.border, level_)) +
           (clip.east.inside.is_constant() && clip.west.inside.is_constant() ? 0 : across);
  }

  // A pixel that overlaps a cell.
  Id pixel_in(Id cell) const { return parent_at<G>(range_min(cell), level_); }

  // An area in a cell: all of it, or a part that is in one pixel or in pixels of one size.
  void give(double value, Id cell, double area) {
    const int above = level_ - level_of<G>(cell);
    if (above < 0) return f_(value, area, area / areas_(pixel_in(cell)));
    const double pixels = cell == G::kGlobe ? cell_count<G>(level_) : marker_at(above);
    f_(value, area, pixels * (area / areas_(cell)));
  }

  const Leaves& leaves_;
  Id root_;
  int level_;
  F f_;
  CellAreas<G> areas_;
  double border_pixels_ = 0;
};

template <class G, class Where, class F>
void for_each_part(const Tile& tile, size_t band, Where&& zone, F f) {
  PixelParts<G, F>(tile, band, f).in(zone);
}

}  // namespace grid
