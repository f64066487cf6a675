#include "core/cell/id.h"

#include "core/base/error.h"

namespace grid {

void refuse_level(std::string_view grid, int64_t level, int finest) {
  throw Error(Fault::kBadArgument,
              "level " + std::to_string(level) + " is out of range for " + std::string(grid),
              "Levels run from 0 to " + std::to_string(finest) + ".");
}

void refuse_id(std::string_view grid, int64_t id, bool binary) {
  throw Error(binary ? Fault::kBadBinary : Fault::kBadArgument,
              std::to_string(id) + " is not a valid " + std::string(grid) + " cell id",
              "An id is what casting a cell of this grid to bigint gives. To read an address "
              "such as 0123, cast it from text.");
}

}  // namespace grid
