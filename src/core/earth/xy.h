// A point of a plane, whatever its units.
#pragma once

namespace grid {

struct Xy {
  double x;
  double y;
};

}  // namespace grid
