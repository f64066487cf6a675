// Signs that rounding cannot get wrong.
#pragma once

#include <initializer_list>

#include "core/earth/lonlat.h"

namespace grid {

struct Product {
  double a;
  double b;
};

// The sign (-1, 0 or 1) of a sum of products of finite doubles, subnormal ones included.
int exact_sign(std::initializer_list<Product> terms);

// 1 if p is left of the line from a to b in the plane of longitude and latitude, -1 if it is right
// of it, 0 if it is on it.
int orientation(LonLat a, LonLat b, LonLat p);

}  // namespace grid
