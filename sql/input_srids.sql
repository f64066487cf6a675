-- Shapes in other reference systems. PostGIS says what is right, in the shape's own system.
\pset format unaligned
\pset null NULL
INSERT INTO spatial_ref_sys (srid, proj4text) VALUES
  (990011, '+proj=aeqd +lat_0=10 +lon_0=20 +R=6371000'), (990012, '+proj=moll +datum=WGS84'),
  (990013, '+proj=nonsense');

-- Points, with heights too.
SELECT srid, count(*) > 20 AS many,
       count(*) FILTER (WHERE qtm(p) <> qtm(ST_Transform(p, 4326))
                           OR authalic(high) <> authalic(ST_Transform(high, 4326))
                           OR qtm_cover(ST_Multi(p), 29) <> qtm(ST_Transform(p, 4326))::qtm_region) AS wrong
FROM (VALUES (4269, 'US'), (4267, 'US'), (4258, 'FR'), (4979, 'IT'), (27700, 'GB'), (2154, 'FR'),
             (3857, 'JP'), (7844, 'AU')) v (srid, code)
JOIN cities ON country = code AND population > 50000,
     ST_Transform(ST_Point(lon, lat, 4326), srid) p, ST_Force3D(p, 3000) high
GROUP BY srid ORDER BY srid;
SELECT qtm(ST_Transform(ST_PointZ(2.35, 48.85, 100, 4979), 4978), 20) = qtm(2.35, 48.85, 20) AS geocentric,
       qtm('SRID=4269;POINT(-100 40)'::geography, 6) = qtm(-100, 40, 6) AS geography,
       qtm('SRID=3857;POINT EMPTY'::geometry) AS empty, qtm_cover('SRID=3857;POLYGON EMPTY', 3) AS empty;

-- Rows of one column may differ in their SRIDs.
SELECT bool_and(qtm(p) = qtm(ST_Transform(p, 4326))) AS same, count(DISTINCT qtm(p)) AS places
FROM unnest('{SRID=4326;POINT(1 2):SRID=3857;POINT(1 2):SRID=3031;POINT(1 2):SRID=4326;POINT(1 2)}'::geometry[]) p;

CREATE TEMP TABLE shapes (name text, level int, south float8, north float8, shape geometry);
INSERT INTO shapes VALUES
  ('across 180', 8, 45, 60, ST_MakeEnvelope(570585, 5612085, 803115, 5847615, 32660)),
  ('south pole', 6, -90, -60, ST_Buffer('SRID=3031;POINT(0 0)'::geometry, 1e6, 2)),
  ('north pole', 6, 50, 90, ST_MakeEnvelope(-1e6, -2e6, 3e6, 5e5, 3413)),
  ('clockwise', 6, 50, 90, ST_Reverse(ST_MakeEnvelope(-1e6, -2e6, 3e6, 5e5, 3413))),
  ('pole in a hole', 6, 50, 90, 'SRID=3413;POLYGON((-3e6 -3e6,3e6 -3e6,3e6 3e6,-3e6 3e6,-3e6 -3e6),
     (-5e5 -4e5,-5e5 6e5,7e5 6e5,-5e5 -4e5),(1e6 1e6,1e6 2e6,2e6 2e6,1e6 1e6),
     (-2e6 1e6,-2e6 2.1e6,-1e6 2.1e6,-1e6 1e6,-2e6 1e6))'),
  ('pole at a corner', 6, 50, 90, ST_MakeEnvelope(0, 0, 2e6, 2e6, 3413)),
  ('pole on an edge', 6, -90, -50, ST_MakeEnvelope(-2e6, -2e6, 1e6, 0, 3031)),
  ('spiral', 6, 40, 90, ST_Buffer('SRID=3413;LINESTRING(5e5 0,0 7e5,-9e5 0,0 -11e5,13e5 0,0 15e5,-17e5 0,
                                                        0 -19e5,21e5 0)'::geometry, 1.3e5, 1)),
  ('past the equator', 4, -80, 90, ST_MakeEnvelope(-2e7, -2e7, 2e7, 2e7, 3413)),
  ('both poles', 4, -90, 90, ST_Buffer('SRID=990011;POINT(0 0)'::geometry, 1.5e7, 2)),
  ('Mercator world', 4, -89, 89, ST_TileEnvelope(0, 0, 0)),
  ('Mercator slant', 5, -89, 89, 'SRID=3857;POLYGON((-1.5e7 -1e7,1.5e7 1e7,1.5e7 -1e7,-1.5e7 -1e7))'),
  ('NAD83 world', 4, -90, 90, ST_MakeEnvelope(-180, -90, 180, 90, 4269)),
  ('Britain', 8, 45, 65, ST_MakeEnvelope(0, 0, 7e5, 13e5, 27700));

-- A center cover has the cells whose centres are in the shape. The intersects cover has those too,
-- and a cell that it adds is near the shape. The latitudes bound what the system can project.
SELECT name, count(*) FILTER (WHERE inside) > 20 AS many,
       count(*) FILTER (WHERE inside <> (cell <@ centers) AND NOT ST_DWithin(ST_Boundary(shape), p, 0.02)
                           OR inside AND NOT cell <@ touched) AS wrong,
       count(*) FILTER (WHERE cell <@ touched AND ST_SRID(shape) NOT IN (3857, 990011)
                          AND name <> 'past the equator'
                          AND NOT ST_DWithin(shape, p, 3 * qtm_resolution(level))) AS far
FROM shapes, qtm_cover(shape, level, 'center') centers, qtm_cover(shape, level) touched,
     LATERAL (SELECT cell, ST_Transform(grid_center(cell), ST_SRID(shape)) AS p
              FROM grid_cells(qtm_cover(CASE name WHEN 'across 180' THEN grid_box(170, south, -170, north)
                                                  WHEN 'Britain' THEN grid_box(-15, south, 10, north)
                                                  ELSE grid_box(-180, south, 180, north) END,
                                        level, 'center'), level) cell OFFSET 0) c,
     ST_Intersects(shape, p) inside
GROUP BY name ORDER BY name;

-- A Mercator view that shows the world three times.
SELECT authalic_cover(ST_MakeEnvelope(-6e7, -1e6, 6e7, 5e6, 3857), 6)
       = authalic_cover(ST_Transform(ST_MakeEnvelope(-20037508.34, -1e6, 20037508.34, 5e6, 3857), 4326), 6) AS same;

-- Points 6 cm to either side of a long edge, which is a few of the finest cells, fall as they should.
SELECT count(*), count(*) FILTER (WHERE (side < 0) <> (authalic(p) && triangle)) AS wrong
FROM ST_GeomFromEWKT('SRID=32631;POLYGON((2e5 5e6,8e5 5e6,5e5 4e6,2e5 5e6))') triangle,
     generate_series(201000, 799000, 9973) x, unnest('{-0.06,0.06}'::float8[]) side,
     ST_Point(x, 5e6 + side, 32631) p;

-- Neighbours share out the cells, and a line's cover has all its points.
SELECT grid_cell_count(a * b) AS shared, grid_area(a + b) / grid_area(whole) AS together
FROM qtm_cover(ST_MakeEnvelope(-1e6, -1e6, 2e5, 1e6, 3031), 9, 'center') a,
     qtm_cover(ST_MakeEnvelope(2e5, -1e6, 1e6, 1e6, 3031), 9, 'center') b,
     qtm_cover(ST_MakeEnvelope(-1e6, -1e6, 1e6, 1e6, 3031), 9, 'center') whole;
SELECT bool_and(qtm(ST_LineInterpolatePoint(line, n / 997.0), 10) <@ cover) AS all_in,
       grid_cell_count(cover, 10) < 4 * ST_Length(line) / qtm_resolution(10) AS thin
FROM unnest('{SRID=32660;LINESTRING(5e5 5e6,9e5 6e6):SRID=3031;LINESTRING(-1e6 1e4,2e6 1e4):
              SRID=3413;LINESTRING(1e6 0,0 1e6,-1e6 0,0 -1e6,2e6 0,0 2e6)}'::geometry[]) line,
     qtm_cover(line, 10) cover, generate_series(1, 996) n
GROUP BY line::text, line, cover ORDER BY ST_SRID(line);

-- A geography's edges stay great circles.
SELECT qtm_cover('SRID=4258;POLYGON((0 40,60 40,30 60,0 40))'::geography, 6)
       = qtm_cover('POLYGON((0 40,60 40,30 60,0 40))'::geography, 6) AS same;

-- Indexes agree with scans.
CREATE TEMP TABLE towns AS SELECT qtm(lon, lat) AS cell, lon, lat FROM cities WHERE country IN ('GB', 'FJ');
CREATE INDEX ON towns USING gist (cell);
ANALYZE towns;
SELECT rows = (SELECT count(*) FROM towns WHERE CASE WHEN lat > 0 THEN ST_Intersects(
                 ST_MakeEnvelope(3e5, 1e5, 6e5, 4e5, 27700), ST_Transform(ST_Point(lon, lat, 4326), 27700)) END)
       AND rows > 100 AS as_postgis, scans <> '' AS indexed
FROM checked_scans('SELECT cell FROM towns WHERE cell && ST_MakeEnvelope(3e5, 1e5, 6e5, 4e5, 27700)');
SELECT rows > 10 AS many, scans <> '' AS indexed FROM checked_scans(
  $$SELECT cell FROM towns WHERE grid_dwithin(cell, 'SRID=4258;POINT(0 51.5)'::geography, 5e4)$$);
SELECT rows, scans <> '' AS indexed FROM checked_scans(
  $$SELECT cell FROM towns ORDER BY cell <-> 'SRID=4258;POINT(0 51.5)'::geography LIMIT 5$$);

SELECT error_of('SELECT ' || call) FROM unnest(ARRAY[
  'qtm(ST_Point(1, 2, 990019))', 'qtm_cover(ST_MakeEnvelope(0, 0, 1, 1, 990019), 3)',
  'qtm(ST_Point(3e7, 3e7, 990012))', 'qtm_cover(ST_MakeEnvelope(0, 0, 3e7, 1, 990012), 3)',
  'qtm(ST_MakeEnvelope(0, 0, 1, 1, 3857))']) call;
SELECT split_part(error_of('SELECT qtm(ST_Point(1, 2, 990013))'), ' | PostGIS', 1) AS unusable;
SELECT left(error_of('SELECT qtm_cover(ST_MakeLine(ST_Point(0, 0, 3857), ST_Point(''NaN'', 1, 3857)), 3)'), 5) AS nan;

DELETE FROM spatial_ref_sys WHERE srid > 990000;
