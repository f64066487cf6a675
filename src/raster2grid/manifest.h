// What an archive's table remembers of how it was made: JSON, in the table's comment.
#pragma once

#include "raster2grid/options.h"
#include "raster2grid/scene.h"

namespace grid::raster2grid {

struct Manifest {
  Settings settings;
  std::vector<BandLabel> bands;
  std::string fringe;  // the table of fringes, in the same schema; "" if there is none
};

std::string write_manifest(const Manifest& manifest);
// Nothing for any other comment.
std::optional<Manifest> read_manifest(const std::string& comment);

}  // namespace grid::raster2grid
