#include "core/cell/numbers.h"

namespace grid {
namespace {

// `columns` counts only if the row is one.
void check_place(RowColumn place, int level, uint64_t faces, uint64_t rows, uint64_t columns) {
  const auto fits = [](uint64_t number, uint64_t count) { return number < count; };
  if (fits(place.face, faces) && fits(place.row, rows) && fits(place.column, columns)) return;
  const std::string where = "level " + std::to_string(level);
  if (!fits(place.face, faces)) refuse_number("face", place.face, faces, "this grid");
  if (!fits(place.row, rows)) refuse_number("row", place.row, rows, where);
  refuse_number("column", place.column, columns,
                "row " + std::to_string(place.row) + " of " + where);
}

}  // namespace

void refuse_number(std::string_view what, int64_t number, uint64_t count,
                   const std::string& where) {
  throw Error(Fault::kOutOfRange,
              std::string(what) + " " + std::to_string(number) + " is out of range for " + where,
              "Give a number from 0 to " + std::to_string(count - 1) + ".");
}

template <>
RowColumn row_column<Qtm>(Id cell) {
  const Qtm::Triangle t = Qtm::unpack(cell);
  return {t.octant, t.row, 2 * int64_t{t.west} + (t.points_to_pole() ? 0 : 1)};
}

template <>
RowColumn row_column<Authalic>(Id cell) {
  const Authalic::Rectangle r = Authalic::unpack(cell);
  return {0, r.row, r.column};
}

template <>
Id from_row_column<Qtm>(RowColumn place, int level) {
  const uint32_t rows = 1U << level;
  const auto row = static_cast<uint32_t>(place.row);
  check_place(place, level, 8, rows, 2 * (rows - row) - 1);
  const auto column = static_cast<uint32_t>(place.column);
  return Qtm::pack(
      {static_cast<int>(place.face), level, row, column / 2, rows - 1 - row - (column + 1) / 2});
}

template <>
Id from_row_column<Authalic>(RowColumn place, int level) {
  const Authalic::Rectangle r{level, static_cast<uint32_t>(place.row),
                              static_cast<uint32_t>(place.column)};
  check_place(place, level, 1, r.rows(), r.columns());
  return Authalic::pack(r);
}

}  // namespace grid
