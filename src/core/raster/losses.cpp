#include "core/raster/losses.h"

#include "core/earth/sphere.h"

namespace grid {
namespace {

// With two digits, or "under 0.01%".
std::string percent(double share) {
  if (share < 1e-4) return "under 0.01%";
  const double scale = share < 0.001                 ? 1000
                       : share < 0.01                ? 100
                       : share < 0.1 || share > 0.99 ? 10
                                                     : 1;
  return show(std::round(100 * share * scale) / scale) + "%";
}

}  // namespace

PixelWatch::PixelWatch(uint64_t pixels) : stride_(1 + (pixels >> 24)) {}

void PixelWatch::add_numbers(uint64_t key, Chunk& chunk) {
  const size_t start = chunk.values.size();
  chunk.values.resize(start + chunk.window.size(), kNoData);
  if ((key * 0x9E3779B97F4A7C15 >> 32) % stride_ != 0) return;
  if (chunks_.size() >= kMostChunks && chunks_.count(key) == 0) return;
  Watched& watched =
      chunks_.try_emplace(key, Watched{chunk.lattice, chunk.window, {}, {}}).first->second;
  for (size_t pixel = 0; pixel < chunk.window.size(); ++pixel) {
    if (!chunk.has_data(pixel)) continue;
    watched.with_data[pixel] = true;
    chunk.values[start + pixel] = static_cast<double>(key * kPixels + pixel);
  }
}

void PixelWatch::keep(double number) {
  const auto whole = static_cast<uint64_t>(number);
  chunks_.at(whole / kPixels).kept[whole % kPixels] = true;
}

void PixelWatch::merge(const PixelWatch& other) {
  for (const auto& [key, theirs] : other.chunks_) {
    chunks_.try_emplace(key, theirs).first->second.kept |= theirs.kept;
  }
}

uint64_t PixelWatch::watched() const {
  uint64_t count = 0;
  for (const auto& [key, chunk] : chunks_) count += chunk.with_data.count();
  return count;
}

uint64_t PixelWatch::skipped() const {
  uint64_t count = 0;
  for (const auto& [key, chunk] : chunks_) count += (chunk.with_data & ~chunk.kept).count();
  return count;
}

std::vector<PixelWatch::Outline> PixelWatch::hardest_pixels(const Projector& projector) const {
  // Cells are at their worst near the poles, even where few pixels are lost.
  constexpr size_t kChunksOfEachKind = 32;
  struct Candidate {
    const Watched* chunk;
    double lost;
    double latitude;
  };
  std::vector<Candidate> candidates;
  for (const auto& [key, chunk] : chunks_) {
    const Window& w = chunk.window;
    std::vector<Xy> middle = {chunk.lattice.at(w.column + 0.5 * w.width, w.row + 0.5 * w.height)};
    to_lonlat(projector, chunk.lattice.srid, middle);
    candidates.push_back({&chunk, 1 - 1.0 * chunk.kept.count() / chunk.with_data.count(),
                          std::isnan(middle[0].y) ? 0 : std::abs(middle[0].y)});
  }
  if (candidates.size() > 2 * kChunksOfEachKind) {
    const auto first = candidates.begin();
    std::stable_sort(first, candidates.end(), [](auto a, auto b) { return a.lost > b.lost; });
    std::stable_sort(first + kChunksOfEachKind, candidates.end(),
                     [](auto a, auto b) { return a.latitude > b.latitude; });
    candidates.resize(2 * kChunksOfEachKind);
  }

  constexpr std::array<Xy, 5> kPlaces = {{{0.5, 0.5}, {0, 0.5}, {1, 0.5}, {0.5, 0}, {0.5, 1}}};
  std::vector<Outline> pixels;
  for (const Candidate& candidate : candidates) {
    poll_cancel();
    const auto& [lattice, window, with_data, kept] = *candidate.chunk;
    std::vector<Xy> points;
    for (int64_t pixel = 0; pixel < window.width * window.height; ++pixel) {
      if (!with_data[pixel]) continue;
      const int64_t column = window.column + pixel % window.width;
      const int64_t row = window.row + pixel / window.width;
      for (const Xy place : kPlaces) points.push_back(lattice.at(column + place.x, row + place.y));
    }
    to_lonlat(projector, lattice.srid, points);
    for (auto p = points.begin(); p != points.end(); p += kPlaces.size()) {
      // A pixel that is wholly past a pole, or off the globe, is lost at any level.
      const auto is_off = [](Xy q) { return !std::isfinite(q.x + q.y); };
      const auto is_past = [](Xy q) { return std::abs(q.y) >= 90; };
      if (std::any_of(p, p + 5, is_off) || std::all_of(p, p + 5, is_past)) continue;
      const auto at = [p](int i) { return LonLat{p[i].x, std::clamp(p[i].y, -90.0, 90.0)}; };
      Outline pixel{lattice.srid == Georeference::kLonLat, at(0), {at(1), at(2), at(3), at(4)}};
      if (lattice.is_graticule()) pixel.middle.lat = (at(3).lat + at(4).lat) / 2;
      pixels.push_back(pixel);
    }
  }
  return pixels;
}

// Tries the cells at nine places in the pixel.
bool PixelWatch::holds_center(const Outline& pixel,
                              const std::function<LonLat(LonLat)>& center_at) {
  constexpr double kWellInside = 0.499;
  poll_cancel();
  const auto place = [&pixel](LonLat p) {
    return pixel.in_degrees ? Vector{p.lon, p.lat, 0} : unit_vector(p);
  };
  const Vector middle = place(pixel.middle);
  const Vector across = place(pixel.sides[1]) - place(pixel.sides[0]);
  const Vector down = place(pixel.sides[3]) - place(pixel.sides[2]);
  const Vector normal = cross(across, down);
  for (const double u : {0.0, -0.33, 0.33}) {
    for (const double v : {0.0, -0.33, 0.33}) {
      const Vector at = middle + u * across + v * down;
      LonLat center = center_at(
          pixel.in_degrees ? LonLat{std::remainder(at.x, 360), std::clamp(at.y, -90.0, 90.0)}
                           : direction_of(at));
      if (pixel.in_degrees) center.lon = at.x + std::remainder(center.lon - at.x, 360);
      const Vector offset = place(center) - middle;
      const double most = kWellInside * dot(normal, normal);
      if (std::abs(dot(cross(offset, down), normal)) <= most &&
          std::abs(dot(cross(across, offset), normal)) <= most) {
        return true;
      }
    }
  }
  return false;
}

void Losses::merge(const Losses& other) {
  watch.merge(other.watch);
  dropped_cells += other.dropped_cells;
  dropped_area += other.dropped_area;
  kept_area += other.kept_area;
}

std::string counted(uint64_t count, const char* noun) {
  return std::to_string(count) + " " + noun + (count == 1 ? "" : "s");
}

Notice dropped_notice(const Losses& losses, const OptionNames& names) {
  return {"min_coverage left out " +
              percent(losses.dropped_area / (losses.dropped_area + losses.kept_area)) +
              " of the data's area, in " + counted(losses.dropped_cells, "partly covered cell"),
          std::string("Give ") + names.coverage + "0 to keep every cell that has data."};
}

Notice skipped_notice(const PixelWatch& watch, int level, std::optional<int> enough,
                      const OptionNames& names) {
  const std::string amount =
      watch.is_sample()
          ? "about " + percent(1.0 * watch.skipped() / watch.watched()) + " of the pixels"
          : std::to_string(watch.skipped()) + " of " + counted(watch.watched(), "pixel");
  return {
      "nearest skipped " + amount + ", which hold no cell's centre at level " +
          std::to_string(level) +
          (enough ? "; level " + std::to_string(*enough) + " keeps them all" : ""),
      (enough ? std::string("Give ") + names.level + std::to_string(*enough) + ", or use" : "Use") +
          " mean or mode, which weigh every pixel."};
}

}  // namespace grid
