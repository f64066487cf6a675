// The pixels with data, in a temporary file. Images are stored in rows or blocks and tiles need
// them by root, so each file is unpacked once into this, which can be read in any order.
//
//   const Spool::Ticket ticket = spool.put(chunk, scene);  // from any thread
//   const Chunk again = spool.get(ticket);
#pragma once

#include <atomic>

#include "raster2grid/scene.h"

namespace grid::raster2grid {

class Spool {
 public:
  struct Ticket {
    uint64_t offset;
    uint64_t size;
  };

  // In TMPDIR, or /var/tmp since /tmp may be held in memory. The file has no name.
  Spool();
  Spool(const Spool&) = delete;
  Spool& operator=(const Spool&) = delete;
  ~Spool();

  // Takes the scene's stored values. The scene must stay where it is.
  Ticket put(const Chunk& chunk, const Scene& scene);
  // With scale and offset applied.
  Chunk get(Ticket ticket) const;

 private:
  [[noreturn]] void fail(const char* verb) const;

  std::string folder_;
  int file_ = -1;
  std::atomic<uint64_t> end_ = 0;
};

}  // namespace grid::raster2grid
