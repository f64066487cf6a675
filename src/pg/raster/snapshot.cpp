#include "pg/raster/snapshot.h"

extern "C" {
#include "access/genam.h"
#include "access/htup_details.h"
#include "access/table.h"
#include "access/xact.h"
#include "catalog/pg_class.h"
#include "executor/spi.h"
#include "utils/fmgroids.h"
#include "utils/lsyscache.h"
#include "utils/plancache.h"
#include "utils/rel.h"
#include "utils/snapmgr.h"
}

namespace grid::pg {
namespace {

// The relation's file, as a snapshot sees the catalog; as it is now, for a null snapshot.
Oid file_of(Oid relation, Snapshot snapshot) {
  ScanKeyData key;
  ScanKeyInit(&key, Anum_pg_class_oid, BTEqualStrategyNumber, F_OIDEQ, ObjectIdGetDatum(relation));
  Relation catalog = table_open(RelationRelationId, AccessShareLock);
  SysScanDesc scan = systable_beginscan(catalog, ClassOidIndexId, true, snapshot, 1, &key);
  HeapTuple row = systable_getnext(scan);
  const Oid file =
      row == nullptr ? InvalidOid : reinterpret_cast<Form_pg_class>(GETSTRUCT(row))->relfilenode;
  systable_endscan(scan);
  table_close(catalog, AccessShareLock);
  return file;
}

}  // namespace

Snapshot snapshot_after_locks(const char* query) {
  SPIPlanPtr prepared = SPI_prepare(query, 0, nullptr);
  if (prepared == nullptr) elog(ERROR, "SPI failed: %s", SPI_result_code_string(SPI_result));
  CachedPlan* plan = SPI_plan_get_cached_plan(prepared);
  const List* relations = linitial_node(PlannedStmt, plan->stmt_list)->relationOids;
  Snapshot snapshot = RegisterSnapshot(GetTransactionSnapshot());
  for (int i = 0; IsolationUsesXactSnapshot() && i < list_length(relations); ++i) {
    const Oid relation = list_nth_oid(relations, i);
    if (file_of(relation, snapshot) == file_of(relation, nullptr)) continue;
    ereport(
        ERROR, errcode(ERRCODE_T_R_SERIALIZATION_FAILURE),
        errmsg("table \"%s\" was rewritten after this transaction began", get_rel_name(relation)),
        errhint("Run the transaction again."));
  }
  ReleaseCachedPlan(plan, nullptr);
  SPI_freeplan(prepared);
  return snapshot;
}

}  // namespace grid::pg
