// grid2raster: an archive to an image file. grid2raster.1 is its manual.
#include <csignal>

#include "grid2raster/export.h"

const char* const grid::raster2grid::kProgram = "grid2raster";

int main(int count, char** arguments) {
  using namespace grid::grid2raster;
  int failure = 2;  // of the command line
  try {
    const std::optional<Request> request = parse_request(count, arguments);
    if (!request) return 0;
    failure = 1;
    std::signal(SIGXFSZ, SIG_IGN);  // so that a limit on file sizes is an error like any other
    std::signal(SIGPIPE, SIG_IGN);  // a message that nobody reads must not leave the draft behind
    export_archive(*request);
    return 0;
  } catch (...) {
    report_exception("Take fewer bands.");
  }
  return failure;
}
