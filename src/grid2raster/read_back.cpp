#include "grid2raster/read_back.h"

#include <cpl_string.h>

#include <algorithm>
#include <cmath>

#include "core/raster/losses.h"
#include "raster2grid/console.h"
#include "raster2grid/dataset.h"
#include "raster2grid/words.h"

namespace grid::grid2raster {

using namespace raster2grid;

namespace {

// Empty if they cannot be read.
std::vector<double> rows_of(GDALRasterBandH band, int first, int count) {
  const int width = GDALGetRasterBandXSize(band);
  std::vector<double> values(static_cast<size_t>(width) * count);
  if (GDALRasterIO(band, GF_Read, 0, first, width, count, values.data(), width, count, GDT_Float64,
                   0, 0) != CE_None) {
    values.clear();
  }
  return values;
}

std::optional<double> greatest_change(GDALDatasetH copy, GDALDatasetH draft, int bands) {
  const int width = GDALGetRasterXSize(draft);
  const int height = GDALGetRasterYSize(draft);
  if (GDALGetRasterXSize(copy) != width || GDALGetRasterYSize(copy) != height) return std::nullopt;
  const int step = std::max(1, (1 << 20) / width);
  double greatest = 0;
  for (int64_t row = 0; row < height; row += step) {
    show_progress("checking", row, height);
    const auto first = static_cast<int>(row);
    const int count = std::min(step, height - first);
    for (int number = 1; number <= bands; ++number) {
      GDALRasterBandH band = GDALGetRasterBand(draft, number);
      const std::vector<double> has_data = rows_of(GDALGetMaskBand(band), first, count);
      const std::vector<double> wanted = rows_of(band, first, count);
      const std::vector<double> found = rows_of(GDALGetRasterBand(copy, number), first, count);
      if (has_data.empty() || wanted.empty() || found.empty()) return std::nullopt;
      for (size_t i = 0; i < wanted.size(); ++i) {
        if (has_data[i] == 0 || found[i] == wanted[i]) continue;
        if (std::isnan(found[i])) return HUGE_VAL;
        greatest = std::max(greatest, std::abs(found[i] - wanted[i]));
      }
    }
  }
  return greatest;
}

}  // namespace

bool has_all_blocks(const std::filesystem::path& tiff) {
  const Dataset dataset(GDALOpen(tiff.c_str(), GA_ReadOnly));
  if (!dataset) return false;
  const uint64_t size = std::filesystem::file_size(tiff);
  for (int number = 1; number <= GDALGetRasterCount(dataset.get()); ++number) {
    GDALRasterBandH band = GDALGetRasterBand(dataset.get(), number);
    int width = 0;
    int height = 0;
    GDALGetBlockSize(band, &width, &height);
    for (int y = 0; y * height < GDALGetRasterBandYSize(band); ++y) {
      for (int x = 0; x * width < GDALGetRasterBandXSize(band); ++x) {
        const auto item = [&](const std::string& key) {
          const std::string name = key + std::to_string(x) + "_" + std::to_string(y);
          const char* text = GDALGetMetadataItem(band, name.c_str(), "TIFF");
          return parse_number<uint64_t>(text == nullptr ? "" : text).value_or(0);
        };
        const uint64_t offset = item("BLOCK_OFFSET_");
        if (offset == 0 || offset + item("BLOCK_SIZE_") > size) return false;
      }
    }
  }
  return true;
}

std::string changes_in(const std::filesystem::path& copy, const std::filesystem::path& draft,
                       int bands) {
  const Silence silence;
  const Dataset written(GDALOpen(copy.c_str(), GA_ReadOnly));
  const int count = written ? GDALGetRasterCount(written.get()) : 0;
  if (count > 0 && count < bands) {
    return "holds only " + std::to_string(count) + " of the " + counted(bands, "band");
  }
  const std::optional<double> change =
      count == 0 ? std::nullopt : greatest_change(written.get(), open_dataset(draft).get(), bands);
  if (!change) return "does not read back as the same pixels, so it may have changed values";
  return *change == 0 ? ""
                      : std::string("has changed values, by up to ") + CPLSPrintf("%.3g", *change);
}

}  // namespace grid::grid2raster
