#!/usr/bin/env bash
# A million calls, failing and cancelled ones among them, leave the backend no larger.
# shellcheck source=test/faults/support.sh
source "$(dirname "$0")/../faults/support.sh"
prepare_scratch
# These make malloc give back what is freed, so that the size does not follow the peak.
export MALLOC_MMAP_THRESHOLD_=131072 MALLOC_TRIM_THRESHOLD_=1048576
start_with leaks leaks.sql
run_sql -f test/faults/process.sql

# round CALLS CANCELS: the script for so many of each, and then the size of the heap.
round() {
  echo "CALL make_calls($1);"
  printf '%s\n' '\set ON_ERROR_STOP off' \
    "SELECT 'SET LOCAL statement_timeout = 10; ' || statement FROM endless, generate_series(1, $2) \\gexec" \
    '\set ON_ERROR_STOP on' "SELECT 'heap ' || (megabytes('RssAnon') * 1024)::int;"
}

{
  # A timeout that interrupts the loading of PostGIS's raster library leaves it broken.
  echo 'SELECT ST_Width(ST_MakeEmptyRaster(1, 1, 0, 0, 1));'
  round 2000 3
  round 55000 20
} | run_sql -At -v VERBOSITY=sqlstate >"$SCRATCH/out" 2>"$SCRATCH/errors" || fail "$(tail "$SCRATCH/errors")"

[[ $(grep -c 'ERROR:  57014' "$SCRATCH/errors") -eq $(value_of 'SELECT 23 * count(*) FROM endless') ]] || fail "$(sort "$SCRATCH/errors" | uniq -c)"
{ read -r _ before && read -r _ after; } < <(grep '^heap' "$SCRATCH/out")
echo "The heap had $before kB after warming up, and $after kB at the end."
[[ $((after - before)) -lt 1024 ]] || fail 'The backend has grown.'
