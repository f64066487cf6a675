// A design as text and as bytes. Both forms are permanent: see docs/formats.md.
#pragma once

#include <string>
#include <string_view>

#include "core/sampling/design.h"

namespace grid::sampling {

// The writers take a canonical design. The readers take anything, and give a canonical one.
std::string design_text(const Design& design);
Design parse_design(std::string_view text);

std::string design_bytes(const Design& design);
Design read_design(std::string_view bytes);

// An integer is a seed, with the other parameters at their defaults. All else is a design's text.
Design parse_seed_or_design(std::string_view text);

}  // namespace grid::sampling
