// Set-returning functions whose rows are many and small.
#pragma once

#include <array>

#include "pg/base/stream.h"

extern "C" {
#include "executor/executor.h"
#include "miscadmin.h"
#include "utils/tuplestore.h"
}

namespace grid::pg {

// Like stream(), for rows of values that are passed by value: `pack(item)` gives an array of them.
// In a FROM clause the server stores every row before it uses one, so there they go straight to its
// store, which saves making and taking apart a composite value for each.
template <class Start, class Pack>
Datum stream_rows(Call call, Start start, Pack pack) {
  auto* set = reinterpret_cast<ReturnSetInfo*>(call.info()->resultinfo);
  if (set == nullptr || !IsA(set, ReturnSetInfo) || set->expectedDesc == nullptr ||
      (set->allowedModes & SFRM_Materialize_Preferred) == 0) {
    return stream(call, start, [&](const auto& item) {
      return std::apply([&](auto... columns) { return call.row({columns...}); }, pack(item));
    });
  }
  auto source = start();
  server([&] {
    MemoryContext caller = MemoryContextSwitchTo(set->econtext->ecxt_per_query_memory);
    set->returnMode = SFRM_Materialize;
    set->setDesc = CreateTupleDescCopy(set->expectedDesc);
    set->setResult =
        tuplestore_begin_heap((set->allowedModes & SFRM_Materialize_Random) != 0, false, work_mem);
    MemoryContextSwitchTo(caller);
  });
  using Row = decltype(pack(*source.next()));
  std::array<Row, 256> rows{};
  std::array<bool, std::tuple_size_v<Row>> nulls{};
  for (size_t count = rows.size(); count == rows.size();) {
    for (count = 0; count < rows.size(); ++count) {
      const auto item = source.next();
      if (!item) break;
      rows[count] = pack(*item);
    }
    server([&] {
      CHECK_FOR_INTERRUPTS();
      for (size_t i = 0; i < count; ++i) {
        tuplestore_putvalues(set->setResult, set->setDesc, rows[i].data(), nulls.data());
      }
    });
  }
  return call.null();
}

}  // namespace grid::pg
