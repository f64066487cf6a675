// Observations cluster, so the usual hundred histogram bounds say little about one country or
// county. ANALYZE keeps twenty times as many quantiles of its sample beside the usual statistics,
// and the number of distinct ancestors at each level.
#include "pg/planner/statistics.h"

extern "C" {
#include "access/htup_details.h"
#include "catalog/pg_statistic.h"
#include "commands/vacuum.h"
#include "utils/selfuncs.h"
}

namespace grid::pg {
namespace {

// From the range that pg_statistic.h leaves for private use.
constexpr int16 kQuantilesKind = 19920;
constexpr int kRowsPerQuantile = 15;
constexpr int kMostQuantiles = 20'000;

// The same for every cell type, since they all have a B-tree class.
AnalyzeAttrComputeStatsFunc compute_usual_statistics = nullptr;

constexpr int kDepths = 31;

// By the estimator of Haas and Stokes, as the server has it for a column.
float distinct_ancestors(const Datum* sorted, int size, int depth, double rows) {
  double seen = 0;
  double once = 0;
  for (int i = 0, end = 0; i < size; i = end) {
    while (end < size && ancestor_at(sorted[end], depth) == ancestor_at(sorted[i], depth)) ++end;
    seen += 1;
    once += end - i == 1 ? 1 : 0;
  }
  const double distinct =
      std::clamp(size * seen / (size - once + once * size / rows), seen, std::max(seen, rows));
  return static_cast<float>(distinct > 0.1 * rows ? -distinct / rows : distinct);
}

void compute_statistics(VacAttrStats* stats, AnalyzeAttrFetchFunc fetch, int rows, double total) {
  compute_usual_statistics(stats, fetch, rows, total);
  const int16* kinds = stats->stakind;
  const auto slot = std::find(kinds, kinds + STATISTIC_NUM_SLOTS, 0) - kinds;
  auto* sample = static_cast<Datum*>(palloc(rows * sizeof(Datum)));
  int size = 0;
  for (int row = 0; row < rows; ++row) {
    bool is_null = false;
    sample[size] = fetch(stats, row, &is_null);
    size += is_null ? 0 : 1;
  }
  if (!stats->stats_valid || slot == STATISTIC_NUM_SLOTS || size == 0) return;

  std::sort(sample, sample + size);
  const int count = std::min({size, stats->minrows / kRowsPerQuantile + 1, kMostQuantiles});
  auto* quantiles =
      static_cast<Datum*>(MemoryContextAlloc(stats->anl_context, count * sizeof(Datum)));
  for (int i = 0; i < count; ++i)
    quantiles[i] = sample[int64{i} * (size - 1) / std::max(1, count - 1)];
  auto* ancestors =
      static_cast<float*>(MemoryContextAlloc(stats->anl_context, kDepths * sizeof(float)));
  for (int depth = 0; depth < kDepths; ++depth) {
    ancestors[depth] = distinct_ancestors(sample, size, depth, total * size / rows);
  }
  stats->stanumbers[slot] = ancestors;
  stats->numnumbers[slot] = kDepths;
  stats->stakind[slot] = kQuantilesKind;
  stats->stavalues[slot] = quantiles;
  stats->numvalues[slot] = count;
}

Datum analyze(FunctionCallInfo fcinfo) {
  auto* stats = reinterpret_cast<VacAttrStats*>(PG_GETARG_POINTER(0));
  if (!std_typanalyze(stats)) PG_RETURN_BOOL(false);
  compute_usual_statistics = stats->compute_stats;
  stats->compute_stats = compute_statistics;
  PG_RETURN_BOOL(true);
}

// Those that 0.1.0 collected have none.
bool has_numbers(HeapTuple statistics) {
  const int16* kinds = &reinterpret_cast<Form_pg_statistic>(GETSTRUCT(statistics))->stakind1;
  const auto slot = std::find(kinds, kinds + STATISTIC_NUM_SLOTS, kQuantilesKind) - kinds;
  return !heap_attisnull(statistics, Anum_pg_statistic_stanumbers1 + slot, nullptr);
}

}  // namespace

Statistics statistics_of(PlannerInfo* root, Node* expression) {
  VariableStatData data;
  examine_variable(root, expression, 0, &data);
  Statistics found{
      nullptr, 0, 0, 1, data.rel == nullptr ? 0 : std::max(data.rel->tuples, data.rel->rows),
      nullptr, 0};
  AttStatsSlot slot;
  if (HeapTupleIsValid(data.statsTuple)) {
    found.not_null =
        1 - reinterpret_cast<Form_pg_statistic>(GETSTRUCT(data.statsTuple))->stanullfrac;
    // Without the right to every row, estimates must not tell where the rows are.
    if (data.acl_ok &&
        get_attstatsslot(&slot, data.statsTuple, kQuantilesKind, InvalidOid, ATTSTATSSLOT_VALUES)) {
      bool is_default = false;
      found.quantiles = reinterpret_cast<const Id*>(slot.values);
      found.count = slot.nvalues;
      found.distinct = get_variable_numdistinct(&data, &is_default);
      if (has_numbers(data.statsTuple)) {
        get_attstatsslot(&slot, data.statsTuple, kQuantilesKind, InvalidOid, ATTSTATSSLOT_NUMBERS);
        found.ancestors = slot.numbers;
        found.depths = slot.nnumbers;
      }
    }
  }
  ReleaseVariableStats(data);
  return found;
}

GRID_EXPORT_PLAIN(grid_analyze, analyze(fcinfo))

}  // namespace grid::pg
