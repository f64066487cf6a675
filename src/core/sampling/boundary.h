// The outlines of faces and of cells.
#pragma once

#include "core/sampling/flatten.h"
#include "core/sampling/survey.h"

namespace grid::sampling {

constexpr double kMaxScale = 100;
constexpr double kLeastCellWidth = 0.001;  // metres, after scaling

std::vector<Polygon> face_boundary(const Survey& survey, int face);

// The node's hexagon, scaled about the node and clipped to the face. It may be empty.
Ring cell_ring(const Survey& survey, int face, Node w, double scale);
std::vector<Polygon> cell_boundary(const Survey& survey, int face, Node w, double scale);

}  // namespace grid::sampling
