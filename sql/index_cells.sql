-- Every index on cells against a sequential scan, on mixed levels with duplicates and NULLs.
\pset format unaligned
\pset null NULL
-- The server's own scans. grid_join.sql and grid_scan.sql have ours.
SET grid.enable_join = off;
SET grid.enable_scan = off;
SELECT setseed(0.25) \gset

SELECT count(*) AS classes, bool_and(amvalidate(c.oid)) AS valid
FROM pg_opclass c JOIN pg_type t ON t.oid = opcintype WHERE typname ~ '^(qtm|authalic)(_region)?$';

CREATE TEMP TABLE methods (name text, definition text);
INSERT INTO methods VALUES ('btree', 'btree (cell)'), ('btree desc', 'btree (cell DESC)'),
  ('hash', 'hash (cell)'), ('gist', 'gist (cell)'), ('brin', 'brin (cell) WITH (pages_per_range = 2)'),
  ('brin multi', 'brin (cell %s_minmax_multi_ops) WITH (pages_per_range = 2)');

-- Loads `source` with one index, built before or after, and checks each condition.
CREATE FUNCTION pg_temp.check_method(source regclass, grid text, definition text, before boolean,
  conditions text[]) RETURNS TABLE (condition text, rows bigint, scans text) LANGUAGE plpgsql AS $$
DECLARE build text := 'CREATE INDEX indexed_cell ON indexed USING ' || format(definition, grid);
BEGIN
  EXECUTE format('CREATE TEMP TABLE indexed (LIKE %s)', source);
  IF before THEN EXECUTE build; END IF;
  EXECUTE format('INSERT INTO indexed TABLE %s', source);
  IF NOT before THEN EXECUTE build; END IF;
  IF definition LIKE 'brin%' THEN PERFORM brin_summarize_new_values('indexed_cell'); END IF;
  IF definition LIKE 'btree%' THEN PERFORM bt_index_parent_check('indexed_cell', true, true); END IF;
  ANALYZE indexed;
  RETURN QUERY SELECT c, s.* FROM unnest(conditions) c, checked_scans('SELECT indexed.cell FROM indexed ' ||
    CASE WHEN c ~ '^JOIN' THEN c ELSE 'WHERE ' || c END) s;
  DROP TABLE indexed;
END $$;

-- The 680 cells of levels 0 to 3, 200 times each: 85 are in '0', 4 hold '0123', 22 overlap '01'.
CREATE TEMP TABLE triangles AS
SELECT cell FROM generate_series(0, 3) level, qtm_cells(level) cell, generate_series(1, 200)
UNION ALL SELECT NULL ORDER BY 1;
CREATE TEMP TABLE shuffled AS SELECT cell FROM triangles ORDER BY random();
SELECT name, c.* FROM methods, unnest('{t,f}'::boolean[]) before,
  pg_temp.check_method('shuffled', 'qtm', definition, before,
    ARRAY[$$cell <@ '0'$$, $$cell @> '0123'$$, $$cell && '01'$$, $$cell = '7'$$]) c
GROUP BY name, condition, rows, scans ORDER BY name, condition;

-- In order, BRIN skips pages. The operands are the other way round here.
SELECT name, c.* FROM methods, pg_temp.check_method('triangles', 'qtm', definition, false,
    ARRAY[$$'73' @> cell$$, $$'7333' <@ cell$$, $$'400' && cell$$]) c WHERE name LIKE 'brin%';

-- The globe sorts after all that it holds. There are 683 cells in levels 0 to 5.
CREATE TEMP TABLE rectangles AS
SELECT cell FROM generate_series(0, 5) level, authalic_cells(level) cell, generate_series(1, 10)
ORDER BY random();
SELECT name, c.* FROM methods, pg_temp.check_method('rectangles', 'authalic', definition, true,
    ARRAY[$$cell <@ 'G'$$, $$cell @> 'E012'$$, $$cell && 'W3'$$, $$cell && 'G'$$]) c
WHERE name <> 'btree desc';

-- Real cells of all levels, in joins, where the other operand is not known when planning.
CREATE TEMP TABLE places AS
SELECT qtm(lon, lat, 29 - (population % 30) * (population % 3 / 2)) AS cell FROM cities
WHERE population % 7 = 0;
CREATE TEMP TABLE probes AS
SELECT qtm(lon, lat, (row_number() OVER ())::int % 30) AS cell FROM cities WHERE population % 1499 = 7;
ANALYZE probes;
SELECT name, condition, rows > 100 AS has_rows, scans FROM methods,
  pg_temp.check_method('places', 'qtm', definition, false, ARRAY(
    SELECT format('JOIN probes p ON indexed.cell %s p.cell', op)
    FROM unnest('{<@,@>,&&}'::text[]) op))
WHERE name IN ('btree', 'gist');

-- The cell may be a later column of a B-tree, and the rows must still come in the index's order.
CREATE TEMP TABLE tenants AS SELECT tenant, cell FROM generate_series(1, 3) tenant, triangles;
CREATE INDEX ON tenants (tenant, cell);
ANALYZE tenants;
SELECT op, s.* FROM unnest('{<@,@>,&&}'::text[]) op, checked_scans(format($$
  SELECT *, row_number() OVER (ORDER BY tenant, cell) FROM tenants WHERE tenant > 1 AND cell %s '012'$$, op)) s;

-- On a column of one level, && is one exact range.
CREATE TEMP TABLE fixed AS SELECT cell::qtm(6) FROM qtm_cells(6) cell;
CREATE INDEX ON fixed (cell);
VACUUM ANALYZE fixed;
SELECT x, s.* FROM unnest('{01,0123012,012301230}'::qtm[]) x,
  checked_scans(format('SELECT * FROM fixed WHERE cell && %L', x)) s;
EXPLAIN (COSTS OFF) SELECT * FROM fixed WHERE cell && '012301230';

-- So it is on a domain of one level, and on an expression; another domain gets a wider one.
CREATE DOMAIN pg_temp.any_cell AS qtm;
CREATE DOMAIN pg_temp.block AS qtm(8);
CREATE TEMP TABLE domains AS
SELECT lon, lat, qtm(lon, lat)::pg_temp.any_cell AS cell, qtm(lon, lat)::pg_temp.block AS block FROM cities;
CREATE INDEX ON domains (cell);
CREATE INDEX ON domains (block);
CREATE INDEX ON domains (qtm(lon, lat, 20));
ANALYZE domains;
SELECT key, s.*, jsonb_path_exists(plan_of(query, ', ANALYZE'), '$.** ? (@."Rows Removed by Filter" > 0)') AS reads_too_much
FROM unnest(ARRAY['cell', 'block', 'qtm(lon, lat, 20)']) key,
  format($$SELECT * FROM domains WHERE %s && '0122210'::qtm$$, key) query, checked_scans(query) s;

-- Nearest neighbours: the same distances as a sort, across 180, at the poles, and far from any row.
CREATE TEMP TABLE near AS
SELECT qtm(lon, lat, 29 - population % 2 * 21) AS q, authalic(lon, lat, 30 - population % 2 * 22) AS a
FROM cities WHERE population % 5 < 2
UNION ALL SELECT q, a FROM unnest(ARRAY(SELECT qtm_cells(generate_series(0, 4))),
                                  ARRAY(SELECT authalic_cells(generate_series(0, 5)))) u (q, a);
CREATE INDEX ON near USING gist (q);
CREATE INDEX ON near USING gist (a);
VACUUM ANALYZE near;
SELECT count(*) AS searches, min(rows) AS rows, min(scans), max(scans)
FROM (VALUES (179.9, 0.1), (-180, -17), (0, 90), (77, -90), (2.35, 48.85), (-140, -50), (0, 0)) p (lon, lat),
  (VALUES ('q', 'qtm'), ('a', 'authalic')) g (col, grid),
  unnest(ARRAY[format('%s(%s, %s, 8)', grid, lon, lat), format('ST_Point(%s, %s)::geography', lon, lat)]) x,
  checked_scans(format('SELECT %1$s <-> %2$s FROM near ORDER BY %1$s <-> %2$s LIMIT 20', col, x));
-- The whole table comes in order, out to the antipode.
SET enable_sort = off;
SELECT count(*) FILTER (WHERE d < before) AS out_of_order, count(d) = (SELECT count(*) FROM near) AS whole
FROM (SELECT d, lag(d) OVER () AS before
      FROM (SELECT q <-> 'POINT(-177 -49)'::geography AS d FROM near ORDER BY 1) s) s;
SELECT a <-> 'POINT EMPTY'::geography AS from_nowhere FROM near ORDER BY 1 LIMIT 1;
RESET enable_sort;

-- Deduplication: a million rows of a thousand cells take no more room than their ids do.
CREATE TEMP TABLE repeated AS
SELECT cell, cell::bigint AS id FROM (SELECT qtm_cells(4) LIMIT 1000) c (cell), generate_series(1, 1000);
CREATE INDEX repeated_cell ON repeated (cell);
CREATE INDEX repeated_id ON repeated (id);
SELECT pg_relation_size('repeated_cell') = pg_relation_size('repeated_id') AS as_bigint,
       pg_relation_size('repeated_cell') < 8e6 AS deduplicated;

-- Hash partitioning needs the extended hash.
CREATE TEMP TABLE hashed (cell qtm) PARTITION BY HASH (cell);
CREATE TEMP TABLE hashed_0 PARTITION OF hashed FOR VALUES WITH (MODULUS 2, REMAINDER 0);
CREATE TEMP TABLE hashed_1 PARTITION OF hashed FOR VALUES WITH (MODULUS 2, REMAINDER 1);
INSERT INTO hashed SELECT qtm_cells(5);
SELECT count(*) BETWEEN 3900 AND 4300 AS half_of_8192 FROM hashed_0;
