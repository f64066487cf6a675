// The file. Blocks go into a GeoTIFF, from which GDAL copies any other format.
//
//   Output output(request);
//   output.create(frame, reference, side, bands, time);
//   output.write(window, values);
//   output.finish();
#pragma once

#include "grid2raster/request.h"
#include "grid2raster/staging.h"
#include "raster2grid/projections.h"
#include "raster2grid/scene.h"

namespace grid::grid2raster {

struct Bands {
  std::vector<BandLabel> labels;
  GDALDataType type = GDT_Byte;  // holds them all
  double least = HUGE_VAL;       // of their values; needed only for integers
  double most = -HUGE_VAL;

  void include(PixelType own);
  bool are_integers() const { return GDALDataTypeIsInteger(type) != 0; }
};

class Output {
 public:
  explicit Output(const Request& request);

  // Refuses a type or a number of bands that the format cannot hold.
  void check(const Bands& bands) const;
  void create(const PixelGrid& frame, OGRSpatialReferenceH reference, int block_side,
              const Bands& bands, const std::string& time);
  // Band after band, with NaN for no data.
  void write(const Window& window, std::vector<double> values);
  void finish();

 private:
  bool holds(GDALDataType type) const;
  GDALDataType choose_gaps(const Bands& bands);
  void label(const Bands& bands);
  void check_writing(bool has_passed) const;

  std::string file_;
  GDALDriverH driver_;
  std::string format_;
  Staging staging_;
  std::filesystem::path draft_;
  Dataset dataset_;
  std::optional<double> no_data_;
  double opaque_ = 0;  // if there is an alpha band
};

}  // namespace grid::grid2raster
