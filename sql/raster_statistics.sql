-- Summaries and classes, against pixels as polygons that PostGIS cuts in an equal-area map.
\set ECHO none
\i test/rasters.sql
\set ECHO all

CREATE FUNCTION agree(a grid_summary, b grid_summary, tolerance float8 DEFAULT 1e-9) RETURNS boolean
RETURN greatest(abs(a.area / b.area - 1), abs(a.count / b.count - 1), abs(a.sum / b.sum - 1), abs(a.mean / b.mean - 1),
                abs(a.stddev - b.stddev) / b.mean) < tolerance AND (a.min, a.max) = (b.min, b.max);

-- From parts of pixels, by the definition.
CREATE FUNCTION summary_of(vals float8[], areas float8[], fractions float8[]) RETURNS grid_summary
BEGIN ATOMIC
  WITH part AS (SELECT *, sum(v * a) OVER () / sum(a) OVER () AS mean FROM unnest(vals, areas, fractions) p (v, a, f))
  SELECT sum(a), sum(f), sum(v * f), min(mean), sqrt(sum(a * (v - mean) ^ 2) / sum(a)), min(v), max(v) FROM part;
END;

-- Pixels and authalic cells are both rectangles in EPSG:6933. Some pixels have no data.
CREATE TABLE scene AS SELECT ST_SetBandNoDataValue(noise(30, 24, -3.7, 50.3, 0.21, -0.17, classes => 9), 9) AS rast;
CREATE TABLE parts AS
SELECT cell, val, area, area / ST_Area(pixel) AS fraction
FROM scene, ST_PixelAsPolygons(rast), ST_Transform(geom, 6933) pixel, grid_cells(authalic_cover(geom, 9), 9) cell,
     ST_Area(ST_Intersection(pixel, ST_Transform(cell::geometry, 6933))) area
WHERE area > 0;
SELECT count(*) > 30 AS several, every(coalesce(agree(summary, truth), false)) AS agree
FROM (SELECT s.* FROM scene, authalic_summaries(rast, 9) s) ours
     FULL JOIN (SELECT cell, summary_of(array_agg(val), array_agg(area), array_agg(fraction)) AS truth FROM parts GROUP BY cell) t USING (cell);
SELECT every(coalesce(abs(ours.area - t.area) < 1e-9 * grid_area(cell), false)) AS classes_agree
FROM (SELECT c.* FROM scene, authalic_classes(rast, 9) c) ours
     FULL JOIN (SELECT cell, val AS value, sum(area) AS area FROM parts GROUP BY 1, 2) t USING (cell, value);

-- In every projection the cells' summaries merge into that of the raster, and agree with the methods.
SELECT name, abs((s).count / 1440 - 1) < 1e-9 AND abs((s).sum / (ST_SummaryStats(rast)).sum - 1) < 1e-9 AS total, methods
FROM awkward, LATERAL (
  SELECT grid_merge(summary) AS s, every(abs((summary).mean - a.value) < 1e-9 AND abs((summary).area / a.area - 1) < 1e-12
                                         AND (summary).min = b.value AND (summary).max = c.value) AS methods
  FROM qtm_summaries(rast, level - 2) JOIN qtm_pixels(rast, level - 2) a USING (cell)
       JOIN qtm_pixels(rast, level - 2, 1, 'min') b USING (cell) JOIN qtm_pixels(rast, level - 2, 1, 'max') c USING (cell)) merged
WHERE name <> 'ten centimetres';

-- A zone's total: 25 pixels of 100. A peak survives under max, and coarsening too.
CREATE TABLE people AS
SELECT ST_AddBand(ST_MakeEmptyRaster(20, 20, 10, 52, 0.1, -0.1, 0, 0, 4326), '32BF'::text, 100) AS rast;
CREATE TABLE peak AS SELECT ST_SetValue(ST_SetValue(rast, 1, 10, 10, 1000), 1, 3, 3, -5) AS rast FROM people;
SET client_min_messages = warning;
CALL qtm_archive('people', 'people_cells', method => 'sum');
CALL qtm_archive('peak', 'highest', method => 'max');
CALL authalic_archive('peak', 'lowest', method => 'min');
CALL qtm_archive('scene', 'scene_qtm', 9, 'mode');
CALL authalic_archive('scene', 'scene_authalic', 12, 'mode');
RESET client_min_messages;
SELECT abs((grid_merge(grid_summarize(tile, ST_MakeEnvelope(10.5, 50.5, 11, 51, 4326)))).sum / 2500 - 1) < 1e-3 AS about_2500 FROM people_cells;
SELECT max(value) FROM peak, qtm_pixels(rast, 5, 1, 'max');
SELECT (SELECT max(value) FROM highest, grid_pixels(grid_coarsen(tile, 4, 'max'))),
       (SELECT min(value) FROM lowest, grid_pixels(grid_coarsen(tile, 4, 'min')));

-- Tiles in zones, against their pixels as rows. These have quadrants of one value, and gaps.
CREATE TABLE zones (name text, zone geometry);
INSERT INTO zones VALUES ('a ring', ST_Difference(ST_Buffer(ST_Point(-0.3, 48.2, 4326), 1.7), ST_Buffer(ST_Point(0, 48, 4326), 0.4))),
  ('in one pixel', ST_MakeEnvelope(-1.01, 48.01, -1.009, 48.011, 4326)), ('the globe', ST_MakeEnvelope(-180, -90, 180, 90, 4326));
SELECT name, agree((SELECT grid_merge(grid_summarize(tile, zone)) FROM scene_qtm),
                   (SELECT summary_of(array_agg(value), array_agg(f * grid_area(cell)), array_agg(f))
                    FROM scene_qtm, grid_pixels(tile), grid_overlap(cell, zone) f WHERE f > 0)) AS qtm,
       agree((SELECT grid_merge(grid_summarize(tile, zone)) FROM scene_authalic),
             (SELECT summary_of(array_agg(value), array_agg(f * grid_area(cell)), array_agg(f))
              FROM scene_authalic, grid_pixels(tile), grid_overlap(cell, zone) f WHERE f > 0)) AS authalic
FROM zones;
SELECT level, agree((SELECT grid_merge(grid_summarize(tile, region)) FROM scene_qtm),
                    (SELECT summary_of(array_agg(value), array_agg(f * grid_area(cell)), array_agg(f))
                     FROM scene_qtm, grid_pixels(tile), grid_overlap(cell, region) f WHERE f > 0)) AS region
FROM zones, unnest('{0,7,12}'::int[]) level, qtm_cover(zone, level) region WHERE name = 'a ring';
SELECT count(*) AS classes, every(coalesce(abs(ours.area / t.area - 1) < 1e-9, false)) AS agree
FROM (SELECT value, sum(area) AS area FROM zones, scene_qtm, grid_classes(tile, zone::geography) WHERE name = 'a ring' GROUP BY 1) ours
     FULL JOIN (SELECT value, sum(grid_overlap(cell, zone::geography) * grid_area(cell)) AS area
                FROM zones, scene_qtm, grid_pixels(tile) WHERE name = 'a ring' GROUP BY 1) t USING (value);

-- One quadrant of 4^6 pixels that differ in area, and the globe as a tile. Zones may be text.
SELECT abs((grid_summarize(tile, zone)).count / (SELECT sum(measure / grid_area(cell)) FROM qtm_shares(zone, 6)) - 1) < 1e-9 AS pixels
FROM (SELECT grid_tile(c, 2) FROM grid_children('0'::qtm, 6) c) t (tile), ST_GeomFromText('POLYGON((3 4,80 20,30 85,3 4))') zone;
CREATE TABLE halves AS SELECT grid_tile(c, v) AS tile FROM (VALUES ('W'::authalic, 1), ('E', 3), ('E00', 3)) r (c, v);
SELECT zone, round(count::numeric, 9) AS count, round(sum::numeric, 9) AS sum, mean, stddev, min, max
FROM halves, unnest(ARRAY['{G}', '{E000}', 'POLYGON((-45 0,45 0,45 90,-45 90,-45 0))', '{}', 'POINT(1 1)']) zone, grid_summarize(tile, zone);
SELECT value, area / grid_area('G'::authalic) AS share FROM halves, grid_classes(tile, zone => '{W0,E}');
SELECT value, area / grid_area('G'::authalic) AS share FROM halves, grid_classes(tile, 'POLYGON((0 0,90 0,90 90,0 90,0 0))', band => 1);

-- Merging. The spread of large numbers keeps its digits.
SELECT grid_merge(s) FROM (VALUES ('(1,1,1e12,1e12,0,1e12,1e12)'::grid_summary), (NULL), ('(0,0,0,,,,)'),
                                  ('(1,1,1000000000002,1000000000002,0,1000000000002,1000000000002)')) v (s);
SELECT grid_merge(NULL) WHERE false;

-- In parallel, the aggregates give what they give alone.
CREATE TABLE pixels AS SELECT cell, (summary).max AS value, summary FROM scene, authalic_summaries(rast, 13) WHERE cell <@ 'W'::authalic;
CREATE TABLE tiles AS SELECT grid_tile(cell, value) AS tile FROM pixels GROUP BY grid_parent(cell, 11);
SET max_parallel_workers_per_gather = 0;
CREATE TABLE alone AS SELECT grid_tile(cell, value)::text AS tile, grid_merge(summary) AS summary FROM pixels;
SET max_parallel_workers_per_gather = 2;
SET parallel_setup_cost = 0;
SET parallel_tuple_cost = 1;
SET min_parallel_table_scan_size = 0;
SELECT plan_of(query)::text ~ '"Partial"' AS is_split
FROM unnest(ARRAY['SELECT grid_tile(cell, value) FROM pixels', 'SELECT grid_mosaic(tile) FROM tiles', 'SELECT grid_merge(summary) FROM pixels']) query;
SELECT (SELECT grid_tile(cell, value)::text FROM pixels) = tile AS tile, (SELECT grid_mosaic(tile)::text FROM tiles) = tile AS mosaic,
       agree((SELECT grid_merge(summary) FROM pixels), summary, 1e-12) AS summary
FROM alone;

-- States from partitions are combined, whichever worker has them: cells of several levels, and cells that disagree.
CREATE TABLE split (side int, cell qtm, value float8) PARTITION BY LIST (side);
CREATE TABLE split_1 PARTITION OF split FOR VALUES IN (1);
CREATE TABLE split_2 PARTITION OF split FOR VALUES IN (2);
INSERT INTO split SELECT 1, '01', 5 FROM generate_series(1, 20000);
INSERT INTO split VALUES (2, '012', 5), (2, '020', 6);
ANALYZE split;
SET enable_partitionwise_aggregate = on;
SELECT plan_of('SELECT grid_tile(cell, value) FROM split')::text ~ '"Partial"' AS is_split;
SELECT grid_tile(cell, value) AS tile FROM split \gset
SELECT * FROM grid_regions(:'tile'::qtm_tile);
INSERT INTO split VALUES (2, '013', 7);
SELECT error_of('SELECT grid_tile(cell, value) FROM split');
RESET enable_partitionwise_aggregate;
SET max_parallel_workers_per_gather = 0;

-- The image paper's 187,425 pixels are 441 by 425, and it counts 699,648 cells of level 14 wholly in
-- them. There is room for more.
CREATE TABLE paper AS SELECT flat(441, 425, 3210967.328, 6218748.601, 1000, 990001) AS rast;
CREATE TABLE outline AS SELECT ST_Transform(ST_Segmentize(ST_ConvexHull(rast), 1000), 4326) AS geom FROM paper;
SELECT ST_Width(rast) * ST_Height(rast) AS pixels, round(ST_Area(geom::geography) / 1e6) AS km2,
       round(ST_Area(geom::geography) / grid_area(qtm(ST_Centroid(geom), 14)) / 1000) AS thousands_of_cells
FROM paper, outline;
SELECT round(count(*)::numeric, -2) AS touched, round(count(*) FILTER (WHERE area > grid_area(cell) * (1 - 1e-6))::numeric, -2) AS whole,
       abs(sum(area) / (SELECT ST_Area(geom::geography) FROM outline) - 1) < 1e-6 AS area_kept
FROM paper, qtm_pixels(rast, 14);
CREATE FUNCTION in_reduced_latitude(polygon geometry) RETURNS geometry RETURN (
  SELECT ST_MakePolygon(ST_MakeLine(ST_Point(ST_X(geom), grid_reduced_latitude(ST_Y(geom))) ORDER BY path))
  FROM ST_DumpPoints(polygon));
SELECT blocks, round(grid_cell_count(qtm_cover(geom, blocks, 'within'), 14)::numeric, -2) AS whole,
       round(grid_cell_count(qtm_cover(in_reduced_latitude(geom), blocks, 'within'), 14)::numeric, -2) AS by_reduced_latitude
FROM outline, unnest('{14,11,10}'::int[]) blocks;
-- With 425 by 425 pixels, in the paper's reduced latitude, the count is within 0.03%.
SELECT round(100.0 * grid_cell_count(qtm_cover(geom, 14, 'within'), 14) / 699648, 2) AS percent,
       round(100.0 * grid_cell_count(qtm_cover(in_reduced_latitude(geom), 14, 'within'), 14) / 699648, 2) AS by_reduced_latitude
FROM ST_Transform(ST_Segmentize(ST_ConvexHull(flat(425, 425, 3210967.328, 6218748.601, 1000, 990001)), 1000), 4326) geom;

SELECT error_of(statement) FROM unnest(ARRAY[
  $$SELECT grid_summarize(tile, '{G}', 2) FROM halves$$, 'SELECT qtm_summaries(rast, 9, 0) FROM scene',
  $$SELECT grid_merge('(-1,1,1,1,0,1,1)')$$, $$SELECT grid_merge('(1,1,1,,,,)')$$,
  $$SELECT grid_summarize(grid_tile(c, 1), 'POLYGON((1 1,60 1,60 60,1 1))') FROM unnest(ARRAY['0', qtm(1, 1)]) c$$]) statement;

:clean_up
