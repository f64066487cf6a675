#include "pg/raster/arguments.h"

extern "C" {
#include "access/htup_details.h"
#include "funcapi.h"
#include "utils/typcache.h"
}

namespace grid::pg {
namespace {

// The columns of grid_summary.
enum Column { kArea, kCount, kSum, kMean, kStddev, kMin, kMax, kColumns };

struct SummaryType {
  SummaryType(Call call, std::optional<int> column) {
    const Oid type = column ? call.column_type(*column) : call.result_type();
    server([&] {
      MemoryContext caller = MemoryContextSwitchTo(call.info()->flinfo->fn_mcxt);
      layout = lookup_rowtype_tupdesc_copy(type, -1);
      MemoryContextSwitchTo(caller);
    });
    bool intact = layout->natts == kColumns;
    for (int i = 0; intact && i < kColumns; ++i) {
      intact = TupleDescAttr(layout, i)->atttypid == FLOAT8OID;
    }
    if (!intact) {
      throw Error(Fault::kUnsupported, "the type grid_summary has been altered",
                  "Drop the extension grid_raster and create it again.");
    }
  }

  TupleDesc layout = nullptr;
};

}  // namespace

Datum summary_datum(Call call, const Summary& s, std::optional<int> column) {
  const std::array<double, kColumns> numbers = {s.area,     s.count, s.sum, s.mean,
                                                s.stddev(), s.min,   s.max};
  std::array<Datum, kColumns> values{};
  std::array<bool, kColumns> nulls{};
  for (int i = 0; i < kColumns; ++i) {
    values[i] = Float8GetDatum(numbers[i]);
    nulls[i] = i >= kMean && s.empty();
  }
  TupleDesc layout = call.kept<SummaryType>(call, column).layout;
  return server(
      [&] { return HeapTupleGetDatum(heap_form_tuple(layout, values.data(), nulls.data())); });
}

// For a function whose result is a grid_summary too.
Summary summary_argument(Call call, int argument) {
  TupleDesc layout = call.kept<SummaryType>(call, std::nullopt).layout;
  std::array<Datum, kColumns> values{};
  std::array<bool, kColumns> nulls{};
  server([&] {
    HeapTupleData tuple{};
    tuple.t_data = DatumGetHeapTupleHeader(call.datum(argument));
    tuple.t_len = HeapTupleHeaderGetDatumLength(tuple.t_data);
    heap_deform_tuple(&tuple, layout, values.data(), nulls.data());
  });
  const auto number = [&](Column i) { return nulls[i] ? kNoData : DatumGetFloat8(values[i]); };
  const auto is_null = [](bool null) { return null; };
  if (number(kArea) == 0 || std::all_of(nulls.begin(), nulls.end(), is_null)) return {};
  if (!(number(kArea) > 0) || std::any_of(nulls.begin(), nulls.end(), is_null) ||
      number(kMin) > number(kMax)) {
    throw Error(Fault::kBadArgument,
                "invalid grid_summary with area " + (nulls[kArea] ? "NULL" : show(number(kArea))),
                "Its area must be 0, or else positive, with no field NULL and min at most max.");
  }
  return {number(kArea),
          number(kCount),
          number(kSum),
          number(kMean),
          number(kStddev) * number(kStddev) * number(kArea),
          number(kMin),
          number(kMax)};
}

}  // namespace grid::pg
