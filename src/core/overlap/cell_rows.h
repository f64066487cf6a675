// The cells of one level under a root cell, laid out in rows in a plane.
//
// A face is a box of longitude and latitude that maps to the plane in one piece. There
//  - y depends only on latitude, and a row of cells is 1 high;
//  - x is width(y) times the share of the way from the face's west to its east, so that meridians
//    are straight;
//  - the cells of a row lie between straight sides;
//  - area on the ellipsoid is area in the plane, times density(y), times unit_area().
//
// Rows, cells in a row and the x of sides count from the root's corner; v is y within a row.
#pragma once

#include "core/cell/grids.h"
#include "core/earth/xy.h"
#include "core/overlap/course.h"

namespace grid {

template <class G>
class CellRows;

// The cells of a row that are in the root: from `first` up to, but without, `end`.
struct RowSpan {
  int first;
  int end;
};

template <>
class CellRows<Qtm> {
 public:
  static constexpr bool kSlanted = true;
  static constexpr bool kEqualArea = false;
  static constexpr std::array<Box, 8> kFaces = {{{0, 0, 90, 90},
                                                 {90, 0, 180, 90},
                                                 {-180, 0, -90, 90},
                                                 {-90, 0, 0, 90},
                                                 {0, -90, 90, 0},
                                                 {90, -90, 180, 0},
                                                 {-180, -90, -90, 0},
                                                 {-90, -90, 0, 0}}};

  CellRows(Id root, int level)
      : root_(Qtm::unpack(root)), level_(level), side_(1 << (level - root_.level)) {}

  const Box& face() const { return kFaces[root_.octant]; }
  double size() const { return 1U << level_; }
  double y_of(double lat) const { return std::abs(lat) / 90 * size(); }
  double width(double y) const { return size() - y; }
  double southwards() const { return root_.octant < 4 ? -1 : 1; }

  // area_density() in the plane's unit. Written another way, it would round differently, and an
  // image would no longer give the tiles that were stored of it.
  double density(double y) const {
    const double colatitude = std::max(width(y) * (kPi / 2 / size()), 1e-100);
    const Radii radii = radii_at(std::cos(colatitude));
    return radii.meridian * radii.normal / (kAuthalicRadius * kAuthalicRadius) *
           std::sin(colatitude) / colatitude;
  }
  double unit_area() const {
    const double height = kAuthalicRadius * kPi / 2 / size();
    return kPi / 2 * height * height;
  }

  Xy corner() const { return {1.0 * root_.west * side_, 1.0 * root_.row * side_}; }
  int columns() const { return side_; }
  int rows() const { return side_; }
  RowSpan span(int row) const {
    const int slant = 2 * (side_ - row) - 1;
    return root_.points_to_pole() ? RowSpan{0, slant} : RowSpan{slant, 2 * side_};
  }

  // Even cells point to the pole. Side k is the western one of cell k.
  static double side(int k, double v) { return ((k + 1) >> 1) - (k & 1) * v; }
  // For x of -2 or more.
  static int cell_at(double x, double v) {
    return static_cast<int>(x + 2) + static_cast<int>(x + v + 2) - 4;
  }
  static Xy center(int k) {
    const double thirds = (1 + (k & 1)) / 3.0;
    return {(k >> 1) + thirds, thirds};
  }

  // Side k of a row, and the latitude at which the row begins.
  Flank flank(int row, int k) const {
    const double x = corner().x + side(k, 0);
    if (k % 2 == 0) return {face().west, 8100 * x / size()};
    return {face().east, 8100 * (x - width(corner().y + row)) / size()};
  }
  double parallel(int row) const { return -southwards() * 90 * (corner().y + row) / size(); }

  Id cell(int row, int k) const {
    const uint32_t from_equator = root_.row * side_ + row;
    const uint32_t west = root_.west * side_ + (k >> 1);
    const uint32_t east = (1U << level_) - 1 - from_equator - west - (k & 1);
    return Qtm::pack({root_.octant, level_, from_equator, west, east});
  }

 private:
  Qtm::Triangle root_;
  int level_;
  int side_;
};

template <>
class CellRows<Authalic> {
 public:
  static constexpr bool kSlanted = false;
  static constexpr bool kEqualArea = true;
  static constexpr std::array<Box, 1> kFaces = {{{-180, -90, 180, 90}}};

  CellRows(Id root, int level)
      : root_(Authalic::unpack(root)), all_{level, 0, 0}, side_(1 << (level - root_.level)) {}

  static const Box& face() { return kFaces[0]; }
  double size() const { return all_.columns(); }
  double y_of(double lat) const {
    const double cap = lat == 0 ? 1 : cap_share(lat);
    return (lat < 0 ? 2 - cap : cap) / 2 * all_.rows();
  }
  double width(double) const { return size(); }
  static double southwards() { return 1; }

  static double density(double) { return 1; }
  double unit_area() const { return Authalic::area(Authalic::pack(all_)); }

  Xy corner() const { return {1.0 * root_.column * side_, 1.0 * root_.row * side_}; }
  int columns() const { return side_; }
  int rows() const { return std::min<int>(side_, all_.rows()); }
  RowSpan span(int) const { return {0, side_}; }

  static double side(int k, double) { return k; }
  static int cell_at(double x, double) { return static_cast<int>(x + 2) - 2; }
  static Xy center(int k) { return {k + 0.5, 0.5}; }

  Flank flank(int, int k) const { return {360 * (corner().x + k) / size() - 180, 0}; }
  double parallel(int row) const { return Authalic::bounds(cell(row, 0)).north; }

  Id cell(int row, int k) const {
    return Authalic::pack({all_.level, root_.row * side_ + row, root_.column * side_ + k});
  }

 private:
  Authalic::Rectangle root_;
  Authalic::Rectangle all_;
  int side_;
};

}  // namespace grid
