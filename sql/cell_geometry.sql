-- Centres, outlines, sizes and distances, against PostGIS and PROJ.
\pset format unaligned
\pset null NULL

SELECT ST_AsEWKT(grid_center('0'::qtm)), ST_AsEWKT(grid_center('G'::authalic)), '6'::qtm::point;
SELECT ST_AsEWKT('0'::qtm::geometry), ST_AsEWKT('W'::authalic::geometry);
SELECT qtm(29, 22.5, 1), ST_Contains('02'::qtm::geometry, ST_Point(29, 22.5, 4326)) AS inside,
       abs(grid_area('01'::qtm) - 18775410262927.55) < 0.1 AS area;

CREATE TEMP VIEW coarse AS
  SELECT 'qtm' AS grid, grid_level(cell) AS level, cell::text, cell::geometry AS geom,
         cell::geography AS geog, grid_center(cell) AS center, grid_area(cell) AS area,
         grid_perimeter(cell) AS perimeter
  FROM (SELECT qtm_cells(generate_series(0, 4))) cells (cell)
  UNION ALL
  SELECT 'authalic', grid_level(cell), cell::text, cell::geometry, cell::geography, grid_center(cell),
         grid_area(cell), grid_perimeter(cell)
  FROM (SELECT authalic_cells(generate_series(0, 4))) cells (cell);

-- Each level tiles the map. Had two neighbours different vertices, their union would have slivers.
SELECT grid, level, count(*),
       bool_and(ST_IsValid(geom) AND ST_IsPolygonCCW(geom) AND ST_SRID(geom) = 4326
                AND ST_Contains(geom, center)) AS sound,
       round(sum(ST_Area(geom))::numeric, 6) AS square_degrees,
       ST_Equals(ST_Union(geom), ST_MakeEnvelope(-180, -90, 180, 90, 4326)) AS whole_map
FROM coarse GROUP BY 1, 2 ORDER BY 1, 2;

-- As geography, an outline is off by at most its perimeter times the tolerance.
SELECT grid, level,
       count(*) FILTER (WHERE abs(ST_Area(geog) - area) > perimeter * sqrt(area) / 1000) AS wrong_area,
       count(*) FILTER (WHERE abs(ST_Perimeter(geog) / perimeter - 1) > 1e-3) AS wrong_perimeter,
       count(*) FILTER (WHERE NOT ST_Covers(geog, center::geography)) AS without_center
FROM coarse WHERE grid = 'qtm' OR level >= 2 GROUP BY 1, 2 ORDER BY 1, 2;
SELECT cell, ST_NumGeometries(geog::geometry) AS octants, round((ST_Area(geog) / area)::numeric, 6) AS area,
       round(perimeter::numeric / 1000) AS perimeter_km
FROM coarse WHERE grid = 'authalic' AND level < 2;

-- Sizes of real cells of many levels, from outlines a millionth of a cell off.
CREATE TEMP TABLE places AS
  SELECT lon, lat, 4 + (row_number() OVER (ORDER BY time, lon) % 12)::int AS level
  FROM earthquakes WHERE magnitude >= 4.5;
SELECT count(*) AS cells,
       count(*) FILTER (WHERE abs(ST_Area(ST_Transform(outline, 6933)) / area - 1) > 1e-5) AS wrong_area,
       count(*) FILTER (WHERE abs(ST_Perimeter(outline::geography) / perimeter - 1) > 1e-6) AS wrong_perimeter
FROM places, qtm(lon, lat, level) q, authalic(lon, lat, level) a,
     LATERAL (VALUES (grid_boundary(q, qtm_resolution(level) / 1e6), grid_area(q), grid_perimeter(q)),
                     (grid_boundary(a), grid_area(a), grid_perimeter(a))) c (geom, area, perimeter),
     ST_Segmentize(geom, 0.5 / 2 ^ level) outline;

-- A coarse outline is within its tolerance of a fine one.
SELECT tolerance, max(ST_NPoints(outline)) > 4 AS has_more_vertices,
       bool_and(ST_Distance(vertex::geography, ST_Segmentize(ST_Boundary(outline), 0.05)::geography)
                <= tolerance) AS within
FROM unnest('{00,02,0133,5102,7333}'::qtm[]) cell, unnest('{20000,1000}'::float8[]) tolerance,
     grid_boundary(cell, tolerance) outline,
     LATERAL (SELECT geom FROM ST_DumpPoints(grid_boundary(cell, tolerance / 7))) fine (vertex)
GROUP BY 1 ORDER BY 1;

-- authalic cells are a regular mesh in EPSG:6933, so PROJ gives each place's column and row.
CREATE TEMP VIEW projected AS
  SELECT ST_X(corner) AS x_max, ST_Y(corner) AS y_max
  FROM ST_Transform(ST_Point(180, 90, 4326), 6933) corner;
SELECT count(*) AS places,
       count(*) FILTER (WHERE authalic(lon, lat, 16)::text <> (
         SELECT translate(left(digits, 1), '01', 'WE') || substr(digits, 2)
         FROM (SELECT string_agg((2 * (y >> i & 1) + (x >> i & 1))::text, '' ORDER BY i DESC)
               FROM generate_series(0, 15) i) address (digits))) AS wrong
FROM earthquakes, projected, ST_Transform(ST_Point(lon, lat, 4326), 6933) p,
     LATERAL (SELECT floor((ST_X(p) + x_max) / x_max * 2 ^ 15)::int,
                     floor((y_max - ST_Y(p)) / y_max * 2 ^ 14)::int) mesh (x, y);
SELECT max(abs(ST_YMax(box) - ST_YMin(box) - y_max / 32)) < 1e-6 AS equal_heights,
       max(ST_Distance(ST_Centroid(box), ST_Transform(grid_center(cell), 6933))) < 1e-6 AS centered
FROM authalic_cells(7) cell, projected, ST_Transform(cell::geometry, 6933) box
WHERE cell::text ~ '^E[02]*$';

-- Distances are those of PostGIS between the centres, across 180 and to the antipode too.
SELECT count(*) AS pairs,
       count(*) FILTER (WHERE abs((a <-> b) - (x <-> y)) > 1e-6
                           OR (a <-> y, y <-> a) <> (a <-> b, a <-> b)) AS wrong
FROM qtm_cells(1) a, qtm_cells(2) b,
     LATERAL (SELECT grid_center(a)::geography, grid_center(b)::geography) centers (x, y);
SELECT round(('W'::authalic <-> 'E'::authalic)::numeric) AS half_way_round,
       'G'::authalic <-> 'POINT EMPTY'::geography AS empty;

SELECT error_of('SELECT ' || call) FROM unnest(ARRAY[
  'grid_boundary(''00''::qtm, 0)', 'grid_boundary(''E0''::authalic, ''NaN'')',
  'grid_boundary(''00''::qtm, 1e-300)']) call;
\set VERBOSITY sqlstate
SET LOCAL statement_timeout = 100 \; SELECT ST_NPoints(grid_boundary(cell, 1e-7)) FROM qtm_cells(1) cell;
