-- An index, a domain or a hidden row must not change or betray an answer.
\pset format unaligned
\pset null NULL
SET client_min_messages = warning;
SET jit = off;
CREATE SCHEMA faults;
SET search_path = faults, public;

-- The server compares expressions for grouping sets, conflict targets and predicates.
CREATE TABLE r (id integer, cell qtm);
INSERT INTO r VALUES (1, '3000'), (2, '0123'), (3, '0122');
CREATE UNIQUE INDEX ON r (id) WHERE NOT (cell && '01');
CREATE INDEX ON r (cell);
CREATE INDEX r_partial ON r (id) WHERE cell && '012';
SELECT NOT (cell && '01'), count(*) FROM r GROUP BY ROLLUP (cell && '01') ORDER BY 2;
INSERT INTO r VALUES (1, '3123') ON CONFLICT (id) WHERE NOT (cell && '01') DO NOTHING RETURNING *;
SELECT * FROM checked_scans($$SELECT id FROM r WHERE cell && '012' AND id > 0$$);

-- Shapes that are too large to work through under a page lock, so that rows are rechecked.
CREATE TABLE g AS SELECT qtm(-4 + n % 97 / 8.0, 43 + n % 89 / 11.0, 29 - n % 2 * 15) AS cell FROM generate_series(1, 3000) n;
CREATE INDEX ON g USING gist (cell);
VACUUM ANALYZE g;
CREATE TABLE track AS
SELECT ST_MakeLine(ST_Point(i % 2 * 0.01, 43 + i * 8.0 / 30000, 4326) ORDER BY i)::geography AS shape FROM generate_series(1, 30000) i;
SELECT s.rows > 0 AS has_rows, s.scans FROM unnest(ARRAY[
  'SELECT * FROM g WHERE cell && (SELECT shape FROM track)',
  'SELECT * FROM g WHERE grid_dwithin(cell, (SELECT shape FROM track), 20000)',
  'SELECT cell <-> (SELECT shape FROM track) FROM g ORDER BY 1 LIMIT 500']) query, checked_scans(query) s;

-- Domains, with every index and plan.
CREATE DOMAIN place AS qtm CHECK (VALUE <> '7');
CREATE DOMAIN site AS place;
CREATE DOMAIN zone AS qtm_region CHECK (VALUE <> '{7}');
CREATE DOMAIN outline AS geometry;
CREATE FUNCTION with_index(definition text) RETURNS TABLE (searches bigint, indexed bigint) LANGUAGE plpgsql AS $$
BEGIN
  CREATE TABLE d (cell site);
  EXECUTE 'CREATE INDEX d_cell ON d USING ' || definition;
  INSERT INTO d SELECT qtm(lon, lat) FROM cities WHERE population % 20 = 0;
  IF definition ~ 'brin' THEN PERFORM brin_summarize_new_values('d_cell'); END IF;
  INSERT INTO d VALUES ('0123'), ('0122');
  ANALYZE d;
  RETURN QUERY SELECT count(*) FILTER (WHERE s.rows > 0), count(s.scans) FROM unnest(ARRAY[
    $q$cell = '0123'::site$q$, $q$cell <@ '012'::place$q$, $q$cell @> '01230'::site$q$, $q$cell && '0122'::site$q$,
    $q$cell <@ '{0122,3}'::zone$q$, $q$cell && ST_MakeEnvelope(0, 44, 9, 49)::outline$q$,
    $q$grid_dwithin(cell, '0122210'::site, 1e5)$q$]) test, checked_scans('SELECT * FROM d WHERE ' || test) s;
  DROP TABLE d;
END $$;
SELECT definition, w.* FROM unnest(ARRAY['btree (cell)', 'hash (cell)', 'gist (cell)', 'brin (cell)',
  'brin (cell qtm_minmax_multi_ops) WITH (pages_per_range = 2)']) definition, with_index(definition) w;

CREATE TABLE placed (cell site, region zone, design sample_design) PARTITION BY RANGE (cell);
CREATE TABLE placed_west PARTITION OF placed FOR VALUES FROM (MINVALUE) TO ('1000');
CREATE TABLE placed_east PARTITION OF placed DEFAULT;
INSERT INTO placed SELECT cell, grid_parent(cell, 5) FROM cities, qtm(lon, lat) cell WHERE population % 4 = 0;
CREATE INDEX ON placed (cell);
CREATE INDEX ON placed USING gist (region);
ANALYZE placed;
SET max_parallel_workers_per_gather = 0;
SELECT estimate_ratio(query) BETWEEN 0.5 AND 2 AS estimated, plan_of(query)::text !~ 'placed_east' AS pruned FROM unnest(ARRAY[
  $$SELECT * FROM placed WHERE cell <@ '0122'::site$$, $$SELECT * FROM placed WHERE cell <@ '{0122}'::zone$$,
  $$SELECT * FROM placed WHERE cell && ST_MakeEnvelope(0.1, 44, 9, 49)::outline$$,
  $$SELECT DISTINCT grid_parent(cell, 4) FROM placed$$]) query;
SELECT s.rows > 0 AS has_rows, s.scans IS NOT NULL AS indexed FROM unnest(ARRAY[
  $$SELECT * FROM placed WHERE region @> '0122210'::site$$,
  $$SELECT cell <-> '0122210'::site FROM placed ORDER BY 1 LIMIT 9$$,
  $$SELECT cell FROM placed JOIN (SELECT geom::outline FROM countries_110m WHERE name < 'C' OFFSET 0) c ON cell && geom$$]) query,
  checked_scans(query) s;

-- Estimates say nothing of rows that the user may not read.
CREATE ROLE regress_grid_reader;
GRANT USAGE ON SCHEMA faults TO regress_grid_reader;
CREATE TABLE hidden AS SELECT qtm(2 + n % 141 / 141.0, 48 + n % 139 / 139.0) AS cell FROM generate_series(1, 20000) n;
CREATE TABLE secrets AS SELECT ST_MakeEnvelope(2, 48, 3, 49) AS near, ST_MakeEnvelope(22, 48, 23, 49) AS far;
CREATE TABLE shown AS TABLE hidden;
ANALYZE hidden, secrets, shown;
ALTER TABLE hidden ENABLE ROW LEVEL SECURITY;
ALTER TABLE secrets ENABLE ROW LEVEL SECURITY;
CREATE POLICY nothing ON hidden USING (length(cell::text) < 0);
CREATE POLICY nothing ON secrets USING (ST_NPoints(near) < 0);
GRANT SELECT ON hidden, secrets, shown TO regress_grid_reader;
CREATE VIEW tells AS
SELECT form, plan_of(format(form, 2, 'near')) -> 'Plan Rows' <> plan_of(format(form, 22, 'far')) -> 'Plan Rows' AS tells
FROM unnest(ARRAY[
  'SELECT * FROM hidden WHERE grid_dwithin(cell, ST_Point(%s.5, 48.5), 100000)',
  'SELECT * FROM hidden WHERE cell && ST_MakeEnvelope(%1$s, 48, %1$s.9, 49)',
  'SELECT * FROM hidden WHERE cell <@ qtm(%s.5, 48.5, 6)',
  'SELECT * FROM hidden WHERE cell <@ qtm(%s.5, 48.5, 6)::qtm_region',
  'SELECT * FROM hidden WHERE cell BETWEEN grid_first(qtm(%1$s.5, 48.5, 6)) AND grid_last(qtm(%1$s.5, 48.5, 6))',
  'SELECT * FROM shown JOIN secrets ON cell && %2$s']) form;
GRANT SELECT ON tells TO regress_grid_reader;
SELECT bool_and(tells) AS tell_the_owner FROM tells;
SET ROLE regress_grid_reader;
SELECT form FROM tells WHERE tells;
RESET ROLE;
DROP OWNED BY regress_grid_reader;
DROP ROLE regress_grid_reader;

RESET search_path;
DROP SCHEMA faults CASCADE;
