#include "core/cover/octant_arcs.h"

#include <algorithm>
#include <limits>

#include "core/earth/exact.h"

namespace grid {
namespace {

ArcEnd end_on(const Edge& edge, LonLat p) {
  return {p, !edge.curved && orientation(edge.a, edge.b, p) == 0};
}

// The edge runs eastwards. Next to a vertex of the octahedron, rounding must not pick the octant.
ArcEnd meridian_crossing(const Edge& edge, double lon) {
  double lat = latitude_at(edge.a, edge.b, edge.curved, lon);
  if (std::abs(lat) < 1e-13 && (edge.a.lat < 0) != (edge.b.lat < 0)) {
    const int side = edge.curved ? 0 : orientation(edge.a, edge.b, {lon, 0});
    lat = -side * std::max(std::abs(lat), std::numeric_limits<double>::min());
  }
  return end_on(edge, {lon, lat});
}

void cut_at_equator(const Edge& edge, double west, ArcEnd a, ArcEnd b, const OctantArcSink& sink) {
  if (a.at.lat > b.at.lat) std::swap(a, b);
  if (a.at.lat >= 0 || b.at.lat < 0) return sink({west, b.at.lat < 0}, a, b);
  const ArcEnd crossing =
      b.at.lat == 0 ? b : end_on(edge, {equator_crossing(a.at, b.at, edge.curved), 0});
  sink({west, true}, a, crossing);
  if (b.at.lat > 0 || b.at.lon < west + 90) sink({west, false}, crossing, b);
}

}  // namespace

void cut_at_octants(Edge edge, const OctantArcSink& sink) {
  if (edge.a.lon > edge.b.lon) std::swap(edge.a, edge.b);
  const ArcEnd last{edge.b, true};
  ArcEnd from{edge.a, true};
  double west = octant_of(edge.a).west;
  while (west + 90 <= edge.b.lon) {
    const ArcEnd to = west + 90 == edge.b.lon ? last : meridian_crossing(edge, west + 90);
    cut_at_equator(edge, west, from, to, sink);
    from = to;
    west += 90;
  }
  cut_at_equator(edge, west, from, last, sink);
}

ArcEnd halfway(ArcEnd a, ArcEnd b, bool curved) {
  const LonLat middle = midpoint(a.at, b.at, curved);
  const auto is_mean = [](double mean, double x, double y) {
    return 2 * mean - x == y && 2 * mean - y == x;
  };
  const bool on_axis = a.at.lon == b.at.lon || a.at.lat == b.at.lat;
  return {middle, !curved && a.exact && b.exact &&
                      (on_axis || (is_mean(middle.lon, a.at.lon, b.at.lon) &&
                                   is_mean(middle.lat, a.at.lat, b.at.lat)))};
}

}  // namespace grid
