// The overlaps of boxes of longitude and latitude with the cells under a root, a band at a time.
//
// Within a slice a meridian crosses at most one side of a cell. So it is measured once, for the
// boxes on both sides of it, and the cells between two meridians need no arithmetic.
//
//     BoxCutter<Qtm> cutter(slices, {false, false});
//     cutter.set_meridians(lons, count);
//     if (cutter.lay_band(48, 49)) cutter.cut(0, [&](const Overlaps& parts, double) { use(parts);
//     });
#pragma once

#include "core/pixels/slices.h"

namespace grid {

template <class G>
class BoxCutter {
 public:
  BoxCutter(const Slices<G>& slices, CutOptions options) : slices_(slices), options_(options) {}

  // Box i lies between longitudes i and i + 1, which may rise or fall.
  void set_meridians(const double* lons, size_t count) {
    shares_.resize(count);
    in_face_.resize(count);
    for (size_t i = 0; i < count; ++i) {
      shares_[i] = Slices<G>::share_of(slices_.layout().face(), lons[i]);
      in_face_[i] = std::clamp(shares_[i], 0.0, 1.0);
    }
  }

  // Says whether the boxes between two parallels may meet the root.
  bool lay_band(double lat0, double lat1) {
    const auto [south, north] = ordered(lat0, lat1);
    if (south >= slices_.bounds().north || north <= slices_.bounds().south) return false;
    const CellRows<G>& layout = slices_.layout();
    const auto [y0, y1] =
        ordered(slices_.y_in(layout.face(), south), slices_.y_in(layout.face(), north));
    if (y0 == y1) return false;
    extent_ = {layout.width(y0), y1 - y0};
    lay_strips(y0 - slices_.corner().y, y1 - slices_.corner().y);
    if (strips_.empty()) return false;
    if (options_.wholes) weight_ = band_weight(south, north);
    return true;
  }

  // Calls take(overlaps, weight of the whole box) if the box overlaps the root.
  template <class Take>
  void cut(size_t box, Take take) {
    const bool rises = in_face_[box] < in_face_[box + 1];
    const size_t left = rises ? box : box + 1;
    const size_t right = rises ? box + 1 : box;
    if (in_face_[left] >= in_face_[right]) return;
    const Xy extent{(in_face_[right] - in_face_[left]) * extent_.x, extent_.y};
    const double sliver = slices_.sliver_of(extent);
    overlaps_.clear();
    poll_cancel();
    for (const Strip& strip : strips_) {
      if (options_.centers) {
        cut_strip<true>(strip, left, right, sliver);
      } else {
        cut_strip<false>(strip, left, right, sliver);
      }
    }
    if (overlaps_.empty()) return;
    const double whole = weight_ * std::abs(shares_[right] - shares_[left]);
    take(overlaps_, options_.wholes ? slices_.whole_of(overlaps_, whole, extent) : 0);
  }

 private:
  // The part of the band in a slice.
  struct Strip {
    const Slice<G>* slice;
    Stroke edge;  // the face's eastern one, with x from its western one
    std::array<std::array<double, 2>, 2> widths;  // of an even and an odd cell, at each end
    std::array<double, 2> cells;                  // the weights of their parts
    size_t crossings;                             // where its own begin
  };

  // The cells that a meridian passes in a strip. The last entries, which stay 0, stand for all
  // further cells.
  struct Crossing {
    int first;
    int last;                    // the same, or the next
    std::array<double, 3> west;  // the weight west of it in the first cell, and in the next
    std::array<double, 3> east;  // that east of it in the last cell, and in the one before
  };

  Stroke meridian(const Strip& strip, size_t i, double sign = 1) const {
    const Stroke& s = strip.edge;
    const double west = slices_.corner().x;
    return {s.v0,        s.v1, in_face_[i] * s.x0 - west, in_face_[i] * s.x1 - west, sign * s.m0,
            sign * s.m1, sign};
  }

  // Of meridians i and j at once, and without a branch: this is where the time goes. What is west
  // of a meridian is a trapezium from its first cell's side, and at most a triangle beyond the
  // next.
  [[gnu::always_inline]] void cross(const Strip& strip, size_t i, size_t j, Crossing* all) const {
    using Rows = CellRows<G>;
    const Stroke& s = strip.edge;
    const Lanes share{in_face_[i], in_face_[j]};
    const Lanes x0 = share * s.x0 - slices_.corner().x;
    const Lanes x1 = share * s.x1 - slices_.corner().x;
    std::array<int, 2> k{};
#pragma GCC unroll 2
    for (int lane = 0; lane < 2; ++lane) {
      k[lane] = slices_.cell_at(x0[lane], s.v0);
      if (Rows::kSlanted) k[lane] = std::min(k[lane], slices_.cell_at(x1[lane], s.v1));
    }
    const Lanes a = x0 - Lanes{Rows::side(k[0], s.v0), Rows::side(k[1], s.v0)};
    const Lanes b = x1 - Lanes{Rows::side(k[0], s.v1), Rows::side(k[1], s.v1)};
    Lanes next{};
    if constexpr (Rows::kSlanted) {
      const auto widths = [&](int end) {
        return Lanes{strip.widths[k[0] & 1][end], strip.widths[k[1] & 1][end]};
      };
      next = strip.slice->triangle(s, a - widths(0), b - widths(1));
    }
    const Lanes own = a * s.m0 + b * s.m1 - next;
    const Lanes rest = Lanes{strip.cells[k[0] & 1], strip.cells[k[1] & 1]} - own;
    const Lanes next_rest = Lanes{strip.cells[~k[0] & 1], strip.cells[~k[1] & 1]} - next;
    const auto crosses = next > 0;
    const Lanes in_last = crosses ? next_rest : rest;
    const Lanes before_last = crosses ? rest : Lanes{};
#pragma GCC unroll 2
    for (int lane = 0; lane < 2; ++lane) {
      Crossing& out = all[lane == 0 ? i : j];
      out.first = k[lane];
      out.last = k[lane] + static_cast<int>(crosses[lane] & 1);
      out.west[0] = own[lane];
      out.west[1] = next[lane];
      out.east[0] = in_last[lane];
      out.east[1] = before_last[lane];
    }
  }

  [[gnu::flatten]] void lay_strips(double y0, double y1) {
    const size_t count = shares_.size();
    strips_.clear();
    slices_.for_each_slice(y0, y1, [&](const Slice<G>& slice) {
      const double v0 = std::max(y0 - slice.row, slice.v0);
      const double v1 = std::min(y1 - slice.row, slice.v1);
      const auto width = [&](double v) {
        return slices_.layout().width(slices_.corner().y + slice.row + v);
      };
      const Stroke edge = slice.stroke(v0, v1, width(v0), width(v1), 1);
      Strip strip{&slice, edge, {}, {}, strips_.size() * count};
      for (int k = 0; k < 2; ++k) {
        const auto across = [k](double v) {
          return CellRows<G>::side(k + 1, v) - CellRows<G>::side(k, v);
        };
        strip.widths[k] = {across(v0), across(v1)};
        strip.cells[k] = across(v0) * edge.m0 + across(v1) * edge.m1;
      }
      if (crossings_.size() < strip.crossings + count) crossings_.resize(strip.crossings + count);
      Crossing* all = &crossings_[strip.crossings];
      cross(strip, 0, count - 1, all);
      if (std::max(all[0].last, all[count - 1].last) < slice.span.first ||
          std::min(all[0].first, all[count - 1].first) >= slice.span.end) {
        return;
      }
      for (size_t i = 1; i + 1 < count; i += 2) cross(strip, i, i + 1, all);
      strips_.push_back(strip);
    });
  }

  template <bool kCenters>
  [[gnu::always_inline]] void cut_strip(const Strip& strip, size_t left, size_t right,
                                        double sliver) {
    const Crossing& west = crossings_[strip.crossings + left];
    const Crossing& east = crossings_[strip.crossings + right];
    const int west_first = west.first;
    const int east_last = east.last;
    const int first = std::max(west_first, strip.slice->span.first);
    const int end = std::min(east_last + 1, strip.slice->span.end);
    if (first >= end) return;
    const int slot_of_zero = strip.slice->slot_of_zero;
    Overlap* out = overlaps_.room(end - first);
    for (int k = first; k < end; ++k) {
      const double weight = strip.cells[k & 1] - east.east[std::min(east_last - k, 2)] -
                            west.west[std::min(k - west_first, 2)];
      const bool has_center =
          kCenters &&
          slices_.holds_center(std::array{meridian(strip, left, -1), meridian(strip, right)}, k);
      out->slot = slot_of_zero + k;
      out->has_center = has_center;
      out->weight = kCenters ? std::max(weight, 0.0) : weight;
      out += weight > sliver || has_center ? 1 : 0;
    }
    overlaps_.end_at(out);
  }

  // The weight of a face's width of longitude between two parallels.
  double band_weight(double south, double north) const {
    const CellRows<G>& layout = slices_.layout();
    double weight = 0;
    for (const Box& face : CellRows<G>::kFaces) {
      if (face.west != layout.face().west || south >= face.north || north <= face.south) continue;
      const auto [y0, y1] = ordered(slices_.y_in(face, south), slices_.y_in(face, north));
      weight += slices_.weighted_integral(y0, y1, [&](double y) { return layout.width(y); });
    }
    return weight;
  }

  const Slices<G>& slices_;
  CutOptions options_;
  std::vector<double> shares_;   // of the way across the face, for each meridian
  std::vector<double> in_face_;  // the same, from 0 to 1
  Xy extent_{};                  // of the band, across the face
  double weight_ = 0;
  std::vector<Strip> strips_;
  std::vector<Crossing> crossings_;
  Overlaps overlaps_;
};

}  // namespace grid
