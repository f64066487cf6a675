#include "raster2grid/describe.h"

#include <cpl_string.h>

#include "raster2grid/console.h"
#include "raster2grid/length.h"
#include "raster2grid/variables.h"

namespace grid::raster2grid {
namespace {

Georeference lattice_of(const Dataset& dataset, const std::string& file) {
  std::array<double, 6> t{};
  if (GDALGetGeoTransform(dataset.get(), t.data()) != CE_None) {
    const bool can_be_warped = GDALGetGCPCount(dataset.get()) > 0 ||
                               GDALGetMetadata(dataset.get(), "GEOLOCATION") != nullptr ||
                               GDALGetMetadata(dataset.get(), "RPC") != nullptr;
    throw Error(Fault::kBadArgument, in_quotes(file) + " has no regular grid of coordinates",
                can_be_warped ? "Put it on one with gdalwarp."
                              : "Give its corners with gdal_translate -a_ullr.");
  }
  const Georeference lattice{{t[0], t[3]}, {t[1], t[4]}, {t[2], t[5]}, 0};
  if (!std::isnormal(lattice.determinant()) || !std::isfinite(t[0] + t[3])) {
    throw Error(Fault::kBadArgument,
                "the pixels of " + in_quotes(file) + " have no place or no area",
                "Give its corners with gdal_translate -a_ullr.");
  }
  return lattice;
}

// NetCDF files often say no more than the units of their axes.
bool has_axes_in_degrees(const Dataset& dataset) {
  bool east = false;
  bool north = false;
  for (const std::string& item : strings_of(GDALGetMetadata(dataset.get(), nullptr))) {
    const size_t at = item.find("#units=degree");
    if (at == std::string::npos) continue;
    const std::string unit = CPLString(item.substr(at + 13)).replaceAll("s_", "_").tolower();
    east = east || unit == "_east" || unit == "_e" || unit == "e" || unit == "se";
    north = north || unit == "_north" || unit == "_n" || unit == "n" || unit == "sn";
  }
  // With arrays of positions, those may be in degrees although the axes are not.
  return east && north && GDALGetMetadata(dataset.get(), "GEOLOCATION") == nullptr;
}

Reference reference_of(const Dataset& dataset, const Scene& scene, const Options& options) {
  if (options.srs) return parse_reference(*options.srs);
  OGRSpatialReferenceH own = GDALGetSpatialRef(dataset.get());
  if (own != nullptr && OSRIsLocal(own) == 0) return Reference(OSRClone(own));
  if (has_axes_in_degrees(dataset)) return parse_reference("4326");
  const Xy corner = scene.lattice.origin;
  throw Error(Fault::kBadArgument, in_quotes(scene.file) + " has no reference system",
              "Give it with --srs, as in --srs EPSG:4326 for longitude and latitude.",
              "Its first corner is (" + show(corner.x) + ", " + show(corner.y) + ").");
}

// The corners of a scene, the middles of its sides, and its own.
std::vector<Xy> landmarks_of(const Scene& scene) {
  std::vector<Xy> points;
  for (const double u : {0.0, 0.5, 1.0}) {
    for (const double v : {0.0, 0.5, 1.0})
      points.push_back(scene.lattice.at(u * scene.width, v * scene.height));
  }
  return points;
}

bool is_unchanged_by_transforming(const Scene& scene, int32_t srid, Projections& projections) {
  std::vector<Xy> points = landmarks_of(scene);
  for (Xy& p : points) p = {std::remainder(p.x, 360), std::clamp(p.y, -89.0, 89.0)};
  std::vector<Xy> moved = points;
  projections.projector()(srid, moved);
  return std::equal(points.begin(), points.end(), moved.begin(), [](Xy a, Xy b) {
    return std::abs(std::remainder(a.x - b.x, 360)) + std::abs(a.y - b.y) < 1e-9;
  });
}

// A system with an EPSG code is treated as T_archive treats that SRID. One without, such as the
// sphere of a GRIB file, is 4326 if PROJ would not move it; so is one that PROJ would refuse
// because its rows reach past a pole.
int32_t srid_of(const Scene& scene, const Reference& reference, ReferenceSystems& systems,
                Projections& projections) {
  if (OSRIsGeographic(reference.get()) == 0) return systems.srid_for(reference.get());
  bool passes_pole = false;
  for (const Xy p : landmarks_of(scene)) {
    passes_pole = passes_pole || std::abs(p.y) > 90;
    if (std::abs(p.x) <= 720 && std::abs(p.y) <= 270) continue;
    throw Error(Fault::kOutOfRange,
                in_quotes(scene.file) + " is said to be in degrees, but reaches (" + show(p.x) +
                    ", " + show(p.y) + ")",
                "Give its true reference system with --srs.");
  }
  const int32_t code = epsg_code_of(reference.get());
  int axes = 0;
  const int* order = OSRGetDataAxisToSRSAxisMapping(reference.get(), &axes);
  if (code == Georeference::kLonLat && axes >= 2 && order[0] == 2) return code;
  const int32_t srid = systems.srid_for(reference.get());
  const bool may_be_wgs84 = code == 0 || code == Georeference::kLonLat || passes_pole;
  return may_be_wgs84 && is_unchanged_by_transforming(scene, srid, projections)
             ? Georeference::kLonLat
             : srid;
}

}  // namespace

Scene describe(const std::string& file, const Options& options, ReferenceSystems& systems,
               Projections& projections) {
  Scene scene{};
  scene.file = file;
  const std::vector<Dataset> datasets = choose_bands(scene, open_dataset(file), options);
  const Dataset& first = datasets[scene.bands[0].dataset];
  check_length(file, first);
  scene.width = GDALGetRasterXSize(first.get());
  scene.height = GDALGetRasterYSize(first.get());
  scene.lattice = lattice_of(first, file);
  for (const SourceBand& band : scene.bands) {
    const Dataset& other = datasets[band.dataset];
    const Georeference lattice = lattice_of(other, file);
    if (GDALGetRasterXSize(other.get()) != scene.width ||
        GDALGetRasterYSize(other.get()) != scene.height ||
        lattice.origin.x != scene.lattice.origin.x || lattice.origin.y != scene.lattice.origin.y ||
        lattice.determinant() != scene.lattice.determinant()) {
      throw Error(Fault::kBadArgument,
                  "the variables of " + in_quotes(file) + " are on different grids",
                  "Make an archive for each --variable.");
    }
  }
  GDALGetBlockSize(GDALGetRasterBand(first.get(), scene.bands[0].number), &scene.block_width,
                   &scene.block_height);
  // Many of the libraries behind the other drivers are not safe in threads.
  scene.reads_in_parallel = driver_of(first) == "GTiff";

  const Reference reference = reference_of(first, scene, options);
  OSRDemoteTo2D(reference.get(), nullptr);
  scene.lattice.srid = srid_of(scene, reference, systems, projections);
  return scene;
}

}  // namespace grid::raster2grid
