// What covers are made from: a classifier, which says how cells lie against some area.
//
// ShapeClassifier, CircleClassifier and BufferClassifier have:
//
//   Patch octant(int index)                     one of the eight octants, in id order
//   std::array<Patch, 4> split(const Patch&)    the children of a partial patch
//   bool touches(const Patch&)                  whether a partial patch owns a point of the area
//   bool holds_whole(const Patch&)              whether a partial patch is inside after all
//   bool holds(LonLat)                          whether a position is in the area
//   double outline_cells(int level)             about how many cells of a level stay partial
//   Mark mark(), void release(Mark)             forget the patches made since the mark
//   size_t memory()                             bytes held
#pragma once

#include "core/region/region.h"

namespace grid {

enum class CoverMode { kIntersects, kCenter, kWithin };

struct Patch {
  Id cell;
  Fit fit;
  bool known_outside = false;  // but for lines, points and its own border
  // For the classifier's own use.
  uint32_t first = 0;
  uint32_t count = 0;
};

}  // namespace grid
