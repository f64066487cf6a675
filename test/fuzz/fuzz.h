// What the fuzz targets share. A parser may refuse its input with an Error. Any other exception, a
// sanitizer's report or a broken REQUIRE is a finding.
#pragma once

#include <cstdio>
#include <cstdlib>
#include <optional>
#include <string_view>

#include "core/base/error.h"
#include "core/cell/grids.h"

#define REQUIRE(condition) ((condition) ? void() : grid::fuzz::fail(#condition, __FILE__, __LINE__))

#define FUZZ_ONCE(function) function(input);
#define FUZZ_GRID(G, name, function) function<grid::G>(input);
#define FUZZ_ENTRY(calls)                                                    \
  extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {  \
    const std::string_view input(reinterpret_cast<const char*>(data), size); \
    calls return 0;                                                          \
  }

// Make the entry point from a function of the input, or from a template of one for each grid.
#define FUZZ(function) FUZZ_ENTRY(FUZZ_ONCE(function))
#define FUZZ_EACH_GRID(function) FUZZ_ENTRY(GRID_FOR_EACH(FUZZ_GRID, function))

namespace grid::fuzz {

[[noreturn]] inline void fail(const char* condition, const char* file, int line) {
  std::fprintf(stderr, "%s:%d: %s does not hold\n", file, line, condition);
  std::abort();
}

// What `read` gives, unless it refuses.
template <class Read>
auto accepted(Read read) -> std::optional<decltype(read())> {
  try {
    return read();
  } catch (const Error& error) {
    REQUIRE(*error.what() != '\0');
    return std::nullopt;
  }
}

}  // namespace grid::fuzz
