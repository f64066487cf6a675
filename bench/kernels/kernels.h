// What the kernel benchmarks share. Each peer has a file of its own, since their headers clash.
#pragma once

#include <benchmark/benchmark.h>

#include "core/base/error.h"
#include "core/shape/shape.h"

namespace grid::bench {

// Level 12 has 134 million triangles, and 101 million S2 cells.
constexpr int kCoverLevel = 12;

void add_healpix(const std::vector<LonLat>& points);
void add_s2(const std::vector<LonLat>& points, const std::vector<Shape>& countries);

template <class Encode>
void add_encoder(const char* name, const std::vector<LonLat>& points, Encode encode) {
  benchmark::RegisterBenchmark(name, [&points, encode](benchmark::State& state) {
    while (state.KeepRunningBatch(static_cast<int64_t>(points.size()))) {
      for (const LonLat p : points) benchmark::DoNotOptimize(encode(p));
    }
  });
}

// The label has the cells and their share of the globe, for comparing the answers. `cover(i)` is
// timed, and `share` of its result is not.
template <class Cover, class Share>
void add_coverer(const char* name, size_t countries, Cover cover, Share share) {
  benchmark::RegisterBenchmark(name, [=](benchmark::State& state) {
    std::vector<decltype(cover(0))> covers(countries);
    while (state.KeepRunning()) {
      for (size_t i = 0; i < countries; ++i) covers[i] = cover(i);
    }
    double cells = 0;
    double area = 0;
    for (const auto& one : covers) {
      cells += static_cast<double>(one.size());
      area += share(one);
    }
    state.SetLabel(grid::show(cells) + " " + grid::show(area));
  });
}

}  // namespace grid::bench
