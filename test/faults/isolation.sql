-- Two sessions in a set order. The other one is reached through dblink.
CREATE EXTENSION dblink;
SELECT dblink_connect('other', format('host=%s dbname=%s', :'HOST', :'DBNAME'));

CREATE PROCEDURE other(statement text) LANGUAGE plpgsql AS $$
BEGIN
  PERFORM dblink_exec('other', statement);
END $$;

-- Starts a statement there, and returns once it waits for a lock of ours.
CREATE PROCEDURE other_waits(statement text) LANGUAGE plpgsql AS $$
BEGIN
  PERFORM dblink_send_query('other', statement);
  WHILE NOT EXISTS (SELECT FROM pg_locks WHERE NOT granted) LOOP
    ASSERT dblink_is_busy('other') = 1, 'it did not wait: ' || statement;
    PERFORM pg_sleep(0.01);
  END LOOP;
END $$;

-- Its first value, or its error.
CREATE FUNCTION other_result() RETURNS text LANGUAGE plpgsql AS $$
DECLARE result text;
BEGIN
  BEGIN
    SELECT r INTO result FROM dblink_get_result('other') t (r text);
  EXCEPTION WHEN OTHERS THEN
    result := SQLERRM;
  END;
  PERFORM FROM dblink_get_result('other') t (r text);
  RETURN result;
END $$;

CREATE PROCEDURE expect(value anyelement, wanted text) LANGUAGE plpgsql AS $$
BEGIN
  ASSERT value::text ~ wanted, format('%s is not %s', value, wanted);
END $$;

-- An archive that waits for a rewrite of its source: a table, one under a view, a partition.
CREATE TABLE scenes (n integer, rast raster) PARTITION BY LIST (n);
CREATE TABLE scene PARTITION OF scenes DEFAULT;
CREATE VIEW seen AS TABLE scene;
INSERT INTO scenes SELECT 1, ST_AddBand(ST_MakeEmptyRaster(10, 10, 0, 1, 0.1, -0.1, 0, 0, 4326), '8BUI'::text, 7, 0);
CREATE PROCEDURE reload() LANGUAGE plpgsql AS $$
DECLARE kept scene := (SELECT scene FROM scene);
BEGIN
  TRUNCATE scene;
  INSERT INTO scene SELECT kept.*;
END $$;
SELECT 'BEGIN', 'CALL reload()', format('CALL other_waits($$CALL qtm_archive(%L, %L)$$)', source, source || '_tiles'),
       'COMMIT', $$CALL expect(other_result(), '^CALL')$$, format('SELECT count(*) AS tiles INTO TEMP %s_count FROM %1$s_tiles', source)
FROM unnest('{scene,seen,scenes}'::text[]) source \gexec
DO $$ BEGIN ASSERT ((TABLE scene_count), (TABLE seen_count), (TABLE scenes_count)) = (1, 1, 1); END $$;

CALL other('BEGIN ISOLATION LEVEL REPEATABLE READ');
BEGIN;
CALL reload();
CALL other_waits($$CALL qtm_archive('seen', 'too_late')$$);
COMMIT;
CALL expect(other_result(), 'was rewritten after this transaction began');
CALL other('ROLLBACK');

-- A row that moves while an update waits for it is tested again, where it now is.
CREATE TABLE obs (id integer, cell qtm, zone text) PARTITION BY RANGE (id);
CREATE TABLE obs_low PARTITION OF obs FOR VALUES FROM (0) TO (5000);
CREATE TABLE obs_high PARTITION OF obs DEFAULT;
INSERT INTO obs SELECT n, qtm(n % 100 / 5.0 + 0.1, n / 1000.0 + 0.01) FROM generate_series(0, 8999) n;
CREATE TABLE zones AS SELECT 'zone ' || n AS name, ST_MakeEnvelope(n, 0, n + 1, 10) AS geom FROM generate_series(0, 19) n;
ANALYZE obs, zones;
CREATE PROCEDURE move_three() BEGIN ATOMIC
  UPDATE obs SET zone = NULL, cell = qtm(0.5, 5) WHERE id < 3;
END;
CREATE PROCEDURE move_two() BEGIN ATOMIC
  UPDATE obs SET cell = CASE id WHEN 0 THEN qtm(0.6, 5.01) ELSE qtm(50, 50) END WHERE id < 2;
END;
CREATE TABLE statements (statement text, node text);
INSERT INTO statements VALUES
  ('UPDATE obs SET zone = name FROM zones WHERE cell && geom', 'Grid Join'),
  ('UPDATE obs_low SET zone = name FROM zones WHERE cell && geom', 'Grid Join'),
  ('CREATE INDEX ON obs (cell)', NULL),
  ('UPDATE obs SET zone = ''zone 0'' WHERE grid_dwithin(cell, ST_Point(0.5, 5), 30000)', 'Grid Scan');
SELECT CASE WHEN node IS NULL THEN statement ELSE format('CALL expect(plan_of(%L), %L)', statement, node) END,
       'CALL move_three()', 'BEGIN', 'CALL move_two()',
       format('CALL other_waits(%L)', CASE WHEN node IS NULL THEN (SELECT min(statement) FROM statements WHERE node IS NOT NULL) ELSE statement END),
       'COMMIT', $$CALL expect(other_result(), '^UPDATE')$$,
       $$DO 'BEGIN ASSERT ARRAY(SELECT zone FROM obs WHERE id < 3 ORDER BY id) = ''{zone 0,NULL,zone 0}''; END'$$
FROM statements \gexec

-- Each of two serializable transactions finds a place empty and fills it: one must fail.
VACUUM ANALYZE obs;
SELECT format('CALL expect(plan_of(%L), ''Grid Scan'')', query),
       'BEGIN ISOLATION LEVEL SERIALIZABLE', $$CALL other('BEGIN ISOLATION LEVEL SERIALIZABLE')$$,
       query, format($$CALL other(%L)$$, 'CREATE TEMP TABLE looked ON COMMIT DROP AS ' || query),
       format('CALL other(%L)', change), change2, 'COMMIT',
       $$SELECT dblink_send_query('other', 'COMMIT')$$, $$CALL expect(other_result(), 'could not serialize')$$
FROM (VALUES
  ('SELECT cell FROM obs WHERE grid_dwithin(cell, ST_Point(7.2, 3), 900)',
   'INSERT INTO obs VALUES (1, qtm(7.2, 3))', 'INSERT INTO obs VALUES (2, qtm(7.201, 3))'),
  ('SELECT cell FROM obs ORDER BY cell <-> ''POINT(9.2 2)''::geography LIMIT 1',
   'INSERT INTO obs VALUES (1, qtm(9.2, 2))', 'INSERT INTO obs VALUES (2, qtm(9.201, 2))'),
  -- The same with rows that an index-only scan has read, and that then go.
  ('SELECT cell FROM obs WHERE cell && ST_MakeEnvelope(10, 6, 10.4, 6.1)',
   'DELETE FROM obs WHERE id = 6050', 'DELETE FROM obs WHERE id = 6051')) c (query, change, change2) \gexec

-- A scan that is under way keeps to its snapshot while pages split and rows go.
BEGIN;
SET LOCAL enable_seqscan = off;
SET LOCAL enable_sort = off;
DECLARE within NO SCROLL CURSOR FOR SELECT id FROM obs_low WHERE cell && ST_MakeEnvelope(1, 1, 15, 4);
DECLARE nearest NO SCROLL CURSOR FOR SELECT id FROM obs_low ORDER BY cell <-> 'POINT(8 2)'::geography;
SELECT count(*) FILTER (WHERE cell && ST_MakeEnvelope(1, 1, 15, 4)) - 50 AS within, count(*) - 50 AS nearest FROM obs_low \gset
MOVE 50 IN within;
MOVE 50 IN nearest;
CALL other('INSERT INTO obs SELECT id, cell FROM obs_low, generate_series(1, 3); DELETE FROM obs WHERE id % 2 = 0');
MOVE ALL IN within;
CALL expect(:ROW_COUNT = :within, 'true');
MOVE ALL IN nearest;
CALL expect(:ROW_COUNT = :nearest, 'true');
COMMIT;

-- An idle cursor that reads the table pins no page of the index, so VACUUM ends.
DELETE FROM obs WHERE id % 7 = 0;
CALL other('SET statement_timeout = ''60s''');
BEGIN;
SET LOCAL enable_seqscan = off;
SET LOCAL enable_sort = off;
SET LOCAL enable_bitmapscan = off;
DECLARE within NO SCROLL CURSOR FOR SELECT id FROM obs_low WHERE cell && ST_MakeEnvelope(1, 1, 15, 4);
DECLARE nearest NO SCROLL CURSOR FOR SELECT id FROM obs_low ORDER BY cell <-> 'POINT(8 2)'::geography;
MOVE IN within;
MOVE IN nearest;
CALL other('VACUUM (INDEX_CLEANUP ON) obs_low');
COMMIT;
