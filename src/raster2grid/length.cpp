#include "raster2grid/length.h"

#include <cpl_string.h>
#include <cpl_vsi.h>

#include "raster2grid/console.h"

namespace grid::raster2grid {
namespace {

// Before 3.7, GDAL shows an array of signed bytes as one of 16 bits, but a band of them as bytes.
bool may_be_bytes(const std::string& file, const std::string& variable) {
  const std::string name = "NETCDF:\"" + file + "\":" + variable;
  const Dataset dataset(GDALOpenEx(name.c_str(), GDAL_OF_RASTER, nullptr, nullptr, nullptr));
  return !dataset || GDALGetRasterCount(dataset.get()) == 0 ||
         GDALGetRasterDataType(GDALGetRasterBand(dataset.get(), 1)) == GDT_Byte;
}

// A classic file is not compressed, so it is at least as long as its variables.
uint64_t netcdf_length(const std::string& file) {
  const std::unique_ptr<VSILFILE, Freed<VSIFCloseL>> handle(VSIFOpenL(file.c_str(), "rb"));
  std::string magic(3, '\0');
  if (!handle || VSIFReadL(magic.data(), 1, magic.size(), handle.get()) != 3 || magic != "CDF") {
    return 0;
  }
  const Dataset dataset(
      GDALOpenEx(file.c_str(), GDAL_OF_MULTIDIM_RASTER, nullptr, nullptr, nullptr));
  if (!dataset) return 0;
  const std::unique_ptr<GDALGroupHS, Freed<GDALGroupRelease>> group(
      GDALDatasetGetRootGroup(dataset.get()));
  if (!group) return 0;
  const CPLStringList names(GDALGroupGetMDArrayNames(group.get(), nullptr));
  uint64_t needed = 0;
  for (const std::string& name : strings_of(names.List())) {
    const std::unique_ptr<GDALMDArrayHS, Freed<GDALMDArrayRelease>> array(
        GDALGroupOpenMDArray(group.get(), name.c_str(), nullptr));
    if (!array) continue;
    const std::unique_ptr<GDALExtendedDataTypeHS, Freed<GDALExtendedDataTypeRelease>> type(
        GDALMDArrayGetDataType(array.get()));
    if (GDALExtendedDataTypeGetClass(type.get()) != GEDTC_NUMERIC) continue;
    const uint64_t size = GDALExtendedDataTypeGetSize(type.get());
    needed += GDALMDArrayGetTotalElementsCount(array.get()) *
              (size == 2 && may_be_bytes(file, name) ? 1 : size);
  }
  return needed;
}

uint64_t envi_length(const Dataset& dataset) {
  const char* compression = GDALGetMetadataItem(dataset.get(), "file_compression", "ENVI");
  if (compression != nullptr && !EQUAL(compression, "0")) return 0;
  const GDALDataType type = GDALGetRasterDataType(GDALGetRasterBand(dataset.get(), 1));
  return uint64_t{1} * GDALGetRasterXSize(dataset.get()) * GDALGetRasterYSize(dataset.get()) *
         GDALGetRasterCount(dataset.get()) * GDALGetDataTypeSizeBytes(type);
}

}  // namespace

void check_length(const std::string& file, const Dataset& dataset) {
  const std::string driver = driver_of(dataset);
  const uint64_t needed = driver == "netCDF" ? netcdf_length(file)
                          : driver == "ENVI" ? envi_length(dataset)
                                             : 0;
  VSIStatBufL status{};
  if (needed == 0 || VSIStatL(file.c_str(), &status) != 0) return;
  if (const auto length = static_cast<uint64_t>(status.st_size); length < needed) {
    throw Error(Fault::kCorrupted, in_quotes(file) + " is cut short", "Copy or download it again.",
                "It has " + std::to_string(length) + " bytes, and its values need " +
                    std::to_string(needed) + ".");
  }
}

}  // namespace grid::raster2grid
