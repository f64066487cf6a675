#include "raster2grid/spool.h"

#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <system_error>

#include "raster2grid/console.h"

namespace grid::raster2grid {
namespace {

// Then, for each band: whether it has gaps; if so a bit for each pixel; and the values.
struct Head {
  const Scene* scene;
  Georeference lattice;
  Window window;
};

template <class T>
void pack_band(const double* values, size_t count, std::string& out) {
  const auto is_gap = [](double v) { return std::isnan(v); };
  const bool has_gaps = std::any_of(values, values + count, is_gap);
  out.push_back(has_gaps ? 1 : 0);
  const size_t start = out.size();
  const size_t mask_size = has_gaps ? (count + 7) / 8 : 0;
  out.resize(start + mask_size + count * sizeof(T));
  char* mask = &out[start];
  for (size_t i = 0; i < count; ++i) {
    if (is_gap(values[i])) {
      mask[i / 8] = static_cast<char>(mask[i / 8] | 1 << i % 8);
    } else {
      store(mask + mask_size + i * sizeof(T), static_cast<T>(values[i]), kNativeOrder);
    }
  }
}

template <class T>
void unpack_band(ByteReader& in, double* values, size_t count) {
  const std::string_view mask = in.take(in.read<uint8_t>() != 0 ? (count + 7) / 8 : 0);
  const char* from = in.take(count * sizeof(T)).data();
  for (size_t i = 0; i < count; ++i) values[i] = load<T>(from + i * sizeof(T), kNativeOrder);
  for (size_t i = 0; i < count && !mask.empty(); ++i) {
    if ((mask[i / 8] >> i % 8 & 1) != 0) values[i] = kNoData;
  }
}

}  // namespace

Spool::Spool() {
  const char* chosen = std::getenv("TMPDIR");
  folder_ = chosen != nullptr && *chosen != '\0' ? chosen
            : access("/var/tmp", W_OK) == 0      ? "/var/tmp"
                                                 : "/tmp";
  std::string name = folder_ + "/raster2grid.XXXXXX";
  file_ = mkstemp(name.data());
  if (file_ < 0) fail("make");
  unlink(name.c_str());
}

Spool::~Spool() { close(file_); }

void Spool::fail(const char* verb) const {
  const std::string reason = std::generic_category().message(errno);
  throw Error(Fault::kTooLarge,
              std::string("could not ") + verb + " a temporary file in " + in_quotes(folder_) +
                  ": " + reason,
              "Set TMPDIR to a folder with room for the uncompressed pixels.");
}

Spool::Ticket Spool::put(const Chunk& chunk, const Scene& scene) {
  std::string bytes;
  append(bytes, Head{&scene, chunk.lattice, chunk.window}, kNativeOrder);
  const size_t count = chunk.window.size();
  for (size_t band = 0; band < scene.bands.size(); ++band) {
    with_storage(scene.bands[band].stored, [&](auto zero) {
      pack_band<decltype(zero)>(&chunk.values[band * count], count, bytes);
    });
  }
  const Ticket ticket{end_.fetch_add(bytes.size()), bytes.size()};
  for (size_t done = 0; done < bytes.size();) {
    const ssize_t written =
        pwrite(file_, &bytes[done], bytes.size() - done, static_cast<off_t>(ticket.offset + done));
    if (written <= 0) fail("write");
    done += written;
  }
  return ticket;
}

Chunk Spool::get(Ticket ticket) const {
  std::string bytes(ticket.size, '\0');
  for (size_t done = 0; done < bytes.size();) {
    const ssize_t taken =
        pread(file_, &bytes[done], bytes.size() - done, static_cast<off_t>(ticket.offset + done));
    if (taken <= 0) fail("read");
    done += taken;
  }
  ByteReader in(bytes, "temporary file", kNativeOrder);
  const auto head = in.read<Head>();
  const size_t count = head.window.size();
  Chunk chunk{head.lattice, head.window, std::vector<double>(count * head.scene->bands.size())};
  double* values = chunk.values.data();
  for (const SourceBand& band : head.scene->bands) {
    with_storage(band.stored, [&](auto zero) { unpack_band<decltype(zero)>(in, values, count); });
    for (size_t i = 0; i < count && band.is_scaled(); ++i)
      values[i] = values[i] * band.scale + band.offset;
    values += count;
  }
  return chunk;
}

}  // namespace grid::raster2grid
