#include "raster2grid/manifest.h"

#include <cpl_json.h>
#include <cpl_string.h>

#include "raster2grid/dataset.h"

namespace grid::raster2grid {
namespace {

// Old files have their units, such as degrees, in Latin-1.
std::string as_utf8(const std::string& text) {
  if (CPLIsUTF8(text.c_str(), -1) != 0) return text;
  const std::unique_ptr<char, Freed<VSIFree>> recoded(
      CPLRecode(text.c_str(), CPL_ENC_ISO8859_1, CPL_ENC_UTF8));
  return recoded.get();
}

}  // namespace

std::string write_manifest(const Manifest& manifest) {
  const Settings& settings = manifest.settings;
  CPLJSONObject json;
  if (settings.grid) json.Add("grid", *settings.grid);
  if (settings.level) json.Add("level", *settings.level);
  if (settings.method) json.Add("method", *settings.method);
  if (settings.min_coverage) json.Add("min_coverage", *settings.min_coverage);
  CPLJSONArray bands;
  for (const BandLabel& label : manifest.bands) {
    CPLJSONObject band;
    if (!label.name.empty()) band.Add("name", as_utf8(label.name));
    if (!label.description.empty()) band.Add("description", as_utf8(label.description));
    if (!label.unit.empty()) band.Add("unit", as_utf8(label.unit));
    bands.Add(band);
  }
  json.Add("bands", bands);
  if (!manifest.fringe.empty()) json.Add("fringe", manifest.fringe);
  // JSON allows "\/", but people read this too, and search it for units such as m/s.
  return CPLString(json.Format(CPLJSONObject::PrettyFormat::Spaced)).replaceAll("\\/", "/");
}

std::optional<Manifest> read_manifest(const std::string& comment) {
  CPLJSONDocument document;
  if (comment.empty() || comment[0] != '{' || !document.LoadMemory(comment)) return std::nullopt;
  const CPLJSONObject json = document.GetRoot();
  if (json.GetString("grid").empty() || json.GetString("method").empty()) return std::nullopt;
  Manifest manifest{{json.GetString("grid"), std::nullopt, json.GetString("method"),
                     json.GetDouble("min_coverage", 1)},
                    {},
                    json.GetString("fringe")};
  if (json.GetObj("level").IsValid()) manifest.settings.level = json.GetInteger("level");
  for (const CPLJSONObject& band : json.GetArray("bands")) {
    manifest.bands.push_back(
        {band.GetString("name"), band.GetString("description"), band.GetString("unit")});
  }
  return manifest;
}

}  // namespace grid::raster2grid
