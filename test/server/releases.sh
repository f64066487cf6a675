#!/usr/bin/env bash
# What each release stored gives the same answers with this build: in its own data folder, before and
# after ALTER EXTENSION ... UPDATE, and from its dump. Its manual's examples still run, unchanged, and
# its calls take the same types. Its raster2grid still works, and this one appends to its archives.
# shellcheck source=test/faults/support.sh
source "$(dirname "$0")/../faults/support.sh"
prepare_scratch
export MAKEFLAGS=''

install_from() {
  rm -f "$SCRATCH/stage$("$PG_CONFIG" --sharedir)"/extension/grid*
  (umask 022 && make -s -C "$1" install DESTDIR="$SCRATCH/stage" WERROR= "${@:2}" >/dev/null)
}

update() {
  local extension
  for extension in $(extensions); do run_sql -d "$1" -c "ALTER EXTENSION $extension UPDATE"; done
}

check() {
  diff <(echo "$contents") <(value_of 'TABLE contents') || fail "The answers of $version differ $1."
  run_sql -c 'CALL add_rows(5001, 100)' -c 'CALL check_indexes()' \
    -c "CALL for_each_grid('DELETE FROM @T@_rows WHERE id > 5000')"
}

# load PROGRAM SUFFIX ARGUMENT...: an archive by each of two methods.
load() {
  local method
  for method in sum mean; do
    (cd "$SCRATCH" && "$1" -q --method "$method" --level 6 "${@:3}" "${method}_$2" 2>said) ||
      fail "$1 failed: $(cat "$SCRATCH/said")"
  done
}

# check_archives SUFFIX: they have the pixels of the archives that the release made in one run.
check_archives() {
  local method
  for method in sum mean; do
    [[ $(value_of "SELECT count(*) > 1000 AND bool_and((abs(a.value - b.value) <= 1e-6 * abs(b.value)) IS TRUE)
                   FROM (SELECT p.* FROM ${method}_$1, grid_pixels(tile) p) a
                   FULL JOIN (SELECT p.* FROM ${method}_whole, grid_pixels(tile) p) b USING (cell)") == t ]] ||
      fail "The archive ${method}_$1 differs from what $version made."
  done
}

scripts/sample-images.sh "$SCRATCH"
gdal_translate -q -srcwin 100 100 203 200 "$SCRATCH/geoid.tif" "$SCRATCH/west.tif"
gdal_translate -q -srcwin 303 100 200 200 "$SCRATCH/geoid.tif" "$SCRATCH/east.tif"

while read -r -u 3 version commit; do
  if ! git cat-file -e "$commit" 2>/dev/null; then
    [[ -z ${WERROR:-} ]] || fail "This checkout lacks the commit of $version, $commit."
    echo "Not run: this copy has no git history from which to build $version."
    continue
  fi
  release=$SCRATCH/$version
  mkdir "$release"
  git archive "$commit" | tar -x -C "$release"
  # GCC 13 and later need a header that 0.1.0 does not include.
  install_from "$release" -j"$(nproc)" CXXFLAGS='-O0 -fPIC -include cstdint'

  # The release's own tables, which have every type and index, and views that call every function.
  start_server "data-$version" 'client_min_messages = warning' 'jit = off'
  (cd "$release" && run_sql -f test/faults/extensions.sql -f test/helpers.sql -f test/faults/tables.sql \
    -f test/faults/answers.sql >/dev/null)
  [[ $(value_of "SELECT extversion FROM pg_extension WHERE extname = 'grid'") == "$version" ]]
  run_sql -c 'CREATE DOMAIN place AS qtm' -c 'CREATE TABLE places (cell place)' \
    -c 'CREATE INDEX ON places USING brin (cell)'
  contents=$(value_of 'TABLE contents')
  (create_database calls && run_sql -f test/calls.sql)
  [[ $(PGDATABASE=calls value_of 'SELECT count(*) > 1000 FROM calls') == t ]]
  pg_dump >"$SCRATCH/dump.sql"
  program=$release/build/raster2grid
  if [[ -d $release/src/raster2grid ]]; then
    (create_database images && load "$program" whole west.tif east.tif && load "$program" appended west.tif)
  fi
  stop_server "data-$version" fast

  install_from .
  run_server "data-$version"
  check 'with the new library'
  update "$PGDATABASE"
  check 'after the update'
  update calls
  changed=$(PGDATABASE=calls value_of 'SELECT call FROM calls WHERE described(call) IS DISTINCT FROM types')
  [[ -z $changed ]] || fail "These calls of $version no longer take the same types: $changed"
  if [[ -d $release/src/raster2grid ]]; then
    update images
    PGDATABASE=images load "$PWD/build/raster2grid" appended --append east.tif
    PGDATABASE=images load "$program" again west.tif east.tif
    PGDATABASE=images check_archives appended
    PGDATABASE=images check_archives again
  fi
  run_sql -c "INSERT INTO places VALUES ('0123'), ('0122')" # which failed in 0.1.0
  createdb restored
  run_sql -d restored -f "$SCRATCH/dump.sql" >/dev/null
  PGDATABASE=restored check 'in its dump'
  stop_server "data-$version" fast

  start_server "manual-$version"
  (cd "$release" && for page in README.md docs/*.md; do
    run_page "$page" || fail "The examples of $version fail in $page."
  done)
  stop_server "manual-$version" fast
done 3<test/releases/commits
