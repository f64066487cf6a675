// Reads scenes as chunks of stored values, with NaN for no data, masked pixels and transparent
// ones.
//
//   SceneReader reader;  // one for each thread
//   for (const Window& part : parts_of(scene)) reader.read(scene, part, take);
#pragma once

#include <functional>

#include "raster2grid/dataset.h"
#include "raster2grid/scene.h"

namespace grid::raster2grid {

// Windows that follow the file's blocks, so that threads seldom unpack the same one.
std::vector<Window> parts_of(const Scene& scene);

class SceneReader {
 public:
  // Calls `take` with a few chunks at a time. They have the scene's lattice.
  void read(const Scene& scene, const Window& part,
            const std::function<void(std::vector<Chunk>)>& take);

 private:
  void read_strip(const Window& strip);
  void read_band(const SourceBand& source, const Window& strip, double* values);
  void read_into(GDALRasterBandH band, const Window& strip, GDALDataType type, void* out) const;

  const Scene* scene_ = nullptr;
  std::vector<Dataset> datasets_;  // its own, opened when first needed
  std::vector<double> values_;     // of a strip, band after band
  std::vector<uint8_t> mask_;
};

}  // namespace grid::raster2grid
