#!/usr/bin/env bash
# No install or update script binds to an object that someone else made beforehand.
# shellcheck source=test/support.sh
source "$(dirname "$0")/../support.sh"
prepare_scratch
install -m 644 test/releases/*.sql "$SCRATCH/stage$("$PG_CONFIG" --sharedir)/extension"
start_server safety 'client_min_messages = warning'
create_database model

# For each of our functions, namesakes with text in place of the types that may not exist yet. The
# server prefers text for any argument that has no type of its own.
run_sql -At -v extensions="{$(extensions | paste -sd,)}" >"$SCRATCH/decoys.sql" <<'SQL'
WITH ours AS (
  SELECT proname, proargtypes::oid[] AS types FROM pg_proc p JOIN pg_depend ON objid = p.oid
  JOIN pg_extension e ON e.oid = refobjid WHERE extname = ANY (:'extensions')),
signature AS (
  SELECT proname, string_agg(format_type(type, NULL), ',' ORDER BY n) AS own,
         string_agg(CASE WHEN type >= 16384 THEN 'text' ELSE format_type(type, NULL) END, ',' ORDER BY n) AS decoy
  FROM ours, unnest(types) WITH ORDINALITY t (type, n) GROUP BY proname, types)
SELECT format($$CREATE FUNCTION %I(%s) RETURNS void LANGUAGE internal AS 'pg_sleep';$$, proname, decoy)
FROM (SELECT proname, decoy FROM signature EXCEPT SELECT proname, own FROM signature) unused;
SQL

uses_of_decoys() {
  run_sql -At -c "SELECT count(*) FROM pg_depend JOIN pg_proc p ON refobjid = p.oid
                  WHERE prosrc = 'pg_sleep' AND p.oid >= 16384"
}

createdb fresh
export PGDATABASE=fresh
run_sql -f "$SCRATCH/decoys.sql" -c 'CREATE EXTENSION grid_raster CASCADE'
[[ $(uses_of_decoys) == 0 ]] || fail 'A fresh install uses a decoy.'

# 0.1.0 did bind to one, which its update must undo.
createdb updated
export PGDATABASE=updated
run_sql -c "CREATE EXTENSION grid VERSION '0.1.0' CASCADE" -f "$SCRATCH/decoys.sql" \
  -c "CREATE EXTENSION grid_raster VERSION '0.1.0' CASCADE"
[[ $(uses_of_decoys) != 0 ]] || fail 'The decoys catch nothing.'
run_sql -c 'ALTER EXTENSION grid UPDATE' -c 'ALTER EXTENSION grid_raster UPDATE'
[[ $(uses_of_decoys) == 0 ]] || fail 'An update uses a decoy.'

# A type can hide one of PostGIS's in another schema. That is refused.
createdb hidden
export PGDATABASE=hidden
run_sql -c 'CREATE SCHEMA gis' -c 'CREATE EXTENSION postgis SCHEMA gis' -c 'CREATE EXTENSION postgis_raster SCHEMA gis' \
  -c 'CREATE EXTENSION grid' -c 'CREATE DOMAIN raster AS gis.raster'
! run_sql -c 'CREATE EXTENSION grid_raster' 2>"$SCRATCH/error" || fail 'A hiding type was used.'
grep -q 'which is not part of grid or PostGIS' "$SCRATCH/error" || fail "$(cat "$SCRATCH/error")"
