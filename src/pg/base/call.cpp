#include "pg/base/call.h"
#include "core/base/cancel.h"
#include "core/base/error.h"

extern "C" {
#include "access/htup_details.h"
#include "funcapi.h"
#include "lib/stringinfo.h"
#include "utils/array.h"
#include "utils/lsyscache.h"
}

namespace grid::pg {
namespace {

struct Signature {
  explicit Signature(FmgrInfo* function) {
    server([&] {
      MemoryContext caller = MemoryContextSwitchTo(function->fn_mcxt);
      int count = 0;
      result = get_func_signature(function->fn_oid, &arguments, &count);
      get_func_result_type(function->fn_oid, nullptr, &row);
      if (row != nullptr) row = BlessTupleDesc(row);
      MemoryContextSwitchTo(caller);
    });
  }

  Oid result = InvalidOid;
  Oid* arguments = nullptr;
  TupleDesc row = nullptr;
};

const Signature& signature_of(Call call) { return call.kept<Signature>(call.info()->flinfo); }

}  // namespace

Site& Site::create(FmgrInfo* function) {
  auto* site = new_in<Site>(function->fn_mcxt);
  function->fn_extra = site;
  return *site;
}

varlena* fetch_copy(varlena* data) {
  return server([data] { return pg_detoast_datum_packed(data); });
}

Datum bytes_datum(std::string_view bytes) {
  auto* value = static_cast<varlena*>(allocate(VARHDRSZ + bytes.size()));
  SET_VARSIZE(value, VARHDRSZ + bytes.size());
  bytes.copy(VARDATA(value), bytes.size());
  return PointerGetDatum(value);
}

Datum cstring_datum(std::string_view text) {
  auto* value = static_cast<char*>(allocate(text.size() + 1));
  value[text.copy(value, text.size())] = '\0';
  return CStringGetDatum(value);
}

Datum cells_datum(const std::vector<Id>& cells, Oid cell_type) {
  if (cells.empty())
    return PointerGetDatum(server([&] { return construct_empty_array(cell_type); }));
  // By hand, because construct_array cannot be cancelled.
  const size_t size = ARR_OVERHEAD_NONULLS(1) + cells.size() * sizeof(Id);
  auto* array = new (allocate(size)) ArrayType{0, 1, 0, cell_type};
  SET_VARSIZE(array, size);
  ARR_DIMS(array)[0] = static_cast<int>(cells.size());
  ARR_LBOUND(array)[0] = 1;
  auto* next = reinterpret_cast<Id*>(ARR_DATA_PTR(array));
  for (const Id cell : cells) {
    poll_cancel();
    *next++ = cell;
  }
  return PointerGetDatum(array);
}

std::vector<Id> Call::cells(int i) const {
  ArrayType* array = server([&] { return DatumGetArrayTypeP(datum(i)); });
  if (array_contains_nulls(array)) {
    throw Error(Fault::kNullValue, "an array of cells must not contain NULL",
                "Drop the NULLs with array_remove(cells, NULL).");
  }
  const auto* first = reinterpret_cast<const Id*>(ARR_DATA_PTR(array));
  return {first, first + server([&] { return ArrayGetNItems(ARR_NDIM(array), ARR_DIMS(array)); })};
}

std::string_view Call::message(int i) const {
  auto* buffer = pointer<StringInfoData>(i);
  const std::string_view rest(buffer->data + buffer->cursor, buffer->len - buffer->cursor);
  buffer->cursor = buffer->len;
  return rest;
}

Oid Call::argument_type(int i) const { return signature_of(*this).arguments[i]; }
Oid Call::result_type() const { return signature_of(*this).result; }
Oid Call::column_type(int column) const {
  return TupleDescAttr(signature_of(*this).row, column)->atttypid;
}

Datum Call::row(std::initializer_list<std::optional<Datum>> columns) const {
  constexpr size_t kMostColumns = 16;
  std::array<Datum, kMostColumns> values{};
  std::array<bool, kMostColumns> nulls{};
  size_t i = 0;
  for (const std::optional<Datum>& column : columns) {
    values.at(i) = column.value_or(0);
    nulls[i++] = !column;
  }
  TupleDesc shape = signature_of(*this).row;
  return server(
      [&] { return HeapTupleGetDatum(heap_form_tuple(shape, values.data(), nulls.data())); });
}

}  // namespace grid::pg
