-- Distances to lines and polygons against PostGIS, and the calls that the new overloads must leave alone.
\pset format unaligned
SET client_min_messages = warning;
CREATE TEMP TABLE shapes (name text, shape geography, meters float8);
INSERT INTO shapes VALUES
  ('long leg', 'LINESTRING(-74 40.7,2.35 48.85)', 50000),
  ('across 180', 'LINESTRING(170 -20,-170 -15,178 -5)', 300000),
  ('over a pole', 'LINESTRING(10 70,-170 65)', 400000),
  ('round a pole', 'POLYGON((0 66,120 66,-120 66,0 66))', 900000),
  ('with a hole', 'POLYGON((0 44,12 44,12 52,0 52,0 44),(3 46,9 46,9 50,3 50,3 46))', 40000),
  ('points', 'MULTIPOINT(139.7 35.7,-58.4 -34.6)', 100000);
CREATE TEMP TABLE sites AS
SELECT cell, grid_center(cell)::geography AS center FROM cities, qtm(lon, lat) cell WHERE population % 20 = 7 OR abs(lat) > 60;

-- PostGIS takes the point that is nearest on the sphere, which may be up to 1% farther on the ellipsoid.
SELECT name, count(*) FILTER (WHERE ours) > 3 AS has_rows,
       count(*) FILTER (WHERE theirs <= meters AND NOT ours) AS lost,
       count(*) FILTER (WHERE theirs > 1.01 * meters AND ours) AS extra,
       count(*) FILTER (WHERE abs((cell <-> shape) - ST_Distance(center, shape, false)) > 1) AS wrong_distance
FROM shapes, sites, grid_dwithin(cell, shape, meters) ours, ST_Distance(center, shape) theirs
WHERE cell <-> shape < 3e6 GROUP BY name ORDER BY name;

SELECT name, bool_and(cell <@ touched) FILTER (WHERE near) AS holds_the_near,
       bool_and(NOT cell <@ inside) FILTER (WHERE NOT near) AS holds_no_others,
       inside <@ centred AND centred <@ touched AS nested,
       grid_cell_count(qtm_cover_buffer(shape, meters, 20, max_cells => 50)) <= 50 AS limited
FROM (SELECT *, qtm_cover_buffer(shape, meters, 8) AS touched, qtm_cover_buffer(shape, meters, 8, 'center') AS centred,
             qtm_cover_buffer(shape, meters, 8, 'within') AS inside FROM shapes OFFSET 0) covered,
     sites, grid_dwithin(cell, shape, meters) near
GROUP BY name, shape, meters, inside, centred, touched ORDER BY name;

-- Along the equator a band of 2 d by the length, and a disc for the ends.
SELECT abs(grid_area(authalic_cover_buffer('LINESTRING(179 0,-179 0)', 5000, 19, 'center'))
           / (1e4 * 222639 + pi() * 5000 ^ 2) - 1) < 0.005 AS has_its_area;
SELECT qtm_cover_buffer('POINT(2 48)', 1e4, 12) = qtm_cover_circle('POINT(2 48)', 1e4, 12) AS is_a_circle,
       qtm_cover_buffer('POLYGON EMPTY', 1e4, 29), qtm(1, 1) <-> 'LINESTRING EMPTY'::geography AS to_nothing,
       grid_dwithin(qtm(1, 1), 'POLYGON EMPTY', 1e9) AS near_nothing;
SELECT grid_dwithin(qtm(1, 0.05), 'LINESTRING(0 0,2 0)', 5540), grid_dwithin(qtm(1, 0.05), 'LINESTRING(0 0,2 0)', 5520);
SELECT error_of('SELECT ' || call) FROM unnest(ARRAY[
  $$qtm_cover_buffer('LINESTRING(0 0,1 1)', -1, 5)$$, $$qtm_cover_buffer('LINESTRING(0 0,60 60)', 10, 29)$$,
  $$grid_dwithin(qtm(1, 1), 'LINESTRING(0 0,1 1)', 'NaN')$$]) call;

-- One degree of the equator is 111,319.49 m.
SELECT grid_dwithin(qtm(0, 0), qtm(1, 0), 111319.6), grid_dwithin(a => authalic(0, 0), b => authalic(1, 0), meters => 111319.4);

PREPARE untyped AS SELECT grid_dwithin(qtm(2, 48), $1, $2);
PREPARE whole_meters AS SELECT grid_dwithin(authalic(2, 48), $1, 100);
PREPARE real_meters AS SELECT grid_dwithin(qtm(2, 48), $1, 0.5::float8);
SELECT name, parameter_types FROM pg_prepared_statements ORDER BY name;
EXECUTE untyped('POINT(2 48)', 1);
EXECUTE untyped('POINT(2 48)'::geography, 1);
SELECT grid_dwithin(cell, 'POINT(2 48)', 1) AS literal, grid_dwithin(cell, ST_Point(2, 48), 1) AS geometry,
       grid_dwithin(cell, ST_AsBinary(ST_Point(2, 48)), 1) AS wkb, grid_dwithin(cell, NULL, 1) AS "null",
       grid_dwithin(cell => cell, center => 'POINT(2 48)', meters => 1) AS named
FROM qtm(2, 48) cell;
