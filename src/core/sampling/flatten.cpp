#include "core/sampling/flatten.h"

#include <algorithm>

#include "core/base/cancel.h"
#include "core/earth/exact.h"
#include "core/sampling/solid.h"

namespace grid::sampling {
namespace {

// An edge that spans no more longitude than this is drawn within as many degrees of its true
// direction, however near the pole it is. Only the sides of a sliver meet at a sharper angle.
constexpr double kWidestEdge = 2;
constexpr double kSliverAreaPerPerimeter2 = 0.02;

double from_axis(Vector v) { return std::sqrt(v.x * v.x + v.y * v.y); }
bool on_cut(Vector v) { return v.y == 0 && v.x <= 0; }  // the meridian of 180, poles included

Vector snapped(Vector v) {
  if (from_axis(v) < 2 * kSnap) return {0, 0, std::copysign(1.0, v.z)};
  if (v.x < 0 && std::abs(v.y) < kSnap) v.y = 0;
  return v;
}

// Where an edge passes over a pole or crosses 180, between its ends.
std::optional<Vector> meeting_with_cut(Vector a, Vector b) {
  const Vector run{b.x - a.x, b.y - a.y, 0};
  if (dot(a, run) < 0 && dot(b, run) > 0 && std::abs(cross(a, run).z) < kSnap * norm(run)) {
    return snapped({0, 0, a.z});
  }
  if (a.y * b.y >= 0) return std::nullopt;
  const Vector v = unit(crossing(a, a.y, b, b.y));
  return v.x < 0 ? std::optional(snapped({v.x, 0, v.z})) : std::nullopt;
}

Ring with_vertices_on_cut(const Ring& ring) {
  Ring result;
  const auto add = [&result](Vector v) {
    if (result.empty() || norm(v - result.back()) > kSnap) result.push_back(v);
  };
  for (size_t k = 0; k < ring.size(); ++k) {
    const Vector a = snapped(ring[k]);
    add(a);
    if (const auto v = meeting_with_cut(a, snapped(ring[(k + 1) % ring.size()]))) add(*v);
  }
  if (result.size() > 1 && norm(result.front() - result.back()) <= kSnap) result.pop_back();
  return result;
}

struct Vertex {
  Vector v;
  LonLat p;
};

// A vertex on the cut takes its longitude from the side on which its edge lies.
Vertex end_of_edge(Vector v, Vector other_end) {
  LonLat p = to_ellipsoid(v);
  if (from_axis(v) == 0) {
    p.lon = to_ellipsoid(other_end).lon;
  } else if (on_cut(v)) {
    p.lon = std::copysign(180.0, other_end.y);
  }
  return {v, p};
}

// A run of vertices that meets the cut only at its ends, if at all.
using Chain = std::vector<Vertex>;

// Appends vertices up to b. The bound is an eighth of the acceleration on the sphere of a straight
// line in longitude and latitude; the 0.01 allows for the latitude being geodetic.
void extend(Chain& chain, const Vertex& b, double tolerance) {
  poll_cancel();
  const Vertex a = chain.back();
  const double across = std::abs(b.p.lon - a.p.lon) * kDegree;
  const double up = std::abs(b.p.lat - a.p.lat) * kDegree;
  const double sine = std::max(std::abs(a.v.z), std::abs(b.v.z)) + 0.01;
  const double cosine = std::max(from_axis(a.v), from_axis(b.v));
  const double gap = across * sine * (across * cosine + 2 * up) / 8;
  if ((gap > tolerance || across > kWidestEdge * kDegree) && norm(a.v - b.v) > kSnap / 64) {
    const Vector middle = unit(a.v + b.v);
    extend(chain, {middle, to_ellipsoid(middle)}, tolerance);
    extend(chain, b, tolerance);
  } else {
    chain.push_back(b);
  }
}

// Edges along the cut are left out.
std::vector<Chain> chains_of(Ring ring, double tolerance) {
  std::rotate(ring.begin(), std::find_if(ring.begin(), ring.end(), on_cut), ring.end());
  std::vector<Chain> chains;
  for (size_t k = 0; k < ring.size(); ++k) {
    const Vector a = ring[k];
    const Vector b = ring[(k + 1) % ring.size()];
    if (on_cut(a) && on_cut(b)) continue;
    if (on_cut(a) || chains.empty()) chains.push_back({end_of_edge(a, b)});
    extend(chains.back(), end_of_edge(b, a), tolerance);
  }
  return chains;
}

// Gives each edge a vertex at every longitude where another has one. Edges then keep their order
// from south to north when they are drawn straight, so the sides of a sliver cannot cross.
void align(std::vector<Chain>& chains) {
  constexpr double kApart = kSnap / kDegree;
  std::vector<double> longitudes;
  for (const Chain& chain : chains) {
    for (const Vertex& vertex : chain) longitudes.push_back(vertex.p.lon);
  }
  std::sort(longitudes.begin(), longitudes.end());
  for (Chain& chain : chains) {
    Chain aligned{chain.front()};
    for (size_t k = 1; k < chain.size(); ++k) {
      poll_cancel();
      const Vertex& a = chain[k - 1];
      const Vertex& b = chain[k];
      const double way = b.p.lon > a.p.lon ? 1 : -1;
      for (size_t n = 0; n < longitudes.size(); ++n) {
        const double lon = longitudes[way > 0 ? n : longitudes.size() - 1 - n];
        if (way * (lon - aligned.back().p.lon) < kApart || way * (b.p.lon - lon) < kApart) continue;
        const Vector east = unit_vector({lon + 90, 0});
        const Vector v = unit(crossing(a.v, dot(a.v, east), b.v, dot(b.v, east)));
        aligned.push_back({v, {lon, to_ellipsoid(v).lat}});
      }
      aligned.push_back(b);
    }
    chain = std::move(aligned);
  }
}

// Degrees along the frame of the map, anticlockwise from its south-west corner.
constexpr double kFrameLength = 1080;
constexpr std::array<LonLat, 4> kFrameCorners = {{{-180, -90}, {180, -90}, {180, 90}, {-180, 90}}};

double along_frame(LonLat p) {
  if (p.lat == -90) return 180 + p.lon;
  if (p.lon == 180) return 450 + p.lat;
  return p.lat == 90 ? 720 - p.lon : 990 - p.lat;
}

double walk(LonLat from, LonLat to) {
  const double distance = along_frame(to) - along_frame(from);
  return distance < 0 ? distance + kFrameLength : distance;
}

// From the end of one chain to the start of another. Where a dent in the ring only touches the
// frame, the chains on its two sides belong to different polygons.
double walk(const Chain& from, const Chain& to) {
  const LonLat end = from.back().p;
  if (end == to.front().p && orientation(from[from.size() - 2].p, end, to[1].p) < 0) {
    return kFrameLength;
  }
  return walk(end, to.front().p);
}

void append_corners(Line& line, LonLat to) {
  const LonLat from = line.back();
  for (size_t k = 0; k < 2 * kFrameCorners.size(); ++k) {
    const LonLat corner = kFrameCorners[k % kFrameCorners.size()];
    const double lap = k < kFrameCorners.size() ? 0 : kFrameLength;
    const double distance = along_frame(corner) + lap - along_frame(from);
    if (distance > 0 && distance < walk(from, to) && corner != to) line.push_back(corner);
  }
}

// The inside is on the left, so from the end of a chain the outline follows the frame anticlockwise
// until a chain starts.
std::vector<Polygon> joined(std::vector<Chain> chains) {
  std::vector<Polygon> polygons;
  while (!chains.empty()) {
    Line& line = polygons.emplace_back(1).front();
    for (Chain chain = chains.front();;) {
      for (const Vertex& vertex : chain) {
        if (line.empty() || line.back() != vertex.p) line.push_back(vertex.p);
      }
      const auto next = std::min_element(
          chains.begin(), chains.end(),
          [&chain](const Chain& a, const Chain& b) { return walk(chain, a) < walk(chain, b); });
      append_corners(line, next->front().p);
      const bool closed = next == chains.begin();
      chain = std::move(*next);
      chains.erase(next);
      if (closed) break;
    }
    if (line.back() != line.front()) line.push_back(line.front());
  }
  return polygons;
}

}  // namespace

std::vector<Polygon> chart(const Ring& ring, double tolerance) {
  const Ring marked = with_vertices_on_cut(ring);
  double area = 0;
  double perimeter = 0;
  for (size_t k = 0; k < marked.size(); ++k) {
    const Vector a = marked[k] - marked[0];
    const Vector b = marked[(k + 1) % marked.size()] - marked[0];
    area += dot(cross(a, b), marked[0]) / 2;
    perimeter += norm(b - a);
  }
  if (area <= kSnap * perimeter) return {};
  std::vector<Chain> chains = chains_of(marked, tolerance);
  if (area < kSliverAreaPerPerimeter2 * perimeter * perimeter) align(chains);
  return joined(std::move(chains));
}

}  // namespace grid::sampling
