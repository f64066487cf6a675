#!/usr/bin/env bash
# Pages read for each search, on a server whose 16 MB of buffers hold neither the tables nor the
# indexes; then how soon a search of a very long line stops, and how long a writer waits for it.
set -euo pipefail
bench=$PGHOST # the server that has the points and the report
# shellcheck source=scripts/server.sh
source "$(dirname "$0")/../scripts/server.sh"
note() { PGHOST=$bench PGDATABASE=bench run_sql -o /dev/null -v work="$1" -v result="$2" <<<"SELECT bench.note(:'work', :'result')"; }
prepare_scratch
start_server small 'shared_buffers = 16MB' 'maintenance_work_mem = 1GB' 'jit = off' 'autovacuum = off' \
  'max_parallel_workers_per_gather = 0' 'client_min_messages = warning'
create_database small
PGHOST=$bench PGDATABASE=bench pg_dump -t coordinates -t centers | run_sql >/dev/null
run_sql <<'SQL'
CREATE UNLOGGED TABLE btree AS SELECT qtm(lon, lat) AS cell, lon AS value FROM coordinates;
CREATE UNLOGGED TABLE gist AS TABLE btree;
CREATE UNLOGGED TABLE peer AS SELECT ST_Point(lon, lat, 4326)::geography AS geog, lon AS value FROM coordinates;
CREATE INDEX ON btree (cell);
CREATE INDEX ON gist USING gist (cell);
CREATE INDEX ON peer USING gist (geog);
CREATE TABLE track AS
SELECT ST_MakeLine(ST_Point(i % 2 * 12 - 4, 43 + i * 8.0 / 300000, 4326) ORDER BY i)::geography AS shape
FROM generate_series(1, 300000) i;
VACUUM (FREEZE, ANALYZE);
CREATE FUNCTION pages(query text) RETURNS numeric LANGUAGE plpgsql SET grid.enable_join = off AS $$
DECLARE plan jsonb;
BEGIN
  EXECUTE 'EXPLAIN (ANALYZE, BUFFERS, TIMING OFF, FORMAT JSON) ' || query INTO plan;
  RETURN round((plan #>> '{0,Plan,Shared Read Blocks}')::numeric / 2000, 1);
END $$;
SQL

# pages WORK OURS THEIRS: with %s for our table.
pages() {
  note "Pages read past 16 MB of buffers: $1" "$(run_sql -At -v ours="$2" -v theirs="$3" <<<"
    SELECT format('B-tree %s, our GiST %s, PostGIS %s', pages(format(:'ours', 'btree')),
                  pages(format(:'ours', 'gist')), pages(:'theirs'))")"
}
for result in 'count(*)' 'sum(value)'; do
  pages "$result within 20 km" "SELECT $result FROM centers JOIN %s ON grid_dwithin(cell, center, 20000)" \
    "SELECT $result FROM centers JOIN peer ON ST_DWithin(geog, center, 20000)"
done
pages 'the nearest 10' 'SELECT sum(value) FROM centers, LATERAL (SELECT value FROM %s ORDER BY cell <-> center LIMIT 10) s' \
  'SELECT sum(value) FROM centers, LATERAL (SELECT value FROM peer ORDER BY geog <-> center LIMIT 10) s'

# The greatest overrun of a timeout, which lands in every phase in turn.
overrun() {
  local timeout
  for timeout in 30 60 100 150 200 300 400 600 900; do
    { psql -XAt -c 'SELECT qtm(1, 2)' -c 'SET enable_seqscan = off' -c "SET statement_timeout = $timeout" \
      -c '\timing on' -c "$1" 2>/dev/null || true; } |
      awk -v timeout="$timeout" '/^Time/ { print $2 - timeout }'
  done | sort -g | tail -n 1
}
for table in btree gist; do
  for search in 'WHERE cell && (TABLE track)' 'WHERE grid_dwithin(cell, (TABLE track), 1)' 'ORDER BY cell <-> (TABLE track)'; do
    overrun "SELECT count(*) FROM (SELECT cell FROM $table $search) s"
  done
done >"$SCRATCH/overruns"
overrun 'SELECT count(*) FROM btree LEFT JOIN track ON cell && shape' >>"$SCRATCH/overruns"
note 'Cancelling a search or a join of a zigzag of 300,000 vertices' \
  "$(sort -g "$SCRATCH/overruns" | tail -n 1 | cut -d. -f1) ms late at worst"

psql -XAt -c 'SET enable_seqscan = off' -c 'SET statement_timeout = 4000' \
  -c 'SELECT count(*) FROM gist WHERE cell && (TABLE track)' &>/dev/null &
note 'The slowest insert into a GiST index during that search' "$(run_sql -At <<'SQL'
CREATE FUNCTION slowest_insert() RETURNS text LANGUAGE plpgsql AS $$
DECLARE slowest interval := '0'; started timestamptz;
BEGIN
  WHILE clock_timestamp() < now() + '3 s' LOOP
    started := clock_timestamp();
    INSERT INTO gist VALUES (qtm(12 * random() - 4, 43 + 8 * random()));
    slowest := greatest(slowest, clock_timestamp() - started);
  END LOOP;
  RETURN round(1000 * extract(epoch FROM slowest)) || ' ms';
END $$;
SELECT slowest_insert();
SQL
)"
wait || true
