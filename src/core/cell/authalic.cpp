#include "core/cell/authalic.h"

#include "core/base/text.h"

namespace grid {
namespace {

using Rectangle = Authalic::Rectangle;

// The latitude that has `north` of the globe's area to the north of it.
double latitude_below(double north) {
  return north <= 0.5 ? latitude_of_cap(2 * north) : -latitude_of_cap(2 - 2 * north);
}

double longitude_at(const Rectangle& r, double column) { return 360 * column / r.columns() - 180; }

std::optional<Id> shifted(Id id, int south, int east) {
  Rectangle r = Authalic::unpack(id);
  r.row += south;
  r.column = (r.column + east) & (r.columns() - 1);
  if (r.row >= r.rows() || r.level == 0) return std::nullopt;
  return Authalic::pack(r);
}

}  // namespace

// The parallel at the top of a row. It is moved north by a few ulps where that is needed for the
// encoder to give it to the northern cell, so that a cell owns the south-west corner of its
// outline.
double Authalic::border_latitude(uint32_t row, uint32_t rows) {
  const double north = static_cast<double>(row) / rows;
  double lat = latitude_below(north);
  if (row == 0 || row == rows) return lat;
  const auto first_below = static_cast<uint32_t>(north * 2 * kPlaneSize);
  while (finest_row(lat) >= first_below) lat += 0x1p-46;
  return lat;
}

LonLat Authalic::center(Id id) {
  const Rectangle r = unpack(id);
  return {longitude_at(r, r.column + 0.5), latitude_below((r.row + 0.5) / r.rows())};
}

Box Authalic::bounds(Id id) {
  const Rectangle r = unpack(id);
  return {longitude_at(r, r.column), border_latitude(r.row + 1, r.rows()),
          longitude_at(r, r.column + 1), border_latitude(r.row, r.rows())};
}

// A share of the hemisphere takes at most 1.01 / cos of latitude, which is close far from a pole.
std::pair<LonLat, Box> Authalic::rough_extent(Id id) {
  const Rectangle r = unpack(id);
  const double row = 1.0 / r.rows();
  const LonLat middle{longitude_at(r, r.column + 0.5), latitude_below((r.row + 0.5) * row)};
  const double half = 180.0 / r.columns();
  Box box{middle.lon - half, 0, middle.lon + half, 0};
  const uint32_t from_pole = std::min(r.row, r.rows() - 1 - r.row);
  if (from_pole < 16) {
    box.south = latitude_below((r.row + 1) * row);
    box.north = latitude_below(r.row * row);
  } else {
    const double share = 2 * row * from_pole;
    const double up = (1.01 / kDegree) * row / std::sqrt(share * (2 - share));
    box.south = middle.lat - up;
    box.north = middle.lat + up;
  }
  return {middle, box};
}

Sides Authalic::sides(Id id) {
  const Box box = bounds(id);
  Sides sides;
  sides.push_back({{box.west, box.south}, {box.east, box.south}, 0}, kSouth);
  sides.push_back({{box.east, box.south}, {box.east, box.north}, 0}, kEast);
  sides.push_back({{box.east, box.north}, {box.west, box.north}, 0}, kNorth);
  sides.push_back({{box.west, box.north}, {box.west, box.south}, 0}, kWest);
  return sides;
}

int Authalic::direction(std::string_view side) {
  return static_cast<int>(choose("authalic side", side, {"north", "south", "east", "west"}));
}

std::optional<Id> Authalic::neighbor(Id id, int direction) {
  return shifted(id, int{direction == kSouth} - int{direction == kNorth},
                 int{direction == kEast} - int{direction == kWest});
}

Neighbors Authalic::neighbors(Id id, bool corners) {
  Neighbors cells;
  const auto add = [&cells](std::optional<Id> cell) {
    if (cell && !cells.has(*cell)) cells.push_back(*cell);
  };
  for (const int side : {kNorth, kSouth, kEast, kWest}) add(neighbor(id, side));
  if (!corners) return cells;
  for (const int south : {-1, 1}) {
    for (const int east : {-1, 1}) add(shifted(id, south, east));
  }
  return cells;
}

// cap_share has a slope below 1.01 * min(1, colatitude), and a second derivative below 1.01.
Bend Authalic::bend(const Arc& arc) {
  const double across = std::abs(arc.b.lon - arc.a.lon) / 90;
  const double up = std::abs(arc.b.lat - arc.a.lat) * kDegree;
  const double colatitude = (90 - std::min(std::abs(arc.a.lat), std::abs(arc.b.lat))) * kDegree;
  const double slope = 1.01 * std::min(1.0, colatitude);
  const double lat_bend = arc.lat_bend * kDegree;
  const double rate = up + 4 * lat_bend;
  const double smooth = 1.01 * rate * rate / 8 + slope * lat_bend;
  return {kPlaneSize * std::min({smooth, across, slope * up}), 0};
}

}  // namespace grid
