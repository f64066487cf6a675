// One call from the server: its arguments, its result, and what is kept between calls.
#pragma once

#include <memory>
#include <string_view>
#include <vector>

#include "core/cell/grids.h"
#include "pg/base/guard.h"

namespace grid::pg {

// What one call site in a query keeps, at most one value of each type. It is destroyed with the
// site's memory context, on errors too.
class Site {
 public:
  static Site& of(FmgrInfo* function) {
    return function->fn_extra != nullptr ? *static_cast<Site*>(function->fn_extra)
                                         : create(function);
  }

  // Made from `arguments` on first use.
  template <class T, class... Arguments>
  T& get(Arguments&&... arguments) {
    if (first_.tag == &tag<T>) return *static_cast<T*>(first_.value.get());
    return get_other<T>(std::forward<Arguments>(arguments)...);
  }

 private:
  struct Slot {
    const char* tag = nullptr;
    std::shared_ptr<void> value;
  };
  template <class T>
  static inline char tag = 0;

  static Site& create(FmgrInfo* function);

  template <class T, class... Arguments>
  [[gnu::noinline]] T& get_other(Arguments&&... arguments) {
    for (const Slot& slot : others_) {
      if (slot.tag == &tag<T>) return *static_cast<T*>(slot.value.get());
    }
    auto value = std::make_shared<T>(std::forward<Arguments>(arguments)...);
    (first_.tag == nullptr ? first_ : others_.emplace_back()) = {&tag<T>, value};
    return *value;
  }

  Slot first_;  // most sites have no other, and GiST asks for it at every entry
  std::vector<Slot> others_;
};

// Whether a variable-length value is compressed or out of line.
inline bool needs_fetching(Datum value) {
  const auto* data = reinterpret_cast<const varlena*>(DatumGetPointer(value));
  return VARATT_IS_EXTERNAL(data) || VARATT_IS_COMPRESSED(data);
}

varlena* fetch_copy(varlena* data);

// The value itself, or else a copy. It may be unaligned.
inline varlena* fetched(Datum value) {
  auto* data = reinterpret_cast<varlena*>(DatumGetPointer(value));
  return needs_fetching(value) ? fetch_copy(data) : data;
}

inline std::string_view bytes_of(Datum value) {
  varlena* data = fetched(value);
  return {VARDATA_ANY(data), VARSIZE_ANY_EXHDR(data)};
}

// Results. bytes_datum makes text, bytea or any other variable-length type.
Datum bytes_datum(std::string_view bytes);
Datum cstring_datum(std::string_view text);
Datum cells_datum(const std::vector<Id>& cells, Oid cell_type);

class Call {
 public:
  explicit Call(FunctionCallInfo info) : info_(info) {}

  FunctionCallInfo info() const { return info_; }
  int count() const { return info_->nargs; }
  bool is_null(int i) const { return info_->args[i].isnull; }
  Datum datum(int i) const { return info_->args[i].value; }

  Id cell(int i) const { return datum(i); }
  bool boolean(int i) const { return DatumGetBool(datum(i)); }
  int32_t integer(int i) const { return DatumGetInt32(datum(i)); }
  int64_t bigint(int i) const { return DatumGetInt64(datum(i)); }
  double real(int i) const { return DatumGetFloat8(datum(i)); }
  std::string_view cstring(int i) const { return DatumGetCString(datum(i)); }
  std::string_view bytes(int i) const { return bytes_of(datum(i)); }
  // A NULL element is an error.
  std::vector<Id> cells(int i) const;
  // All that is left of the message given to a type's receive function.
  std::string_view message(int i) const;

  template <class G>
  int level(int i) const {
    return checked_level<G>(integer(i));
  }

  template <class T>
  T* pointer(int i) const {
    return reinterpret_cast<T*>(DatumGetPointer(datum(i)));
  }

  // As the function was declared.
  Oid argument_type(int i) const;
  Oid result_type() const;
  Oid column_type(int column) const;  // of a result that is a row

  Datum null() const {
    info_->isnull = true;
    return 0;
  }
  Datum cell_or_null(std::optional<Id> cell) const { return cell ? *cell : null(); }
  // A result row. An empty optional is NULL.
  Datum row(std::initializer_list<std::optional<Datum>> columns) const;

  template <class T, class... Arguments>
  T& kept(Arguments&&... arguments) const {
    return Site::of(info_->flinfo).get<T>(std::forward<Arguments>(arguments)...);
  }

 private:
  FunctionCallInfo info_;
};

}  // namespace grid::pg

// GRID_FUNCTION(name) { ... } defines the entry point `name`. Its body has `call`, and may throw.
#define GRID_FUNCTION(name)                                \
  static Datum name##_body(::grid::pg::Call call);         \
  GRID_EXPORT(name, name##_body(::grid::pg::Call(fcinfo))) \
  static Datum name##_body([[maybe_unused]] ::grid::pg::Call call)

// The same for each grid G: qtm_name, authalic_name.
#define GRID_FUNCTION_PER_GRID(name)               \
  template <class G>                               \
  static Datum name##_body(::grid::pg::Call call); \
  GRID_FOR_EACH(GRID_EXPORT_FOR_GRID, name)        \
  template <class G>                               \
  static Datum name##_body([[maybe_unused]] ::grid::pg::Call call)

// For a function template `name<G>(fcinfo)` in the server's own style (see GRID_EXPORT_PLAIN).
#define GRID_EXPORT_PLAIN_PER_GRID(name) GRID_FOR_EACH(GRID_EXPORT_PLAIN_FOR_GRID, name)

#define GRID_EXPORT_PLAIN_FOR_GRID(G, prefix, name) \
  GRID_EXPORT_PLAIN(prefix##_##name, name<::grid::G>(fcinfo))
#define GRID_EXPORT_FOR_GRID(G, prefix, name) \
  GRID_EXPORT(prefix##_##name, name##_body<::grid::G>(::grid::pg::Call(fcinfo)))
