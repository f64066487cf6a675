// The overlaps of small polygons of any form with the cells under a root.
//
//     RingCutter<Qtm> cutter(slices, {false, false});
//     cutter.cut(ring, [&](const Overlaps& parts, double) {
//       for (const Overlap& part : parts) weights[part.slot] += part.weight;
//     });
#pragma once

#include <limits>

#include "core/pixels/slices.h"
#include "core/pixels/turns.h"

namespace grid {

// Longitudes, which may run on past 180, and latitudes. The first is not repeated.
struct RingView {
  const Xy* begin;
  const Xy* end;
  Box box;
};

// The part of a ring of longitudes and latitudes that is in a box.
void clip_ring(std::vector<Xy>& ring, const Box& box);

template <class G>
class RingCutter {
 public:
  RingCutter(const Slices<G>& slices, CutOptions options) : slices_(slices), options_(options) {}

  // Calls take(overlaps, weight of the whole polygon) if the polygon overlaps the root.
  template <class Take>
  void cut(const RingView& ring, Take take) {
    const Box& bounds = slices_.bounds();
    if (ring.box.south >= bounds.north || ring.box.north <= bounds.south) return;
    const Turns turns = turns_onto(ring.box, bounds);
    if (turns.first > turns.last) return;
    const double whole = options_.wholes ? ring_weight(ring) : 0;
    for (int turn = turns.first; turn <= turns.last; ++turn) {
      const Box in_plane = lay(ring, turn, slices_.layout().face());
      if (chords_.empty()) continue;
      const Xy extent{in_plane.east - in_plane.west, in_plane.north - in_plane.south};
      cut_chords(in_plane.south, in_plane.north, slices_.sliver_of(extent));
      if (overlaps_.empty()) continue;
      take(overlaps_, options_.wholes ? slices_.whole_of(overlaps_, whole, extent) : 0);
    }
  }

 private:
  // An edge that rises less is level: it bounds no area, and its slope might overflow.
  static constexpr double kLeastRise = 1e-100;

  // An edge of a polygon, from its lesser y. The sign is 1 if the polygon lies west of it, else -1.
  struct Chord {
    double y0;
    double y1;
    double x0;
    double slope;
    double sign;
  };

  // Some of strokes_.
  struct Strokes {
    const Stroke* first;
    const Stroke* last;

    const Stroke* begin() const { return first; }
    const Stroke* end() const { return last; }
  };

  // Adds to overlaps_ those of a polygon in one slice.
  void cut_slice(const Slice<G>& slice, Strokes strokes, double sliver) {
    int west = std::numeric_limits<int>::max();
    int east = -1;
    for (const Stroke& s : strokes) {
      const int k0 = slices_.cell_at(s.x0, s.v0);
      const int k1 = slices_.cell_at(s.x1, s.v1);
      west = std::min(west, std::min(k0, k1));
      east = std::max(east, std::max(k0, k1));
    }
    const auto weight_east_of = [&](int k) {
      double sum = 0;
      for (const Stroke& s : strokes) sum += slice.east_of(s, k);
      return sum;
    };
    const int first = std::max(west, slice.span.first);
    const int end = std::min(east + 1, slice.span.end);
    if (first >= end) return;
    Overlap* out = overlaps_.room(end - first);
    double rest = weight_east_of(first);
    for (int k = first; k < end; ++k) {
      const double next = k == east ? 0 : weight_east_of(k + 1);
      const bool has_center = options_.centers && slices_.holds_center(strokes, k);
      out->slot = slice.slot_of_zero + k;
      out->has_center = has_center;
      out->weight = std::max(rest - next, 0.0);
      out += rest - next > sliver || has_center ? 1 : 0;
      rest = next;
    }
    overlaps_.end_at(out);
  }

  // Fills overlaps_ for the polygon of chords_.
  [[gnu::flatten]] void cut_chords(double y0, double y1, double sliver) {
    overlaps_.clear();
    if (strokes_.size() < chords_.size()) strokes_.resize(chords_.size());
    slices_.for_each_slice(y0, y1, [&](const Slice<G>& slice) {
      Stroke* out = strokes_.data();
      for (const Chord& e : chords_) {
        const double from = std::max(e.y0, slice.row + slice.v0);
        const double to = std::min(e.y1, slice.row + slice.v1);
        if (from >= to) continue;
        *out++ = slice.stroke(from - slice.row, to - slice.row, e.x0 + (from - e.y0) * e.slope,
                              e.x0 + (to - e.y0) * e.slope, e.sign);
      }
      cut_slice(slice, {strokes_.data(), out}, sliver);
    });
  }

  double ring_weight(const RingView& ring) {
    double weight = 0;
    for (const Box& face : CellRows<G>::kFaces) {
      if (!meet(ring.box, face)) continue;
      const Turns turns = turns_onto(ring.box, face);
      for (int turn = turns.first; turn <= turns.last; ++turn) {
        const double west = lay(ring, turn, face).west;
        for (const Chord& e : chords_) {
          const double y0 = e.y0 + slices_.corner().y;
          weight += e.sign * slices_.weighted_integral(
                                 y0, e.y1 + slices_.corner().y,
                                 [&](double y) { return e.x0 - west + (y - y0) * e.slope; });
        }
      }
    }
    return weight;
  }

  // Fills chords_ with the part of a polygon that is in a face, and gives its box in the plane.
  Box lay(const RingView& ring, int turn, const Box& face) {
    ring_.assign(ring.begin, ring.end);
    for (Xy& p : ring_) p.x += 360 * turn;
    if (turn != 0 || ring.box.west < face.west || ring.box.east > face.east ||
        ring.box.south < face.south || ring.box.north > face.north) {
      clip_ring(ring_, face);
    }
    chords_.clear();
    if (ring_.empty()) return {};
    for (Xy& p : ring_) {
      const double y = slices_.y_in(face, p.y);
      p = {Slices<G>::share_of(face, p.x) * slices_.layout().width(y) - slices_.corner().x,
           y - slices_.corner().y};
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
        const bool rises = from.y < to.y;
        Chord& chord = chords_.emplace_back();
        chord.y0 = std::min(from.y, to.y);
        chord.y1 = std::max(from.y, to.y);
        chord.x0 = rises ? from.x : to.x;
        chord.slope = slope;
        chord.sign = rises ? 1 : -1;
      }
      from = to;
    }
    if (area < 0) {
      for (Chord& chord : chords_) chord.sign = -chord.sign;
    }
    return box;
  }

  const Slices<G>& slices_;
  CutOptions options_;
  std::vector<Xy> ring_;
  std::vector<Chord> chords_;
  std::vector<Stroke> strokes_;
  Overlaps overlaps_;
};

}  // namespace grid
