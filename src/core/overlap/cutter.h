// The overlaps of many small polygons, such as pixels, with the cells of one level under a root.
//
// In the plane of cell_rows.h a polygon's edges are taken as straight. By Green's theorem, its area
// east of a cell side is a sum over those edges, each signed by its direction; a cell's overlap is
// the difference between its two sides. Polygons may be of any size beside the cells. For one large
// shape, and edges that bend in the plane, there is clip.h.
//
//     Cutter<Qtm> cutter(root, level, false, false);
//     cutter.cut_ring(ring, [&](const std::vector<Overlap>& parts, double) {
//       for (const Overlap& part : parts) areas[part.slot] += part.weight * cutter.unit_area();
//     });
#pragma once

#include <limits>
#include <vector>

#include "core/base/cancel.h"
#include "core/base/quadrature.h"
#include "core/overlap/cell_rows.h"
#include "core/overlap/turns.h"

namespace grid {

// The part of a polygon in a cell. Slots number the root's cells row by row.
struct Overlap {
  uint32_t slot;
  bool has_center;  // the cell's centre is in the polygon
  double weight;    // its area, in the layout's unit
};

// Longitudes, which may run on past 180, and latitudes. The first is not repeated.
struct RingView {
  const Xy* begin;
  const Xy* end;
  Box box;
};

inline std::pair<double, double> ordered(double a, double b) {
  return {std::min(a, b), std::max(a, b)};
}

// The part of a ring of longitudes and latitudes that is in a box.
void clip_ring(std::vector<Xy>& ring, const Box& box);

template <class G>
class Cutter {
 public:
  // Centres and whole areas cost time, and are found only on request.
  Cutter(Id root, int level, bool find_centers, bool find_areas)
      : layout_(root, level),
        bounds_(G::bounds(root)),
        corner_(layout_.corner()),
        noise_(4e-15 * layout_.size()),
        slices_(CellRows<G>::kEqualArea ? 1 : 1 << std::max(0, kSliceLevel - level)),
        find_centers_(find_centers),
        find_areas_(find_areas) {
    for (int row = 0; row < layout_.rows(); ++row) {
      const RowSpan span = layout_.span(row);
      for (int i = 0; i < slices_; ++i) add_slice(row, i, span);
      slots_ += span.end - span.first;
    }
  }

  const Box& bounds() const { return bounds_; }
  size_t slots() const { return slots_; }
  double unit_area() const { return layout_.unit_area(); }
  // How far a coordinate may be off through rounding, in cells.
  double noise() const { return noise_; }

  // Calls f(slot, cell's id, cell's weight) for each slot for which wanted(slot) holds.
  template <class Wanted, class F>
  void for_each_cell(Wanted wanted, F f) const {
    size_t slot = 0;
    for (int row = 0; row < layout_.rows(); ++row) {
      poll_cancel();
      const RowSpan span = layout_.span(row);
      const std::array<double, 2> weights = {cell_weight(row, 0), cell_weight(row, 1)};
      for (int k = span.first; k < span.end; ++k, ++slot) {
        if (wanted(slot)) f(slot, layout_.cell(row, k), weights[k & 1]);
      }
    }
  }

  // The cuts call take(overlaps, weight of the whole polygon) if the polygon overlaps the root.
  //
  // Boxes of longitude and latitude are cut a band at a time. This says whether the band between
  // two parallels meets the root; then cut_box() takes two meridians, as across() gives them.
  bool lay_band(double lat0, double lat1) {
    const auto [south, north] = ordered(lat0, lat1);
    if (south >= bounds_.north || north <= bounds_.south) return false;
    const auto [y0, y1] = ordered(y_in(layout_.face(), south), y_in(layout_.face(), north));
    if (y0 == y1) return false;
    band_extent_ = {layout_.width(y0), y1 - y0};
    band_weight_ = find_areas_ ? band_weight(south, north) : 0;
    lay_strips(y0 - corner_.y, y1 - corner_.y);
    return !strips_.empty();
  }

  double across(double lon) const { return share_of(layout_.face(), lon); }

  template <class Take>
  void cut_box(double from, double to, Take take) {
    const double left = std::max(std::min(from, to), 0.0);
    const double right = std::min(std::max(from, to), 1.0);
    if (left >= right || right <= strips_reach_.first || left >= strips_reach_.second) return;
    const Xy extent{(right - left) * band_extent_.x, band_extent_.y};
    cut_strips(left, right, extent);
    hand_over(band_weight_ * std::abs(to - from), extent, take);
  }

  template <class Take>
  void cut_ring(const RingView& ring, Take take) {
    if (!meet(ring.box, bounds_)) return;
    const double whole = find_areas_ ? ring_weight(ring) : 0;
    const Turns turns = turns_onto(ring.box, bounds_);
    for (int turn = turns.first; turn <= turns.last; ++turn) {
      const Box in_plane = lay(ring, turn, layout_.face());
      if (chords_.empty()) continue;
      const Xy extent{in_plane.east - in_plane.west, in_plane.north - in_plane.south};
      cut_chords(in_plane.south, in_plane.north, extent);
      hand_over(whole, extent, take);
    }
  }

 private:
  // Over a row of this level or a finer one, a parabola follows the density to 1e-10. Coarser rows
  // are worked in slices of that height.
  static constexpr int kSliceLevel = 8;
  // An edge that rises less is level: it bounds no area, and its slope might overflow.
  static constexpr double kLeastRise = 1e-100;

  struct Slice {
    int row;
    double v0;
    double v1;
    RowSpan span;
    int slot_of_zero;
    std::array<double, 3> parabola;  // about the middle

    double density(double v) const {
      if constexpr (CellRows<G>::kEqualArea) return 1;
      const double u = v - (v0 + v1) / 2;
      return parabola[0] + u * (parabola[1] + u * parabola[2]);
    }
  };

  // An edge of a polygon, from its lesser y. The sign is 1 if the polygon lies west of it, else -1.
  struct Chord {
    double y0;
    double y1;
    double x0;
    double slope;
    double sign;
  };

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

  // The part of a band in a slice. Its stroke's x are the face's widths.
  struct Strip {
    const Slice* slice;
    Stroke stroke;
  };

  static double share_of(const Box& face, double lon) {
    return (lon - face.west) / (face.east - face.west);
  }
  double y_in(const Box& face, double lat) const {
    return layout_.y_of(std::clamp(lat, face.south, face.north));
  }

  void add_slice(int row, int index, RowSpan span) {
    const double v0 = 1.0 * index / slices_;
    const double v1 = (index + 1.0) / slices_;
    const double middle = corner_.y + row + (v0 + v1) / 2;
    const double step = std::sqrt(0.15) / slices_;  // to the nodes of Gauss's rule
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

  // Simpson's rule, which is exact here.
  static Stroke stroke_of(const Slice& slice, double v0, double v1, double x0, double x1,
                          double sign) {
    const double scale = sign * (v1 - v0) * (1.0 / 6);
    const double middle = 2 * slice.density((v0 + v1) / 2);
    return {
        v0,  v1, x0, x1, scale * (slice.density(v0) + middle), scale * (slice.density(v1) + middle),
        sign};
  }

  // The signed weight of what is east of side k and west of a stroke.
  static double east_of(const Slice& slice, const Stroke& s, int k) {
    const double a = s.x0 - CellRows<G>::side(k, s.v0);
    const double b = s.x1 - CellRows<G>::side(k, s.v1);
    if (a <= 0 && b <= 0) return 0;
    if (a >= 0 && b >= 0) return a * s.m0 + b * s.m1;
    const double base = std::max(a, b);
    const double height = (s.v1 - s.v0) * base / std::abs(a - b);
    const double v = a > 0 ? s.v0 : s.v1;
    const double middle = v + (a > 0 ? height : -height) / 2;
    return s.sign * base * height * (1.0 / 6) * (slice.density(v) + 2 * slice.density(middle));
  }

  double cell_weight(int row, int k) const {
    double weight = 0;
    for (int i = 0; i < slices_; ++i) {
      const Slice& s = table_[row * slices_ + i];
      weight += east_of(s,
                        stroke_of(s, s.v0, s.v1, CellRows<G>::side(k + 1, s.v0),
                                  CellRows<G>::side(k + 1, s.v1), 1),
                        k);
    }
    return weight;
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

  // Calls f for each slice between two y.
  template <class F>
  void for_each_slice(double y0, double y1, F f) const {
    const double rows = layout_.rows();
    const double last = std::min(y1, rows) * slices_;
    for (int i = static_cast<int>(std::clamp(y0, 0.0, rows) * slices_); i < last; ++i) {
      poll_cancel();
      f(table_[i]);
    }
  }

  // The weight under which an overlap of a polygon is taken for an effect of rounding.
  double sliver_of(Xy extent) const {
    return std::min(noise_ * std::min(1.0, std::max(extent.x, extent.y)),
                    1e-3 * extent.x * extent.y);
  }

  // Adds to overlaps_ those of a polygon in one slice.
  template <class Strokes>
  [[gnu::flatten]] void cut(const Slice& slice, const Strokes& strokes, double sliver) {
    const double beyond = layout_.columns() + 1;
    const auto cell_at = [beyond](double x, double v) {
      return CellRows<G>::cell_at(std::min(std::max(x, -2.0), beyond), v);
    };
    int west = std::numeric_limits<int>::max();
    int east = -1;
    for (const Stroke& s : strokes) {
      const int k0 = cell_at(s.x0, s.v0);
      const int k1 = cell_at(s.x1, s.v1);
      west = std::min(west, std::min(k0, k1));
      east = std::max(east, std::max(k0, k1));
    }
    const auto weight_east_of = [&](int k) {
      double sum = 0;
#pragma GCC unroll 2
      for (const Stroke& s : strokes) sum += east_of(slice, s, k);
      return sum;
    };
    const int first = std::max(west, slice.span.first);
    const int end = std::min(east + 1, slice.span.end);
    if (first >= end) return;
    double rest = weight_east_of(first);
    for (int k = first; k < end; ++k) {
      const double next = k == east ? 0 : weight_east_of(k + 1);
      const bool has_center = find_centers_ && holds_center(strokes, k);
      if (rest - next > sliver || has_center) {
        Overlap& overlap = overlaps_.emplace_back();
        overlap.slot = slice.slot_of_zero + k;
        overlap.has_center = has_center;
        overlap.weight = std::max(rest - next, 0.0);
      }
      rest = next;
    }
  }

  // Fills strips_, and finds between which shares of the face they meet the root.
  void lay_strips(double y0, double y1) {
    strips_.clear();
    strips_reach_ = {1, 0};
    for_each_slice(y0, y1, [&](const Slice& slice) {
      const double v0 = std::max(y0 - slice.row, slice.v0);
      const double v1 = std::min(y1 - slice.row, slice.v1);
      const auto width = [&](double v) { return layout_.width(corner_.y + slice.row + v); };
      strips_.push_back({&slice, stroke_of(slice, v0, v1, width(v0), width(v1), 1)});
      for (const double v : {v0, v1}) {
        if (width(v) == 0) continue;
        const auto share = [&](int k) { return (corner_.x + CellRows<G>::side(k, v)) / width(v); };
        strips_reach_ = {std::min(strips_reach_.first, share(slice.span.first)),
                         std::max(strips_reach_.second, share(slice.span.end))};
      }
    });
  }

  // Fills overlaps_ for the polygon of strips_ that is between two shares of the face.
  void cut_strips(double left, double right, Xy extent) {
    overlaps_.clear();
    const double sliver = sliver_of(extent);
    for (const Strip& strip : strips_) {
      poll_cancel();
      const auto meridian = [&s = strip.stroke, this](double share, double sign) {
        return Stroke{
            s.v0,        s.v1, share * s.x0 - corner_.x, share * s.x1 - corner_.x, sign * s.m0,
            sign * s.m1, sign};
      };
      cut(*strip.slice, std::array<Stroke, 2>{meridian(left, -1), meridian(right, 1)}, sliver);
    }
  }

  // Fills overlaps_ for the polygon of chords_.
  void cut_chords(double y0, double y1, Xy extent) {
    overlaps_.clear();
    for_each_slice(y0, y1, [&](const Slice& slice) {
      strokes_.clear();
      for (const Chord& e : chords_) {
        const double from = std::max(e.y0, slice.row + slice.v0);
        const double to = std::min(e.y1, slice.row + slice.v1);
        if (from >= to) continue;
        strokes_.push_back(stroke_of(slice, from - slice.row, to - slice.row,
                                     e.x0 + (from - e.y0) * e.slope, e.x0 + (to - e.y0) * e.slope,
                                     e.sign));
      }
      cut(slice, strokes_, sliver_of(extent));
    });
  }

  // If the overlaps are the whole polygon but for rounding, their sum stands for it, so that their
  // shares add up to 1.
  template <class Take>
  void hand_over(double whole, Xy extent, Take& take) const {
    if (overlaps_.empty()) return;
    if (find_areas_) {
      double sum = 0;
      for (const Overlap& overlap : overlaps_) sum += overlap.weight;
      const double slack = std::min(4 * noise_ * (extent.x + extent.y), 0.01 * sum) + 1e-10 * sum;
      if (whole - sum <= slack) whole = sum;
    }
    take(overlaps_, whole);
  }

  // The integral of the density times f(y).
  template <class F>
  double weighted_integral(double y0, double y1, F f) const {
    return (y1 - y0) * integrate((y1 - y0) / layout_.size() * 90, [&](double u) {
             const double y = y0 + u * (y1 - y0);
             return layout_.density(y) * f(y);
           });
  }

  // The weight of a face's width of longitude between two parallels.
  double band_weight(double south, double north) const {
    double weight = 0;
    for (const Box& face : CellRows<G>::kFaces) {
      if (face.west != layout_.face().west || south >= face.north || north <= face.south) continue;
      const auto [y0, y1] = ordered(y_in(face, south), y_in(face, north));
      weight += weighted_integral(y0, y1, [this](double y) { return layout_.width(y); });
    }
    return weight;
  }

  double ring_weight(const RingView& ring) {
    double weight = 0;
    for (const Box& face : CellRows<G>::kFaces) {
      if (!meet(ring.box, face)) continue;
      const Turns turns = turns_onto(ring.box, face);
      for (int turn = turns.first; turn <= turns.last; ++turn) {
        const double west = lay(ring, turn, face).west;
        for (const Chord& e : chords_) {
          const double y0 = e.y0 + corner_.y;
          weight += e.sign * weighted_integral(y0, e.y1 + corner_.y, [&](double y) {
                      return e.x0 - west + (y - y0) * e.slope;
                    });
        }
      }
    }
    return weight;
  }

  // Fills chords_ with the part of a polygon that is in a face, and gives its box in the plane.
  Box lay(const RingView& ring, int turn, const Box& face) {
    ring_.assign(ring.begin, ring.end);
    for (Xy& p : ring_) p.x += 360 * turn;
    clip_ring(ring_, face);
    chords_.clear();
    if (ring_.empty()) return {};
    for (Xy& p : ring_) {
      const double y = y_in(face, p.y);
      p = {share_of(face, p.x) * layout_.width(y) - corner_.x, y - corner_.y};
    }
    Xy from = ring_.back();
    Box box{from.x, from.y, from.x, from.y};
    double area = 0;
    for (const Xy& to : ring_) {
      box = {std::min(box.west, to.x), std::min(box.south, to.y), std::max(box.east, to.x),
             std::max(box.north, to.y)};
      area += (to.y - from.y) * ((to.x - ring_[0].x) + (from.x - ring_[0].x));
      if (std::abs(to.y - from.y) > kLeastRise) {
        const double slope = (to.x - from.x) / (to.y - from.y);
        chords_.push_back(from.y < to.y ? Chord{from.y, to.y, from.x, slope, 1}
                                        : Chord{to.y, from.y, to.x, slope, -1});
      }
      from = to;
    }
    if (area < 0) {
      for (Chord& chord : chords_) chord.sign = -chord.sign;
    }
    return box;
  }

  CellRows<G> layout_;
  Box bounds_;
  Xy corner_;
  double noise_;
  int slices_;  // in a row
  bool find_centers_;
  bool find_areas_;
  size_t slots_ = 0;
  std::vector<Slice> table_;

  Xy band_extent_{};
  double band_weight_ = 0;
  std::vector<Strip> strips_;
  std::pair<double, double> strips_reach_;
  std::vector<Xy> ring_;
  std::vector<Chord> chords_;
  std::vector<Stroke> strokes_;
  std::vector<Overlap> overlaps_;
};

}  // namespace grid
