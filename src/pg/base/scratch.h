// Memory contexts for what is needed only for one row.
#pragma once

#include "pg/base/guard.h"

namespace grid::pg {

// Makes a memory context current, and empties it at the end of the scope. If an exception ends the
// scope, the context may hold a server error, and is left for its parent to free.
class ScratchScope {
 public:
  explicit ScratchScope(MemoryContext scratch);
  ScratchScope(const ScratchScope&) = delete;
  ScratchScope& operator=(const ScratchScope&) = delete;
  ~ScratchScope();

 private:
  MemoryContext scratch_;
  MemoryContext caller_;
  int exceptions_;
};

MemoryContext make_scratch(MemoryContext parent);

}  // namespace grid::pg
