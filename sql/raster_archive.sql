-- Archives: seams, edges, bands, names and failures.
\set ECHO none
\i test/rasters.sql
\set ECHO all

-- A digest of the archive of a query's rasters.
CREATE FUNCTION pg_temp.digest(grid text, query text, level int, method text) RETURNS text
LANGUAGE plpgsql SET client_min_messages = warning AS $$
DECLARE digest text;
BEGIN
  EXECUTE 'CREATE TEMP TABLE source AS ' || query;
  EXECUTE format('CALL %s_archive(''source'', ''pg_temp.target'', $1, $2)', grid) USING level, method;
  SELECT md5(string_agg(root || ' ' || tile, ',' ORDER BY root)) INTO digest FROM target;
  DROP TABLE source, target;
  RETURN digest;
END $$;

-- Whole, cut and shuffled, or padded with no data: the same bytes, at the default level and at one
-- whose cells span several pieces. No coarse authalic cell fits in the polar rasters.
SELECT name, count(*) AS archives, count(*) FILTER (WHERE digests = 1 AND made = 3) AS seamless,
       count(*) FILTER (WHERE made = 0) AS empty
FROM awkward, unnest('{qtm,authalic}'::text[]) grid,
     LATERAL (VALUES ('mean', NULL), ('mean', level - 3), ('sum', level - 3), ('mode', level - 2),
                     ('nearest', level - 1)) v (method, at_level),
     LATERAL (SELECT count(DISTINCT digest) AS digests, count(digest) AS made
              FROM unnest(ARRAY['LATERAL (SELECT rast) r (t)', 'ST_Tile(rast, 7, 5) t',
                                'ST_Tile(rast, 33, 11, true) t']) cut,
                   pg_temp.digest(grid, format('SELECT t FROM awkward, %s WHERE name = %L
                                                ORDER BY md5(t::text)', cut, name),
                                  at_level + CASE grid WHEN 'qtm' THEN 0 ELSE 2 END, method) digest) d
GROUP BY 1 ORDER BY 1;

-- Pieces without data may be missing, as raster2pgsql leaves them.
CREATE TEMP TABLE holed AS
  SELECT ST_SetValues(noise(30, 30, 10, 50, 0.1, -0.1, type => '8BUI'), 1, 8, 8, 15, 15, 0) AS rast;
SELECT pg_temp.digest('qtm', 'TABLE holed', 8, 'mean') = pg_temp.digest('qtm',
  'SELECT t FROM holed, ST_Tile(rast, 5, 5) t WHERE ST_Count(t) > 0', 8, 'mean') AS same;

-- The cells are those wholly in the valid data, with the rounded means of qtm_pixels.
CALL qtm_archive('holed', 'whole', 9);
CALL qtm_archive('holed', 'half', 9, min_coverage => 0.5);
SELECT name, count(*) > 100 AS many,
       count(*) FILTER (WHERE kept IS DISTINCT FROM round(due::numeric)) AS wrong
FROM (VALUES ('whole', 1 - 1e-6), ('half', 0.5)) v (name, share), LATERAL (
  SELECT due.value AS due, kept.value AS kept FROM
  (SELECT p.* FROM holed, qtm_pixels(rast, 9) p WHERE area >= share * grid_area(cell)) due FULL JOIN
  (SELECT p.* FROM (SELECT 'whole', tile FROM whole UNION ALL SELECT 'half', tile FROM half) t (of, tile),
                   grid_pixels(tile) p WHERE of = name) kept USING (cell)) pairs
GROUP BY 1 ORDER BY 1;
SELECT ARRAY(SELECT cell FROM whole, grid_pixels(tile) ORDER BY 1)
     = ARRAY(SELECT grid_cells(qtm_cover(ST_Polygon(rast), 9, 'within'), 9) FROM holed ORDER BY 1)
       AS is_the_within_cover;
SELECT attname, atttypid::regtype, (SELECT indisprimary FROM pg_index WHERE indrelid = attrelid AND attnum = ANY (indkey))
FROM pg_attribute WHERE attrelid = 'whole'::regclass AND attnum > 0 ORDER BY attnum;

-- The globe, with overhang at 180 and at both poles, has every cell once.
CREATE TEMP TABLE globe AS SELECT ST_Tile(flat(360, 181, -0.5, 90.5, 1), 50, 50) AS rast;
CALL qtm_archive('globe', 'globe_qtm', 9);
CALL authalic_archive('globe', 'globe_authalic');
CALL authalic_archive('globe', 'globe_sum', 0, 'sum');
SELECT grid_union(region), min(value), max(value), max(pg_column_size(tile)) < 80 AS one_leaf_each
FROM globe_qtm, grid_regions(tile);
SELECT grid_union(region), min(value), max(value) FROM globe_authalic, grid_regions(tile);
SELECT cell, round(value::numeric, 6) FROM globe_sum, grid_pixels(tile);

-- No gap at a pole in a projection.
CREATE TEMP VIEW arctic AS SELECT ST_Tile(rast, 9, 9) FROM awkward WHERE name = 'pole in a pixel';
CALL qtm_archive('arctic', 'arctic_qtm');
CALL authalic_archive('arctic', 'arctic_authalic', 12);
SELECT (SELECT grid_union(region) FROM arctic_qtm, grid_regions(tile))
         @> qtm_cover(ST_MakeEnvelope(-180, 86.5, 180, 90), 9) AS qtm,
       (SELECT grid_union(region) FROM arctic_authalic, grid_regions(tile))
         @> authalic_cover(ST_MakeEnvelope(-180, 86.5, 180, 90), 12) AS authalic;

-- Bands keep their types and their own no-data values. A tie goes to the least class.
CREATE TEMP TABLE bands AS
  SELECT ST_AddBand(ST_AddBand(matrix('{{7,2}}', 0, 90, 90, '4BUI'), '16BSI'::text, -5, -5), '32BF'::text, 0.1)
         AS "The Raster", 1 AS other
  UNION ALL VALUES (NULL::raster, 2), (ST_MakeEmptyRaster(0, 0, 0, 0, 1), 3);
CALL authalic_archive('bands', 'modes', 1, 'mode', 0.5);
CALL authalic_archive('bands', 'means', 1, 'mean', 0.5);
SELECT (grid_tile_info(tile)).pixel_type, grid_value(tile, 'E'), grid_value(tile, 'E', 2), grid_value(tile, 'E', 3)
FROM (TABLE modes UNION ALL TABLE means) t;

-- Many bands make tiles smaller.
CREATE TEMP TABLE spectra AS
  SELECT ST_AddBand(ST_MakeEmptyRaster(4, 4, 10, 10, 0.1, -0.1, 0, 0, 4326),
                    ARRAY(SELECT (NULL, '16BUI', n, NULL)::addbandarg FROM generate_series(1, 200) n)) AS rast;
CALL qtm_archive('spectra', 'spectral');
SELECT max(grid_value(tile, qtm(10.2, 9.8), 200)) FROM spectral;

-- Names stay text.
CREATE SCHEMA "Odd Place";
CREATE TABLE "Odd Place"."x""; DROP TABLE cities; --" AS SELECT flat(2, 2, 0, 2, 1) AS "a""b";
CALL qtm_archive('"Odd Place"."x""; DROP TABLE cities; --"', 'My "archive"; DROP TABLE cities');
CALL qtm_archive('"Odd Place"."x""; DROP TABLE cities; --"', '"Odd Place".Lower');
CREATE TEMP TABLE nothing (rast raster);
CALL qtm_archive('nothing', 'empty');
SELECT count(*) FROM empty;

-- Failures leave nothing, even after tiles have been written.
SET client_min_messages = warning;
CREATE TEMP VIEW two_columns AS SELECT rast AS a, rast AS b FROM holed;
CREATE TEMP VIEW uneven AS SELECT rast FROM holed UNION ALL SELECT rast FROM spectra;
CREATE TEMP VIEW no_srid AS SELECT rast FROM holed UNION ALL SELECT ST_SetSRID(rast, 0) FROM holed;
CREATE TEMP VIEW no_band AS SELECT ST_MakeEmptyRaster(rast) FROM holed;
SELECT regexp_replace(error_of('CALL qtm_archive(' || arguments || ')'), 'x{60,}', 'xxx') FROM unnest(ARRAY[
  '''holed'', ''whole''', '''holed'', ''''', '''holed'', repeat(''x'', 64)',
  '''holed'', ''rasters.'' || repeat(''x'', 64)', '''holed'', ''nowhere.failed''', '''holed'', NULL',
  'NULL, ''failed''', '1::oid, ''failed''', '''cities'', ''failed''', '''two_columns'', ''failed''',
  '''uneven'', ''failed''', '''no_srid'', ''failed''', '''no_band'', ''failed''',
  '''holed'', ''failed'', 30', '''globe'', ''failed'', 25', '''holed'', ''failed'', 5, ''median''',
  '''holed'', ''failed'', min_coverage => 2']) arguments;
\set VERBOSITY sqlstate
SET LOCAL client_min_messages = warning \; SET LOCAL statement_timeout = 100 \; CALL qtm_archive('globe', 'failed', 14);
\set VERBOSITY default
SELECT to_regclass('failed'), (SELECT count(*) FROM pg_cursors) AS cursors;

-- The caller needs the right to read the source.
CREATE ROLE regress_stranger;
GRANT ALL ON SCHEMA rasters TO regress_stranger;
SET ROLE regress_stranger;
SELECT error_of('CALL qtm_archive(''awkward'', ''failed'')');
RESET ROLE;
DROP OWNED BY regress_stranger;
DROP ROLE regress_stranger;
DROP SCHEMA "Odd Place" CASCADE;

:clean_up
