-- Covers, on the shapes that break other libraries and against PostGIS.
\pset format unaligned
\pset null NULL
SELECT setseed(0.125) \gset

-- The counts come from PostGIS predicates on reference centres. Reversing rings changes nothing.
CREATE TEMP TABLE cases (kind text, great_circles boolean, shape geometry, triangles int, rectangles int);
INSERT INTO cases VALUES
  ('whole world', false, ST_MakeEnvelope(-180, -90, 180, 90, 4326), 8192, 2048),
  ('wider than 180', false, 'POLYGON((-134 1,134 1,134 29,-134 29,-134 1))', 1514, 384),
  ('past 180', false, 'POLYGON((171 -11,191 -11,191 11,171 11,171 -11))', 108, 24),
  ('across 180', true, 'POLYGON((171 -11,-169 -11,-169 11,171 11,171 -11))', 108, 24),
  ('round a pole', true, 'POLYGON((0 61,90 61,180 61,-90 61,0 61))', 296, 80),
  ('round the other pole', true, 'POLYGON((0 -61,90 -61,180 -61,-90 -61,0 -61))', 296, 80),
  ('straight edges', false, 'POLYGON((-61 41,61 41,61 51,-61 51,-61 41))', 150, 44),
  ('great-circle edges', true, 'POLYGON((-61 41,61 41,61 51,-61 51,-61 41))', 90, 28),
  ('two holes', false, 'POLYGON((-134 -59,134 -59,134 59,-134 59,-134 -59),(-89 1,-46 1,-46 29,-89 29,-89 1),
                        (46 -29,89 -29,89 -1,46 -1,46 -29))', 4880, 1216),
  ('overlapping parts', false, 'GEOMETRYCOLLECTION(POLYGON((1 1,89 1,89 29,1 29,1 1)),
                                POLYGON((46 1,134 1,134 29,46 29,46 1)))', 756, 192),
  ('self-crossing', false, 'POLYGON((1 1,41 42,41 1,1 42,1 1))', 163, 36),
  ('an octant', true, 'POLYGON((0 0,90 0,0 90,0 0))', 1024, 256),
  ('a hemisphere', true, 'POLYGON((0 0,120 0,-120 0,0 0))', 4096, 1024);

CREATE FUNCTION pg_temp.covers(shape geometry, great_circles boolean, level int, mode text,
  OUT q qtm_region, OUT a authalic_region) LANGUAGE sql AS $$
  SELECT CASE WHEN great_circles THEN qtm_cover(shape::geography, level, mode) ELSE qtm_cover(shape, level, mode) END,
         CASE WHEN great_circles THEN authalic_cover(shape::geography, level + 1, mode)
              ELSE authalic_cover(shape, level + 1, mode) END $$;
SELECT kind, bool_and(grid_cell_count(q, 5) = triangles) AS qtm, bool_and(grid_cell_count(a, 6) = rectangles) AS authalic
FROM cases, unnest(ARRAY[shape, ST_Reverse(shape)]) either, pg_temp.covers(either, great_circles, 5, 'center')
GROUP BY kind ORDER BY kind;

SELECT mode, c.* FROM unnest('{intersects,center,within}'::text[]) mode,
  LATERAL (SELECT qtm_cover(box, 3, mode), authalic_cover(box, 3, mode)
           FROM ST_MakeEnvelope(-0.01, -0.01, 0.01, 0.01, 4326) box) c;
-- Clipping a corner; exactly through one; along a border, which belongs to the north and east.
SELECT line, authalic_cover(line::geometry, 3) FROM unnest(ARRAY['LINESTRING(44 -1,47 1)',
  'LINESTRING(44 -1,46 1)', 'LINESTRING(44 1,46 -1)', 'LINESTRING(1 0,45 0)', 'LINESTRING(180 1,180 2)']) line;
SELECT shape, qtm_cover(shape::geometry, 1) FROM unnest(ARRAY['POLYGON EMPTY', 'POINT EMPTY',
  'MULTIPOLYGON(EMPTY,((1 1,2 1,2 2,1 1)))', 'POINT ZM (100 90 3 4)', 'TRIANGLE((1 1,2 1,2 2,1 1))']) shape;
SELECT qtm_cover(shape, 4, 'center') + qtm_cover(shape, 4, 'within') AS no_area
FROM unnest(ARRAY[grid_center('0'::qtm), 'LINESTRING(45 0,45 80)', 'POLYGON((45 0,45 80,45 10,45 0))']) shape;
-- Edges along borders cost nothing at any level.
SELECT qtm_cover(world, 29), authalic_cover(world, 30, 'within'), authalic_cover(world, 0, 'center'),
       qtm_cover(ST_MakeEnvelope(0, 45, 90, 90), 29, 'within')
FROM ST_MakeEnvelope(-180, -90, 180, 90) world;
SELECT bool_and(authalic_cover(grid_boundary(c), grid_level(c), 'within') = c) AS own_outline
FROM generate_series(0, 30) level, authalic(123.4, -56.7, level) c;
SELECT ST_XMax(geom) > 180 AS overshoots, qtm(-180, 66) <@ qtm_cover(geom, 8) AS covered
FROM countries_110m WHERE name = 'Russia';
-- The bounding box has 350 million cells of this level.
SELECT grid_cell_count(qtm_cover('POLYGON((0 0,60 60,60 60.000001,0 0))'::geometry, 14)) < 40000 AS follows_result;

-- Parts that overlap or share an edge are united; a gap between them is not lost.
SELECT bool_and(apart.q = united.q AND apart.a = united.a) AS as_union, min(grid_cell_count(united.q, 5)) > 100 AS has_cells
FROM unnest(ARRAY[(SELECT shape FROM cases WHERE kind = 'overlapping parts'),
    (SELECT ST_Collect(geom) FROM countries_110m WHERE ST_Intersects(geom, ST_MakeEnvelope(0, 0, 30, 30, 4326))),
    'MULTIPOLYGON(((1 1,50 1,20 50,1 50,1 1)),((50 1,80 1,80 50,20.01 50,50 1)))']) parts,
  pg_temp.covers(parts, false, 5, 'within') apart, pg_temp.covers(ST_UnaryUnion(parts), false, 5, 'within') united;

-- So is a shape with itself: round the globe, and along a slit.
SELECT authalic_cover(ST_MakeEnvelope(-0.5, -90, 359.5, 90), 6, 'within') AS world,
       qtm_cover(ST_MakeEnvelope(-200, 0, 200, 90), 4, 'within') AS north,
       qtm_cover('POLYGON((0 0,40 0,40 40,40 0,90 0,90 90,0 90,0 0))', 3, 'within') AS slit,
       authalic_cover('POLYGON((0 0,100 0,20 0,0 0))'::geography, 1, 'center') AS flat;
-- This edge passes through two corners of 7102, which owns neither, and outside its curved side.
SELECT qtm_cover(line, 3) = grid_coarsen(qtm_cover(line, 10), 3, 'any') AS as_finer_cover,
       '7102'::qtm && line AS touches, qtm_enclosing('LINESTRING(10 50,80 50)') AS from_text
FROM geometry('LINESTRING(-45 -67.5,-90 -33.75)') line;

-- Random shapes against PostGIS. Outlines are 100 m off at most, so cells closer than that to
-- changing their answer may go either way.
CREATE TEMP TABLE outlines AS
SELECT c AS q, NULL::authalic AS a, grid_boundary(c, 100) AS outline, grid_center(c) AS center FROM qtm_cells(4) c
UNION ALL SELECT NULL, c, grid_boundary(c), grid_center(c) FROM authalic_cells(5) c;
CREATE TEMP TABLE shapes AS
SELECT n, CASE n % 3 WHEN 0 THEN ST_MakeLine(corners) ELSE ST_Buffer(ST_MakeLine(corners), random() * 12, 1) END AS shape
FROM generate_series(1, 24) n, LATERAL (SELECT ARRAY(
  SELECT ST_Point(random() * 320 - 160, random() * 140 - 70, 4326) FROM generate_series(1, 2 + n % 4))) c (corners);
SELECT count(*) FILTER (WHERE touched) > 2000 AS tried,
  count(*) FILTER (WHERE touched <> ST_Intersects(shape, outline)
    AND (ST_Distance(shape, outline) > 0.005 OR ST_Intersects(shape, ST_Buffer(outline, -0.005)))) AS intersects,
  count(*) FILTER (WHERE centred <> ST_Intersects(shape, center)) AS center,
  count(*) FILTER (WHERE inside <> ST_Covers(shape, outline) AND
    (ST_Covers(shape, ST_Buffer(outline, 0.005)) OR NOT ST_Covers(shape, ST_Buffer(outline, -0.005)))) AS within
FROM (SELECT shape, outline, center, coalesce(o.q <@ i.q, o.a <@ i.a) AS touched,
             coalesce(o.q <@ c.q, o.a <@ c.a) AS centred, coalesce(o.q <@ w.q, o.a <@ w.a) AS inside
      FROM shapes, pg_temp.covers(shape, false, 4, 'intersects') i, pg_temp.covers(shape, false, 4, 'center') c,
           pg_temp.covers(shape, false, 4, 'within') w, outlines o OFFSET 0) s;

-- Great circles: the same as PostGIS's own dense line along them, and as its point in polygon.
SELECT bool_and(curved.q = dense.q AND curved.a = dense.a) AS as_dense_line, count(*)
FROM shapes, pg_temp.covers(shape, true, 4, 'intersects') curved,
  pg_temp.covers(ST_Points(ST_Segmentize(shape::geography, 500)::geometry), false, 4, 'intersects') dense
WHERE n % 3 = 0;
SELECT count(*) FILTER (WHERE ST_Covers(cap, center::geography)) > 100 AS tried,
       count(*) FILTER (WHERE coalesce(o.q <@ c.q, o.a <@ c.a) <> ST_Covers(cap, center::geography)) AS wrong
FROM (VALUES (179, 5), (-100, 80), (30, -85), (0, 0)) p (lon, lat),
  LATERAL (SELECT ST_MakePolygon(ST_MakeLine(ST_Project(ST_Point(lon, lat)::geography, 2e6 + 1e6 * (k % 2),
    radians(k % 8 * 45 + 7))::geometry ORDER BY k))::geography FROM generate_series(0, 8) k) s (cap),
  pg_temp.covers(cap::geometry, true, 4, 'center') c, outlines o;

-- As a filter, a cover loses no vertex and no point along an edge.
SELECT count(*) > 100000 AS tried, count(*) FILTER (WHERE NOT (qtm(p) <@ c.q AND authalic(p) <@ c.a)) AS lost
FROM countries_110m, unnest('{f,t}'::boolean[]) great_circles, pg_temp.covers(geom, great_circles, 9, 'intersects') c,
  LATERAL (SELECT (ST_DumpPoints(CASE WHEN great_circles THEN ST_Segmentize(geom::geography, 10000)::geometry
                                      ELSE ST_Segmentize(geom, 0.1) END)).geom) d (p)
WHERE name NOT IN ('Antarctica', 'Fiji', 'Russia') OR NOT great_circles;

-- Real countries: the modes nest, and the centre cover's area converges on PostGIS's. The authalic
-- cells here are four times the size of the triangles.
SELECT bool_and(w.q <@ c.q AND c.q <@ i.q AND w.a <@ c.a AND c.a <@ i.a) AS nested
FROM countries, pg_temp.covers(geom, false, 8, 'within') w, pg_temp.covers(geom, false, 8, 'center') c,
  pg_temp.covers(geom, false, 8, 'intersects') i;
SELECT level, sum(abs(grid_area(q) - area)) / sum(area) < bound AS qtm, sum(abs(grid_area(a) - area)) / sum(area) < 4 * bound AS authalic
FROM (SELECT geom, ST_Area(ST_Segmentize(geom, 0.05)::geography) AS area FROM countries_110m
      WHERE name <> 'Antarctica' OFFSET 0) c,
  (VALUES (5, 1e-1), (8, 4e-3), (11, 2e-4)) v (level, bound), pg_temp.covers(geom, false, level, 'center')
GROUP BY level, bound ORDER BY level;

-- max_cells keeps the promise of its mode, and changes nothing that fits.
SELECT most, bool_and(grid_cell_count(outer_) <= most AND outer_ @> qtm_cover(geom, 9)) AS intersects,
       bool_and(grid_cell_count(inner_) BETWEEN 1 AND most AND inner_ <@ qtm_cover(geom, 9, 'within')) AS within,
       bool_and(outer_ = qtm_cover(geom, 9)) AS whole
FROM countries, unnest('{8,100,100000}'::int[]) most, qtm_cover(geom, 9, max_cells => most) outer_,
  qtm_cover(geom, 9, 'within', most) inner_
WHERE name IN ('Chile', 'Russia', 'Indonesia', 'Antarctica') GROUP BY most ORDER BY most;
SELECT qtm_cover(box, 29, max_cells => 1), authalic_cover(box, 30, max_cells => 1), authalic_cover(box, 30, max_cells => 2)
FROM ST_MakeEnvelope(-1, -1, 1, 1) box;

-- Circles, against ST_DWithin on centres and on outlines.
SELECT count(*) FILTER (WHERE centred) > 3000 AS tried,
  count(*) FILTER (WHERE centred <> ST_DWithin(center::geography, p, meters)) AS center,
  count(*) FILTER (WHERE touched <> centred AND NOT touched OR inside AND NOT centred) AS not_nested,
  count(*) FILTER (WHERE touched <> inside AND NOT holds_p AND (
    SELECT min(d) > meters + 30000 OR max(d) < meters - 30000
    FROM ST_DumpPoints(ST_Segmentize(outline, 0.4)) v, ST_Distance(v.geom::geography, p) d)) AS needless,
  count(*) FILTER (WHERE touched = inside AND EXISTS (
    SELECT FROM ST_DumpPoints(outline) v WHERE ST_DWithin(v.geom::geography, p, meters) <> inside)) AS missed
FROM (SELECT p, meters, outline, center, qtm(p) <@ q AS holds_p, q <@ i AS touched, q <@ c AS centred, q <@ w AS inside
      FROM (VALUES (179, 1, 2e6), (20, 88, 1e6), (-60, -30, 1.2e7), (10, 10, 1.9e7), (0, -90, 3e6)) v (lon, lat, meters),
        geography(ST_Point(lon, lat)) p, qtm_cover_circle(p, meters, 4) i, qtm_cover_circle(p, meters, 4, 'center') c,
        qtm_cover_circle(p, meters, 4, 'within') w, LATERAL (SELECT q, grid_boundary(q) AS outline, center FROM outlines WHERE q IS NOT NULL) o OFFSET 0) s;
SELECT authalic_cover_circle('POINT(0 0)', 0, 30) = authalic(0, 0) AS point,
       authalic_cover_circle('POINT(10 20)', 2.1e7, 30, 'within') AS globe,
       qtm_cover_circle('POINT EMPTY', 1, 5) AS empty, qtm_cover_circle(NULL, 1, 5) AS unknown,
       grid_cell_count(qtm_cover_circle('POINT(10 20)', 1e6, 29, max_cells => 50)) <= 50 AS limited;

SELECT shape, qtm_enclosing(shape::geometry), authalic_enclosing(shape::geometry) FROM unnest(ARRAY[
  'POINT(0 0)', 'LINESTRING(10 50,80 50)', 'LINESTRING(-1 1,1 1)', 'LINESTRING(1 -1,1 1)', 'POLYGON EMPTY']) shape;
SELECT bool_and(qtm_enclosing(geom) IS NOT DISTINCT FROM
  (SELECT grid_common_ancestor(min(c), max(c)) FROM grid_cells(qtm_cover(geom, 10)) c)) AS countries
FROM countries_110m;

SELECT error_of('SELECT ' || call) FROM unnest(ARRAY[
  $$qtm_cover('POINT(1 2)'::geometry, 30)$$,
  $$qtm_cover('POINT(1 2)'::geometry, 3, 'inside')$$,
  $$qtm_cover('POINT(1 2)'::geometry, 3, max_cells => 0)$$,
  $$qtm_cover('POINT(1 2)'::geometry, 3, 'center', 10)$$,
  $$qtm_cover('LINESTRING(0 0,1 91)'::geometry, 3)$$,
  $$qtm_cover('LINESTRING(0 0,500000 4)'::geometry, 3)$$,
  $$qtm_cover(ST_MakeLine(ST_Point(0, 0), ST_Point('NaN', 1)), 3)$$,
  $$qtm_cover('SRID=990019;POINT(50 40)'::geometry, 3)$$,
  $$qtm_cover('CIRCULARSTRING(0 0,1 1,2 0)'::geometry, 3)$$,
  $$qtm_cover('LINESTRING(10 20,-170 -20)'::geography, 3)$$,
  $$qtm_cover((repeat('GEOMETRYCOLLECTION(', 101) || 'POINT(1 2)' || repeat(')', 101))::geometry, 3)$$,
  $$qtm_cover('LINESTRING(0 0,60 60)'::geometry, 29)$$,
  $$authalic_cover(ST_MakeEnvelope(0, 0, 90, 90), 30)$$,
  $$qtm_cover_circle('POINT(1 2)', 1e6, 29)$$,
  $$authalic_cover_circle('POINT(0 89.9999)', 100, 30)$$,
  $$qtm_cover_circle('POINT(1 2)', -1, 5)$$,
  $$qtm_cover_circle('LINESTRING(1 2,3 4)', 1, 5)$$]) call;

-- Each of these is under the limits, and takes many seconds.
\set VERBOSITY sqlstate
SET LOCAL statement_timeout = 100 \; SELECT qtm_cover('LINESTRING(0 0,60 60)'::geography, 24) IS NULL;
SET LOCAL statement_timeout = 100 \; SELECT qtm_cover_circle('POINT(1 2)', 1e6, 24) IS NULL;
SET LOCAL statement_timeout = 100 \; SELECT grid_expand(qtm(1, 2), 29, 9000) IS NULL;
