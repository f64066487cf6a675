#include "core/sampling/survey.h"

#include "core/base/error.h"

namespace grid::sampling {

Survey::Survey(const Design& design) : design_(design), solid_(design.placement) {
  const Factor enhance("enhance", design.enhance);
  const Factor reduce("reduce", design.reduce);
  const double step = map(0).radius() / design.divisions;
  spacing_ = step * std::sqrt(static_cast<double>(design.reduce) / design.enhance);
  for (int face = 0; face < kFaces; ++face) {
    lattices_[face] = Lattice(draw_for(design.seed, face), step, enhance, reduce);
  }
}

FacePosition Survey::project(LonLat p) const {
  const Vector v = to_sphere(normalized(p));
  const int face = solid_.face_of(v);
  return {face, map(face).project(solid_.frame(face).to_local(v))};
}

LonLat Survey::unproject(FacePosition p) const {
  const Vector local = map(checked_face(p.face)).unproject(p.xy);
  if (!std::isfinite(norm(local))) {
    throw Error(Fault::kOutOfRange,
                "position (" + show(p.xy.x) + ", " + show(p.xy.y) + ") is off the map of face " +
                    std::to_string(p.face),
                "Give metres from the centre of the face. Its vertices are " +
                    show(std::round(map(p.face).radius())) + " m away.");
  }
  return to_ellipsoid(solid_.frame(p.face).to_global(local));
}

Cell Survey::cell_at(LonLat p) const {
  const auto [face, xy] = project(p);
  const Lattice& grid = lattice(face);
  const Node w = grid.node(grid.nearest_index(xy));
  const Vector local = map(face).unproject(grid.position(w));
  return {face, w, to_ellipsoid(solid_.frame(face).to_global(local)), solid_.owns(face, local)};
}

const Lattice& Survey::lattice_with(int face, Node w) const {
  const Lattice& grid = lattice(checked_face(face));
  if (!grid.has(w)) {
    throw Error(Fault::kBadArgument,
                "node " + node_text(w) + " is not in the grid of face " + std::to_string(face),
                "This design keeps one node in " + std::to_string(design_.reduce) +
                    ". Take face, i and j from its sample_points or sample_cell.");
  }
  return grid;
}

std::string node_text(Node w) {
  return "(" + std::to_string(w.i) + ", " + std::to_string(w.j) + ")";
}

}  // namespace grid::sampling
