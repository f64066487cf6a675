// Reading tables that may have been rewritten while we waited for them.
#pragma once

#include "pg/base/server.h"

extern "C" {
#include "utils/snapshot.h"
}

namespace grid::pg {

// Locks all that the query reads, through views and partitions too, and only then takes a snapshot,
// which is registered. An older one would find a table empty that was rewritten or reloaded during
// the wait. Where the transaction's snapshot is fixed, that case is a serialization failure.
//
// This is server code, for use inside an SPI connection.
Snapshot snapshot_after_locks(const char* query);

}  // namespace grid::pg
