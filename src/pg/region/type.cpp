// The region types: text, binary, casts, order and containment.
#include "core/region/long_text.h"
#include "pg/region/arguments.h"

extern "C" {
#include "common/hashfn.h"
#include "utils/lsyscache.h"
}

namespace grid::pg {

GRID_FUNCTION_PER_GRID(region_in) { return region_datum(parse_any_text<G>(call.cstring(0))); }
GRID_FUNCTION_PER_GRID(region_out) {
  return cstring_datum(text_for_dump<G>(region_argument(call, 0)));
}
GRID_FUNCTION_PER_GRID(region_recv) { return region_datum(receive_region<G>(call.message(0))); }
GRID_FUNCTION(grid_region_send) { return bytes_datum(send_region(region_argument(call, 0))); }

GRID_FUNCTION(grid_region_from_cell) { return region_datum(Region({call.cell(0)})); }
GRID_FUNCTION_PER_GRID(region_from_cells) { return region_datum(make_region<G>(call.cells(0))); }

GRID_FUNCTION(grid_region_to_cells) {
  const Oid array_type = call.result_type();
  return cells_datum(region_argument(call, 0).cells(),
                     server([array_type] { return get_element_type(array_type); }));
}

// Sorts and index builds compare many times in one memory context, so what is fetched is freed.
template <class Use>
static auto with_bytes(Call call, int argument, Use use) {
  const Datum given = call.datum(argument);
  varlena* data = fetched(given);
  const auto result = use(std::string_view(VARDATA_ANY(data), VARSIZE_ANY_EXHDR(data)));
  if (PointerGetDatum(data) != given) pfree(data);
  return result;
}

static int compare(Call call) {
  return with_bytes(call, 0, [call](std::string_view a) {
    return with_bytes(call, 1, [a](std::string_view b) {
      return a == b ? 0 : PackedRegion(a).compare(PackedRegion(b));
    });
  });
}

GRID_FUNCTION(grid_region_cmp) { return Int32GetDatum(compare(call)); }
GRID_FUNCTION(grid_region_eq) { return BoolGetDatum(compare(call) == 0); }
GRID_FUNCTION(grid_region_ne) { return BoolGetDatum(compare(call) != 0); }
GRID_FUNCTION(grid_region_lt) { return BoolGetDatum(compare(call) < 0); }
GRID_FUNCTION(grid_region_le) { return BoolGetDatum(compare(call) <= 0); }
GRID_FUNCTION(grid_region_gt) { return BoolGetDatum(compare(call) > 0); }
GRID_FUNCTION(grid_region_ge) { return BoolGetDatum(compare(call) >= 0); }

// Hashes are permanent. A later stored form must still be hashed as version 1 would be.
GRID_FUNCTION(grid_region_hash) {
  return with_bytes(call, 0, [call](std::string_view bytes) {
    const auto* data = reinterpret_cast<const unsigned char*>(bytes.data());
    const int size = static_cast<int>(bytes.size());
    return call.count() == 1 ? hash_any(data, size) : hash_any_extended(data, size, call.bigint(1));
  });
}

GRID_FUNCTION(grid_region_contains) {
  return BoolGetDatum(searched_region<0>(call).contains(searched_region<1>(call)));
}
GRID_FUNCTION(grid_region_within) {
  return BoolGetDatum(searched_region<1>(call).contains(searched_region<0>(call)));
}
GRID_FUNCTION(grid_region_overlaps) {
  return BoolGetDatum(searched_region<0>(call).overlaps(searched_region<1>(call)));
}

GRID_FUNCTION(grid_region_contains_cell) {
  return BoolGetDatum(searched_region<0>(call).contains(call.cell(1)));
}
GRID_FUNCTION(grid_region_within_cell) {
  return BoolGetDatum(searched_region<0>(call).is_within(call.cell(1)));
}
GRID_FUNCTION(grid_region_overlaps_cell) {
  return BoolGetDatum(searched_region<0>(call).overlaps(span_of(call.cell(1))));
}

GRID_FUNCTION(grid_cell_within_region) {
  return BoolGetDatum(searched_region<1>(call).contains(call.cell(0)));
}
GRID_FUNCTION(grid_cell_contains_region) {
  return BoolGetDatum(searched_region<1>(call).is_within(call.cell(0)));
}
GRID_FUNCTION(grid_cell_overlaps_region) {
  return BoolGetDatum(searched_region<1>(call).overlaps(span_of(call.cell(0))));
}

}  // namespace grid::pg
