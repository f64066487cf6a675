// The cells of one level under a root, prepared for cutting many small polygons, such as pixels.
//
// In the plane of cell_rows.h a polygon's edges are taken as straight. By Green's theorem, its area
// east of a cell side is a sum over those edges, each signed by its direction; a cell's overlap is
// the difference between its two sides. box_cutter.h and ring_cutter.h do that for polygons of any
// size beside the cells. For one large shape, and edges that bend in the plane, there is clip.h.
#pragma once

#include <vector>

#include "core/base/cancel.h"
#include "core/base/lanes.h"
#include "core/base/quadrature.h"
#include "core/overlap/cell_rows.h"
#include "core/pixels/overlaps.h"

namespace grid {

inline std::pair<double, double> ordered(double a, double b) {
  return {std::min(a, b), std::max(a, b)};
}

// The part of an edge in a slice. The signed integral of the density times a linear function is
// m0 times the function at v0, plus m1 times the function at v1.
struct Stroke {
  double v0;
  double v1;
  double x0;
  double x1;
  double m0;
  double m1;
  double sign;
};

// A row of cells, or at a coarse level a part of its height.
template <class G>
struct Slice {
  int row;
  double v0;
  double v1;
  RowSpan span;
  int slot_of_zero;
  std::array<double, 3> parabola;  // about the middle

  template <class T>
  T density(T v) const {
    if constexpr (CellRows<G>::kEqualArea) return T{} + 1;
    const T u = v - (v0 + v1) / 2;
    return parabola[0] + u * (parabola[1] + u * parabola[2]);
  }

  // Simpson's rule, which is exact here.
  Stroke stroke(double v0, double v1, double x0, double x1, double sign) const {
    const double scale = sign * (v1 - v0) * (1.0 / 6);
    const double middle = 2 * density((v0 + v1) / 2);
    return {v0, v1, x0, x1, scale * (density(v0) + middle), scale * (density(v1) + middle), sign};
  }

  // The signed weight of what is east of side k and west of a stroke.
  double east_of(const Stroke& s, int k) const {
    const double a = s.x0 - CellRows<G>::side(k, s.v0);
    const double b = s.x1 - CellRows<G>::side(k, s.v1);
    if (a <= 0 && b <= 0) return 0;
    if (a >= 0 && b >= 0) return a * s.m0 + b * s.m1;
    return triangle(s, a, b);
  }

  // The same where the stroke's ends are a and b east of the side, and not both are more than a
  // rounding error. T is double or Lanes.
  template <class T>
  T triangle(const Stroke& s, T a, T b) const {
    const T high = a > b ? a : b;
    const T low = a > b ? b : a;
    const T base = high > 0 ? high : T{};
    const T height = (s.v1 - s.v0) * base / (base + (low < 0 ? -low : T{} + 1e-300));
    const T v = a > b ? T{} + s.v0 : T{} + s.v1;
    const T middle = v + (a > b ? height : -height) / 2;
    return s.sign * base * height * (1.0 / 6) * (density(v) + 2 * density(middle));
  }

  // That of its part of cell k.
  double cell_weight(int k) const {
    return east_of(stroke(v0, v1, CellRows<G>::side(k + 1, v0), CellRows<G>::side(k + 1, v1), 1),
                   k);
  }
};

// Weights are areas in the unit of the layout. Slots number the root's cells row by row.
template <class G>
class Slices {
 public:
  Slices(Id root, int level)
      : layout_(root, level),
        bounds_(G::bounds(root)),
        corner_(layout_.corner()),
        noise_(4e-15 * layout_.size()),
        in_row_(CellRows<G>::kEqualArea ? 1 : 1 << std::max(0, kSliceLevel - level)) {
    for (int row = 0; row < layout_.rows(); ++row) {
      const RowSpan span = layout_.span(row);
      for (int i = 0; i < in_row_; ++i) add_slice(row, i, span);
      slots_ += span.end - span.first;
    }
  }

  const CellRows<G>& layout() const { return layout_; }
  const Box& bounds() const { return bounds_; }
  Xy corner() const { return corner_; }
  size_t slots() const { return slots_; }
  // How far a coordinate may be off through rounding, in cells.
  double noise() const { return noise_; }

  // Calls f(slot, row, k, cell's weight) for each cell.
  template <class F>
  void for_each_cell(F f) const {
    size_t slot = 0;
    for (int row = 0; row < layout_.rows(); ++row) {
      poll_cancel();
      const RowSpan span = layout_.span(row);
      std::array<double, 2> weights{};
      for (int i = 0; i < 2 * in_row_; ++i)
        weights[i % 2] += table_[row * in_row_ + i / 2].cell_weight(i % 2);
      for (int k = span.first; k < span.end; ++k, ++slot) f(slot, row, k, weights[k & 1]);
    }
  }

  // Calls f for each slice between two y, from the root's corner.
  template <class F>
  void for_each_slice(double y0, double y1, F f) const {
    const double rows = layout_.rows();
    const double last = std::min(y1, rows) * in_row_;
    for (int i = static_cast<int>(std::clamp(y0, 0.0, rows) * in_row_); i < last; ++i) {
      poll_cancel();
      f(table_[i]);
    }
  }

  static double share_of(const Box& face, double lon) {
    return (lon - face.west) / (face.east - face.west);
  }
  double y_in(const Box& face, double lat) const {
    return layout_.y_of(std::clamp(lat, face.south, face.north));
  }

  // A place west or east of the root is in some cell that is beyond its row's span.
  int cell_at(double x, double v) const {
    return CellRows<G>::cell_at(std::min(std::max(x, -2.0), layout_.columns() + 1.0), v);
  }

  // A centre on a polygon's edge is common. It is moved a hair to the east and south, so that
  // rounding does not decide between the polygons.
  template <class Strokes>
  bool holds_center(const Strokes& strokes, int k) const {
    const double hair = 1e-11 + 8 * noise_;
    const Xy center = CellRows<G>::center(k);
    const double v = center.y + hair * layout_.southwards();
    double winding = 0;
    for (const Stroke& s : strokes) {
      if (s.v0 <= v && v < s.v1 &&
          s.x0 + (s.x1 - s.x0) * (v - s.v0) / (s.v1 - s.v0) > center.x + kPi * hair) {
        winding += s.sign;
      }
    }
    return winding > 0;
  }

  // The weight under which an overlap of a polygon is taken for an effect of rounding.
  double sliver_of(Xy extent) const {
    return std::min(noise_ * std::min(1.0, std::max(extent.x, extent.y)),
                    1e-3 * extent.x * extent.y);
  }

  // The weight of a polygon, given its overlaps. If they are all of it but for rounding, their sum
  // stands for it, so that their shares add up to 1.
  double whole_of(const Overlaps& overlaps, double whole, Xy extent) const {
    double sum = 0;
    for (const Overlap& overlap : overlaps) sum += overlap.weight;
    const double slack = std::min(4 * noise_ * (extent.x + extent.y), 0.01 * sum) + 1e-10 * sum;
    return whole - sum <= slack ? sum : whole;
  }

  // The integral of the density times f(y).
  template <class F>
  double weighted_integral(double y0, double y1, F f) const {
    return (y1 - y0) * integrate((y1 - y0) / layout_.size() * 90, [&](double u) {
             const double y = y0 + u * (y1 - y0);
             return layout_.density(y) * f(y);
           });
  }

 private:
  // Over a row of this level or a finer one, a parabola follows the density to 1e-10. Coarser rows
  // are worked in slices of that height.
  static constexpr int kSliceLevel = 8;

  void add_slice(int row, int index, RowSpan span) {
    const double v0 = 1.0 * index / in_row_;
    const double v1 = (index + 1.0) / in_row_;
    const double middle = corner_.y + row + (v0 + v1) / 2;
    const double step = std::sqrt(0.15) / in_row_;  // to the nodes of Gauss's rule
    const double below = layout_.density(middle - step);
    const double at = layout_.density(middle);
    const double above = layout_.density(middle + step);
    table_.push_back(
        {row,
         v0,
         v1,
         span,
         static_cast<int>(slots_) - span.first,
         {at, (above - below) / (2 * step), (above + below - 2 * at) / (2 * step * step)}});
  }

  CellRows<G> layout_;
  Box bounds_;
  Xy corner_;
  double noise_;
  int in_row_;
  size_t slots_ = 0;
  std::vector<Slice<G>> table_;
};

}  // namespace grid
