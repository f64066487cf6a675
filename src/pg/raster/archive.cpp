// The procedure that turns a table of rasters into a table of tiles.
#include <chrono>

#include "core/raster/archive.h"
#include "pg/raster/postgis_raster.h"
#include "pg/raster/tables.h"

namespace grid::pg {
namespace {

enum Argument { kSource, kTarget, kLevel, kMethod, kCoverage, kRasterType, kCellType, kTileType };

void notify(const std::string& message, const std::string& hint = {}) {
  server([&] {
    ereport(NOTICE, errmsg("%s", message.c_str()), hint.empty() ? 0 : errhint("%s", hint.c_str()),
            errhidecontext(true));
  });
}

// Says how far a pass over a large source has come, every few seconds.
class Progress {
 public:
  // A total of 0 is unknown.
  Progress(const SourceInventory& source, const char* pass, uint64_t total)
      : source_(source), pass_(pass), total_(total) {}

  uint64_t done() const { return done_; }

  void step() {
    ++done_;
    if (source_.pixels() < 250'000 || Clock::now() - last_ < std::chrono::seconds(5)) return;
    last_ = Clock::now();
    notify(std::string(pass_) + ": " +
           (total_ == 0 ? std::to_string(done_) : std::to_string(100 * done_ / total_) + "%"));
  }

 private:
  using Clock = std::chrono::steady_clock;

  const SourceInventory& source_;
  const char* pass_;
  uint64_t total_;
  uint64_t done_ = 0;
  Clock::time_point last_ = Clock::now();
};

void check_arguments(Call call) {
  for (const auto& [argument, name] : {std::pair{kSource, "source"},
                                       {kTarget, "target"},
                                       {kMethod, "method"},
                                       {kCoverage, "min_coverage"}}) {
    if (call.is_null(argument)) {
      throw Error(Fault::kNullValue, std::string(name) + " must not be NULL",
                  "Only the level may be NULL.");
    }
  }
  if (!(call.real(kCoverage) >= 0 && call.real(kCoverage) <= 1)) {
    throw Error(Fault::kBadArgument, "invalid min_coverage " + show(call.real(kCoverage)),
                "Give the share of a cell that must have data, from 0 to 1.");
  }
}

// Calls f for each raster that has pixels, and gives their number.
template <class F>
uint64_t read_rasters(const SourceTable& source, RasterHost& host, Progress progress, F f) {
  source.scan([&](Datum value) {
    const Raster raster = host.read(value);
    if (raster.empty()) return;
    f(raster);
    progress.step();
  });
  return progress.done();
}

// Gives the number of tiles.
template <class G>
uint64_t fill(const SourceTable& source, const SourceInventory& inventory, uint64_t rasters,
              RasterHost& host, Archiver<G>& archiver, TargetTable& target) {
  ByteSorter parcels;
  uint64_t count = 0;
  read_rasters(source, host, {inventory, "sorting pixels", rasters}, [&](const Raster& raster) {
    archiver.deal(raster, [&](std::string_view parcel) {
      parcels.add(parcel);
      ++count;
    });
  });
  host.report_lost(archiver.lost());

  uint64_t tiles = 0;
  const auto keep = [&](const std::optional<Tile>& tile) {
    if (!tile) return;
    target.insert(tile->header.root, write_tile<G>(*tile));
    ++tiles;
  };
  Progress progress(inventory, "making tiles", count);
  parcels.drain([&](std::string_view parcel) {
    keep(archiver.receive(parcel));
    progress.step();
  });
  keep(archiver.finish());
  return tiles;
}

}  // namespace

// The last three arguments are NULLs that tell the types.
GRID_FUNCTION_PER_GRID(archive) {
  check_arguments(call);
  std::optional<int> level;
  if (!call.is_null(kLevel)) level = call.level<G>(kLevel);
  const Method method = parse_method(call.bytes(kMethod));
  RasterHost& host = raster_host(call, kRasterType);

  server([] { SPI_connect(); });
  SourceTable source(DatumGetObjectId(call.datum(kSource)), call.argument_type(kRasterType));
  TargetTable target(call.bytes(kTarget), call.argument_type(kCellType),
                     call.argument_type(kTileType));
  SourceInventory inventory(host.projector());
  const uint64_t rasters = read_rasters(source, host, {inventory, "rasters read", 0},
                                        [&](const Raster& raster) { inventory.add(raster); });
  notify(source.name() + " has " + counted(inventory.pixels(), "pixel") + " with data, in " +
         counted(rasters, "raster"));
  if (inventory.pixels() > 0) {
    Archiver<G> archiver(inventory, level, method, call.real(kCoverage), host.projector());
    const uint64_t tiles = fill(source, inventory, rasters, host, archiver, target);
    notify(target.name() + " has " + counted(tiles, "tile") + ", with roots of level " +
           std::to_string(archiver.root_level()) + " and pixels of level " +
           std::to_string(archiver.level()));
    for (const Notice& notice : archiver.notices({"level => ", "min_coverage => "})) {
      notify(notice.message, notice.hint);
    }
  }
  source.release();
  target.analyze();
  server([] { SPI_finish(); });
  return 0;
}

}  // namespace grid::pg
