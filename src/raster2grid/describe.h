// Reads all of a file but its pixels, and refuses one that is ambiguous or cannot be placed.
#pragma once

#include "raster2grid/options.h"
#include "raster2grid/projections.h"
#include "raster2grid/scene.h"

namespace grid::raster2grid {

Scene describe(const std::string& file, const Options& options, ReferenceSystems& systems,
               Projections& projections);

}  // namespace grid::raster2grid
