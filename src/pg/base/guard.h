// The boundary between C++ exceptions and the server's errors, which are long jumps.
//
// No exception may reach a server frame, and no jump may pass a destructor. So C++ code runs inside
// guard(), and from there calls the server only through server().
#pragma once

#include <type_traits>

#include "pg/base/server.h"

namespace grid::pg {

// Keeps the exception being handled, to be raised once the handler has ended.
void keep_exception() noexcept;
[[noreturn]] void raise_kept_exception();

// Runs C++ code, and turns whatever it throws into a server error.
template <class F>
auto guard(F body) {
  try {
    return body();
  } catch (...) {
    keep_exception();
  }
  raise_kept_exception();
}

// Whether the caller has taken the kept exception as a soft error.
bool save_kept_exception(FunctionCallInfo call);

// guard() for an entry point. Since PostgreSQL 16 the caller of a type's input function may ask to
// be told of bad input without an error, as pg_input_is_valid and COPY (ON_ERROR ignore) do.
template <class F>
Datum guard_call(FunctionCallInfo call, F body) {
  try {
    return body();
  } catch (...) {
    keep_exception();
  }
  if (!save_kept_exception(call)) raise_kept_exception();
  return 0;
}

void run_on_server(void (*body)(void*), void* argument);

// Runs code that may raise a server error, and turns that error into an exception. The code must
// not throw or own anything with a destructor. The exception must reach guard(): the server's state
// is sound again only once the transaction has been aborted.
template <class F>
auto server(F body) {
  using Result = decltype(body());
  if constexpr (std::is_void_v<Result>) {
    run_on_server([](void* f) { (*static_cast<F*>(f))(); }, &body);
  } else {
    Result result{};
    server([&] { result = body(); });
    return result;
  }
}

// A new object that is deleted when a memory context is reset or deleted, on errors too.
template <class T, class... Arguments>
T* new_in(MemoryContext memory, Arguments... arguments) {
  auto* callback = static_cast<MemoryContextCallback*>(
      server([memory] { return MemoryContextAlloc(memory, sizeof(MemoryContextCallback)); }));
  auto* object = new T(arguments...);
  *callback = {[](void* dead) { delete static_cast<T*>(dead); }, object, nullptr};
  MemoryContextRegisterResetCallback(memory, callback);
  return object;
}

// palloc that throws.
void* allocate(size_t size);

}  // namespace grid::pg

// Exports `symbol` as a function that the server can call. GRID_EXPORT_PLAIN is for code in the
// server's own style, which neither throws nor has destructors.
#define GRID_EXPORT_PLAIN(symbol, ...)                   \
  extern "C" {                                           \
  PGDLLEXPORT Datum symbol(PG_FUNCTION_ARGS);            \
  PG_FUNCTION_INFO_V1(symbol);                           \
  Datum symbol(PG_FUNCTION_ARGS) { return __VA_ARGS__; } \
  }
#define GRID_EXPORT(symbol, ...) \
  GRID_EXPORT_PLAIN(symbol,      \
                    ::grid::pg::guard_call(fcinfo, [fcinfo]() -> Datum { return __VA_ARGS__; }))
