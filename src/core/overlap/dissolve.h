// The border of the area that a shape's polygons fill, as covers read them: each is filled
// even-odd, and they are united.
#pragma once

#include <functional>

#include "core/overlap/course.h"
#include "core/shape/prepared_shape.h"

namespace grid {

// Gives its segments, most of them one after another. They have the area on their left, and
// longitudes from -180 to 180. The area is closed along 180. Parallels are left out, since no area
// lies west of them.
void dissolve(const PreparedShape& shape, const std::function<void(const Segment&)>& take);

}  // namespace grid
