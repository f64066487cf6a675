#include "raster2grid/options.h"

#include <getopt.h>
#include <sched.h>

#include <charconv>
#include <cstdio>
#include <filesystem>
#include <thread>

#include "core/base/text.h"
#include "core/cell/grids.h"
#include "core/raster/accumulator.h"

namespace grid::raster2grid {
namespace {

constexpr const char* kHelp = R"(Usage: raster2grid [OPTION]... FILE... TABLE
Make an image archive of the extension grid_raster from any files that GDAL reads.
A FILE may be a folder of scenes. It is one transaction: a failure leaves nothing.

The archive:
      --grid NAME        qtm (default) or authalic
      --level N          of the cells (default: the first finer than the pixels)
      --method NAME      mean (default), sum for counts, mode for classes,
                         nearest, min or max
      --min-coverage X   the share of a cell that must have data, 0 to 1 (default 1)
      --append           add to TABLE, with its settings, if it exists

The files:
      --variable NAME    of a NetCDF, HDF or GRIB file; repeat it for several
      --band N           from 1; repeat it for several (default: all but alpha)
      --srs TEXT         the reference system, such as EPSG:32633, in place of
                         the file's own

Other:
  -d, --dbname TEXT      a database, connection string or URI; PGHOST, PGUSER and
                         libpq's other variables apply too
  -j, --jobs N           threads (default: one for each core)
  -q, --quiet            show only warnings and errors
      --help             show this text
      --version          show the version

Example:
  raster2grid --grid authalic --method sum population.tif people
)";

constexpr const char* kSeeHelp = "See raster2grid --help.";

enum Key {
  kGrid = 256,
  kLevel,
  kMethod,
  kCoverage,
  kAppend,
  kVariable,
  kBand,
  kSrs,
  kShowHelp,
  kVersion
};

constexpr std::array<option, 14> kOptions = {
    {{"grid", required_argument, nullptr, kGrid},
     {"level", required_argument, nullptr, kLevel},
     {"method", required_argument, nullptr, kMethod},
     {"min-coverage", required_argument, nullptr, kCoverage},
     {"append", no_argument, nullptr, kAppend},
     {"variable", required_argument, nullptr, kVariable},
     {"band", required_argument, nullptr, kBand},
     {"srs", required_argument, nullptr, kSrs},
     {"dbname", required_argument, nullptr, 'd'},
     {"jobs", required_argument, nullptr, 'j'},
     {"quiet", no_argument, nullptr, 'q'},
     {"help", no_argument, nullptr, kShowHelp},
     {"version", no_argument, nullptr, kVersion},
     {}}};

template <class T>
T number(const char* name, std::string_view given, T least, T most) {
  const std::string_view text = trimmed(given);
  T value{};
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size() ||
      !(value >= least && value <= most)) {
    throw Error(Fault::kBadArgument, std::string("invalid ") + name + " " + quote(given),
                "Give a number from " + show(least) + " to " + show(most) + ".");
  }
  return value;
}

std::vector<std::string_view> split_at_commas(std::string_view text) {
  std::vector<std::string_view> words;
  for (size_t comma = 0; comma != std::string_view::npos; text.remove_prefix(comma + 1)) {
    comma = text.find(',');
    words.push_back(trimmed(text.substr(0, comma)));
  }
  return words;
}

std::string lower_case(std::string_view word) {
  std::string text(trimmed(word));
  for (char& c : text) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c + 32) : c;
  return text;
}

unsigned usable_cores() {
#ifdef __linux__
  cpu_set_t cores;
  if (sched_getaffinity(0, sizeof cores, &cores) == 0) return CPU_COUNT(&cores);
#endif
  return std::max(1U, std::thread::hardware_concurrency());
}

void take_option(Options& options, int key, const char* value) {
  switch (key) {
    case kGrid:
#define GRID_NAME(G, name, extra) #name,
      choose("grid", value, {GRID_FOR_EACH(GRID_NAME, )});
      options.settings.grid = lower_case(value);
      break;
    case kLevel:
      options.settings.level = number("level", value, 0, std::max(Qtm::kFinest, Authalic::kFinest));
      break;
    case kMethod:
      parse_method(value);
      options.settings.method = lower_case(value);
      break;
    case kCoverage:
      options.settings.min_coverage = number("min-coverage", value, 0.0, 1.0);
      break;
    case kAppend:
      options.append = true;
      break;
    case kVariable:
      for (const auto name : split_at_commas(value)) options.variables.emplace_back(name);
      break;
    case kBand:
      for (const auto band : split_at_commas(value))
        options.bands.push_back(number("band", band, 1, 65535));
      break;
    case kSrs:
      options.srs = value;
      break;
    case 'd':
      options.database = value;
      break;
    case 'j':
      options.jobs = number("jobs", value, 1, 1024);
      break;
    default:
      options.quiet = true;
  }
}

}  // namespace

std::optional<Options> parse_options(int count, char** arguments) {
  Options options;
  options.jobs = usable_cores();
  opterr = 0;
  for (int key = 0;
       (key = getopt_long(count, arguments, ":d:j:q", kOptions.data(), nullptr)) != -1;) {
    if (key == kShowHelp || key == kVersion) {
      std::fputs(key == kShowHelp ? kHelp : "raster2grid " GRID_VERSION "\n", stdout);
      return std::nullopt;
    }
    if (key == '?' || key == ':') {
      const bool is_letter = optopt > 0 && optopt < kGrid;
      const std::string name =
          quote(is_letter ? std::string{'-', static_cast<char>(optopt)} : arguments[optind - 1]);
      throw Error(Fault::kBadArgument,
                  key == '?' ? "unknown option " + name : "option " + name + " needs a value",
                  kSeeHelp);
    }
    take_option(options, key, optarg);
  }
  if (count - optind < 2) throw Error(Fault::kBadArgument, "expected a file and a table", kSeeHelp);
  options.files.assign(arguments + optind, arguments + count - 1);
  options.table = arguments[count - 1];
  std::error_code ignored;
  if (options.table.find('.') != std::string::npos &&
      std::filesystem::is_regular_file(options.table, ignored)) {
    throw Error(Fault::kBadArgument, "the last argument, " + quote(options.table) + ", is a file",
                "End the command with the name of the table.");
  }
  return options;
}

}  // namespace grid::raster2grid
