#include "core/sampling/design_format.h"

#include <bitset>
#include <charconv>

#include "core/base/bytes.h"
#include "core/base/text.h"

namespace grid::sampling {
namespace {

constexpr uint8_t kVersion = 1;
constexpr const char* kTextHint =
    "A design reads like \"v1 seed=42 config=emap divisions=96 enhance=1 reduce=1 "
    "projection=lambert\".";

enum Key {
  kSeed,
  kConfig,
  kLon,
  kLat,
  kAzimuth,
  kDivisions,
  kEnhance,
  kReduce,
  kProjection,
  kKeys
};

[[noreturn]] void refuse_text(const std::string& fault) {
  throw Error(Fault::kBadText, fault, kTextHint);
}

std::string_view take_word(std::string_view& rest) {
  const size_t size = std::find_if(rest.begin(), rest.end(), is_space) - rest.begin();
  const std::string_view word = rest.substr(0, size);
  rest = trimmed(rest.substr(size));
  return word;
}

template <class T>
std::optional<T> number_in(std::string_view word) {
  T value{};
  const char* end = word.data() + word.size();
  const auto read = std::from_chars(word.data(), end, value);
  return read.ec == std::errc() && read.ptr == end ? std::optional(value) : std::nullopt;
}

bool is_null(std::string_view word) {
  constexpr std::string_view kNull = "NULL";
  return std::equal(word.begin(), word.end(), kNull.begin(), kNull.end(),
                    [](char a, char b) { return to_upper(a) == b; });
}

Design parse_settings(std::string_view rest) {
  Design design;
  Placement placement{};
  std::bitset<kKeys> given;
  while (!rest.empty()) {
    const std::string_view word = take_word(rest);
    const size_t equals = word.find('=');
    if (equals == std::string_view::npos) refuse_text(quote(word) + " is not a name=value pair");
    const std::string_view name = word.substr(0, equals);
    const std::string_view value = word.substr(equals + 1);
    const auto read = [&](auto& field) {
      const auto number = number_in<std::decay_t<decltype(field)>>(value);
      if (!number) refuse_text(quote(value) + " is not a number that " + quote(name) + " can hold");
      field = *number;
    };
    const size_t key = choose("parameter", name,
                              {"seed", "config", "lon", "lat", "azimuth", "divisions", "enhance",
                               "reduce", "projection"});
    if (given[key]) refuse_text(quote(name) + " is given twice");
    given[key] = true;
    if (key == kSeed && !is_null(value)) read(design.seed.emplace());
    if (key == kConfig) design.placement = configuration_named(value);
    if (key == kLon) read(placement.center.lon);
    if (key == kLat) read(placement.center.lat);
    if (key == kAzimuth) read(placement.azimuth);
    if (key == kDivisions) read(design.divisions);
    if (key == kEnhance) read(design.enhance);
    if (key == kReduce) read(design.reduce);
    if (key == kProjection) design.projection = projection_named(value);
  }
  if (!given[kSeed]) refuse_text("the seed is missing");
  if (given[kLon] || given[kLat] || given[kAzimuth]) {
    if (given[kConfig] || !(given[kLon] && given[kLat] && given[kAzimuth])) {
      refuse_text("lon, lat and azimuth go together, in place of config");
    }
    design.placement = placement;
  }
  return design;
}

std::string placement_text(const std::optional<Placement>& placement) {
  if (!placement) return "config=polar";
  if (*placement == kEmap) return "config=emap";
  return "lon=" + show(placement->center.lon) + " lat=" + show(placement->center.lat) +
         " azimuth=" + show(placement->azimuth);
}

// Whatever is wrong with a design that is being read is a fault of the input.
template <class Read>
Design canonical_input(Fault fault, const std::string& what, Read read) {
  try {
    return canonical(read());
  } catch (const Error& error) {
    throw Error(fault, "invalid " + what + ": " + error.what(), error.hint());
  }
}

}  // namespace

std::string design_text(const Design& design) {
  return "v1 seed=" + (design.seed ? std::to_string(*design.seed) : "null") + " " +
         placement_text(design.placement) + " divisions=" + std::to_string(design.divisions) +
         " enhance=" + std::to_string(design.enhance) + " reduce=" + std::to_string(design.reduce) +
         " projection=" + (design.projection == Projection::kLambert ? "lambert" : "snyder");
}

Design parse_design(std::string_view text) {
  return canonical_input(Fault::kBadText, "sample design", [text] {
    std::string_view rest = trimmed(text);
    const std::string_view version = take_word(rest);
    if (version != "v1" && version != "V1") refuse_text(quote(version) + " is not a known version");
    return parse_settings(rest);
  });
}

Design parse_seed_or_design(std::string_view text) {
  Design design;
  design.seed = number_in<int64_t>(trimmed(text));
  return design.seed ? design : parse_design(text);
}

std::string design_bytes(const Design& design) {
  std::string out;
  const auto put = [&out](auto... values) { (append(out, values, ByteOrder::kBig), ...); };
  const Placement placement = design.placement.value_or(Placement{});
  put(kVersion, uint8_t{design.seed.has_value()}, uint8_t{design.placement.has_value()},
      design.projection, design.seed.value_or(0), design.divisions, design.enhance, design.reduce,
      placement.center.lon, placement.center.lat, placement.azimuth);
  return out;
}

Design read_design(std::string_view bytes) {
  constexpr const char* kWhat = "binary sample design";
  ByteReader in(bytes, kWhat, ByteOrder::kBig);
  const auto version = in.read<uint8_t>();
  if (version != kVersion) in.refuse("Version " + std::to_string(version) + " is not known.");
  const bool seeded = in.read<uint8_t>() != 0;
  const bool placed = in.read<uint8_t>() != 0;
  Design design;
  design.projection = in.read<uint8_t>() == 0 ? Projection::kLambert : Projection::kSnyder;
  design.seed = in.read<int64_t>();
  design.divisions = in.read<int32_t>();
  design.enhance = in.read<int32_t>();
  design.reduce = in.read<int32_t>();
  design.placement = Placement{{in.read<double>(), in.read<double>()}, in.read<double>()};
  in.expect_end();
  if (!seeded) design.seed.reset();
  if (!placed) design.placement.reset();
  design = canonical_input(Fault::kBadBinary, kWhat, [&design] { return design; });
  if (design_bytes(design) != bytes) {
    in.refuse("A flag is not 0 or 1, an unused field is not 0, or an angle is not wrapped.");
  }
  return design;
}

}  // namespace grid::sampling
