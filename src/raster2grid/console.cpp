#include "raster2grid/console.h"

#include <unistd.h>

#include <cstdio>
#include <mutex>
#include <set>

namespace grid::raster2grid {
namespace {

std::mutex mutex;
bool quiet = false;
std::string progress_line;

void draw(const std::string& line) {
  if (line == progress_line) return;
  std::fprintf(stderr, "\r%*s\r%s", static_cast<int>(progress_line.size()), "", line.c_str());
  progress_line = line;
}

void print(const char* kind, const std::string& message, const std::string& detail,
           const std::string& hint) {
  draw("");
  std::fprintf(stderr, "%s: %s%s\n", kProgram, kind, message.c_str());
  if (!detail.empty()) std::fprintf(stderr, "%s: detail: %s\n", kProgram, detail.c_str());
  if (!hint.empty()) std::fprintf(stderr, "%s: hint: %s\n", kProgram, hint.c_str());
}

}  // namespace

void be_quiet() { quiet = true; }

void note(const std::string& message, const std::string& hint) {
  const std::lock_guard lock(mutex);
  if (!quiet) print("", message, "", hint);
}

void warn(const std::string& message, const std::string& hint) {
  constexpr size_t kMostWarnings = 100;
  static std::set<std::string> shown;
  const std::lock_guard lock(mutex);
  // Only GDAL's come without a hint, and it may have one for every block.
  if (hint.empty() && shown.size() >= kMostWarnings) return;
  if (shown.insert(message).second) print("warning: ", message, "", hint);
}

void report_exception(const char* memory_hint) {
  const std::lock_guard lock(mutex);
  try {
    throw;
  } catch (const Error& error) {
    print("error: ", error.what(), error.detail(), error.hint());
  } catch (const std::bad_alloc&) {
    print("error: ", "out of memory", "", memory_hint);
  } catch (const std::exception& error) {
    print("error: ", error.what(), "", "");
  }
}

void show_progress(const char* pass, uint64_t done, uint64_t total) {
  static const bool is_terminal = isatty(STDERR_FILENO) != 0;
  if (quiet || !is_terminal || total == 0) return;
  const std::lock_guard lock(mutex);
  if (done >= total) return draw("");
  constexpr size_t kWidth = 25;
  std::string bar(kWidth * done / total, '#');
  bar.resize(kWidth, ' ');
  draw(std::string(pass) + ": " + std::to_string(100 * done / total) + "% [" + bar + "]");
}

std::string in_quotes(const std::string& name) { return '"' + name + '"'; }

}  // namespace grid::raster2grid
