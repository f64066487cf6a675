#include "pg/base/stream.h"
#include "core/base/error.h"

extern "C" {
#include "executor/executor.h"
}

namespace grid::pg {

void OpenStream::open(Call call, std::shared_ptr<void> source) {
  auto* set = reinterpret_cast<ReturnSetInfo*>(call.info()->resultinfo);
  if (set == nullptr || !IsA(set, ReturnSetInfo)) {
    throw Error(Fault::kUnsupported,
                "set-valued function called in context that cannot accept a set",
                "Call it in a FROM clause.");
  }
  server([&] { RegisterExprContextCallback(set->econtext, close, PointerGetDatum(this)); });
  source_ = std::move(source);
}

Datum OpenStream::finish(Call call) {
  auto* set = reinterpret_cast<ReturnSetInfo*>(call.info()->resultinfo);
  UnregisterExprContextCallback(set->econtext, close, PointerGetDatum(this));
  source_.reset();
  set->isDone = ExprEndResult;
  return call.null();
}

void OpenStream::close(Datum stream) {
  reinterpret_cast<OpenStream*>(DatumGetPointer(stream))->source_.reset();
}

}  // namespace grid::pg
