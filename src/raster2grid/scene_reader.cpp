#include "raster2grid/scene_reader.h"

#include <utility>

#include "core/base/cancel.h"
#include "raster2grid/console.h"

namespace grid::raster2grid {
namespace {

constexpr int64_t kSide = Chunk::kSide;

int64_t rounded_up(int64_t value, int64_t step) { return (value + step - 1) / step * step; }

// Calls f for the windows of a size into which one is cut, row by row.
template <class F>
void for_each_window(const Window& all, int64_t width, int64_t height, F f) {
  for (int64_t row = 0; row < all.height; row += height) {
    for (int64_t column = 0; column < all.width; column += width) {
      f(Window{all.column + column, all.row + row, std::min(width, all.width - column),
               std::min(height, all.height - row)});
    }
  }
}

}  // namespace

std::vector<Window> parts_of(const Scene& scene) {
  constexpr int64_t kValues = 1 << 17;  // at least, in a part
  constexpr int64_t kMostRows = 2048;
  const auto bands = static_cast<int64_t>(scene.bands.size());
  int64_t height = rounded_up(std::min<int64_t>(scene.block_height, kMostRows), kSide);
  const int64_t width = std::min<int64_t>(
      scene.width, rounded_up(rounded_up(1 + kValues / bands / height, scene.block_width), kSide));
  height *= std::max<int64_t>(1, kValues / bands / width / height);
  std::vector<Window> parts;
  for_each_window({0, 0, scene.width, scene.height}, width, height,
                  [&parts](const Window& part) { parts.push_back(part); });
  return parts;
}

void SceneReader::read(const Scene& scene, const Window& part,
                       const std::function<void(std::vector<Chunk>)>& take) {
  constexpr int64_t kMostValues = 1 << 16;  // in a strip
  const auto bands = static_cast<int64_t>(scene.bands.size());
  const int64_t width = kSide * std::max<int64_t>(1, kMostValues / (bands * kSide * kSide));
  if (std::exchange(scene_, &scene) != &scene) datasets_.clear();
  for_each_window(part, width, kSide, [&](const Window& strip) {
    read_strip(strip);
    std::vector<Chunk> chunks;
    for_each_window(strip, kSide, kSide, [&](const Window& window) {
      Chunk& chunk = chunks.emplace_back(Chunk{scene.lattice, window, {}});
      chunk.values.reserve(bands * window.size());
      for (int64_t row = 0; row < bands * strip.height; ++row) {
        const double* from = &values_[row * strip.width + window.column - strip.column];
        chunk.values.insert(chunk.values.end(), from, from + window.width);
      }
    });
    take(std::move(chunks));
  });
}

void SceneReader::read_strip(const Window& strip) {
  datasets_.resize(scene_->datasets.size());
  values_.resize(strip.size() * scene_->bands.size());
  double* values = values_.data();
  for (const SourceBand& band : scene_->bands) {
    poll_cancel();
    if (!datasets_[band.dataset])
      datasets_[band.dataset] = open_dataset(scene_->datasets[band.dataset]);
    read_band(band, strip, values);
    values += strip.size();
  }
}

void SceneReader::read_band(const SourceBand& source, const Window& strip, double* values) {
  GDALDatasetH dataset = datasets_[source.dataset].get();
  GDALRasterBandH band = GDALGetRasterBand(dataset, source.number);
  read_into(band, strip, GDT_Float64, values);
  double* const end = values + strip.size();
  if (source.stored == PixelType::kInt8) {  // which GDAL gave as unsigned before 3.7
    std::transform(values, end, values, [](double v) { return v > 127 ? v - 256 : v; });
  }
  int has_no_data = 0;
  const double no_data = GDALGetRasterNoDataValue(band, &has_no_data);
  if (has_no_data != 0) std::replace(values, end, no_data, kNoData);

  const auto apply = [&](GDALRasterBandH mask) {
    mask_.resize(strip.size());
    read_into(mask, strip, GDT_Byte, mask_.data());
    for (size_t i = 0; i < mask_.size(); ++i) values[i] = mask_[i] == 0 ? kNoData : values[i];
  };
  // GDAL's mask also knows how a no-data value is rounded in a band of floats.
  const int flags = GDALGetMaskFlags(band);
  const bool is_done = flags == GMF_NODATA && source.stored < PixelType::kFloat32;
  if (!is_done && (flags & (GMF_ALL_VALID | GMF_ALPHA)) == 0) apply(GDALGetMaskBand(band));
  if (source.alpha != 0) apply(GDALGetRasterBand(dataset, source.alpha));
}

void SceneReader::read_into(GDALRasterBandH band, const Window& strip, GDALDataType type,
                            void* out) const {
  const auto width = static_cast<int>(strip.width);
  const auto height = static_cast<int>(strip.height);
  take_gdal_error();
  const CPLErr status =
      GDALRasterIO(band, GF_Read, static_cast<int>(strip.column), static_cast<int>(strip.row),
                   width, height, out, width, height, type, 0, 0);
  // Some drivers raise an error, and then go on with zeros.
  const std::string error = take_gdal_error();
  if (status != CE_None || !error.empty()) {
    throw Error(
        Fault::kCorrupted,
        "could not read " + in_quotes(scene_->file) + " near row " + std::to_string(strip.row),
        "If it is damaged, copy or download it again.", error);
  }
}

}  // namespace grid::raster2grid
