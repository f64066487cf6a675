#include <array>
#include <new>

#include "core/base/error.h"
#include "pg/base/guard.h"

extern "C" {
#include "mb/pg_wchar.h"
#include "miscadmin.h"
#include "nodes/nodes.h"
#include "utils/memutils.h"
}

namespace grid::pg {
namespace {

struct ServerError {
  ErrorData* data;
};

using Text = std::array<char, 512>;

struct KeptException {
  ErrorData* server_error;
  int sqlstate;
  Text message;
  Text detail;
  Text hint;
};

KeptException kept;

int sqlstate_of(Fault fault) {
  switch (fault) {
    case Fault::kBadArgument:
      return ERRCODE_INVALID_PARAMETER_VALUE;
    case Fault::kOutOfRange:
      return ERRCODE_NUMERIC_VALUE_OUT_OF_RANGE;
    case Fault::kBadText:
      return ERRCODE_INVALID_TEXT_REPRESENTATION;
    case Fault::kBadBinary:
      return ERRCODE_INVALID_BINARY_REPRESENTATION;
    case Fault::kNullValue:
      return ERRCODE_NULL_VALUE_NOT_ALLOWED;
    case Fault::kUnsupported:
      return ERRCODE_FEATURE_NOT_SUPPORTED;
    case Fault::kTooLarge:
      return ERRCODE_PROGRAM_LIMIT_EXCEEDED;
    case Fault::kCorrupted:
      return ERRCODE_DATA_CORRUPTED;
  }
  return ERRCODE_INTERNAL_ERROR;
}

// Messages quote pieces of users' text, which may have been cut inside a character.
void copy_text(Text& to, const char* from) {
  strlcpy(to.data(), from, to.size());
  const int length = static_cast<int>(strlen(to.data()));
  for (int good = 0; good < length;) {
    good += pg_encoding_verifymbstr(GetDatabaseEncoding(), &to[good], length - good);
    if (good < length) to[good] = '?';
  }
}

void keep(int sqlstate, const char* message, const char* detail, const char* hint) {
  kept.server_error = nullptr;
  kept.sqlstate = sqlstate;
  copy_text(kept.message, message);
  copy_text(kept.detail, detail);
  copy_text(kept.hint, hint);
}

}  // namespace

void keep_exception() noexcept {
  try {
    throw;
  } catch (const ServerError& error) {
    kept.server_error = error.data;
  } catch (const Error& error) {
    keep(sqlstate_of(error.fault()), error.what(), error.detail().c_str(), error.hint().c_str());
  } catch (const std::bad_alloc&) {
    keep(ERRCODE_OUT_OF_MEMORY, "out of memory", "", "Use a coarser level or a smaller input.");
  } catch (const std::exception& error) {
    keep(ERRCODE_INTERNAL_ERROR, error.what(), "", "");
  } catch (...) {
    keep(ERRCODE_INTERNAL_ERROR, "unknown C++ exception in grid", "", "");
  }
}

void raise_kept_exception() {
  if (kept.server_error != nullptr) ReThrowError(kept.server_error);
  ereport(ERROR, errcode(kept.sqlstate), errmsg("%s", kept.message.data()),
          kept.detail[0] != 0 ? errdetail("%s", kept.detail.data()) : 0,
          kept.hint[0] != 0 ? errhint("%s", kept.hint.data()) : 0);
}

bool save_kept_exception([[maybe_unused]] FunctionCallInfo call) {
#if PG_VERSION_NUM >= 160000
  const bool is_bad_input = kept.server_error == nullptr &&
                            (ERRCODE_TO_CATEGORY(kept.sqlstate) == ERRCODE_DATA_EXCEPTION ||
                             kept.sqlstate == ERRCODE_PROGRAM_LIMIT_EXCEEDED);
  if (is_bad_input && call->context != nullptr && IsA(call->context, ErrorSaveContext)) {
    errsave(call->context, errcode(kept.sqlstate), errmsg("%s", kept.message.data()),
            kept.detail[0] != 0 ? errdetail("%s", kept.detail.data()) : 0,
            kept.hint[0] != 0 ? errhint("%s", kept.hint.data()) : 0);
    return true;
  }
#endif
  return false;
}

void run_on_server(void (*body)(void*), void* argument) {
  MemoryContext context = CurrentMemoryContext;
  ErrorData* volatile error = nullptr;
  PG_TRY();
  { body(argument); }
  PG_CATCH();
  {
    MemoryContextSwitchTo(context);
    error = CopyErrorData();
    FlushErrorState();
  }
  PG_END_TRY();
  if (error != nullptr) throw ServerError{error};
}

void* allocate(size_t size) {
  if (!AllocSizeIsValid(size)) {
    throw Error(Fault::kTooLarge,
                "a value of " + std::to_string(size) + " bytes is over the server's limit of 1 GB",
                "Use a coarser level or a smaller input.");
  }
  void* memory = palloc_extended(size, MCXT_ALLOC_NO_OOM);
  if (memory == nullptr) throw std::bad_alloc();
  return memory;
}

}  // namespace grid::pg
