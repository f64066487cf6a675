// The type sample_design: its text, its bytes and its constructors.
#include "core/sampling/design_format.h"
#include "pg/base/call.h"

namespace grid::pg {

using sampling::Design;

static Datum design_datum(const Design& design) {
  return bytes_datum(sampling::design_bytes(sampling::canonical(design)));
}

// Of a constructor's arguments only the first, the seed, means something when it is NULL.
static bool lacks_parameter(Call call) {
  for (int i = 1; i < call.count(); ++i) {
    if (call.is_null(i)) return true;
  }
  return false;
}

// Both constructors start with the seed and end with the same four arguments.
static Datum construct(Call call, const std::optional<sampling::Placement>& placement) {
  const int rest = call.count() - 4;
  return design_datum({call.is_null(0) ? std::nullopt : std::optional(call.bigint(0)), placement,
                       call.integer(rest), call.integer(rest + 1), call.integer(rest + 2),
                       sampling::projection_named(call.bytes(rest + 3))});
}

GRID_FUNCTION(sample_design_in) { return design_datum(sampling::parse_design(call.cstring(0))); }

GRID_FUNCTION(sample_design_out) {
  return cstring_datum(sampling::design_text(sampling::read_design(call.bytes(0))));
}

GRID_FUNCTION(sample_design_recv) { return design_datum(sampling::read_design(call.message(0))); }

GRID_FUNCTION(sample_design_named) {
  if (lacks_parameter(call)) return call.null();
  return construct(call, sampling::configuration_named(call.bytes(1)));
}

GRID_FUNCTION(sample_design_at) {
  if (lacks_parameter(call)) return call.null();
  return construct(call, sampling::Placement{{call.real(1), call.real(2)}, call.real(3)});
}

GRID_FUNCTION(sample_design_literal) {
  return design_datum(call.is_null(0) ? Design{} : sampling::parse_seed_or_design(call.cstring(0)));
}

}  // namespace grid::pg
