// The sides of cells, as curves on the ellipsoid.
#pragma once

#include <array>
#include <optional>

#include "core/earth/lonlat.h"

namespace grid {

// A meridian, a parallel, or a slanted side: one along which the longitude from the meridian
// `anchor`, times the colatitude, is constant. The cell is on its left.
struct Side {
  LonLat from;
  LonLat to;
  double anchor;

  bool is_meridian() const { return from.lon == to.lon; }
  bool is_parallel() const { return from.lat == to.lat; }
  bool is_slanted() const { return !is_meridian() && !is_parallel(); }
  bool is_pole() const { return is_parallel() && std::abs(from.lat) == 90; }

  // The point `step` of `steps` along. The cell on the other side computes the same bits.
  LonLat at(double step, double steps) const;

  // In metres.
  double length() const;

  // Upper bounds, on the unit sphere, for the side run from 0 to 1 as at() runs it.
  double speed() const;
  double acceleration() const;      // away from a great circle
  double map_acceleration() const;  // away from a straight line in longitude and latitude
};

// A cell's sides, counter-clockwise in the plane of longitude and latitude. A side along a pole has
// no length. `across` is the direction in which G::neighbor finds the cell beyond the side.
class Sides {
 public:
  struct Entry : Side {
    std::optional<int> across;
  };

  void push_back(const Side& side, std::optional<int> across) {
    entries_[size_++] = {side, across};
  }
  const Entry* begin() const { return entries_.data(); }
  const Entry* end() const { return entries_.data() + size_; }

 private:
  std::array<Entry, 4> entries_{};
  size_t size_ = 0;
};

}  // namespace grid
