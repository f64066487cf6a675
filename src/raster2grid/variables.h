// Choosing among a file's variables and bands.
#pragma once

#include "raster2grid/dataset.h"
#include "raster2grid/options.h"
#include "raster2grid/scene.h"

namespace grid::raster2grid {

// Fills in the datasets and the bands of a scene that has its file, and gives those datasets.
std::vector<Dataset> choose_bands(Scene& scene, Dataset file, const Options& options);

}  // namespace grid::raster2grid
