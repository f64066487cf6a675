// What a file really holds, once GDAL has written it.
#pragma once

#include <filesystem>
#include <string>

namespace grid::grid2raster {

// GDAL does not always tell when the last writes to a TIFF fail, and reads a missing block as a
// gap.
bool has_all_blocks(const std::filesystem::path& tiff);

// Some formats round, clamp or drop what they are given, and do not say so. This is what `copy` did
// to the data in the first `bands` of `draft`, as the rest of a sentence, or "" if it kept them.
std::string changes_in(const std::filesystem::path& copy, const std::filesystem::path& draft,
                       int bands);

}  // namespace grid::grid2raster
