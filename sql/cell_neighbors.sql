-- Neighbours, disks, and the codes of qtm.
\pset format unaligned
\pset null NULL

-- Inside an octant, across the equator and a meridian, and at the pole.
SELECT cell, grid_neighbor(cell, 'top') AS top, grid_neighbor(cell, 'left') AS left,
       grid_neighbor(cell, ' Right ') AS right
FROM unnest('{000,022,133,011}'::qtm[]) cell;
SELECT cell, grid_neighbor(cell, 'north') AS north, grid_neighbor(cell, 'south') AS south,
       grid_neighbor(cell, 'east') AS east, grid_neighbor(cell, 'west') AS west
FROM unnest('{G,W,W00,E33,E03}'::authalic[]) cell;

-- Every cell of levels 0 to 4. PostGIS says whether two outlines meet.
CREATE FUNCTION pg_temp.check_neighbors(cells anyarray, corners boolean, OUT pairs bigint,
  OUT repeated bigint, OUT to_itself bigint, OUT one_way bigint, OUT apart bigint)
LANGUAGE sql AS $$
  WITH pair AS (SELECT a, b FROM unnest(cells) a, grid_neighbors(a, corners) b),
  shape AS MATERIALIZED (SELECT cell, ST_Points(grid_boundary(cell, 1e9))::geography AS vertices
                         FROM unnest(cells) cell)
  SELECT count(*), count(*) - count(DISTINCT (a, b)), count(*) FILTER (WHERE a = b),
         (SELECT count(*) FROM (TABLE pair EXCEPT SELECT b, a FROM pair) unmatched),
         count(*) FILTER (WHERE x.vertices <-> y.vertices > 1e-6)
  FROM pair JOIN shape x ON x.cell = a JOIN shape y ON y.cell = b $$;
-- 2,728 triangles have 3 neighbours each, or 12 less 2 for each corner at a vertex of the octahedron.
SELECT corners, c.* FROM unnest('{f,t}'::boolean[]) corners,
  pg_temp.check_neighbors(ARRAY(SELECT qtm_cells(generate_series(0, 4))), corners) c;
SELECT corners, c.* FROM unnest('{f,t}'::boolean[]) corners,
  pg_temp.check_neighbors(ARRAY(SELECT authalic_cells(generate_series(0, 4))), corners) c;

-- On a plane, ring k has 3k or 12k triangles, and 4k or 8k squares.
SELECT k, corners, (SELECT count(*) FROM grid_ring(qtm(40, 30, 10), k, corners)) AS qtm_ring,
       (SELECT count(*) FROM grid_disk(qtm(40, 30, 10), k, corners)) AS qtm_disk,
       (SELECT count(*) FROM grid_ring(authalic(180, 0, 10), k, corners)) AS authalic_ring,
       (SELECT count(*) FROM grid_disk(authalic(180, 0, 10), k, corners)) AS authalic_disk
FROM unnest('{0,1,10}'::int[]) k, unnest('{f,t}'::boolean[]) corners ORDER BY corners, k;
SELECT (SELECT count(*) FROM grid_disk('000'::qtm, 2147483647)) AS whole_level,
       ARRAY(SELECT grid_ring('0'::qtm, 3)) AS antipode, ARRAY(SELECT grid_ring('0'::qtm, 4)) AS beyond,
       ARRAY(SELECT grid_disk('G'::authalic, 1)) AS globe;

SELECT cell, side, ARRAY(SELECT qtm_hexagon(cell, side))
FROM (VALUES ('000'::qtm, 'top'), ('01', 'top'), ('02', 'left'), ('02', 'top')) corner (cell, side);
SELECT cells, qtm_chain_code(cells) FROM (SELECT ARRAY(SELECT qtm_walk('000', 'rtllt'))) w (cells);
SELECT ARRAY(SELECT qtm_walk('0', '')), qtm_chain_code('{0}'), qtm_chain_code('{}');
SELECT cell, qtm_to_curve(cell) FROM grid_children('5'::qtm) cell ORDER BY 2;

-- tan(reduced) is (1 - f) tan(geodetic).
SELECT max(abs(grid_reduced_latitude(lat) - atand((1 - 1 / 298.257223563) * tand(lat)))) < 1e-13 AS there,
       max(abs(grid_geodetic_latitude(grid_reduced_latitude(lat)) - lat)) < 1e-13 AS back
FROM generate_series(-90, 90) lat;

SELECT error_of('SELECT ' || call) FROM unnest(ARRAY[
  $$grid_neighbor('0'::qtm, 'north')$$, $$grid_neighbor('E'::authalic, 'top')$$,
  $$qtm_hexagon('0', '')$$, $$grid_disk('0'::qtm, -1)$$, $$grid_ring(qtm(0, 0), 1000000)$$,
  $$qtm_walk('0', 'TLX')$$, $$qtm_chain_code('{00,01,02}')$$, $$qtm_chain_code('{00,NULL}')$$,
  $$qtm_from_curve('09')$$, $$grid_reduced_latitude(91)$$]) call;

-- A disk is a stream, and both it and a ring can be cancelled.
SELECT grid_disk(qtm(0, 0), 8000) = qtm(0, 0) AS starts_at_the_cell LIMIT 1;
\set VERBOSITY sqlstate
SET LOCAL statement_timeout = 100 \; SELECT count(*) FROM grid_ring(qtm(0, 0), 8000);
SET LOCAL statement_timeout = 100 \; SELECT count(*) FROM (SELECT grid_disk(authalic(0, 0), 7000)) disk;
SET LOCAL statement_timeout = 100 \; SELECT count(*) FROM (SELECT qtm_cells(29)) cells;
