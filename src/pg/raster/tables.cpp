#include "pg/raster/tables.h"
#include "core/base/cancel.h"
#include "pg/raster/postgis_raster.h"
#include "pg/raster/snapshot.h"

extern "C" {
#include "access/relation.h"
#include "catalog/namespace.h"
#include "catalog/pg_type.h"
#include "miscadmin.h"
#include "nodes/makefuncs.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"
#include "utils/rel.h"
#include "utils/snapmgr.h"
#include "utils/typcache.h"
#include "utils/varlena.h"
}

namespace grid::pg {
namespace {

void check_spi(int status) {
  if (status < 0) elog(ERROR, "SPI failed: %s", SPI_result_code_string(status));
}

void execute(const std::string& statement) {
  server([&] { check_spi(SPI_execute(statement.c_str(), false, 0)); });
}

std::string qualified_type(Oid type) {
  return server([type] { return format_type_be_qualified(type); });
}

// A name that has a schema or quotes, and is well formed, is read as SQL reads it. Any other is
// taken as it stands. The result has its schema, so that no other table can be mistaken for it.
std::string qualified_target(std::string_view given) {
  if (given.empty() || given == "\"\"") {
    throw Error(Fault::kBadArgument, "invalid table name " + quote(given),
                "Give a name of 1 to " + std::to_string(NAMEDATALEN - 1) + " bytes.");
  }
  const std::string text(given);
  const bool looks_like_sql = text.find('.') != std::string::npos || text[0] == '"';
  return server([&] {
    List* parts = NIL;
    List* uncut = NIL;  // the same parts, not shortened to fit
    if (!looks_like_sql || !SplitIdentifierString(pstrdup(text.c_str()), '.', &parts) ||
        !SplitGUCList(pstrdup(text.c_str()), '.', &uncut) || list_length(parts) > 2) {
      parts = uncut = lappend(NIL, pstrdup(text.c_str()));
    }
    auto* table = static_cast<char*>(llast(parts));
    if (strlen(static_cast<char*>(llast(uncut))) >= NAMEDATALEN) {
      ereport(ERROR, errcode(ERRCODE_NAME_TOO_LONG),
              errmsg("table name \"%s\" is too long", text.c_str()),
              errhint("Give a name of 1 to %d bytes.", NAMEDATALEN - 1));
    }
    char* schema_name = list_length(parts) == 2 ? static_cast<char*>(linitial(parts)) : nullptr;
    const Oid schema = RangeVarGetCreationNamespace(makeRangeVar(schema_name, table, -1));
    char* name = quote_qualified_identifier(get_namespace_name_or_temp(schema), table);
    if (get_relname_relid(table, schema) != InvalidOid) {
      ereport(ERROR, errcode(ERRCODE_DUPLICATE_TABLE), errmsg("relation %s already exists", name),
              errhint("An archive never replaces a table. Drop it, or choose another name."));
    }
    return name;
  });
}

}  // namespace

SourceTable::SourceTable(Oid relation, Oid raster_type) {
  int count = 0;
  const char* column = nullptr;
  name_ = server([&] {
    Relation table = try_relation_open(relation, AccessShareLock);
    if (table == nullptr) {
      ereport(ERROR, errcode(ERRCODE_UNDEFINED_TABLE),
              errmsg("relation with OID %u does not exist", relation));
    }
    for (int i = 0; i < table->rd_att->natts; ++i) {
      const auto* attribute = TupleDescAttr(table->rd_att, i);
      if (attribute->attisdropped || getBaseType(attribute->atttypid) != raster_type) continue;
      column = quote_identifier(pstrdup(NameStr(attribute->attname)));
      ++count;
    }
    char* name = quote_qualified_identifier(get_namespace_name_or_temp(RelationGetNamespace(table)),
                                            RelationGetRelationName(table));
    relation_close(table, NoLock);
    return name;
  });
  if (count != 1) {
    throw Error(Fault::kBadArgument, name_ + " has " + std::to_string(count) + " raster columns",
                "Give a table or a view with exactly one.");
  }
  query_ = std::string("SELECT ") + column + " FROM " + name_;
  snapshot_ = server([&] { return snapshot_after_locks(query_.c_str()); });
}

void SourceTable::release() {
  server([&] { UnregisterSnapshot(snapshot_); });
}

void SourceTable::scan(const std::function<void(Datum)>& f) const {
  MemoryContext scratch = make_scratch(CurrentMemoryContext);
  Portal rows = server([&] {
    PushActiveSnapshot(snapshot_);
    Portal opened = SPI_cursor_open_with_args(nullptr, query_.c_str(), 0, nullptr, nullptr, nullptr,
                                              true, CURSOR_OPT_NO_SCROLL);
    PopActiveSnapshot();
    return opened;
  });
  for (;;) {
    server([&] { SPI_cursor_fetch(rows, true, 1); });
    if (SPI_processed == 0) break;
    SPITupleTable* fetched = SPI_tuptable;
    bool is_null = false;
    const Datum raster = SPI_getbinval(fetched->vals[0], fetched->tupdesc, 1, &is_null);
    if (!is_null) {
      const ScratchScope scope(scratch);
      f(raster);
    }
    server([&] { SPI_freetuptable(fetched); });
  }
  server([&] { SPI_cursor_close(rows); });
}

TargetTable::TargetTable(std::string_view name, Oid cell_type, Oid tile_type)
    : name_(qualified_target(name)), scratch_(make_scratch(CurrentMemoryContext)) {
  execute("CREATE TABLE " + name_ + " (root " + qualified_type(cell_type) + " PRIMARY KEY, tile " +
          qualified_type(tile_type) + " NOT NULL)");
  const std::string statement = "INSERT INTO " + name_ + " VALUES ($1, $2)";
  std::array<Oid, 2> types = {cell_type, tile_type};
  insert_ = server([&] {
    SPIPlanPtr plan =
        SPI_prepare_cursor(statement.c_str(), 2, types.data(), CURSOR_OPT_GENERIC_PLAN);
    if (plan == nullptr) check_spi(SPI_result);
    return plan;
  });
}

void TargetTable::insert(Id root, std::string_view tile) {
  const ScratchScope scope(scratch_);
  std::array<Datum, 2> values = {root, bytes_datum(tile)};
  server([&] { check_spi(SPI_execute_plan(insert_, values.data(), nullptr, false, 0)); });
}

void TargetTable::analyze() const { execute("ANALYZE " + name_ + " (root)"); }

ByteSorter::ByteSorter()
    : sort_(server([] {
        return tuplesort_begin_datum(BYTEAOID,
                                     lookup_type_cache(BYTEAOID, TYPECACHE_LT_OPR)->lt_opr,
                                     InvalidOid, false, work_mem, nullptr, TUPLESORT_NONE);
      })),
      scratch_(make_scratch(CurrentMemoryContext)) {}

void ByteSorter::add(std::string_view bytes) {
  poll_cancel();
  const ScratchScope scope(scratch_);
  const Datum value = bytes_datum(bytes);
  server([&] { tuplesort_putdatum(sort_, value, false); });
}

void ByteSorter::drain(const std::function<void(std::string_view)>& f) {
  server([&] { tuplesort_performsort(sort_); });
  for (;;) {
    poll_cancel();
    const ScratchScope scope(scratch_);
    Datum value = 0;
    bool is_null = false;
    const bool found = server([&] {
#if PG_VERSION_NUM >= 160000
      return tuplesort_getdatum(sort_, true, true, &value, &is_null, nullptr);
#else
      return tuplesort_getdatum(sort_, true, &value, &is_null, nullptr);
#endif
    });
    if (!found) break;
    f(bytes_of(value));
  }
  server([&] { tuplesort_end(sort_); });
}

}  // namespace grid::pg
