#!/usr/bin/env bash
# Work that waits for another transaction, or runs beside one, gives the answers that it should.
# shellcheck source=test/faults/support.sh
source "$(dirname "$0")/../faults/support.sh"
prepare_scratch
start_with isolation isolation.sql

# Without preloading, a connection's first query gets our plan nodes.
run_sql -c 'CREATE TABLE covers AS SELECT qtm_cover(geom, 9) AS region, qtm(ST_Centroid(geom), 9) AS block FROM zones' \
  -c 'ANALYZE'
while IFS='|' read -r node query; do
  [[ $(PGOPTIONS='-c enable_seqscan=off' value_of "EXPLAIN $query") == *"$node"* ]] || fail "A first query has no $node: $query"
done <<'SQL'
Grid Join|SELECT * FROM obs LEFT JOIN zones ON cell && geom
Grid Join|SELECT * FROM obs LEFT JOIN covers ON cell <@ region
Grid Join|SELECT * FROM obs LEFT JOIN covers ON block @> cell
rows=1 width=8|SELECT grid_parent(cell, 0) FROM obs_low GROUP BY 1
Grid Scan|SELECT * FROM obs ORDER BY cell <-> (SELECT block FROM covers LIMIT 1) LIMIT 1
Grid Scan|SELECT * FROM obs WHERE cell <@ (SELECT region FROM covers LIMIT 1)
Grid Scan|SELECT cell FROM obs WHERE cell <@ ANY (ARRAY(SELECT block FROM covers))
SQL

create_database races
/usr/bin/python3 -B test/queries/races.py
