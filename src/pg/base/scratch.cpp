#include <exception>

#include "pg/base/scratch.h"

extern "C" {
#include "utils/memutils.h"
}

namespace grid::pg {

MemoryContext make_scratch(MemoryContext parent) {
  return server([parent] { return AllocSetContextCreate(parent, "grid", ALLOCSET_DEFAULT_SIZES); });
}

ScratchScope::ScratchScope(MemoryContext scratch)
    : scratch_(scratch),
      caller_(MemoryContextSwitchTo(scratch)),
      exceptions_(std::uncaught_exceptions()) {}

ScratchScope::~ScratchScope() {
  MemoryContextSwitchTo(caller_);
  if (std::uncaught_exceptions() == exceptions_) MemoryContextReset(scratch_);
}

}  // namespace grid::pg
