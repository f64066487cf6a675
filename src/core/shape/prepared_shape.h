// A shape, ready to be asked about. Covers, searches, distances, shares, traces and samples all
// read a shape through this, so they agree on where its edges run, on its poles and on what is in
// it.
//
//   const PreparedShape prepared(shape);
//   prepared.contains({2.35, 48.85});
//
// Each polygon is filled even-odd, and the polygons are united. A geometry lies in the plane of
// longitude and latitude, where it may run past 180 but surrounds no pole. A geography is cut at
// 180, and each of its rings means its smaller side.
//
// Nothing is worked out until it is asked for, so preparing a small geometry costs nothing.
#pragma once

#include <functional>
#include <optional>
#include <utility>

#include "core/base/cancel.h"
#include "core/shape/locator.h"

namespace grid {

class PreparedShape {
 public:
  explicit PreparedShape(Shape shape) : given_(std::move(shape)) {}
  PreparedShape(const PreparedShape&) = delete;
  PreparedShape& operator=(const PreparedShape&) = delete;

  const Shape& given() const { return given_; }
  bool is_geography() const { return given_.edges == Edges::kGreatCircle; }
  size_t vertex_count() const;
  size_t memory() const;

  // Those of one part are together.
  const std::vector<Edge>& edges() const {
    if (!has_edges_) find_edges();
    return edges_;
  }

  // The poles that a polygon surrounds, and those that any does.
  Poles poles_of(int32_t part) const;
  Poles poles() const;

  // Not wrapped. It has all longitudes if a geography crosses 180 or surrounds a pole.
  Box bounds() const;

  // Whether the point, with a longitude from -180 to 180, is in a polygon or on its boundary.
  bool contains(LonLat p) const { return contains(p, {}); }
  // The same, ignoring the parts in the sorted list.
  bool contains(LonLat p, const std::vector<int32_t>& except) const {
    return !given_.polygons.empty() && locator().contains(p, except);
  }
  const Locator& locator() const {
    if (!locator_) locator_.emplace(edges(), poles_);
    return *locator_;
  }

  // The outline, without any cut of ours: calls take(edge) along each line and then each ring, in
  // order of travel, and end() after each. A point is an edge of no length.
  template <class Take, class End>
  void follow_outline(Take take, End end) const;

  // The edges that bound the polygons once they lie between -180 and 180. What a polygon has beyond
  // either is moved, as a part of its own, and every part is closed along those meridians. The
  // parallel that would close one along a pole is left out.
  void for_each_wrapped_edge(const std::function<void(const Edge&)>& take) const;

 private:
  void find_edges() const;

  Shape given_;
  mutable bool has_edges_ = false;
  mutable std::vector<Edge> edges_;
  mutable std::vector<size_t> line_ends_;  // in a geography's edges, of each line and ring
  mutable std::vector<Poles> poles_;       // of each polygon
  mutable std::optional<Locator> locator_;
};

template <class Take, class End>
void PreparedShape::follow_outline(Take take, End end) const {
  if (is_geography()) {
    const std::vector<Edge>& all = edges();
    size_t next = 0;
    for (const size_t last : line_ends_) {
      for (; next < last; ++next) {
        poll_cancel();
        if (!all[next].is_cut) take(all[next]);
      }
      end();
    }
    return;
  }
  const auto follow = [&take](const Line& line) {
    for (size_t i = line.size() == 1 ? 0 : 1; i < line.size(); ++i) {
      poll_cancel();
      take(Edge{line[i == 0 ? 0 : i - 1], line[i], Edge::kNoPart, false});
    }
  };
  if (given_.outline.empty()) {
    for_each_line(given_, [&](const Line& line) {
      follow(line);
      end();
    });
  }
  for (const std::vector<Line>& chains : given_.outline) {
    for (const Line& chain : chains) follow(chain);
    end();
  }
}

}  // namespace grid
