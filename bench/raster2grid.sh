#!/usr/bin/env bash
# raster2grid beside raster2pgsql with T_archive, and its memory on a billion pixels. It needs a
# running server in the PG* environment, with bench/harness.sql loaded, and adds its figures to
# bench.report. bench/raster2grid.sh [speed] [billion] runs only those parts.
set -euo pipefail
cd "$(dirname "$0")/.."
scripts/packages.sh build raster2grid bench
MAKEFLAGS='' make -s -j"$(nproc)" build/raster2grid
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
export PGOPTIONS="${PGOPTIONS:-} -c client_min_messages=error -c jit=off -c search_path=files,public"
sql() { psql -X -q -At -v ON_ERROR_STOP=1 "$@"; }

sql -c 'CREATE EXTENSION IF NOT EXISTS grid_raster SCHEMA public CASCADE' -c 'CREATE SCHEMA files' \
  -c 'CREATE TABLE runs (entrant text, seconds float8)'
scripts/sample-images.sh "$folder"
packed=(-q -co TILED=YES -co COMPRESS=DEFLATE)

# Each takes FILE GRID LEVEL. An empty level is the default.
ours() {
  build/raster2grid --grid "$2" ${3:+--level "$3"} "$1" ours 2>"$folder/log" || { cat "$folder/log" >&2 && false; }
}
# With COPY, which is its fastest way.
theirs() {
  raster2pgsql -Y -t 256x256 "$1" source 2>/dev/null | sql
  sql -c "CALL $2_archive('source', 'theirs', ${3:-NULL})"
}

# race WHAT FILE GRID [LEVEL]
race() {
  local entrant started
  sql -c 'TRUNCATE runs'
  for _ in $(seq "${ROUNDS:-3}"); do
    sql -c 'DROP TABLE IF EXISTS source, theirs, ours, ours_fringe'
    for entrant in theirs ours; do
      started=$(date +%s.%N)
      "$entrant" "$folder/$2.tif" "$3" "${4:-}"
      sql -c "INSERT INTO runs VALUES ('$entrant', $(date +%s.%N) - $started)"
    done
  done
  sql -v work="File to archive: $1, $3, ${4:+level }${4:-default level}" <<'SQL'
DO $$ BEGIN
  ASSERT (SELECT bool_and(a.tile::text IS NOT DISTINCT FROM b.tile::text) FROM ours a FULL JOIN theirs b USING (root)),
    'the tiles of raster2grid differ from the peer''s';
END $$;
INSERT INTO bench.report (work, against, ours, theirs, result, target)
SELECT :'work', 'raster2pgsql and T_archive', bench.show(ours), bench.show(theirs),
       round((theirs / ours)::numeric, 1) || 'x', '3x'
FROM (SELECT percentile_cont(0.5) WITHIN GROUP (ORDER BY seconds) FILTER (WHERE entrant = 'ours') AS ours,
             percentile_cont(0.5) WITHIN GROUP (ORDER BY seconds) FILTER (WHERE entrant = 'theirs') AS theirs
      FROM runs) medians;
SQL
}

# The sizes are whole multiples of 256, or raster2pgsql would pad the images.
speed() {
  gdal_translate "${packed[@]}" -r cubic -srcwin 0 1 1440 719 -outsize 4096 2048 "$folder"/{geoid,floats}.tif
  gdal_translate "${packed[@]}" -r cubic -outsize 1536 2048 "$folder"/{miriam,colours}.tif
  gdalwarp "${packed[@]}" -r cubic -t_srs EPSG:32612 -ts 1536 2048 -ot UInt16 "$folder"/{miriam,utm}.tif
  race '8 million floats' floats qtm
  race '8 million floats' floats authalic
  race '8 million floats' floats authalic 11
  race '3 million RGB pixels' colours qtm
  race '3 million UTM pixels of 3 bands' utm authalic
}

billion() {
  gdal_translate "${packed[@]}" -b 1 -outsize 32768 32768 -a_ullr 0 6 12 -6 "$folder"/{miriam,billion}.tif
  /usr/bin/time -o "$folder/used" -f '%e %M' \
    build/raster2grid --quiet --grid authalic --min-coverage 0 "$folder/billion.tif" billion
  read -r seconds kilobytes <"$folder/used"
  sql -o /dev/null -v seconds="$seconds" -v kilobytes="$kilobytes" <<'SQL'
DO $$ BEGIN
  ASSERT (SELECT bool_and(grid_value(tile, cell) IS NOT NULL) AND count(*) = 144
          FROM generate_series(0, 11) lon, generate_series(-6, 5) lat, authalic(lon + 0.5, lat + 0.5) cell
          JOIN billion ON cell <@ root), 'part of the image is missing';
END $$;
SELECT bench.note(format('raster2grid on a billion pixels, in %s: peak memory', bench.show(:seconds)),
                  round(:kilobytes * 1024 / 1e6) || ' MB', 'under 500 MB');
SQL
}

[[ $# -gt 0 ]] || set -- speed billion
for part in "$@"; do
  case $part in
    speed | billion) "$part" ;;
    *) echo "usage: $0 [speed] [billion]" >&2 && exit 2 ;;
  esac
done
sql -c 'DROP SCHEMA files CASCADE'
