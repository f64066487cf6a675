#include "pg/planner/shape_index.h"

#include "core/shape/ewkb.h"
#include "pg/planner/area_sample.h"
#include "pg/planner/estimator.h"
#include "pg/planner/keys.h"
#include "pg/postgis/bounds.h"

extern "C" {
#include "access/stratnum.h"
#include "catalog/pg_am.h"
#include "catalog/pg_type.h"
#include "optimizer/clauses.h"
#include "optimizer/cost.h"
#include "optimizer/pathnode.h"
#include "optimizer/paths.h"
#include "optimizer/restrictinfo.h"
}

namespace grid::pg {
namespace {

// A geometry that declares no SRID could have any. So could a geography, but PostGIS's own index
// takes them all for one, and nearly all are WGS84: it is enough that a sample shows no other.
std::optional<int32> srid_for_index(PlannerInfo* root, const Search& search) {
  const int32 declared = declared_srid(search);
  if (!is_geography(search.type)) return declared != 0 ? std::optional(declared) : std::nullopt;
  if (declared != 0) return is_nearly_wgs84(declared) ? std::optional(kWgs84) : std::nullopt;
  const AreaSample sample = sample_areas(root, search);
  return sample.count > 0 && !sample.has_foreign ? std::optional(kWgs84) : std::nullopt;
}

// For the server's create_index_path. The costs are set afterwards, which spares PostGIS's estimate
// for boxes that it does not know.
void estimate_nothing(PlannerInfo* /*root*/, IndexPath* /*path*/, double /*loops*/, Cost* startup,
                      Cost* total, Selectivity* share, double* correlation, double* pages) {
  *startup = *total = *share = *correlation = *pages = 0;
}

Expr* keys_of(const Search& search, const ShapeIndex& shapes) {
  Node* meters = search.meters != nullptr ? search.meters : as_node(real_constant(std::nullopt));
  if (is_geography(search.type)) {
    return make_call(search.function, search.grid, "_%s_geography_keys",
                     {search.cell_type, FLOAT8OID}, list_make2(search.cell, meters));
  }
  return make_call(search.function, search.grid, "_%s_geometry_keys",
                   {search.cell_type, FLOAT8OID, INT4OID},
                   list_make3(search.cell, meters, integer_constant(shapes.srid)));
}

void add_path_for(PlannerInfo* root, RestrictInfo* clause, const Search& search,
                  const ShapeIndex& shapes) {
  RelOptInfo* rel = shapes.index->rel;
  Expr* keys = keys_of(search, shapes);
  if (keys == nullptr) return;
  Expr* condition = compare_any(shapes.overlaps, search.area, keys);
  if (!may_execute(root, as_node(condition))) return;
  auto* lossy = makeNode(IndexClause);
  lossy->rinfo = clause;
  lossy->indexquals = lappend(NIL, make_simple_restrictinfo(root, condition));
  lossy->lossy = true;
  lossy->indexcol = static_cast<AttrNumber>(shapes.column);

  Relids outer = needed_by(clause, rel);
  const double loops = loop_count(root, outer);
  IndexOptInfo asked = *shapes.index;
  set_cost_estimator(&asked, estimate_nothing);
  IndexPath* scan = create_index_path(root, &asked, lappend(NIL, lossy), NIL, NIL, NIL,
                                      ForwardScanDirection, false, outer, loops, false);
  scan->indexinfo = shapes.index;
  scan->indexselectivity = std::min(1.0, share_of(root, search));
  const double pages = std::ceil(scan->indexselectivity * asked.pages);
  scan->indextotalcost = shapes.cost_to_ask() +
                         random_page_cost *
                             index_pages_fetched(pages * loops, asked.pages, asked.pages, root) /
                             loops +
                         scan->indexselectivity * asked.tuples * cpu_index_tuple_cost;
  add_path(rel, &create_bitmap_heap_path(root, rel, &scan->path, outer, loops, 0)->path);
}

// Row security does not stand in the way: the index is asked only about boxes, which cannot fail,
// and the search itself is tested in its turn. A copy of a subquery would be run twice.
void try_clause(PlannerInfo* root, RelOptInfo* rel, RestrictInfo* clause) {
  std::optional<Search> search = decode_search(as_node(clause->clause));
  search = among_areas_of(root, rel, search ? search : decode_limit(as_node(clause->clause)));
  if (!search || !is_fixed_for(root, rel, search->meters) ||
      contain_subplans(as_node(clause->clause))) {
    return;
  }
  for (IndexOptInfo* index : each<IndexOptInfo>(rel->indexlist)) {
    if (const auto shapes = ShapeIndex::match(root, index, *search))
      add_path_for(root, clause, *search, *shapes);
  }
}

}  // namespace

std::optional<ShapeIndex> ShapeIndex::match(PlannerInfo* root, IndexOptInfo* index,
                                            const Search& search) {
  if (!search.has_shapes() || (index->relam != GIST_AM_OID && index->relam != SPGIST_AM_OID) ||
      (index->indpred != NIL && !index->predOK)) {
    return std::nullopt;
  }
  for (int column = 0; column < index->nkeycolumns; ++column) {
    if (!match_index_to_operand(search.area, column, index)) continue;
    const Oid overlaps = get_opfamily_member(index->opfamily[column], search.type, search.type,
                                             RTOverlapStrategyNumber);
    if (!OidIsValid(overlaps) || std::string_view(get_opname(overlaps)) != "&&") continue;
    if (const auto srid = srid_for_index(root, search)) return {{index, column, overlaps, *srid}};
  }
  return std::nullopt;
}

// Measured: a page of boxes at each level, and two calls of PROJ.
Cost ShapeIndex::cost_to_ask() const {
  constexpr double kOperatorsPerLevel = 400;
  constexpr double kOperatorsToProject = 3000;
  constexpr double kFanOut = 100;
  const double levels = 1 + std::log(std::max<double>(1, index->pages)) / std::log(kFanOut);
  return cpu_operator_cost *
         (kOperatorsPerLevel * levels + (is_foreign(srid) ? kOperatorsToProject : 0));
}

void add_shape_index_paths(PlannerInfo* root, RelOptInfo* rel) {
  if (rel->indexlist == NIL) return;
  for (RestrictInfo* clause : each<RestrictInfo>(rel->baserestrictinfo))
    try_clause(root, rel, clause);
  for (RestrictInfo* clause : each<RestrictInfo>(rel->joininfo)) {
    if (join_clause_is_movable_to(clause, rel)) try_clause(root, rel, clause);
  }
}

}  // namespace grid::pg
