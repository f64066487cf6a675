-- An archive says what it leaves out. The queries after each notice count it again.
\set ECHO none
\i test/rasters.sql
\set ECHO all

-- Each pixel has a value of its own.
CREATE FUNCTION numbered(side int, x float8, y float8, size float8, srid int DEFAULT 4326) RETURNS raster
RETURN ST_SetSRID(matrix(ARRAY(SELECT ARRAY(SELECT generate_series(j * side, j * side + side - 1))
                               FROM generate_series(0, side - 1) j), x, y, size), srid);
CREATE TABLE north AS SELECT numbered(20, 10, 52, 0.1) AS rast;
CREATE TABLE arctic AS SELECT ST_Tile(numbered(40, 10, 73, 0.1), 13, 17) AS rast;
CREATE TABLE polar AS SELECT numbered(40, 2e5, 6e5, 1e4, 3413) AS rast;

CALL qtm_archive('north', 'north_default', method => 'nearest', min_coverage => 0);
SELECT 400 - count(DISTINCT value) AS skipped FROM north_default, grid_pixels(tile);
SELECT level, 400 - count(DISTINCT value) AS skipped
FROM north, generate_series(11, 12) level, qtm_pixels(rast, level, 1, 'nearest') GROUP BY 1 ORDER BY 1;

CALL authalic_archive('arctic', 'arctic_default', method => 'nearest', min_coverage => 0);
SELECT level, 1600 - count(DISTINCT value) AS skipped
FROM arctic, generate_series(12, 14) level, authalic_pixels(rast, level, 1, 'nearest') GROUP BY 1 ORDER BY 1;

CALL authalic_archive('polar', 'polar_default', method => 'nearest', min_coverage => 0);
SELECT level, 1600 - count(DISTINCT value) AS skipped
FROM polar, generate_series(12, 16) level, authalic_pixels(rast, level, 1, 'nearest') GROUP BY 1 ORDER BY 1;

-- Nothing is lost here. Pixels that only lose to others in the same place are not a matter of level.
CREATE TABLE twice AS TABLE north UNION ALL TABLE north;
CALL qtm_archive('north', 'north_fine', 12, 'nearest', 0);
CALL qtm_archive('twice', 'twice_fine', 12, 'nearest', 0);

-- A grid that stops short of the pole loses the top row of cells, which is far wider than the gap.
CREATE TABLE gaussian AS SELECT flat(192, 96, -0.9375, 89.51, 1.875) AS rast;
CALL authalic_archive('gaussian', 'gaussian_default');
SELECT count(*) FILTER (WHERE partial) AS cells,
       round((100 * sum(area) FILTER (WHERE partial) / sum(area))::numeric, 2) AS percent
FROM gaussian, authalic_pixels(rast, 8), LATERAL (SELECT area < 0.99999 * grid_area(cell) AS partial) p;
CALL authalic_archive('gaussian', 'gaussian_all', min_coverage => 0);
SELECT count(*) AS cells FROM gaussian_all, grid_pixels(tile);

-- No pixel is left out because PROJ lacks a datum grid.
INSERT INTO spatial_ref_sys (srid, proj4text) VALUES (990023, '+proj=longlat +ellps=clrk66 +nadgrids=no_such_grid.gsb');
SELECT split_part(error_of('SELECT count(*) FROM qtm_pixels(flat(4, 4, 10, 50, 1, 990023), 6)'), ' | PostGIS', 1) AS refused;

:clean_up
