// Where the planner lets the extension add its paths.
#pragma once

namespace grid::pg {

void install_hooks();

}  // namespace grid::pg
