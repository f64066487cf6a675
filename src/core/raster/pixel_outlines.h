// Where pixels lie on the globe.
//
// A pixel's outline depends only on its lattice and its place in it, never on the chunk that holds
// it, and neighbours share every point of their common edge. That is what makes archives seamless.
#pragma once

#include <functional>

#include "core/pixels/turns.h"
#include "core/raster/raster.h"

namespace grid {

// Turns points of an SRID into WGS84 longitude and latitude, in place. Those that are off the globe
// become NaN or infinite.
using Projector = std::function<void(int32_t srid, std::vector<Xy>& points)>;

// Calls the projector only if it is needed.
void to_lonlat(const Projector& projector, int32_t srid, std::vector<Xy>& points);

// The outlines of a chunk's pixels, as rings whose sides are short enough to be taken as straight
// in a grid's plane. Longitudes run on past 180, and a ring round a pole is closed along it. A
// pixel without data, or with a point that cannot be projected, has no ring.
struct Outlines {
  std::vector<Xy> points;
  std::vector<uint32_t> starts;  // of each pixel's ring, and of the next
  std::vector<Box> boxes;
};

Outlines trace(const Chunk& chunk, const Projector& projector);

// The box of a chunk's pixels with data, if any. Adds to `lost` those that are off the globe.
std::optional<Box> box_of(const Chunk& chunk, const Projector& projector, uint64_t& lost);

// A pixel's shorter side, in degrees of a great circle. In a projection it is measured on the
// ground at the middle of the window; a degree of longitude counts as on the equator.
double pixel_degrees(const Georeference& lattice, const Window& window, const Projector& projector);

}  // namespace grid
