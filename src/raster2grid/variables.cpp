#include "raster2grid/variables.h"

#include <cpl_string.h>

#include <set>

#include "raster2grid/console.h"

namespace grid::raster2grid {
namespace {

struct Subdataset {
  std::string variable;
  std::string name;
};

// The variable is the end of a name such as NETCDF:"a.nc":sst or HDF5:"a.h5"://group/sst.
std::vector<Subdataset> subdatasets_of(const Dataset& file) {
  std::vector<Subdataset> all;
  for (const std::string& item : strings_of(GDALGetMetadata(file.get(), "SUBDATASETS"))) {
    const size_t equals = item.find('=');
    if (equals == std::string::npos || equals < 5 || item.compare(equals - 5, 5, "_NAME") != 0)
      continue;
    const std::string name = item.substr(equals + 1);
    const bool is_page = name.rfind("GTIFF_DIR:", 0) == 0;
    std::string variable =
        is_page ? std::to_string(all.size() + 1) : name.substr(name.rfind(':') + 1);
    variable.erase(std::remove(variable.begin(), variable.end(), '"'), variable.end());
    variable.erase(0, variable.find_first_not_of('/'));
    // The bounds of a coordinate have two dimensions too.
    const std::string end = variable.substr(variable.rfind('_') + 1);
    if (end != "bnds" && end != "bounds") all.push_back({variable, name});
  }
  return all;
}

std::string variable_of(GDALRasterBandH band) {
  for (const char* key : {"NETCDF_VARNAME", "GRIB_ELEMENT"}) {
    if (std::string name = metadata_item(band, key); !name.empty()) return name;
  }
  return GDALGetDescription(band);
}

BandLabel label_of(GDALRasterBandH band) {
  BandLabel label{variable_of(band), "", GDALGetRasterUnitType(band)};
  const auto describe = [&label](const std::string& text) {
    if (text.empty() || text == label.name) return;
    label.description += (label.description.empty() ? "" : "; ") + text;
  };
  describe(metadata_item(band, "long_name"));
  describe(metadata_item(band, "GRIB_COMMENT"));
  describe(GDALGetDescription(band));
  for (const std::string& item : strings_of(GDALGetMetadata(band, nullptr))) {
    if (item.rfind("NETCDF_DIM_", 0) == 0) describe(item.substr(11));
    if (item.rfind("GRIB_VALID_TIME=", 0) == 0) describe("time=" + item.substr(16));
  }
  if (label.unit.empty()) label.unit = metadata_item(band, "units");
  if (const std::string unit = metadata_item(band, "GRIB_UNIT");
      label.unit.empty() && unit.size() > 2) {
    label.unit = unit.substr(1, unit.size() - 2);  // without its brackets
  }
  const GDALColorInterp color = GDALGetRasterColorInterpretation(band);
  if (label.name.empty() && color > GCI_PaletteIndex)
    label.name = GDALGetColorInterpretationName(color);
  return label;
}

PixelType stored_type(GDALRasterBandH band, const std::string& file) {
  const GDALDataType type = GDALGetRasterDataType(band);
  if (GDALDataTypeIsComplex(type) != 0) {
    throw Error(Fault::kUnsupported, in_quotes(file) + " has complex numbers",
                "Give DERIVED_SUBDATASET:AMPLITUDE: before its name to take their amplitudes.");
  }
  const int bits = GDALGetDataTypeSizeBits(type);
  if (GDALDataTypeIsFloating(type) != 0 || bits > 32) {
    return bits > 32 ? PixelType::kFloat64 : PixelType::kFloat32;
  }
  bool is_signed = GDALDataTypeIsSigned(type) != 0;
#if GDAL_VERSION_NUM < GDAL_COMPUTE_VERSION(3, 7, 0)
  const char* kind = GDALGetMetadataItem(band, "PIXELTYPE", "IMAGE_STRUCTURE");
  is_signed = is_signed || (kind != nullptr && EQUAL(kind, "SIGNEDBYTE"));
#endif
  if (bits == 8) return is_signed ? PixelType::kInt8 : PixelType::kUint8;
  if (bits == 16) return is_signed ? PixelType::kInt16 : PixelType::kUint16;
  return is_signed ? PixelType::kInt32 : PixelType::kUint32;
}

[[noreturn]] void refuse_variables(const std::string& message, const Dataset& file) {
  constexpr size_t kMostListed = 50;
  std::set<std::string> names;
  for (const Subdataset& subdataset : subdatasets_of(file)) names.insert(subdataset.variable);
  for (int number = 1; number <= GDALGetRasterCount(file.get()); ++number) {
    names.insert(variable_of(GDALGetRasterBand(file.get(), number)));
  }
  names.erase("");
  std::string list;
  size_t listed = 0;
  for (const std::string& name : names) {
    if (listed++ < kMostListed) list += (list.empty() ? "" : ", ") + name;
  }
  throw Error(Fault::kBadArgument, message,
              names.empty() ? "It has no named variables. Choose among its bands with --band."
                            : "Choose with --variable: " + list +
                                  (listed > kMostListed ? ", and more that gdalinfo lists." : "."));
}

struct Choice {
  size_t dataset;
  int number;
};

// The bands that --band numbers. Adds the datasets of variables.
std::vector<Choice> bands_of_variables(Scene& scene, std::vector<Dataset>& datasets,
                                       std::vector<std::string> variables) {
  const std::vector<Subdataset> subdatasets = subdatasets_of(datasets[0]);
  const int own_bands = GDALGetRasterCount(datasets[0].get());
  if (variables.empty() && own_bands == 0) {
    if (subdatasets.size() != 1) {
      refuse_variables(
          in_quotes(scene.file) + " has " + std::to_string(subdatasets.size()) + " variables",
          datasets[0]);
    }
    variables = {subdatasets[0].variable};
  }
  std::vector<Choice> choices;
  const auto add_all = [&](size_t dataset) {
    for (int number = 1; number <= GDALGetRasterCount(datasets[dataset].get()); ++number) {
      choices.push_back({dataset, number});
    }
  };
  if (variables.empty()) add_all(0);
  for (const std::string& variable : variables) {
    const size_t before = choices.size();
    const auto found = std::find_if(subdatasets.begin(), subdatasets.end(), [&](const auto& s) {
      return s.variable == variable || "/" + s.variable == variable;
    });
    if (found != subdatasets.end()) {
      scene.datasets.push_back(found->name);
      datasets.push_back(open_dataset(found->name));
      add_all(datasets.size() - 1);
    }
    for (int number = 1; found == subdatasets.end() && number <= own_bands; ++number) {
      const std::string name = variable_of(GDALGetRasterBand(datasets[0].get(), number));
      if (EQUAL(name.c_str(), variable.c_str())) choices.push_back({0, number});
    }
    if (choices.size() == before) {
      refuse_variables(in_quotes(scene.file) + " has no variable " + quote(variable), datasets[0]);
    }
  }
  return choices;
}

// 0 if there is none.
int alpha_band_of(const Dataset& dataset) {
  for (int number = GDALGetRasterCount(dataset.get()); number > 1; --number) {
    GDALRasterBandH band = GDALGetRasterBand(dataset.get(), number);
    if (GDALGetRasterColorInterpretation(band) == GCI_AlphaBand) return number;
  }
  return 0;
}

}  // namespace

std::vector<Dataset> choose_bands(Scene& scene, Dataset file, const Options& options) {
  std::vector<Dataset> datasets;
  datasets.push_back(std::move(file));
  scene.datasets = {scene.file};
  const std::vector<Choice> all = bands_of_variables(scene, datasets, options.variables);
  std::vector<int> alphas(datasets.size());
  std::transform(datasets.begin(), datasets.end(), alphas.begin(), alpha_band_of);

  std::vector<Choice> chosen;
  for (const int number : options.bands) {
    chosen.push_back(all[checked_band(number, all.size(), in_quotes(scene.file))]);
    // An alpha band that is asked for is data: files often call their infrared band so.
    if (int& alpha = alphas[chosen.back().dataset]; alpha == chosen.back().number) alpha = 0;
  }
  if (options.bands.empty()) {
    std::copy_if(all.begin(), all.end(), std::back_inserter(chosen),
                 [&alphas](Choice c) { return c.number != alphas[c.dataset]; });
  }
  checked_band(1, chosen.size(), in_quotes(scene.file));
  if (chosen.size() > UINT16_MAX) {
    throw Error(Fault::kTooLarge,
                in_quotes(scene.file) + " has " + std::to_string(chosen.size()) + " bands",
                "A tile holds up to 65535. Choose some with --band.");
  }
  for (const auto [dataset, number] : chosen) {
    GDALRasterBandH band = GDALGetRasterBand(datasets[dataset].get(), number);
    scene.bands.push_back({dataset, number, alphas[dataset], stored_type(band, scene.file),
                           GDALGetRasterScale(band, nullptr), GDALGetRasterOffset(band, nullptr),
                           GDALGetRasterColorTable(band) != nullptr, label_of(band)});
  }
  return datasets;
}

}  // namespace grid::raster2grid
