#include "grid2raster/output.h"

#include <cfloat>
#include <set>

#include "core/raster/losses.h"
#include "grid2raster/read_back.h"
#include "raster2grid/words.h"

namespace grid::grid2raster {
namespace {

// A VRT would only point at the draft, and MEM makes no file.
bool writes_rasters(GDALDriverH driver) {
  return !metadata_item(driver, GDAL_DCAP_RASTER).empty() &&
         !(metadata_item(driver, GDAL_DCAP_CREATE) + metadata_item(driver, GDAL_DCAP_CREATECOPY))
              .empty() &&
         !is_among(GDALGetDriverShortName(driver), {"VRT", "MEM"});
}

GDALDriverH driver_for(const Request& request) {
  const std::filesystem::path file = lower_case(request.file);
  const std::string suffix = file.extension();
  std::string name = request.format;
  if (name.empty() && (suffix == ".cog" || file.stem().extension() == ".cog") &&
      is_among(suffix, {".cog", ".tif", ".tiff"})) {
    name = "COG";
  }
  if (name.empty() && is_among(suffix, {".nc", ".nc4"})) name = "netCDF";  // others claim it too
  if (name.empty() && suffix == ".zarr") name = "Zarr";
  for (int i = 0; i < GDALGetDriverCount(); ++i) {
    GDALDriverH driver = GDALGetDriver(i);
    if (!writes_rasters(driver)) continue;
    if (lower_case(name) == lower_case(GDALGetDriverShortName(driver))) return driver;
    for (const std::string& own : split(metadata_item(driver, GDAL_DMD_EXTENSIONS), " ")) {
      if (name.empty() && !own.empty() && "." + own == suffix) return driver;
    }
  }
  throw Error(Fault::kBadArgument,
              name.empty() ? "the suffix of " + in_quotes(request.file) +
                                 " is of no format that can be written"
                           : "format " + quote(name) + " cannot be written",
              "End the name with .tif, .cog.tif, .png or .nc, or give --format one that "
              "gdal_translate --formats lists.");
}

// As NetCDF wants it: of letters, digits and underscores, and unlike the others.
std::string variable_name(std::string name, std::set<std::string>& taken) {
  for (char& c : name) c = std::isalnum(static_cast<unsigned char>(c)) != 0 ? c : '_';
  name.resize(std::min<size_t>(name.size(), 200));
  if (name.empty() || std::isalpha(name[0]) == 0) name.insert(0, "Band");
  std::string unique = name;
  for (int n = 2; !taken.insert(unique).second; ++n) unique = name + "_" + std::to_string(n);
  return unique;
}

int CPL_STDCALL on_progress(double share, const char*, void*) {
  show_progress("converting", static_cast<uint64_t>(share * 100), 100);
  return 1;
}

}  // namespace

// Before 3.7, GDAL has no signed bytes.
void Bands::include(PixelType own) {
  type = GDALDataTypeUnion(type, with_storage(own, [](auto zero) {
                             using T = decltype(zero);
                             const int bits = std::is_same_v<T, int8_t> ? 16 : 8 * sizeof zero;
                             return GDALFindDataType(bits, std::is_signed_v<T>,
                                                     std::is_floating_point_v<T>, 0);
                           }));
}

Output::Output(const Request& request)
    : file_(request.file),
      driver_(driver_for(request)),
      format_(GDALGetDriverShortName(driver_)),
      staging_(request.file, request.overwrite),
      draft_(staging_.folder() / staging_.name()) {
  if (format_ != "GTiff") draft_ += ".draft";
}

bool Output::holds(GDALDataType type) const {
  const std::string types = metadata_item(driver_, GDAL_DMD_CREATIONDATATYPES);
  const std::vector<std::string> names = split(types, " ");
  return types.empty() || std::count(names.begin(), names.end(), GDALGetDataTypeName(type)) > 0;
}

void Output::check(const Bands& bands) const {
  if (!holds(bands.type)) {
    throw Error(Fault::kBadArgument,
                format_ + " cannot hold values of type " + GDALGetDataTypeName(bands.type),
                "Write a .tif or a .nc. gdal_translate -scale makes a picture of that.");
  }
  if (format_ == "PNG" && bands.labels.size() != 1 && bands.labels.size() != 3) {
    throw Error(Fault::kBadArgument, "PNG cannot hold " + counted(bands.labels.size(), "band"),
                "Choose one or three with --band.");
  }
}

// Gives the file's type. No value of the data may be taken for a gap.
GDALDataType Output::choose_gaps(const Bands& bands) {
  const double float_gap = is_among(format_, {"GTiff", "COG", "netCDF"}) ? kNoData : -FLT_MAX;
  if (!bands.are_integers()) {
    no_data_ = float_gap;
    return bands.type;
  }
  const auto least_of = [](GDALDataType type) {
    return GDALAdjustValueToDataType(type, -1e18, nullptr, nullptr);
  };
  const double most = GDALAdjustValueToDataType(bands.type, 1e18, nullptr, nullptr);
  const size_t count = bands.labels.size();
  const bool is_picture = is_among(format_, {"PNG", "WEBP"});
  const bool is_colour =
      is_among(format_, {"GTiff", "COG"}) && bands.type == GDT_Byte && count == 3;
  const GDALDataType wider = bands.type == GDT_Byte                      ? GDT_Int16
                             : GDALGetDataTypeSizeBytes(bands.type) == 2 ? GDT_Int32
                                                                         : GDT_Float64;
  const bool has_spare = least_of(bands.type) < bands.least || bands.most < most;
  if ((is_picture && (count == 1 || count == 3)) || (is_colour && !has_spare)) {
    opaque_ = most;
  } else if (least_of(bands.type) < std::min(0.0, bands.least)) {
    no_data_ = least_of(bands.type);
  } else if (has_spare) {
    no_data_ = bands.most < most ? most : 0;
  } else if (holds(wider)) {
    no_data_ = wider == GDT_Float64 ? float_gap : least_of(wider);
    return wider;
  } else {
    warn(format_ + " has no way to mark gaps in this data, so they are 0",
         "Write a .tif to keep them.");
  }
  return bands.type;
}

void Output::create(const PixelGrid& frame, OGRSpatialReferenceH reference, int block_side,
                    const Bands& bands, const std::string& time) {
  const GDALDataType type = choose_gaps(bands);
  const std::string width = "BLOCKXSIZE=" + std::to_string(block_side);
  const std::string height = "BLOCKYSIZE=" + std::to_string(block_side);
  std::vector<const char*> options = {"TILED=YES",       width.c_str(),      height.c_str(),
                                      "INTERLEAVE=BAND", "COMPRESS=DEFLATE", "BIGTIFF=IF_SAFER"};
  const bool is_colour = type == GDT_Byte && bands.labels.size() == 3;
  options.push_back(is_colour ? "PHOTOMETRIC=RGB" : "PHOTOMETRIC=MINISBLACK");
  if (format_ != "GTiff") options.push_back("ZLEVEL=1");
  options.push_back(nullptr);
  const int count = static_cast<int>(bands.labels.size()) + (opaque_ > 0 ? 1 : 0);
  take_gdal_error();
  dataset_.reset(GDALCreate(GDALGetDriverByName("GTiff"), draft_.c_str(), frame.width, frame.height,
                            count, type, options.data()));
  check_writing(dataset_ != nullptr);
  const Georeference& l = frame.lattice;
  std::array<double, 6> terms = {l.origin.x, l.across.x, 0, l.origin.y, 0, l.down.y};
  GDALSetGeoTransform(dataset_.get(), terms.data());
  GDALSetSpatialRef(dataset_.get(), reference);
  if (!time.empty()) GDALSetMetadataItem(dataset_.get(), "time", time.c_str(), nullptr);
  if (opaque_ > 0)
    GDALSetRasterColorInterpretation(GDALGetRasterBand(dataset_.get(), count), GCI_AlphaBand);
  label(bands);
  check_writing(true);
}

void Output::label(const Bands& bands) {
  std::set<std::string> taken = {"x", "y", "lon", "lat", "crs"};
  int number = 0;
  for (const BandLabel& label : bands.labels) {
    GDALRasterBandH band = GDALGetRasterBand(dataset_.get(), ++number);
    const auto note_down = [band](const char* key, const std::string& text) {
      if (!text.empty()) GDALSetMetadataItem(band, key, text.c_str(), nullptr);
    };
    if (no_data_) GDALSetRasterNoDataValue(band, *no_data_);
    GDALSetDescription(band, (label.name.empty() ? label.description : label.name).c_str());
    GDALSetRasterUnitType(band, label.unit.c_str());
    note_down("long_name", label.description);
    if (format_ != "netCDF") continue;
    if (label.description.empty()) note_down("long_name", label.name);
    note_down("NETCDF_VARNAME",
              variable_name(label.name.empty() ? std::to_string(number) : label.name, taken));
    note_down("units", label.unit);
  }
}

void Output::write(const Window& window, std::vector<double> values) {
  std::vector<double> alpha(opaque_ > 0 ? window.size() : 0);
  const double gap = no_data_.value_or(0);
  for (double* band = values.data(); band != values.data() + values.size(); band += window.size()) {
    for (size_t i = 0; i < alpha.size(); ++i) alpha[i] = std::isnan(band[i]) ? alpha[i] : opaque_;
    std::replace_if(
        band, band + window.size(), [](double value) { return std::isnan(value); }, gap);
  }
  values.insert(values.end(), alpha.begin(), alpha.end());
  const auto width = static_cast<int>(window.width);
  const auto height = static_cast<int>(window.height);
  take_gdal_error();
  check_writing(GDALDatasetRasterIO(dataset_.get(), GF_Write, static_cast<int>(window.column),
                                    static_cast<int>(window.row), width, height, values.data(),
                                    width, height, GDT_Float64, GDALGetRasterCount(dataset_.get()),
                                    nullptr, 0, 0, 0) == CE_None);
}

void Output::finish() {
  const int data_bands = GDALGetRasterCount(dataset_.get()) - (opaque_ > 0 ? 1 : 0);
  dataset_.reset();
  check_writing(has_all_blocks(draft_));
  if (format_ != "GTiff") {
    std::vector<const char*> options;
    // The overviews of classes must be classes too.
    if (format_ == "COG") options = {"COMPRESS=DEFLATE", "BIGTIFF=IF_SAFER", "RESAMPLING=NEAREST"};
    if (format_ == "netCDF") options = {"FORMAT=NC4", "COMPRESS=DEFLATE", "WRITE_GDAL_HISTORY=NO"};
    // These lose detail by default.
    if (format_ == "JP2OpenJPEG") options = {"REVERSIBLE=YES", "QUALITY=100"};
    if (format_ == "WEBP") options = {"LOSSLESS=YES"};
    dataset_ = open_dataset(draft_);
    if (format_ == "GPKG" && GDALGetRasterCount(dataset_.get()) > 1) options = {"TILE_FORMAT=PNG"};
    options.push_back(nullptr);
    const std::filesystem::path made = staging_.folder() / staging_.name();
    Dataset copy(GDALCreateCopy(driver_, made.c_str(), dataset_.get(), FALSE, options.data(),
                                on_progress, nullptr));
    const bool is_copied = copy != nullptr;
    copy.reset();
    dataset_.reset();
    check_writing(is_copied && (format_ != "COG" || has_all_blocks(made)));
    if (!is_among(format_, {"COG", "netCDF", "PNG", "Zarr"})) {
      const std::string changes = changes_in(made, draft_, data_bands);
      if (!changes.empty()) warn(format_ + " " + changes, "Write a .tif or a .nc to keep them.");
    }
    std::filesystem::remove(draft_);
    std::filesystem::remove(draft_.string() + ".aux.xml");
  }
  staging_.publish();
}

void Output::check_writing(bool has_passed) const {
  const std::string error = take_gdal_error();
  if (has_passed && error.empty()) return;
  throw Error(Fault::kCorrupted, "could not write " + in_quotes(file_),
              "Check that its disk has room, and that " + format_ + " can hold such bands.", error);
}

}  // namespace grid::grid2raster
