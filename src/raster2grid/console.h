// What the program tells its user. All of it goes to standard error, from any thread.
#pragma once

#include <cstdint>
#include <string>

#include "core/base/error.h"

namespace grid::raster2grid {

// Each program that uses these files defines its name.
extern const char* const kProgram;

// Hides notes and progress.
void be_quiet();

void note(const std::string& message, const std::string& hint = {});
// Each warning is shown once.
void warn(const std::string& message, const std::string& hint = {});
// Shows the exception that is being handled, with this hint if it is a lack of memory.
void report_exception(const char* memory_hint);

// Shown only on a terminal, on a line that the next message replaces.
void show_progress(const char* pass, uint64_t done, uint64_t total);

// A name in double quotes, whole.
std::string in_quotes(const std::string& name);

}  // namespace grid::raster2grid
