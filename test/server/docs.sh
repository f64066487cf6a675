#!/usr/bin/env bash
# The manual's examples run: test/server/docs.sh [PAGE...]
# shellcheck source=test/support.sh
source "$(dirname "$0")/../support.sh"
prepare_scratch
start_server docs

# The runner keeps the order of the page, leaves unmarked commands alone, and notices failures.
sample() {
  printf '%s\n' '```sql' 'CREATE TABLE t AS SELECT 1 AS n' '```' '```sh' 'false' '```' \
    '<!-- run -->' '```sh' "$1" '```' '```sql' "$2" '```' >"$SCRATCH/sample.md"
  run_page "$SCRATCH/sample.md"
}
sample 'psql -Xc "ALTER TABLE t RENAME n TO m"' 'SELECT m FROM t' || fail 'A good page failed.'
! sample 'true' 'SELECT m FROM t' 2>/dev/null || fail 'A bad query passed.'
! sample 'false; true' 'SELECT n FROM t' 2>/dev/null || fail 'A bad command passed.'

[[ $# -gt 0 ]] || set -- README.md CHANGELOG.md docs/*.md
broken=()
for page in "$@"; do (run_page "$page") || broken+=("$page"); done
[[ ${#broken[@]} -eq 0 ]] || fail "Examples failed in: ${broken[*]}"
