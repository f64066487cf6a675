// Rasters to and from PostGIS, and its reprojection.
//
// PostGIS's functions are found in the schema of the raster type, so nothing depends on the search
// path.
#pragma once

#include "core/raster/pixel_outlines.h"
#include "pg/base/scratch.h"
#include "pg/postgis/shapes.h"

namespace grid::pg {

class RasterHost {
 public:
  RasterHost(Oid raster_type, MemoryContext memory);
  RasterHost(const RasterHost&) = delete;
  RasterHost& operator=(const RasterHost&) = delete;

  // A view of memory in the current context. A raster with pixels must have a place on the globe.
  Raster layout(Datum raster);
  // The same, with the pixels of out-of-database bands read in.
  Raster read(Datum raster);
  Datum make(std::string_view wkb);

  // It lasts as long as the host.
  Projector projector() {
    return [this](int32_t srid, std::vector<Xy>& points) { project(srid, points); };
  }

  // Warns of pixels that could not be placed, once.
  void report_lost(uint64_t pixels);

 private:
  FmgrInfo& function(FmgrInfo& kept, const char* name, std::initializer_list<Oid> arguments);
  void project(int32_t srid, std::vector<Xy>& points);

  Oid raster_type_;
  MemoryContext memory_;
  Cast raster_to_wkb_;
  Transformer transformer_;
  FmgrInfo as_wkb_{};
  FmgrInfo from_wkb_{};
  bool warned_ = false;
};

inline RasterHost& raster_host(Call call, int argument) {
  return call.kept<RasterHost>(call.argument_type(argument), call.info()->flinfo->fn_mcxt);
}

}  // namespace grid::pg
