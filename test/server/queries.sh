#!/usr/bin/env bash
# Generated queries give the same rows with our plans as with the server's plain ones, on copies
# with no index: test/server/queries.sh [FIRST_SEED [COUNT]]
# shellcheck source=test/support.sh
source "$(dirname "$0")/../support.sh"
prepare_scratch
start_server queries 'autovacuum = off'
create_database queries
run_sql -f test/queries/tables.sql >/dev/null
/usr/bin/python3 -B test/queries/run.py "${1:-0}" "${2:-15000}"
