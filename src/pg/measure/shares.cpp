// From shapes to cells and back: shares, overlaps and traces.
#include "core/overlap/shares.h"
#include "core/overlap/region_overlap.h"
#include "core/path/trace.h"
#include "pg/base/rows.h"
#include "pg/measure/zone.h"

namespace grid::pg {

static Shape shape_argument(Call call) { return shape_reader(call, 0).shape(call.datum(0)); }

GRID_FUNCTION_PER_GRID(shares) {
  return stream_rows(
      call, [call] { return Shares<G>(shape_argument(call), call.level<G>(1), call.boolean(2)); },
      [](const Share& row) {
        return std::array<Datum, 3>{row.cell, Float8GetDatum(row.measure),
                                    Float8GetDatum(row.share)};
      });
}

GRID_FUNCTION_PER_GRID(overlap_shape) {
  return Float8GetDatum(kept_zone<G>(call).overlap(call.cell(0)));
}

GRID_FUNCTION_PER_GRID(overlap_region) {
  return Float8GetDatum(overlap<G>(call.cell(0), searched_region<1>(call)));
}

GRID_FUNCTION_PER_GRID(trace) {
  return stream_rows(
      call, [call] { return Trace<G>(shape_argument(call), call.level<G>(1)); },
      [](const Stay& stay) {
        return std::array<Datum, 5>{Int32GetDatum(stay.part), Int32GetDatum(stay.step), stay.cell,
                                    Float8GetDatum(stay.meters), Float8GetDatum(stay.start)};
      });
}

}  // namespace grid::pg
