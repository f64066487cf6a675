-- Searching by shape, region and radius: against PostGIS, and every index against a sequential scan.
\pset format unaligned
\pset null NULL
-- The server's own scans. grid_join.sql and grid_scan.sql have ours.
SET grid.enable_join = off;
SET grid.enable_scan = off;
CREATE TEMP TABLE towns AS
SELECT qtm(lon, lat) AS q, authalic(lon, lat) AS a, ST_Point(lon, lat, 4326) AS point, population FROM cities;
CREATE INDEX ON towns USING gist (q);
CREATE INDEX ON towns USING gist (a);
CREATE INDEX ON towns USING gist (point);
VACUUM ANALYZE towns;

-- A town that PostGIS leaves out of a country must be within a finest cell of it.
CREATE TEMP TABLE by_postgis AS
SELECT name, t.ctid AS town FROM countries JOIN towns t ON ST_Intersects(geom, point);
SELECT grid, count(*) > 120000 AS tried,
       count(*) FILTER (WHERE p.town IS NULL AND NOT ST_DWithin(geom, point, 4e-7)) AS extra
FROM unnest('{qtm,authalic}'::text[]) grid, LATERAL (
  SELECT name, t.ctid AS town, geom, point FROM countries JOIN towns t ON q && geom WHERE grid = 'qtm'
  UNION ALL SELECT name, t.ctid, geom, point FROM countries JOIN towns t ON geom && a WHERE grid = 'authalic') ours
  LEFT JOIN by_postgis p USING (name, town) GROUP BY grid ORDER BY grid;
SELECT (SELECT count(*) FROM (TABLE by_postgis EXCEPT SELECT name, t.ctid FROM countries JOIN towns t ON q && geom) s) AS lost_by_qtm,
       (SELECT count(*) FROM (TABLE by_postgis EXCEPT SELECT name, t.ctid FROM countries JOIN towns t ON a && geom) s) AS lost_by_authalic;

DELETE FROM towns WHERE population % 13 > 3;
VACUUM ANALYZE towns;
CREATE TEMP TABLE circles AS
SELECT ST_Point(lon, lat)::geography AS center, meters
FROM (VALUES (2.35, 48.85, 20000), (179.9, -17, 3e5), (0, 90, 2.5e6), (-74, 40.7, 0), (100, 10, 6e6),
             (-177.65, -48.85, 1.998e7)) v (lon, lat, meters);
SELECT meters,
  ARRAY(SELECT ctid FROM towns WHERE grid_dwithin(q, center, meters) ORDER BY 1)
    = ARRAY(SELECT ctid FROM towns WHERE ST_DWithin(grid_center(q)::geography, center, meters) ORDER BY 1) AS qtm,
  ARRAY(SELECT ctid FROM towns WHERE grid_dwithin(a, center, meters) ORDER BY 1)
    = ARRAY(SELECT ctid FROM towns WHERE ST_DWithin(grid_center(a)::geography, center, meters) ORDER BY 1) AS authalic
FROM circles;

-- Mixed levels, with the index built row by row.
CREATE TEMP TABLE mixed (q qtm, a authalic);
CREATE INDEX ON mixed USING gist (q);
CREATE INDEX ON mixed USING gist (a);
INSERT INTO mixed
SELECT grid_parent(q, population % 30), grid_parent(a, population % 31) FROM towns WHERE population % 11 < 5
UNION ALL SELECT NULL, NULL;
VACUUM ANALYZE mixed;
CREATE TEMP TABLE areas AS
SELECT name, geom, geom::geography AS geog, qtm_cover(geom, 10) AS q, authalic_cover(geom, 11) AS a FROM countries
WHERE name IN ('Russia', 'Fiji', 'Monaco', 'Kenya', 'Italy')
UNION ALL SELECT 'nowhere', 'POLYGON EMPTY', 'POLYGON EMPTY', '{}', '{}';
ANALYZE areas, circles;
SELECT condition, bool_and(rows > 0) AS has_rows, string_agg(DISTINCT scans, ', ')
FROM unnest('{q,a}'::text[]) col, unnest(ARRAY[
    'areas r ON m.%s && geom', 'areas r ON geog && m.%s', 'areas r ON m.%1$s <@ r.%1$s',
    'areas r ON m.%1$s && r.%1$s', 'areas r ON m.%1$s @> r.%1$s', 'circles ON grid_dwithin(m.%s, center, meters)',
    $$areas r ON m.%1$s && geom AND m.%1$s && ST_MakeEnvelope(0, 0, 40, 44) AND grid_dwithin(m.%1$s, 'POINT(12 42)', 3e5)$$
  ]) condition, checked_scans(format('SELECT m.%s FROM mixed m JOIN ', col) || format(condition, col))
GROUP BY condition ORDER BY condition;

-- The operator is the cover at the cell's own level.
SELECT count(*) FILTER (WHERE t.q <@ cq) > 500 AS tried,
       bool_and((t.q && geom) = (t.q <@ cq)) AS qtm, bool_and((t.a && geom) = (t.a <@ ca)) AS authalic
FROM areas, generate_series(0, 10) level, qtm_cover(geom, level) cq, authalic_cover(geom, level) ca,
  LATERAL (SELECT grid_parent(q, level) AS q, grid_parent(a, level) AS a FROM towns WHERE population % 30 = 3) t;

-- Shapes of one size that share their first vertices each get their own answer, in any order.
CREATE TEMP TABLE alike AS
SELECT n, ST_SetSRID(ST_MakePolygon(ST_MakeLine(ARRAY(SELECT ST_Point(-10, 30 + k / 100.0) FROM generate_series(0, 999) k)
  || ARRAY[ST_Point(n + pi(), 60), ST_Point(-10, 30)])), 4326) AS geom FROM generate_series(0, 40, 10) n;
SELECT n, count(*) = 2 * (SELECT count(*) FROM towns WHERE ST_Intersects(point, geom)) AS right
FROM (TABLE alike UNION ALL (SELECT * FROM alike ORDER BY n DESC)) s JOIN towns ON q && geom GROUP BY n, geom ORDER BY n;
SELECT rows > 0 AS has_rows, scans FROM checked_scans('SELECT n, m.q FROM alike JOIN mixed m ON m.q && geom');
CREATE FUNCTION pg_temp.each_in_turn(cell qtm) RETURNS SETOF boolean LANGUAGE plpgsql AS $$
DECLARE shape geometry;
BEGIN
  FOR shape IN SELECT geom FROM alike ORDER BY n LOOP RETURN NEXT cell && shape; END LOOP;
END $$;
SELECT ARRAY(SELECT pg_temp.each_in_turn(qtm(10, 50.1))) AS ours,
       ARRAY(SELECT ST_Intersects(geom, ST_Point(10, 50.1, 4326)) FROM alike ORDER BY n) AS postgis;

-- GiST on a column of regions.
CREATE TEMP TABLE zones (r qtm_region);
CREATE INDEX ON zones USING gist (r);
INSERT INTO zones SELECT qtm_cover_circle(point::geography, population % 50000, 10) FROM towns WHERE population % 14 = 1
UNION ALL SELECT qtm_cover(geom, 9) FROM countries UNION ALL VALUES ('{}'::qtm_region), (NULL);
CREATE TEMP TABLE asked AS SELECT q AS cell, grid_parent(q, 4) AS coarse FROM towns WHERE population % 700 = 1;
ANALYZE zones, asked;
SELECT condition, rows > 0 AS has_rows, scans FROM unnest(ARRAY[
    'asked ON r @> cell', 'asked ON cell <@ r', 'asked ON r && coarse', 'asked ON r <@ coarse', 'areas ON r && q',
    'areas ON r <@ q', 'areas ON r @> q', $$(SELECT r AS other FROM zones LIMIT 20) z ON r = other$$]) condition,
  checked_scans('SELECT r FROM zones JOIN ' || condition);
EXPLAIN (COSTS OFF) SELECT count(*) FROM zones WHERE r @> qtm(2.35, 48.85, 12);

SELECT grid_dwithin(qtm(1, 2), 'POINT EMPTY', 1e9) AS empty, qtm(1, 2) && 'POINT EMPTY'::geometry AS empty_shape;
SELECT * FROM checked_scans($$SELECT q FROM towns WHERE grid_dwithin(q, 'POINT(2.35 48.85)', -1)$$);
SELECT error_of($$SELECT qtm(1, 2) && 'POINT(1 2)'$$) UNION ALL
SELECT error_of($$SELECT qtm(1, 2) <@ '{0,1}'$$) UNION ALL
SELECT error_of($$SELECT count(*) FROM towns WHERE q && 'SRID=990019;POINT(50 40)'::geometry$$) UNION ALL
SELECT error_of($$SELECT count(*) FROM towns WHERE grid_dwithin(q, 'POINT(1 2)', 'NaN')$$) UNION ALL
SELECT error_of($$SELECT 'x'::_grid_query$$);
