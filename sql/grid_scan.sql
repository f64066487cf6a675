-- Grid Scan, pruning and BRIN against the server's own plans, on generated queries.
\set ECHO none
\i test/searches.sql
\set ECHO all

-- Enough rows for many pages, some of them dead or moved since the last vacuum.
INSERT INTO obs SELECT id, id % 3, 'row ' || id, geom, qtm(geom, level), authalic(geom, level)
FROM (SELECT id, somewhere() AS geom, some_level(3) AS level FROM generate_series(50001, 53000) id) made;
CREATE FUNCTION with_values(condition text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE zone jsonb := (SELECT jsonb_build_object('geom', geom::text, 'geog', geog::text) || (to_jsonb(z) - 'geom' - 'geog')
                       FROM zones z ORDER BY random() LIMIT 1); part record;
BEGIN
  FOR part IN SELECT attname, atttypid::regtype AS type FROM pg_attribute
              WHERE attrelid = 'zones'::regclass AND attnum > 0 LOOP
    condition := regexp_replace(condition, 'z\.' || part.attname || '\M', format('%L::%s', zone ->> part.attname, part.type), 'g');
  END LOOP;
  RETURN condition;
END $$;

-- %3$s is a search, and %4$s a distance.
CREATE FUNCTION some_scan(obs text, grid text, more text, forms text[]) RETURNS text LANGUAGE plpgsql AS $$
DECLARE condition text := some_condition(grid); query text;
BEGIN
  WHILE condition ~ 'o\.(geom|meters)' LOOP condition := some_condition(grid); END LOOP;
  IF random() < 0.15 THEN
    condition := replace(pick('o.@T@ <@ ANY (ARRAY[z.@T@, NULL, @T@(2, 48, 6), @T@(2, 48, 4)])',
      'o.@T@ && ANY (ARRAY[z.geom, ST_Point(0, 0, 4326)])', 'o.@T@ @> ANY (ARRAY[z.@T@, @T@(0, 0)])'), '@T@', grid);
  END IF;
  query := format(pick(VARIADIC forms), obs, pick('o.' || grid, 'o.' || grid || ', o.k', 'o', 'o.ctid, o.tableoid'),
                  condition || more, replace(pick('o.@T@ <-> z.geog', 'z.geog <-> o.@T@', 'z.@T@ <-> o.@T@'), '@T@', grid),
                  more, grid);
  RETURN CASE WHEN query ~ 'zones z' THEN query ELSE with_values(query) END;
END $$;

\set searches '''{"SELECT %2$s FROM %1$s o WHERE %3$s", "SELECT %2$s FROM %1$s o WHERE %3$s AND o.note > z.note", "SELECT z.id, s FROM zones z, LATERAL (SELECT %2$s FROM %1$s o WHERE %3$s OFFSET 0) s WHERE z.id < 25", "SELECT z.id, %2$s FROM zones z LEFT JOIN %1$s o ON %3$s WHERE z.id > 40", "SELECT row_number() OVER (), * FROM (SELECT o.%6$s FROM %1$s o WHERE %3$s ORDER BY 1) s"}'''
\set nearest '''{"SELECT row_number() OVER (), d FROM (SELECT %4$s AS d, %2$s FROM %1$s o WHERE true %5$s ORDER BY 1 LIMIT 70) s", "SELECT row_number() OVER (), * FROM (SELECT %4$s, o.id FROM %1$s o WHERE true %5$s ORDER BY 1, 2 LIMIT 9999) s", "SELECT z.id, d FROM zones z, LATERAL (SELECT %4$s AS d FROM %1$s o WHERE true %5$s ORDER BY 1 LIMIT 3) s WHERE z.id < 20", "SELECT z.id, d FROM zones z, LATERAL (SELECT %4$s AS d FROM %1$s o WHERE %3$s ORDER BY 1 LIMIT 3) s WHERE z.id < 20"}'''
CREATE FUNCTION scans(count integer, forms text[], obs text DEFAULT 'obs', more text DEFAULT '') RETURNS text[]
RETURN ARRAY(SELECT some_scan(obs, pick('qtm', 'authalic'), more, forms) FROM generate_series(1, count));

CREATE PROCEDURE use_index(definition text) LANGUAGE plpgsql AS $$
BEGIN
  DROP INDEX IF EXISTS obs_qtm, obs_authalic;
  EXECUTE replace('CREATE INDEX obs_@T@ ON obs ' || definition, '@T@', 'qtm');
  EXECUTE replace('CREATE INDEX obs_@T@ ON obs ' || definition, '@T@', 'authalic');
END $$;

ALTER TABLE obs SET (autovacuum_enabled = off);
VACUUM ANALYZE obs;
DELETE FROM obs WHERE id % 11 = 0 AND id > 52000;
UPDATE obs SET meters = 1 WHERE id % 13 = 0 AND id < 300;
SET grid.enable_join = off;
SET enable_seqscan = off;
SET enable_bitmapscan = off;
SET enable_sort = off;
CALL use_index('(@T@)');
-- The server's own index conditions serve some of these.
SELECT queries_run, mostly_with_rows FROM compare(scans(150, :searches), 'Grid Scan');
SELECT * FROM compare(scans(60, :nearest), 'Grid Scan');
CREATE FUNCTION by_shape(queries text[]) RETURNS text[]
RETURN ARRAY(SELECT q FROM unnest(queries) q WHERE q ~ 'dwithin|ANY|geo[gm]|region' AND q !~ 'NULL::');
CREATE FUNCTION compare_scans(queries text[]) RETURNS text
RETURN (SELECT concat_ws(' ', mostly_by_node, mostly_with_rows) FROM compare(by_shape(queries), 'Grid Scan'));
SELECT compare_scans(scans(40, :searches));
SET grid.search_mem = '64kB';
SELECT compare_scans(scans(15, :searches) || scans(15, :nearest));
RESET grid.search_mem;

CALL use_index('(@T@ DESC) INCLUDE (k, note)');
SELECT compare_scans(scans(30, :searches) || scans(15, :nearest));
CALL use_index('(@T@, id)');
SELECT compare_scans(scans(30, :searches, more => ' AND o.id > 300 AND 52000::bigint >= o.id') ||
                     scans(15, :nearest, more => ' AND o.id < 51000'));
CALL use_index('(k, left(note, 5) COLLATE "C" DESC, @T@)');
ANALYZE obs;
SELECT digest_of(q) = by_plain_plan(q) AS same, digest_of(q) !~ '^0/' AS has_rows, has_node(q, 'Grid Scan')
FROM concat('SELECT id FROM obs WHERE k = 1 AND left(note, 5) COLLATE "C" = ''row 5'' AND grid_dwithin(qtm, ST_Point(0, 0), 1e5)') q;
CALL use_index('(k, @T@)');
SELECT compare_scans(scans(30, :searches, more => ' AND o.k = z.k') || scans(15, :nearest, more => ' AND z.k = o.k'));
CALL use_index('(@T@) WHERE k <> 1');
SELECT compare_scans(scans(20, :searches, more => ' AND o.k <> 1') || scans(10, :nearest, more => ' AND o.k <> 1'));
SELECT has_node('SELECT * FROM obs WHERE qtm && ST_Point(2, 48)', 'Grid Scan') AS without_its_predicate;
CALL use_index('(@T@(geom, 12))');
CREATE VIEW encoded AS SELECT id, k, note, qtm(geom, 12), authalic(geom, 12), ctid, tableoid FROM obs;
SELECT compare_scans(scans(20, :searches, 'encoded') || scans(10, :nearest, 'encoded'));

-- GiST and BRIN give the same rows.
CALL use_index('USING gist (@T@)');
SELECT queries_run, mostly_with_rows FROM compare(scans(60, :searches) || scans(30, :nearest), 'none');
CREATE TABLE sorted AS SELECT * FROM obs ORDER BY qtm;
CREATE INDEX ON sorted USING brin (qtm) WITH (pages_per_range = 1);
CREATE INDEX ON sorted USING brin (authalic authalic_minmax_multi_ops) WITH (pages_per_range = 1);
-- PostgreSQL 16 leaves empty pages after a bulk load, which BRIN must read until they are summarized.
VACUUM ANALYZE sorted;
SET enable_bitmapscan = on;
SELECT scans(60, :searches, 'sorted') AS queries \gset
SELECT queries_run, mostly_with_rows FROM compare(:'queries', 'none');
SELECT avg((index_scans_of(q) ~ 'Bitmap')::int) > 0.7 AS mostly_by_brin FROM unnest(by_shape(:'queries')) q;
SELECT (plan -> 'Lossy Heap Blocks')::int < pg_relation_size('sorted') / 8192 / 4 AS skips_pages
FROM plan_of('SELECT * FROM sorted WHERE grid_dwithin(qtm, ST_Point(2, 48), 50000)', ', ANALYZE') plan;
SET enable_bitmapscan = off;

-- Row security keeps the B-tree.
CALL use_index('(@T@)');
CREATE ROLE regress_grid_reader;
GRANT USAGE ON SCHEMA searches TO regress_grid_reader;
GRANT SELECT ON obs, zones TO regress_grid_reader;
ALTER TABLE obs ENABLE ROW LEVEL SECURITY;
CREATE POLICY some_rows ON obs USING (note !~ '5$');
SET ROLE regress_grid_reader;
SELECT compare_scans(scans(25, :searches) || scans(10, :nearest));
RESET ROLE;
DROP OWNED BY regress_grid_reader;
DROP ROLE regress_grid_reader;

-- Changing what a scan finds, through a cursor too.
BEGIN;
DECLARE found CURSOR FOR SELECT qtm FROM obs WHERE grid_dwithin(qtm, ST_Point(2, 48), 1e5);
MOVE 3 IN found;
UPDATE obs SET note = 'current' WHERE CURRENT OF found RETURNING grid_dwithin(qtm, ST_Point(2, 48), 1e5);
SELECT count(*) FILTER (WHERE grid_dwithin(qtm, ST_Point(2, 48), 1e5)) AS near FROM obs \gset
WITH moved AS (UPDATE obs SET qtm = qtm(2, 48) WHERE grid_dwithin(qtm, ST_Point(2, 48), 1e5) RETURNING 1)
SELECT count(*) = :near AS each_once FROM moved;
ROLLBACK;

-- Range partitions on the cell, in two tiers and with a default.
CREATE FUNCTION partition(grid text) RETURNS void LANGUAGE plpgsql AS $$
DECLARE statement text;
BEGIN
  EXECUTE format('CREATE TABLE by_%1$s (LIKE obs) PARTITION BY RANGE (%1$s)', grid);
  FOR statement IN EXECUTE format($q$
    SELECT format('CREATE TABLE by_%1$s_%%s PARTITION OF by_%1$s %%s %%s', part, CASE part WHEN 5 THEN 'DEFAULT' ELSE bounds END,
                  CASE part WHEN 2 THEN 'PARTITION BY HASH (id); CREATE TABLE by_%1$s_inner PARTITION OF by_%1$s_2
                                         FOR VALUES WITH (MODULUS 1, REMAINDER 0)' END)
    FROM grid_partition_bounds(ARRAY(SELECT %1$s FROM obs WHERE %1$s IS NOT NULL), 12, 8)$q$, grid) LOOP
    EXECUTE statement;
  END LOOP;
  EXECUTE format('INSERT INTO by_%1$s TABLE obs; CREATE INDEX ON by_%1$s (%1$s); ANALYZE by_%1$s', grid);
END $$;
SELECT partition(grid) FROM unnest('{qtm,authalic}'::text[]) grid;
SELECT grid, c.queries_run, c.mostly_with_rows FROM unnest('{qtm,authalic}'::text[]) grid, compare(ARRAY(
  SELECT some_scan('by_' || grid, grid, '', CASE WHEN n <= 50 THEN :searches::text[] ELSE :nearest END)
  FROM generate_series(1, 60) n), 'Grid Scan') c;

CREATE FUNCTION partitions_read(query text) RETURNS bigint
RETURN (SELECT count(*) FROM jsonb_path_query(plan_of(query, ', ANALYZE'),
          'strict $.** ? (@."Relation Name" starts with "by_" && @."Actual Loops" > 0)'));
SET plan_cache_mode = force_generic_plan;
CREATE TABLE here AS SELECT ST_Point(2, 48, 4326) AS geom, qtm(2, 48, 7) AS cell;
ANALYZE here;
PREPARE near (geography, float8) AS SELECT * FROM by_qtm WHERE grid_dwithin(qtm, $1, $2);
PREPARE among (qtm[]) AS SELECT * FROM by_qtm WHERE qtm <@ ANY ($1);
SELECT query, partitions_read(query) BETWEEN 1 AND 5 AS prunes FROM unnest(ARRAY[
  'SELECT * FROM by_qtm WHERE qtm <@ qtm(2, 48, 7)',
  'SELECT * FROM by_qtm WHERE qtm && ST_MakeEnvelope(1, 47, 2, 48)',
  'SELECT * FROM by_authalic WHERE authalic <@ authalic_cover(ST_MakeEnvelope(1, 47, 2, 48), 9)',
  'SELECT * FROM by_authalic WHERE grid_dwithin(authalic, ''LINESTRING(179 -17,-179 -17)'', 5000)',
  'EXECUTE near(''POINT(2 48)'', 20000)', 'EXECUTE among(''{012221,0122203}'')',
  'SELECT * FROM by_qtm WHERE qtm <@ (SELECT cell FROM here)',
  'SELECT * FROM here JOIN by_qtm ON grid_dwithin(qtm, here.cell, 20000)']) query;
SELECT partitions_read('EXECUTE near(NULL, 1)'), partitions_read('SELECT * FROM by_qtm');
SELECT error_of('SELECT _qtm_range_end(1, 0, 0, 0)'), error_of('SELECT _qtm_range_end(''{E}''::authalic_region, 0, 0, 0)');
RESET ALL;
SET search_path = searches, public;

-- On real data at default settings.
CREATE TABLE towns AS SELECT qtm(lon, lat) AS cell, population FROM cities;
CREATE INDEX ON towns (cell);
VACUUM ANALYZE towns;
EXPLAIN (COSTS OFF) SELECT count(*) FROM towns WHERE grid_dwithin(cell, '0122210312'::qtm, 20000);
EXPLAIN (COSTS OFF) SELECT * FROM towns WHERE cell <@ ANY ('{012221031,0122203}');
EXPLAIN (COSTS OFF) SELECT * FROM towns ORDER BY cell <-> '0122210312' LIMIT 10;

-- Totals by cell: the number of groups, and the B-tree's order.
SET max_parallel_workers_per_gather = 0;
SELECT level, estimate_ratio(format('SELECT grid_parent(cell, %s), count(*) FROM towns GROUP BY 1', level))
              BETWEEN 0.4 AND 2 AS estimated
FROM unnest('{0,3,6,9,12,20}'::int[]) level;
SET work_mem = '256kB';
EXPLAIN (COSTS OFF) SELECT grid_parent(cell, 14), count(*) FROM towns GROUP BY 1;
SET enable_sort = off;
SET enable_hashagg = off;
SELECT plan_of(q)::text !~ '"Sort"' AS unsorted, digest_of(q) = by_plain_plan(q) AS same FROM unnest(ARRAY[
  'SELECT grid_parent(cell, 6), sum(population) FROM towns GROUP BY 1',
  'SELECT grid_parent(cell, 9), count(*) FROM towns WHERE cell <@ ''012'' GROUP BY 1',
  'SELECT grid_parent(cell, 9), count(*) FROM towns WHERE cell && ST_MakeEnvelope(1, 44, 4, 49) GROUP BY 1',
  'SELECT row_number() OVER (), * FROM (SELECT DISTINCT grid_parent(cell, 5) FROM towns ORDER BY 1 DESC) s']) q;

:clean_up
