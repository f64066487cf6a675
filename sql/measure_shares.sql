-- Shares and overlaps, against PostGIS on densified shapes and PROJ's equal-area map.
\pset format unaligned
\pset null NULL

-- In EPSG:6933 authalic cells are rectangles, and areas are true. Edges are cut into parts of
-- `step` degrees, whose chords lose an area that falls with the square of the step.
CREATE FUNCTION pg_temp.flat(shape geometry, step float8) RETURNS geometry
RETURN ST_Transform(ST_Segmentize(shape, step), 6933);

-- A shape smaller than a cell, which has an empty center cover.
SELECT cell = authalic(1, 1, 10) AS its_cell, share FROM authalic_shares(ST_MakeEnvelope(1, 1, 1.01, 1.01, 4326), 10);
SELECT count(*) FILTER (WHERE grid_cell_count(authalic_cover(geom, 10, 'center')) = 0) AS no_center,
       count(*) FILTER (WHERE (SELECT abs(sum(share) - 1) < 1e-9 FROM authalic_shares(geom, 10))) AS authalic_kept,
       count(*) FILTER (WHERE (SELECT abs(sum(share) - 1) < 1e-9 FROM qtm_shares(geom::geography, 7))) AS qtm_kept
FROM countries;

-- Cell by cell. Lesotho is a hole in South Africa, and Fiji lies on both sides of 180.
SELECT name, count(*) > 2 AS several, max(abs(measure - ST_Area(ST_Intersection(flat, box)))) / sum(measure) < 1e-9 AS agree,
       abs(sum(measure) / min(ST_Area(flat)) - 1) < 1e-9 AS total
FROM (SELECT name, geom, pg_temp.flat(geom, 5e-4) AS flat FROM countries_110m
      WHERE name IN ('Fiji', 'Iceland', 'South Africa') OFFSET 0) c,
     authalic_shares(geom, 6), ST_Transform(ST_Envelope(cell::geometry), 6933) box
GROUP BY name ORDER BY name;
SELECT count(*) > 10 AS several,
       max(abs(measure - ST_Area(pg_temp.flat(ST_Intersection(geom, grid_boundary(cell, 1e-3)), 1e-3)))) / sum(measure) < 1e-8 AS agree
FROM countries_110m, qtm_shares(geom, 7) WHERE name = 'Switzerland';

-- A geography's edges are great circles. These totals are of geodesics 500 m long.
SELECT kind, abs(q / area - 1) < 1e-9 AS qtm, abs(a / area - 1) < 1e-9 AS authalic
FROM (VALUES ('across 180', 'POLYGON((171 -11,-169 -11,-169 11,171 11,171 -11))'::geography),
             ('round a pole', 'POLYGON((0 81,90 81,180 81,-90 81,0 81))'),
             ('round the other pole', 'POLYGON((10 -71,120 -85,-100 -80,10 -71))'),
             ('with a hole', 'POLYGON((-6 41,6 41,6 51,-6 51,-6 41),(0 44,2 44,1 46,0 44))')) v (kind, shape),
     LATERAL (SELECT ST_Area(ST_Segmentize(shape, 500))) truth (area),
     LATERAL (SELECT sum(measure) FROM qtm_shares(shape, 4)) q (q),
     LATERAL (SELECT sum(measure) FROM authalic_shares(shape, 6)) a (a);

-- Each polygon is filled even-odd, and they are united.
SELECT kind, abs(sum(measure) / ST_Area(pg_temp.flat(ST_SetSRID(plain, 4326), 1e-4)) - 1) < 1e-9 AS agrees
FROM (VALUES ('overlapping parts', 'MULTIPOLYGON(((1 1,3 1,3 2,1 2,1 1)),((2 1,4 1,4 2,2 2,2 1)))'::geometry, ST_MakeEnvelope(1, 1, 4, 2)),
             ('twice', 'MULTIPOLYGON(((1 1,2 1,1 2,1 1)),((1 1,1 2,2 1,1 1)))', 'POLYGON((1 1,2 1,1 2,1 1))'),
             ('self-crossing', 'POLYGON((1 1,3 3,3 1,1 3,1 1))', 'MULTIPOLYGON(((1 1,2 2,1 3,1 1)),((3 3,3 1,2 2,3 3)))'),
             ('past 180', 'POLYGON((179 1,181 1,181 2,179 2,179 1))', ST_MakeEnvelope(1, 1, 3, 2)),
             ('with lines and points', 'GEOMETRYCOLLECTION(POINT(9 9),LINESTRING(5 5,6 6),POLYGON((1 1,2 1,1 2,1 1)))',
              'POLYGON((1 1,2 1,1 2,1 1))')) v (kind, shape, plain),
     qtm_shares(shape, 8)
GROUP BY kind, plain ORDER BY kind;
SELECT abs(sum(measure) / ST_Area(ST_Transform(ST_MakeEnvelope(-180, 1, 180, 2, 4326), 6933)) - 1) < 1e-9 AS more_than_once_round
FROM qtm_shares(ST_MakeEnvelope(-300, 1, 300, 2), 5);

-- Counties that share their borders have the area of their union, and no rows for those borders.
WITH state AS (SELECT ST_Collect(geom) AS parts, ST_Union(geom) AS whole FROM counties WHERE fips LIKE '19%')
SELECT count(*) = count(a.cell) AND count(*) = count(b.cell) AS same_cells, max(abs(a.share - b.share)) < 1e-12 AS same_shares
FROM (SELECT s.* FROM state, qtm_shares(parts, 9, true) s) a
     FULL JOIN (SELECT s.* FROM state, qtm_shares(whole, 9, true) s) b USING (cell);

-- Cells' own outlines, the globe, and the levels above the octants.
SELECT cell, share FROM authalic_shares('E0123'::authalic::geometry, 20, compact => true);
SELECT cell, round(share::numeric, 12) AS share FROM authalic_shares(shape => 'E0123'::authalic::geometry, level => 6);
SELECT level, count(*), abs(sum(measure) / grid_area('G'::authalic) - 1) < 1e-14 AS all_of_it
FROM generate_series(0, 3) level, authalic_shares(ST_MakeEnvelope(-180, -90, 180, 90), level) GROUP BY level ORDER BY level;

-- Lines are in metres and points are counted. A polygon without area counts as its rings.
SELECT abs(sum(measure) / min(ST_Length(ST_Segmentize(line, 1e-3)::geography)) - 1) < 1e-9 AS straight
FROM ST_GeomFromText('MULTILINESTRING((-3 -2,7 9,12 3),(100 60,101 70))', 4326) line, qtm_shares(line, 7);
SELECT abs(sum(measure) / min(ST_Length(ST_Segmentize(line, 1000))) - 1) < 1e-9 AS great_circles
FROM ST_GeogFromText('LINESTRING(140 36,-122 38,58 80)') line, authalic_shares(line, 9);
SELECT * FROM qtm_shares('MULTIPOINT(1 1,1 1,-170 -60,1 1)', 1);
SELECT cell, round(measure) AS meters, share FROM qtm_shares('POLYGON((1 0,2 0,3 0,1 0))', 1);
SELECT count(*) FROM qtm_shares('GEOMETRYCOLLECTION EMPTY', 5);

-- Rows stream, in id order.
SELECT cell = grid_parent(grid_first('0'::qtm), 20) AS first_cell
FROM (SELECT (qtm_shares(ST_MakeEnvelope(0, 0, 90, 90), 20)).cell LIMIT 1) s;
SELECT bool_and(cell > before) AS in_order
FROM (SELECT cell, lag(cell) OVER () AS before FROM countries, qtm_shares(geom, 8, true) WHERE name = 'Canada') s;

-- Overlaps are the same areas, as fractions of cells.
SELECT count(*) > 1000 AS many, max(abs(grid_overlap(cell, geom) - measure / grid_area(cell))) < 1e-9 AS agree
FROM countries, qtm_shares(geom, 9, true) WHERE name IN ('Chile', 'Norway');
SELECT round(grid_overlap('E0'::authalic, ST_MakeEnvelope(0, 0, 45, 90))::numeric, 12) AS half,
       grid_overlap('G'::authalic, 'POLYGON((0 0,90 0,0 90,0 0))'::geography) AS eighth,
       grid_overlap(qtm(5, 5, 29), 'POLYGON((0 0,9 0,9 20,0 0))') AS inside, grid_overlap(qtm(-5, 5, 9), 'POLYGON((0 0,9 0,9 20,0 0))') AS outside,
       grid_overlap(qtm(1, 1, 3), 'LINESTRING(0 0,2 2)') AS line, grid_overlap(qtm(1, 1, 3), 'POLYGON EMPTY') AS empty;
SELECT cell, grid_overlap(cell, '{E00,E011,W}') FROM unnest('{G,E,E0,E01,E011,E0112,E1,W3}'::authalic[]) cell;
SELECT abs(grid_overlap('0'::qtm, region => '{01,020,5}') - grid_area('{01,020}'::qtm_region) / grid_area('0'::qtm)) < 1e-14 AS by_area;

-- The shape may change from row to row.
SELECT count(*) AS cells, max(abs(covered - 1)) < 1e-9 AS covered_once
FROM (SELECT sum(grid_overlap(cell, geom)) AS covered
      FROM grid_children(authalic(-93.5, 42, 10), 12) cell, counties WHERE fips LIKE '19%' GROUP BY cell) s;

-- Set operations with one small side, on a region that is stored out of line.
CREATE TEMP TABLE large AS SELECT qtm_cover(geom, 13) AS region FROM countries WHERE name = 'Norway';
SELECT count(*) AS cells, count(*) FILTER (WHERE grid_cell_count(region * cell) > 1) > 10 AS some_partly,
       bool_and(region * cell = coalesce(own, '{}') AND cell * region = region * cell
                AND cell - region = grid_complement(grid_complement(cell) + coalesce(own, '{}'))) AS agree
FROM large, grid_children(qtm(10, 62, 3), 7) cell,
     LATERAL (SELECT grid_union(part) FROM grid_cells(region) c,
              LATERAL (SELECT CASE WHEN c @> cell THEN cell ELSE c END) p (part) WHERE c && cell) brute (own);

SELECT error_of($$SELECT qtm_shares('POLYGON((1 1,60 1,60 60,1 1))', 25)$$);
SELECT error_of($$SELECT authalic_shares('LINESTRING(1 1,60 1)', 30)$$);
SELECT error_of($$SELECT qtm_shares('POINT(1 1)', 30)$$);
SELECT error_of($$SELECT qtm_shares('LINESTRING(0 0,180 0)'::geography, 3)$$);
