-- Samet's analyses, across octants, poles and 180, against PostGIS.
\pset format unaligned
\pset null NULL
SELECT setseed(0.75) \gset

SELECT r, ST_IsValid(b) AS valid, GeometryType(b), ST_NumGeometries(b) AS parts, ST_NRings(b) AS rings,
       round(ST_Area(b)) AS square_degrees
FROM unnest('{"{01,11,21,31}","{01,02,03}","{0,1,2,3,4,5,6,7}","{13,22}","{}"}'::qtm_region[]) r, grid_boundary(r) b;
SELECT ST_AsEWKT(grid_boundary('{G}'::authalic_region)), ST_AsText(grid_boundary('{W0,E1}'::authalic_region));

-- Random regions of mixed levels, full of holes and of parts that touch at points.
CREATE FUNCTION pg_temp.check_outlines(r anyelement, level int, OUT valid boolean, OUT right_handed boolean,
  OUT same_area boolean, OUT same_centres boolean, OUT same_perimeter boolean, OUT geography_area boolean,
  OUT in_envelope boolean) LANGUAGE sql AS $$
  WITH cell AS (SELECT grid_cells(r, level) AS c), b AS MATERIALIZED (SELECT grid_boundary(r) AS b)
  SELECT ST_IsValid(b), ST_IsPolygonCCW(b),
    abs(ST_Area(b) / (SELECT sum(ST_Area(grid_boundary(c))) FROM cell) - 1) < 1e-3,
    (SELECT bool_and(ST_Intersects(b, grid_center(c)) = (c <@ r))
     FROM grid_cells(r + grid_complement(r), level) c),
    -- The border is that of the complement, and the sum of the components'.
    abs(grid_perimeter(r) / grid_perimeter(grid_complement(r)) - 1) < 1e-9
      AND abs(grid_perimeter(r) / (SELECT sum(grid_perimeter(part)) FROM grid_components(r) part) - 1) < 1e-9,
    abs(ST_Area(r::geography) / grid_area(r) - 1) < 5e-3,
    (SELECT bool_and(ST_Intersects(envelope, geom)) FROM grid_envelope(r) envelope, ST_DumpPoints(b))
  FROM b $$;
SELECT count(*), c.* FROM generate_series(1, 12) n, LATERAL (SELECT qtm_region(ARRAY(
    SELECT c FROM generate_series(1, 3) level, qtm_cells(level) c WHERE random() < n * grid_level(c) / 60.0)) AS r) s,
  pg_temp.check_outlines(r, 3) c GROUP BY 2, 3, 4, 5, 6, 7, 8;
SELECT count(*), c.* FROM generate_series(1, 12) n, LATERAL (SELECT authalic_region(ARRAY(
    SELECT c FROM generate_series(3, 5) level, authalic_cells(level) c WHERE random() < n * grid_level(c) / 100.0)) AS r) s,
  pg_temp.check_outlines(r, 5) c GROUP BY 2, 3, 4, 5, 6, 7, 8;

SELECT bool_and(ST_IsValid(grid_boundary(qtm_cover(geom, 8), 1e9))) AS qtm,
       bool_and(ST_IsValid(grid_boundary(authalic_cover(geom, 10, 'center')))) AS authalic FROM countries;

-- Areas, perimeters and centroids of real countries, against PostGIS on their outlines.
SELECT name, abs(grid_area(r) / ST_Area(g) - 1) < 1e-4 AS area,
       abs(grid_perimeter(r) / ST_Perimeter(g) - 1) < 1e-4 AS perimeter,
       -- On an equal-area map about the centroid, the planar centroid is all but the origin.
       ST_Distance(ST_Centroid(ST_Transform(g::geometry, format('+proj=laea +ellps=WGS84 +lon_0=%s +lat_0=%s',
         ST_X(grid_centroid(r)), ST_Y(grid_centroid(r))))), ST_Point(0, 0)) < 500 AS centroid
FROM countries, qtm_cover(geom, 9) r, geography(grid_boundary(r, 1)) g
WHERE name IN ('Italy', 'Kenya', 'Lesotho', 'South Africa') ORDER BY 1;

-- The 45th parallel is 28,384,860.6 m long; the equator 40,075,016.7. A cut at 180 is no border.
SELECT round(grid_perimeter('{01,11,21,31}'::qtm_region)::numeric, 1) AS cap,
       round(grid_perimeter('{W0,W1,E0,E1}'::authalic_region)::numeric, 1) AS hemisphere,
       grid_perimeter('{G}'::authalic_region) AS globe, grid_area('{0,1,2,3,4,5,6,7}'::qtm_region)::numeric(15) AS earth;

SELECT round(abs(ST_X(c))::numeric, 6) AS lon, round(ST_Y(c)::numeric, 6) AS lat, ST_AsText(grid_envelope(r), 1)
FROM authalic_cover(ST_MakeEnvelope(171, -11, 189, 11), 6) r, grid_centroid(r) c;
SELECT round(ST_Y(grid_centroid('{01,11,21,31}'::qtm_region))::numeric, 6) AS pole,
       grid_centroid('{G}'::authalic_region) AS balanced, grid_centroid('{}'::qtm_region) AS empty,
       ST_AsText(grid_envelope('{}'::qtm_region)) AS no_box, ST_AsText(grid_envelope('{01}'::qtm_region)) AS box;

-- Across 180 and the equator; at a corner; and at a pole, where only triangles meet.
SELECT r, corners, ARRAY(SELECT grid_components(r, corners))
FROM unnest('{"{13,22,62}","{01,21}","{02,03,43}"}'::qtm_region[]) r, unnest('{f,t}'::boolean[]) corners;
SELECT r, corners, ARRAY(SELECT grid_components(r, corners))
FROM unnest('{"{W00,E11}","{W00,E00}","{W3,E022}"}'::authalic_region[]) r, unnest('{f,t}'::boolean[]) corners;

-- Half is no majority. The polar triangle of an octant is larger than each corner one.
SELECT rule, grid_coarsen('{E00,E01,E02,E10,E11,E2,W333}'::authalic_region, 2, rule),
       grid_coarsen('{00,01,12,13}'::qtm_region, 0, rule)
FROM unnest('{majority,any,all}'::text[]) rule;
SELECT error_of($$SELECT grid_coarsen('{0}'::qtm_region, 2, 'most')$$);

SELECT count(*), bool_and(grid_expand(r, 5, k, corners) =
  (SELECT grid_union(d) FROM grid_cells(grid_coarsen(r, 5, 'any'), 5) c, grid_disk(c, k, corners) d)) AS as_disks
FROM unnest('{"{011}","{0,133,62222222}"}'::qtm_region[]) r, generate_series(0, 4) k, unnest('{f,t}'::boolean[]) corners;
SELECT count(*), bool_and(grid_expand(r, 6, k, corners) =
  (SELECT grid_union(d) FROM grid_cells(grid_coarsen(r, 6, 'any'), 6) c, grid_disk(c, k, corners) d)) AS as_disks
FROM unnest('{"{W}","{E11,W2222222,E03}"}'::authalic_region[]) r, generate_series(0, 4) k, unnest('{f,t}'::boolean[]) corners;
SELECT grid_expand('{0}'::qtm_region, 3, 2000000000) AS everything, grid_expand('{}'::qtm_region, 29, 2000000000) AS nothing;
SELECT error_of($$SELECT grid_expand('{0}'::qtm_region, 29)$$) UNION ALL
SELECT error_of($$SELECT grid_expand(qtm(1, 2), 29, 1000000)$$) UNION ALL
SELECT error_of($$SELECT grid_expand('{0}'::qtm_region, 3, -1)$$) UNION ALL
SELECT error_of($$SELECT grid_boundary('{00}'::qtm_region, 0)$$) UNION ALL
SELECT error_of($$SELECT grid_boundary('{00}'::qtm_region, 1e-12)$$);
