#include "pg/raster/postgis_raster.h"

extern "C" {
#include "catalog/pg_type.h"
#include "utils/guc.h"
}

namespace grid::pg {
namespace {

void check_offline_access() {
  const auto setting = [](const char* name) {
    const char* value = server([name] { return GetConfigOption(name, true, false); });
    return std::string(value == nullptr ? "" : value);
  };
  const char* reason = nullptr;
  if (setting("postgis.enable_outdb_rasters") == "off") {
    reason = "postgis.enable_outdb_rasters is off.";
  } else if (setting("postgis.gdal_enabled_drivers") == "DISABLE_ALL") {
    reason = "postgis.gdal_enabled_drivers disables every driver.";
  }
  if (reason == nullptr) return;
  throw Error(Fault::kUnsupported, "this server does not allow reading out-of-database bands",
              "Have a superuser turn on postgis.enable_outdb_rasters and list the file's format in "
              "postgis.gdal_enabled_drivers, or archive the file itself with raster2grid.",
              reason);
}

}  // namespace

RasterHost::RasterHost(Oid raster_type, MemoryContext memory)
    : raster_type_(raster_type),
      memory_(memory),
      raster_to_wkb_(raster_type, BYTEAOID, memory),
      transformer_(raster_type, memory) {}

FmgrInfo& RasterHost::function(FmgrInfo& kept, const char* name,
                               std::initializer_list<Oid> arguments) {
  if (kept.fn_oid == InvalidOid) kept = function_beside(raster_type_, name, arguments, memory_);
  return kept;
}

Raster RasterHost::layout(Datum raster) {
  Raster result = read_raster(bytes_of(raster_to_wkb_(raster)));
  if (!result.empty()) check_placed(result.lattice);
  return result;
}

Raster RasterHost::read(Datum raster) {
  Raster result = layout(raster);
  if (!result.has_offline_band()) return result;
  check_offline_access();
  FmgrInfo& as_wkb = function(as_wkb_, "st_aswkb", {raster_type_, BOOLOID});
  result = read_raster(
      bytes_of(server([&] { return FunctionCall2(&as_wkb, raster, BoolGetDatum(true)); })));
  if (result.has_offline_band()) {
    throw Error(Fault::kUnsupported, "PostGIS did not read an out-of-database band",
                "Archive the file itself with raster2grid.");
  }
  return result;
}

Datum RasterHost::make(std::string_view wkb) {
  FmgrInfo& from_wkb = function(from_wkb_, "st_rastfromwkb", {BYTEAOID});
  const Datum bytes = bytes_datum(wkb);
  return server([&] { return FunctionCall1(&from_wkb, bytes); });
}

void RasterHost::project(int32_t srid, std::vector<Xy>& points) {
  std::vector<Xyz> from(points.size());
  for (size_t i = 0; i < points.size(); ++i) from[i] = {points[i].x, points[i].y, 0};
  std::vector<LonLat> to(points.size());
  transformer_.vertices(srid, from.data(), from.size(), to.data());
  for (size_t i = 0; i < points.size(); ++i) points[i] = {to[i].lon, to[i].lat};
}

void RasterHost::report_lost(uint64_t pixels) {
  if (pixels == 0 || std::exchange(warned_, true)) return;
  server([] {
    ereport(WARNING, errmsg("pixels that are off the globe were left out"),
            errdetail("They lie beyond a pole, or reach outside their projection."));
  });
}

}  // namespace grid::pg
