-- Samples of shapes, against PostGIS.
\pset format unaligned
\pset tuples_only on

CREATE TEMP TABLE world AS
SELECT d, p.* FROM unnest(ARRAY[sample_design(5, divisions => 14),
                                sample_design(6, 'polar', 12, 7, 4, 'snyder')]) d,
                   sample_points(d, cycle => 7) p;
CREATE INDEX ON world USING gist (geom);
CREATE TEMP VIEW designs AS SELECT DISTINCT d FROM world;

-- Every point is listed once, is the node of its own cell, and has the panel that its key gives.
SELECT count(*) = count(DISTINCT (d, w.face, w.i, w.j)), bool_and(ST_SRID(w.geom) = 4326),
       bool_and((c.face, c.i, c.j, c.geom, c.sampled) = (w.face, w.i, w.j, w.geom, true)),
       bool_and(panel = sample_panel(d, w.face, w.i, w.j, 7)), count(DISTINCT panel)
FROM world w, sample_cell(d, w.geom) c;

-- The sample of a shape is the global sample filtered by PostGIS: points found, and differences.
CREATE TEMP TABLE shapes AS
SELECT name, ST_SetSRID(wkt::geometry, 4326) AS geom FROM (VALUES
  ('whole world', 'POLYGON((-180 -90,180 -90,180 90,-180 90,-180 -90))'),
  ('past 180', 'POLYGON((171 -11,191 -11,191 11,171 11,171 -11))'),
  ('0 to 360', 'POLYGON((0 70,360 70,360 90,0 90,0 70))'),
  ('thin diagonal', 'POLYGON((-170 -80,170 80,170 81,-170 -80))'),
  ('hole', 'POLYGON((-134 -59,134 -59,134 59,-134 59,-134 -59),(-89 1,-46 1,-46 29,-89 29,-89 1))'),
  ('overlapping parts', 'GEOMETRYCOLLECTION(POLYGON((1 1,89 1,89 29,1 29,1 1)),
                         POLYGON((46 1,134 1,134 29,46 29,46 1)),LINESTRING(0 0,9 -9))')) s (name, wkt)
UNION ALL SELECT 'countries', geom FROM countries_110m;
SELECT name, count(*) > 20, count(*) FILTER (WHERE ours <> 1 OR theirs = 0)
FROM (SELECT name, sum(ours) AS ours, sum(1 - ours) AS theirs
      FROM (SELECT name, s.ctid AS shape, d, face, i, j, 1 AS ours
            FROM shapes s, designs, sample_points(d, s.geom)
            UNION ALL
            SELECT name, s.ctid, d, face, i, j, 0
            FROM shapes s, ST_Dump(s.geom) part, unnest('{0,-360}'::int[]) turn, world w
            WHERE ST_Intersects(ST_Translate(part.geom, turn, 0), w.geom)) both_ways
      GROUP BY name, shape, d, face, i, j) points
GROUP BY name ORDER BY name;

-- Untyped text is a geometry, and its points stream.
SELECT array(SELECT sample_points(d, 'POLYGON((0 0,40 0,40 40,0 0))', 4))
       = array(SELECT sample_points(d, 'POLYGON((0 0,40 0,40 40,0 0))'::geometry, 4)),
       sample_cell(d, 'POINT(1 2)') = sample_cell(d, 1, 2),
       (SELECT count(*) FROM sample_points(d, within => NULL))
FROM sample_design(5, divisions => 14) d;
SELECT count(*) FROM (SELECT sample_points(sample_design(5, divisions => 1000000),
                                           'POLYGON((0 0,40 0,40 40,0 0))') LIMIT 3) first;

-- A geography has great-circle edges, which are straight on a gnomonic map.
CREATE FUNCTION pg_temp.gnomonic(p geometry, lon float8, lat float8) RETURNS geometry LANGUAGE sql AS $$
  SELECT ST_Point(east / up, north / up)
  FROM (VALUES (cosd(ST_Y(p)) * cosd(ST_X(p) - lon), cosd(ST_Y(p)) * sind(ST_X(p) - lon),
                sind(ST_Y(p)))) v (x, east, z),
       LATERAL (VALUES (z * cosd(lat) - x * sind(lat), z * sind(lat) + x * cosd(lat))) w (north, up)
  WHERE up > 0.1 $$;
SELECT name, count(*) > 20, count(*) FILTER (WHERE ours IS DISTINCT FROM theirs)
FROM (VALUES ('across 180', 'POLYGON((171 -11,-169 -11,-169 11,171 11,171 -11))', 180, 0),
             ('north pole', 'POLYGON((0 61,90 61,180 61,-90 61,0 61))', 0, 90),
             ('south pole, reversed', 'POLYGON((10 -70,130 -60,-110 -75,10 -70))', 0, -90),
             ('corner at a pole', 'POLYGON((0 90,150 60,-150 60,0 90))', 0, 90),
             ('wide', 'POLYGON((-61 41,61 41,61 51,-61 51,-61 41))', 0, 60)) s (name, wkt, lon, lat),
     LATERAL (SELECT ST_MakePolygon(ST_MakeLine(pg_temp.gnomonic(geom, lon, lat) ORDER BY path))
              FROM ST_DumpPoints(wkt::geometry)) map (flat),
     LATERAL (
       SELECT ours, theirs
       FROM (SELECT d, face, i, j, true AS ours FROM designs, sample_points(d, wkt::geography)) a
       FULL JOIN (SELECT d, face, i, j, true AS theirs FROM world
                  WHERE ST_Intersects(flat, pg_temp.gnomonic(geom, lon, lat))) b
       USING (d, face, i, j)) points
GROUP BY name ORDER BY name;

-- A point on the boundary is in. Shapes without area hold nothing.
SELECT bool_and(EXISTS (
  SELECT FROM sample_points(d, ST_MakeEnvelope(ST_X(w.geom), ST_Y(w.geom), ST_X(w.geom) + 1, 90)) p
  WHERE p.geom = w.geom)) FROM (SELECT * FROM world WHERE i = 3 AND j = 1) w;
SELECT count(*) FROM unnest('{"POLYGON EMPTY","POINT(1 2)","LINESTRING(0 0,50 50)",NULL}'::text[]) wkt,
                     sample_points(sample_design(1), wkt::geometry);

-- Counts times the weight, averaged over seeds, give true areas within three standard errors, and
-- those are under 0.3%. Algeria lies in a hexagon, Iceland in a pentagon, Canada and Greenland across
-- seams, Fiji across 180 and Antarctica round a pole.
SELECT name, faces, abs(mean - area) < 3 * error, error < 0.003 * area
FROM (VALUES ('Algeria', 48, 7, 4), ('Antarctica', 24, 1, 1), ('Canada', 96, 1, 12),
             ('Fiji', 96, 12, 1), ('Greenland', 96, 1, 3), ('Iceland', 96, 3, 1)) c (name, n, e, r)
     JOIN countries_110m USING (name),
     ST_Area(ST_Transform(ST_Segmentize(geom, 0.01), 6933)) area,
     LATERAL (SELECT avg(total) AS mean, stddev(total) / sqrt(count(*)) AS error
              FROM generate_series(1, 200) seed,
                   sample_design(seed, 'emap', n, e, r,
                                 CASE WHEN e = 1 THEN 'lambert' ELSE 'snyder' END) d,
                   LATERAL (SELECT count(*) * sample_weight(d) AS total
                            FROM sample_points(d, countries_110m.geom)) estimate) estimates,
     LATERAL (SELECT array_agg(DISTINCT face) AS faces
              FROM sample_points(sample_design(1), countries_110m.geom)) spread
ORDER BY name;

-- Tier 2 is a subset of Tier 1 with the same keys, a quarter of it, and its panels are balanced.
WITH tier AS (
  SELECT r, p.* FROM unnest('{1,4}'::int[]) r, countries_110m c,
                     sample_points(sample_design(9, reduce => r), c.geom, 4) p WHERE name = 'Brazil')
SELECT two.panel, count(*) = count(one.i),
       count(*) * 16.0 / (SELECT count(*) FROM tier WHERE r = 1) BETWEEN 0.97 AND 1.03
FROM (SELECT * FROM tier WHERE r = 4) two
     LEFT JOIN (SELECT * FROM tier WHERE r = 1) one USING (face, i, j, geom)
GROUP BY 1 ORDER BY 1;

-- The densest design has 10^18 points. It streams, can be cancelled, and samples one square metre.
SELECT count(*) FROM (SELECT sample_points(sample_design(1, divisions => 100000000)) LIMIT 3) first;
SELECT count(*) * sample_weight(d) / ST_Area(plot::geography) BETWEEN 0.97 AND 1.03
FROM sample_design(1, divisions => 100000000) d, ST_Expand(ST_Point(8, 47, 4326), 5e-6) plot,
     sample_points(d, plot) GROUP BY d, plot;
\set VERBOSITY sqlstate
SET LOCAL statement_timeout = 100 \; SELECT count(*) FROM (SELECT sample_points(sample_design(1, divisions => 100000000))) endless;
SET LOCAL statement_timeout = 100 \; SELECT count(*) FROM sample_points(sample_design(1, divisions => 100000000),
                                   'POLYGON((0 0,60 60,60 60.00000000000001,0 0))'::geometry);
\set VERBOSITY default

-- The forms of a position agree.
SELECT sample_cell(d, 190, 10) = sample_cell(d, 'POINT(-170 10)'::geometry),
       sample_cell(d, 190, 10) = sample_cell(d, 'POINT(-170 10)'::geography),
       sample_cell(d, 'POINT EMPTY'::geometry) IS NULL
FROM sample_design(1) d;

SELECT error_of('SELECT ' || call || ' FROM sample_design(42) d, sample_design(42, reduce => 4) tier_2')
FROM unnest(ARRAY[
  'sample_points(d, 5)', $$sample_points(d, 'SRID=990019;POLYGON((0 0,1 0,1 1,0 0))'::geometry)$$,
  'sample_cell(d, 0, 91)', $$sample_cell(d, 'LINESTRING(0 0,1 1)'::geometry)$$,
  $$sample_project(d, 'NaN', 0)$$, 'sample_unproject(d, 32, 0, 0)', 'sample_unproject(d, 0, 2e7, 0)',
  $$sample_unproject(sample_design(1, projection => 'snyder'), 0, 0, 'NaN')$$,
  'sample_panel(tier_2, 0, 0, 0, 4)', 'sample_panel(d, -1, 0, 0, 4)', 'sample_panel(d, 0, 0, 0, 0)',
  'sample_cell_boundary(tier_2, 0, 0, 0)', 'sample_cell_boundary(d, 0, 0, 0, 0)',
  $$sample_cell_boundary(d, 0, 0, 0, 'NaN')$$, 'sample_cell_boundary(d, 0, 0, 0, 101)',
  'sample_address(sample_design(1, divisions => 48), 0, 0)', 'sample_address(d, 192, 0)',
  $$sample_address_node(d, '')$$, $$sample_address_node(d, '3921320')$$,
  $$sample_address_node(d, '339E4')$$, $$sample_address_node(d, '3321320.1')$$,
  $$sample_address_node(sample_design(1, enhance => 12), '3321320.31')$$,
  'sample_serial(96, -1)', 'sample_serial(-2147483648, 2147483647)']) call;
