#!/usr/bin/env bash
# Dumps, a streaming replica and pg_upgrade keep every value and index, with the extensions in other
# schemas; and nothing needs the search path.
# shellcheck source=test/faults/support.sh
source "$(dirname "$0")/../faults/support.sh"
prepare_scratch
start_with source tables.sql
run_sql -f test/faults/answers.sql

# check_copy NAME: of the database at which the clients point.
check_copy() {
  [[ $(value_of 'TABLE contents') == "$contents" ]] || fail "The $1 differs from its source."
  run_sql -c 'CALL check_indexes()'
}

check_rebuilt() {
  run_sql -c "SET search_path = ''" -c 'REINDEX SCHEMA public' -c 'ANALYZE' \
    -c 'REFRESH MATERIALIZED VIEW public.qtm_kept' -c 'REFRESH MATERIALIZED VIEW public.authalic_kept' \
    -c "CALL \"my images\".qtm_archive('public.scene', 'pg_temp.again', 9)"
  check_copy "$1"
}

replayed() { [[ $(value_of "SELECT pg_last_wal_replay_lsn() >= '$1'") == t ]]; }

as_server pg_basebackup -D "$SCRATCH/replica" --write-recovery-conf --checkpoint=fast --no-sync \
  2>"$SCRATCH/backup.log" || fail "$(cat "$SCRATCH/backup.log")"
rm "$SCRATCH"/replica/.s.PGSQL.*.lock # of the source, whose socket is among its files
echo "unix_socket_directories = '$SCRATCH/replica'" >>"$SCRATCH/replica/postgresql.conf"
(run_server replica)
run_sql -c 'SET wal_consistency_checking = "all"' -c 'CALL add_rows(2001, 300)' \
  -c "CALL for_each_grid('DELETE FROM @T@_rows WHERE id % 7 = 0')" \
  -c 'VACUUM qtm_rows, authalic_rows' \
  -c "CALL for_each_grid('REFRESH MATERIALIZED VIEW @T@_kept')"
contents=$(value_of 'TABLE contents')
written=$(value_of 'SELECT pg_current_wal_flush_lsn()')
PGHOST=$SCRATCH/replica wait_until replayed "$written"
PGHOST=$SCRATCH/replica check_copy replica
stop_server replica fast

createdb plain
pg_dump | run_sql -d plain >/dev/null
PGDATABASE=plain check_copy 'plain dump'

createdb parallel
pg_dump --format=directory --jobs=2 --no-sync --file="$SCRATCH/dump"
pg_restore --jobs=2 --exit-on-error --dbname=parallel "$SCRATCH/dump"
PGDATABASE=parallel check_rebuilt 'parallel dump'

dropdb plain
dropdb parallel

# A dump has the rows of spatial_ref_sys after those that need them. The error names the way out,
# and the manual's commands follow it.
createdb projected
PGDATABASE=projected run_sql -f test/faults/projected.sql
projected=$(PGDATABASE=projected value_of 'TABLE contents')
check_projected() {
  [[ $(PGDATABASE=$1 value_of 'TABLE contents') == "$projected" ]] || fail "The $2 lost rows in a user's SRID."
}
pg_dump --format=custom --file="$SCRATCH/old.dump" projected
createdb new
said=$(pg_restore --dbname=new "$SCRATCH/old.dump" 2>&1) && fail 'The dump needs no way out.'
[[ $said == *"restore that table's rows before the others"* ]] || fail "$said"
dropdb new
createdb new
awk '/^## Why does a restore/ { found = 1 } found && /^```$/ { exit } within { print } found && /^```sh/ { within = 1 }' \
  docs/troubleshooting.md | (cd "$SCRATCH" && bash -e)
check_projected new 'restored dump'
dropdb new

stop_server source fast
create_server upgraded 'fsync = off' 'client_min_messages = warning' 'jit = off'
as_server env -C "$SCRATCH" pg_upgrade --old-bindir="$("$PG_CONFIG" --bindir)" --username=postgres \
  --old-datadir=source --new-datadir=upgraded --no-sync >"$SCRATCH/upgrade.log" ||
  fail "$(cat "$SCRATCH/upgrade.log")"
run_server upgraded
check_copy 'upgraded cluster'
check_projected projected 'upgraded cluster'
check_rebuilt 'upgraded and rebuilt cluster'
