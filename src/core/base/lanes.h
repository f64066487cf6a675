// Two doubles in one register. Each lane rounds as a double does, on every machine.
#pragma once

namespace grid {

using Lanes = double __attribute__((vector_size(16)));

}  // namespace grid
