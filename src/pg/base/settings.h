// The extension's settings. None changes a result.
#pragma once

#include <cstddef>

namespace grid::pg {

inline bool enable_join = true;
inline bool enable_scan = true;
inline int search_mem_kb = 256 * 1024;

inline size_t search_mem() { return static_cast<size_t>(search_mem_kb) * 1024; }

}  // namespace grid::pg
