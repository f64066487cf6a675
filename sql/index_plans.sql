-- The planner's choices and estimates, at default settings, on real data.
\pset format unaligned
CREATE TABLE placed AS SELECT qtm(lon, lat) AS cell, authalic(lon, lat, 20) AS box, population FROM cities;
CREATE INDEX ON placed (cell);
CREATE TABLE shaken AS SELECT DISTINCT qtm(lon, lat, 8) AS cell FROM earthquakes;
VACUUM ANALYZE placed, shaken;

EXPLAIN (COSTS OFF) SELECT count(*) FROM placed WHERE cell <@ '0123';
EXPLAIN (COSTS OFF) SELECT count(*) FROM placed WHERE cell @> qtm(2.35, 48.85);
EXPLAIN (COSTS OFF) SELECT * FROM placed WHERE cell && qtm(2.35, 48.85, 9);
EXPLAIN (COSTS OFF) SELECT count(*) FROM shaken s JOIN placed p ON p.cell <@ s.cell;
SELECT (plan_of('SELECT count(*) FROM shaken s JOIN placed p ON p.cell <@ s.cell') ->> 'Total Cost')::float8
       < current_setting('jit_above_cost')::float8 AS no_jit;
-- A third of the table is not worth an index.
EXPLAIN (COSTS OFF) SELECT sum(population) FROM placed WHERE box <@ 'E' AND cell <@ '0';

PREPARE inside (qtm) AS SELECT count(*) FROM placed WHERE cell <@ $1;
SET plan_cache_mode = force_generic_plan;
EXPLAIN (COSTS OFF) EXECUTE inside('0123');
EXECUTE inside('0123');
SELECT count(*) FROM placed WHERE cell::text LIKE '0123%';
EXECUTE inside(NULL);
RESET plan_cache_mode;

SELECT jsonb_path_query_first(plan_of('SELECT * FROM placed a JOIN placed b USING (box)'), '$."Node Type"');
SET enable_hashjoin = off;
SELECT jsonb_path_query_first(plan_of('SELECT * FROM placed a JOIN placed b USING (cell)'), '$."Node Type"');
RESET enable_hashjoin;

-- A user's function of the same name as one of ours is not taken for it.
CREATE FUNCTION grid_ranges(zone integer, OUT lo qtm, OUT hi qtm) RETURNS SETOF record LANGUAGE plpgsql
  AS $$ BEGIN RETURN QUERY SELECT grid_first('0123'::qtm), grid_last('0123'::qtm); END $$;
SELECT count(*) FROM placed, grid_ranges(7) WHERE cell BETWEEN lo AND hi;
DROP FUNCTION grid_ranges(integer);

-- Under row-level security an index serves only leakproof operators.
CREATE ROLE regress_grid_reader;
GRANT SELECT ON placed TO regress_grid_reader;
ALTER TABLE placed ENABLE ROW LEVEL SECURITY;
CREATE POLICY towns ON placed USING (population::text <> '0');
SET ROLE regress_grid_reader;
SELECT index_scans_of($$SELECT * FROM placed WHERE cell <@ '012301'$$) <> 'none' AS uses_index;
RESET ROLE;
DROP OWNED BY regress_grid_reader;
DROP ROLE regress_grid_reader;

-- Estimates within a factor of two. ANALYZE samples at random, so only counts that a sample of
-- 30,000 rows is sure to see are tried.
SET max_parallel_workers_per_gather = 0;
CREATE FUNCTION pg_temp.misjudged(queries text[], OUT tried bigint, OUT misjudged text) LANGUAGE sql AS $$
  SELECT count(*), coalesce(string_agg(q || ': ' || r, E'\n') FILTER (WHERE r NOT BETWEEN 0.5 AND 2), 'none')
  FROM unnest(queries) q, estimate_ratio(q) r $$;

CREATE TEMP TABLE even AS SELECT qtm_cells(8) AS cell;
ANALYZE even;
SELECT * FROM pg_temp.misjudged(ARRAY(SELECT 'SELECT * FROM even WHERE ' || unnest(ARRAY[
  $$cell <@ '0'$$, $$cell <@ '0123'$$, $$cell && '7123'$$, $$cell @> qtm(1, 2)$$, $$cell < '1'$$,
  $$cell BETWEEN grid_first('5123'::qtm) AND grid_last('5123'::qtm)$$,
  $$cell >= '3000' AND cell < '3002' OR cell > '6000' AND '6002' >= cell$$,
  $$cell <@ '{01,7123}'::qtm_region$$])));

SELECT * FROM pg_temp.misjudged(ARRAY(
  SELECT format('SELECT * FROM placed WHERE cell <@ %L', grid_parent(cell, level))
  FROM placed, generate_series(0, 7) level GROUP BY grid_parent(cell, level) HAVING count(*) >= 700));
SELECT * FROM pg_temp.misjudged(ARRAY(
  SELECT format('SELECT * FROM placed WHERE box && %L', grid_parent(box, 5))
  FROM placed GROUP BY grid_parent(box, 5) HAVING count(*) >= 700));

CREATE INDEX ON placed USING gist (box);
CREATE TEMP TABLE coarse AS SELECT DISTINCT qtm(lon, lat, 4) AS cell FROM earthquakes;
ANALYZE coarse;
SELECT * FROM pg_temp.misjudged(ARRAY[
  'SELECT * FROM placed p JOIN coarse c ON p.cell <@ c.cell',
  'SELECT * FROM placed p JOIN coarse c ON c.cell && p.cell',
  'SELECT * FROM placed p JOIN shaken s ON p.cell <@ grid_parent(s.cell, 4)',
  'SELECT * FROM placed p WHERE EXISTS (SELECT FROM coarse c WHERE c.cell @> p.cell)',
  'SELECT * FROM placed p JOIN countries c ON p.box && c.geom',
  $$SELECT * FROM placed WHERE grid_dwithin(box, 'POINT(8 48)', 200000)$$,
  $$SELECT * FROM qtm_cells(5)$$, $$SELECT * FROM grid_children('01'::qtm, 7)$$]);
SELECT * FROM pg_temp.misjudged(ARRAY(
  SELECT format(form, geom) FROM countries, unnest(ARRAY[
    'SELECT * FROM placed WHERE box && %L::geometry',
    'SELECT * FROM placed WHERE cell <@ qtm_cover(%L::geometry, 9)',
    'SELECT * FROM grid_ranges(qtm_cover(%L::geometry, 9)) JOIN placed ON cell BETWEEN lo AND hi']) form
  WHERE name IN ('Switzerland', 'Brazil', 'Indonesia', 'France', 'Japan', 'Russia')));
RESET max_parallel_workers_per_gather;

-- Searches use GiST, and a join on a region's ranges uses the B-tree.
EXPLAIN (COSTS OFF) SELECT count(*) FROM placed JOIN countries ON box && geom WHERE name = 'Malta';
EXPLAIN (COSTS OFF) SELECT count(*) FROM placed WHERE grid_dwithin(box, ST_Point(8, 48), 20000);
EXPLAIN (COSTS OFF) SELECT count(*) FROM placed WHERE box <@ '{E0002,E0023}'::authalic_region;
EXPLAIN (COSTS OFF) SELECT count(*) FROM countries, grid_ranges(qtm_cover(geom, 9)), placed
WHERE cell BETWEEN lo AND hi AND name = 'Switzerland';
DROP TABLE placed, shaken;
