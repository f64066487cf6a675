// All the files of one run as one image: the first pass.
//
//   Image image(options);   // opens the files, and checks that they go together
//   image.read();           // spools their pixels
//   const Chunk chunk = image.chunk(i);
#pragma once

#include <deque>

#include "core/raster/inventory.h"
#include "raster2grid/options.h"
#include "raster2grid/projections.h"
#include "raster2grid/scene.h"
#include "raster2grid/spool.h"

namespace grid::raster2grid {

class Image {
 public:
  explicit Image(const Options& options);

  const std::vector<Scene>& scenes() const { return scenes_; }
  const ReferenceSystems& systems() const { return systems_; }
  // For the calling thread.
  Projector projector() { return projections_.projector(); }

  // Gives the box of each chunk that has data on the globe.
  std::vector<Box> read();

  // These are for after read(). Any thread may ask for chunks.
  const SourceInventory& inventory() const { return inventory_; }
  Chunk chunk(size_t index) const { return spool_.get(tickets_[index]); }

 private:
  unsigned threads_;
  ReferenceSystems systems_;
  Projections projections_;
  std::vector<Scene> scenes_;
  SourceInventory inventory_;
  Spool spool_;
  std::deque<Spool::Ticket> tickets_;
};

}  // namespace grid::raster2grid
