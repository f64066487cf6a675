#include "raster2grid/image.h"

#include "core/raster/losses.h"
#include "raster2grid/console.h"
#include "raster2grid/describe.h"
#include "raster2grid/files.h"
#include "raster2grid/placement.h"
#include "raster2grid/scene_reader.h"
#include "raster2grid/workers.h"

namespace grid::raster2grid {
namespace {

void check_alike(const Scene& first, const Scene& other) {
  if (other.bands.size() != first.bands.size()) {
    throw Error(Fault::kBadArgument,
                in_quotes(first.file) + " has " + counted(first.bands.size(), "band") + ", but " +
                    in_quotes(other.file) + " has " + std::to_string(other.bands.size()),
                "Take the same from each with --band or --variable.");
  }
  for (size_t band = 0; band < first.bands.size(); ++band) {
    const std::string& a = first.bands[band].label.unit;
    const std::string& b = other.bands[band].label.unit;
    if (a.empty() || b.empty() || a == b) continue;
    warn("band " + std::to_string(band + 1) + " is in " + in_quotes(a) + " in one file and in " +
             in_quotes(b) + " in another",
         "Values are not converted.");
  }
}

// What came of one part of a scene.
struct Spooled {
  size_t scene;
  uint64_t size;
  std::vector<Spool::Ticket> tickets;
  std::vector<Box> boxes;
  DataExtent extent;
  uint64_t lost;
};

struct Reader {
  explicit Reader(const ReferenceSystems& systems) : projections(systems) {}

  SceneReader files;
  Projections projections;
};

void spool_chunks(std::vector<Chunk>& chunks, const Scene& scene,
                  const SourceInventory::Place& place, Projections& projections, Spool& spool,
                  Spooled& out) {
  const Projector projector = projections.projector();
  for (Chunk& chunk : chunks) {
    poll_cancel();
    out.size += chunk.window.size();
    const auto is_gap = [](double value) { return std::isnan(value); };
    if (std::all_of(chunk.values.begin(), chunk.values.end(), is_gap)) continue;
    out.lost += trim_to_map(chunk, scene, projections);
    const uint64_t before = out.extent.pixels;
    out.extent.add(chunk);
    if (out.extent.pixels == before) continue;
    chunk.lattice = place.lattice;
    chunk.window.column += place.column;
    chunk.window.row += place.row;
    if (const std::optional<Box> box = rough_box_of(chunk, projector, out.lost)) {
      out.boxes.push_back(*box);
      out.tickets.push_back(spool.put(chunk, scene));
    }
  }
}

}  // namespace

Image::Image(const Options& options)
    : threads_(options.jobs), projections_(systems_), inventory_(projections_.projector()) {
  for (const std::string& file : find_images(options.files)) {
    const Scene& scene = scenes_.emplace_back(describe(file, options, systems_, projections_));
    check_alike(scenes_[0], scene);
    // The lattices that the scenes share must be known before their pixels are placed.
    inventory_.add(scene.lattice, scene.types(), {});
  }
}

std::vector<Box> Image::read() {
  uint64_t total = 0;
  for (const Scene& scene : scenes_) total += uint64_t{1} * scene.width * scene.height;
  uint64_t done = 0;
  uint64_t lost = 0;
  std::deque<Box> boxes;
  std::vector<DataExtent> extents(scenes_.size());
  SceneReader own_reader;
  std::deque<Reader> readers;
  while (readers.size() < threads_) readers.emplace_back(systems_);

  Workers<Spooled> workers(threads_, [&](const Spooled& part) {
    tickets_.insert(tickets_.end(), part.tickets.begin(), part.tickets.end());
    boxes.insert(boxes.end(), part.boxes.begin(), part.boxes.end());
    extents[part.scene].add(part.extent);
    lost += part.lost;
    show_progress("reading pixels", done += part.size, total);
  });
  for (size_t i = 0; i < scenes_.size(); ++i) {
    const Scene& scene = scenes_[i];
    const SourceInventory::Place place = inventory_.place_of(scene.lattice);
    for (const Window& part : parts_of(scene)) {
      if (scene.reads_in_parallel) {
        workers.add([this, &readers, &scene, i, place, part](unsigned thread) {
          Spooled result{i, 0, {}, {}, {}, 0};
          readers[thread].files.read(scene, part, [&](std::vector<Chunk> chunks) {
            spool_chunks(chunks, scene, place, readers[thread].projections, spool_, result);
          });
          return result;
        });
        continue;
      }
      own_reader.read(scene, part, [&](std::vector<Chunk> strip) {
        workers.add(
            [this, &readers, &scene, i, place, chunks = std::move(strip)](unsigned thread) mutable {
              Spooled result{i, 0, {}, {}, {}, 0};
              spool_chunks(chunks, scene, place, readers[thread].projections, spool_, result);
              chunks.clear();
              return result;
            });
      });
    }
  }
  workers.finish();

  for (size_t i = 0; i < scenes_.size(); ++i)
    inventory_.add(scenes_[i].lattice, scenes_[i].types(), extents[i]);
  if (lost > 0 && boxes.empty()) {
    throw Error(Fault::kOutOfRange,
                "all the pixels of " + in_quotes(scenes_[0].file) + " are off the globe",
                "Give its true reference system with --srs.");
  }
  if (lost > 0) {
    warn("left out " + counted(lost, "pixel") +
             " with data beyond a pole or the edge of the projection",
         "The corners of a world map lie there. Otherwise, check the reference system.");
  }
  return {boxes.begin(), boxes.end()};
}

}  // namespace grid::raster2grid
