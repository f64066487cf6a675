// raster2grid: image files to an archive. raster2grid.1 is its manual.
#include <csignal>
#include <cstdio>
#ifdef __GLIBC__
#include <malloc.h>
#endif

#include "raster2grid/console.h"
#include "raster2grid/import.h"

const char* const grid::raster2grid::kProgram = "raster2grid";

int main(int count, char** arguments) {
  using namespace grid::raster2grid;
  int failure = 2;  // of the command line
  try {
    const std::optional<Options> options = parse_options(count, arguments);
    if (!options) return 0;
    failure = 1;
    if (options->quiet) be_quiet();
    // The program has no output, but the GRIB library prints its remarks there.
    [[maybe_unused]] const FILE* ignored = std::freopen("/dev/null", "w", stdout);
    std::signal(SIGXFSZ, SIG_IGN);  // so that a limit on file sizes is an error like any other
#ifdef __GLIBC__
    // Each tile needs the same few megabytes again, so they are not handed back to the system.
    mallopt(M_MMAP_THRESHOLD, 16 << 20);
    mallopt(M_TRIM_THRESHOLD, 64 << 20);
#endif
    import_files(*options);
    return 0;
  } catch (...) {
    report_exception("Give fewer --jobs, or take fewer bands.");
  }
  return failure;
}
