// Sample designs as text and as bytes.
#include "core/sampling/design_format.h"
#include "core/sampling/survey.h"

#include "fuzz.h"

namespace grid::fuzz {

using namespace sampling;

static void check_design(const std::optional<Design>& design) {
  if (!design) return;
  const std::string bytes = design_bytes(*design);
  REQUIRE(design_bytes(read_design(bytes)) == bytes);
  REQUIRE(design_bytes(parse_design(design_text(*design))) == bytes);
  const Survey survey(*design);
  REQUIRE(survey.weight() > 0 && std::abs(survey.cell_at({10, 50}).position.lat) <= 90);
}

static void check(std::string_view input) {
  check_design(accepted([&] { return parse_seed_or_design(input); }));
  check_design(accepted([&] { return read_design(input); }));
}

}  // namespace grid::fuzz

FUZZ(grid::fuzz::check)
