// From the names on the command line to the files that are images.
#pragma once

#include <string>
#include <vector>

namespace grid::raster2grid {

// Folders give their images, at any depth, in order of name. Each image comes once, and without
// the files that are part of it, such as its overviews, its mask, or the sources of a VRT.
std::vector<std::string> find_images(const std::vector<std::string>& names);

}  // namespace grid::raster2grid
