// Monotone edges, cut where they leave an octant.
#pragma once

#include <functional>

#include "core/cell/plane.h"
#include "core/shape/edge.h"

namespace grid {

// An end of a piece of an edge. It is exact if it is on the edge without rounding.
struct ArcEnd {
  LonLat at;
  bool exact;
};

using OctantArcSink = std::function<void(Octant, ArcEnd, ArcEnd)>;

// Every point of the edge goes to the octant that owns it, if only as an arc of no length.
void cut_at_octants(Edge edge, const OctantArcSink& sink);

ArcEnd halfway(ArcEnd a, ArcEnd b, bool curved);

}  // namespace grid
