-- Traces, steps, paths, edges, vertices and numbers. The core's tests have the exhaustive checks.
\pset format unaligned
\pset null NULL

-- A degree of the equator is 111,319 m. The line goes out and comes back.
SELECT part, step, cell, round(meters) AS meters, round(start) AS start
FROM authalic_trace('MULTILINESTRING((44 0,46 0,43 0),(179 0,181 0))', 3);
-- Through a corner, which the cell to its north-east owns.
SELECT step, cell, meters > 0 AS has_length FROM authalic_trace('LINESTRING(-1 1,1 -1)', 2);
-- Over a pole.
SELECT step, cell, round(meters) AS meters FROM qtm_trace(line => 'LINESTRING(10 89,-170 89)'::geography, level => 1);
SELECT * FROM qtm_trace('POINT(1 2)', 3);
SELECT count(*) FROM qtm_trace('LINESTRING EMPTY', 3);

-- Each cell's length against PostGIS, and each entry against the point that far along the line.
SELECT count(*) > 20 AS several,
       max(abs(meters - ST_Length(ST_Segmentize(ST_Intersection(line, grid_boundary(cell, 1e-3)), 1e-3)::geography))) < 0.1 AS agree
FROM ST_GeomFromText('LINESTRING(-5.1 48.3,7.3 53.9,11.2 43.1)', 4326) line,
     LATERAL (SELECT cell, sum(meters) AS meters FROM qtm_trace(line, 7) GROUP BY cell) t;
SELECT count(*) > 20 AS several, bool_and(cell = authalic(ST_Project(ST_Point(20, -30, 4326)::geography, start + meters / 2, 0)::geometry, 8)) AS agree
FROM authalic_trace('LINESTRING(20 -30,20 50)', 8);

-- A polygon is traced as its rings, and a chain code describes each.
SELECT part, cells[1] = cells[cardinality(cells)] AS closed,
       ARRAY(SELECT qtm_walk(cells[1], qtm_chain_code(cells))) = cells AS walks_back
FROM (SELECT part, array_agg(cell ORDER BY step) AS cells FROM countries_110m, qtm_trace(geom, 9)
      WHERE name = 'South Africa' GROUP BY part) rings ORDER BY part;
SELECT count(*) AS countries, bool_and(traced = qtm_cover(ST_Boundary(geom), 7)) AS cells_of_the_cover
FROM countries_110m, LATERAL (SELECT grid_union(cell) FROM qtm_trace(geom, 7)) t (traced)
WHERE name IN ('Brazil', 'China', 'Iceland', 'Kenya');

-- Steps are the numbers of rings, all round the globe.
SELECT corners, count(*) AS cells, bool_and(grid_steps(a, b, corners) = k) AS agree
FROM qtm(100, 70, 3) a, unnest('{f,t}'::bool[]) corners, generate_series(0, 40) k, grid_ring(a, k, corners) b GROUP BY corners ORDER BY corners;
SELECT corners, count(*) AS cells, bool_and(grid_steps(a, b, corners) = k) AS agree
FROM authalic(170, 70, 5) a, unnest('{f,t}'::bool[]) corners, generate_series(0, 40) k, grid_ring(a, k, corners) b GROUP BY corners ORDER BY corners;
-- From pole to pole, each of the 2^30 rows of qtm has two triangles to pass, but for the polar ones.
SELECT grid_steps(qtm(0, 90), qtm(0, -90)) = 2::bigint * 2 ^ 30 - 3 AS qtm,
       grid_steps(authalic(0, 90), authalic(180, -90)) = 2 ^ 30 - 1 AS authalic;

SELECT ARRAY(SELECT grid_path(authalic(170, 10, 4), authalic(-150, 10, 4))) AS across_180, ARRAY(SELECT grid_path('012'::qtm, '012')) AS alone;
SELECT count(*) = grid_steps(a, b) + 1 AS shortest, length(qtm_chain_code(array_agg(cell ORDER BY n))) = grid_steps(a, b) AS joined,
       max(ST_Distance(grid_center(cell)::geography, ST_MakeLine(grid_center(a), grid_center(b))::geography)) < 2 * qtm_resolution(10) AS near
FROM qtm(-9.1, 38.7, 10) a, qtm(2.35, 48.85, 10) b, grid_path(a, b) WITH ORDINALITY path (cell, n) GROUP BY a, b;
SELECT count(*) FROM (SELECT grid_path(qtm(1, 2), qtm(-179, -2), corners => true) LIMIT 1000) streamed;

-- An octant's edges are a quarter of the equator and two quarter meridians.
SELECT side, neighbor, round(meters) AS meters, ST_AsEWKT(geom) FROM grid_edges('0'::qtm);
SELECT cell, string_agg(side, ' ') AS sides, (SELECT count(*) FROM grid_vertices(cell)) AS vertices
FROM unnest('{G,W,E0,E02}'::authalic[]) cell LEFT JOIN grid_edges(cell) ON true GROUP BY cell ORDER BY cell::text;
SELECT bool_and(neighbor = grid_neighbor(cell, side)) AS named, bool_and(abs(meters / ST_Length(ST_Segmentize(geom, 0.01)::geography) - 1) < 1e-4) AS measured,
       bool_and(EXISTS (SELECT FROM grid_edges(neighbor) back WHERE back.neighbor = cell AND abs(back.meters - e.meters) < 1e-6)) AS shared
FROM qtm_cells(1) cell, grid_edges(cell) e;

-- Euler's formula, and the ids, which are permanent.
SELECT (SELECT count(DISTINCT id) FROM qtm_cells(3) c, grid_vertices(c)) - (SELECT count(*) / 2 FROM qtm_cells(3) c, grid_edges(c)) + 512 AS qtm,
       (SELECT count(DISTINCT id) FROM authalic_cells(5) c, grid_vertices(c)) - (SELECT count(*) / 2 FROM authalic_cells(5) c, grid_edges(c)) + 512 AS authalic;
SELECT (id >> 32) - 2 ^ 29 AS x, (id >> 1 & 2147483647) - 2 ^ 29 AS y, id & 1 AS south, ST_AsEWKT(geom) FROM grid_vertices('5'::qtm);
SELECT id >> 30 AS row, id & 1073741823 AS col, ST_AsEWKT(geom) FROM grid_vertices('E3'::authalic);

SELECT grid_ordinal('0123'::qtm), grid_ordinal('0123'::qtm, within => '01'), qtm_from_ordinal(27, 3), qtm_from_ordinal(n => 11, level => 3, within => '01'),
       grid_ordinal('G'::authalic), grid_ordinal('E1'::authalic, 'G'), grid_ordinal(grid_parent(grid_last('7'::qtm), 25)) = 2::numeric ^ 53 - 1 AS below_2_53;
SELECT cell, p.* FROM unnest('{00,01,02,03,63}'::qtm[]) cell, grid_row_column(cell) p;
SELECT *, authalic_from_row_column(face, "row", col, 4) = authalic(-170, -80, 4) AS back FROM grid_row_column(authalic(-170, -80, 4));

SELECT error_of(statement) FROM unnest(ARRAY[
  $$SELECT grid_steps('01'::qtm, '012')$$, $$SELECT grid_path('E0'::authalic, 'G')$$, $$SELECT qtm_trace('LINESTRING(1 1,60 1)', 29)$$,
  $$SELECT grid_ordinal('01'::qtm, '012')$$, 'SELECT qtm_from_ordinal(32, 1)', $$SELECT qtm_from_ordinal(-1, 2, '01')$$,
  $$SELECT qtm_from_ordinal(0, 1, '012')$$, 'SELECT qtm_from_row_column(8, 0, 0, 1)', 'SELECT qtm_from_row_column(0, 1, 1, 1)',
  'SELECT authalic_from_row_column(0, 4294967296, 0, 1)']) statement;
