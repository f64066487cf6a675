// One image file: the bands to take from it, and where its pixels lie.
#pragma once

#include "core/raster/raster.h"

namespace grid::raster2grid {

// What the archive's table remembers of a band. Any of it may be "".
struct BandLabel {
  std::string name;
  std::string description;
  std::string unit;
};

struct SourceBand {
  size_t dataset;  // among the scene's
  int number;      // in that dataset
  int alpha;       // the number of the band that is 0 where this has no data, or 0
  PixelType stored;
  double scale;
  double offset;
  bool has_palette;
  BandLabel label;

  bool is_scaled() const { return scale != 1 || offset != 0; }
  PixelType type() const { return is_scaled() ? PixelType::kFloat64 : stored; }
};

struct Scene {
  std::string file;
  std::vector<std::string> datasets;  // GDAL's names: of the file, or of its variables
  std::vector<SourceBand> bands;
  Georeference lattice;
  int width;
  int height;
  int block_width;  // of the pieces in which the file is stored
  int block_height;
  bool reads_in_parallel;  // or only in the main thread

  std::vector<PixelType> types() const {
    std::vector<PixelType> all(bands.size());
    for (size_t band = 0; band < bands.size(); ++band) all[band] = bands[band].type();
    return all;
  }
};

}  // namespace grid::raster2grid
