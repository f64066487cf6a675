-- Tiles and their functions, against the same work done on rows.
\set ECHO none
\i test/rasters.sql
\set ECHO all

CREATE TEMP TABLE small AS
  SELECT grid_tile(cell, value) AS tile
  FROM (VALUES ('0120'::qtm, 1.5), ('0121', NULL), ('0122', -2), ('0122', -2), ('013', 7), (NULL, 9)) v (cell, value);
SELECT (grid_tile_info(tile)).* FROM small;
SELECT cell, qtm_to_curve(cell), value FROM small, grid_pixels(tile);
SELECT value, region FROM small, grid_regions(tile);
SELECT cell, grid_value(tile, cell) FROM small, unnest('{0120,012033,0121,0131,0100,7000}'::qtm[]) cell;
SELECT p.* FROM small, grid_pixels(grid_clip(tile, '{01203,0133,02}')) p;
SELECT s.* FROM small, grid_stats(tile, '{02,0121}') s;
SELECT abs(area / grid_area('01203'::qtm) - 1) < 1e-12 AS area, min, max, mean FROM small, grid_stats(tile, '{01203}');
SELECT p.* FROM small, grid_pixels(grid_coarsen(tile, 0, 'sum')) p;
SELECT grid_tile(cell, 1) FROM qtm_cells(0) cell WHERE false;
SELECT (grid_tile_info(tile)).root, p.*
FROM (SELECT grid_tile(cell, 3) FROM unnest('{G,E}'::authalic[]) cell) t (tile), grid_pixels(tile) p;

-- Where tiles overlap, the last with data wins.
SELECT p.* FROM (SELECT grid_mosaic(tile ORDER BY n) FROM (
  SELECT 1, tile FROM small UNION ALL SELECT 2, NULL UNION ALL
  SELECT 3, grid_tile(cell, 5) FROM unnest('{0121,0132,0200}'::qtm[]) cell) t (n, tile)) m (tile), grid_pixels(tile) p;

-- Text and binary round trips.
SELECT lower(' ' || tile || ' ')::qtm_tile::text = tile::text AS text,
       upper(encode(qtm_tile_send(tile), 'hex')) = tile::text AS binary
FROM small;
CREATE TEMP TABLE copied (LIKE small);
\copy small TO 'results/raster_tiles.bin' BINARY
\copy copied FROM 'results/raster_tiles.bin' BINARY
SELECT small.tile::text = copied.tile::text FROM small, copied;
\copy (SELECT set_byte(qtm_tile_send(tile), 2, 4) FROM small) TO 'results/raster_tiles.bin' BINARY
\copy copied FROM 'results/raster_tiles.bin' BINARY
SELECT regexp_replace(error_of(format('SELECT %L::qtm_tile', text)), '".*"', '...') FROM small, unnest(ARRAY[
  '', 'xyz', left(tile::text, -1), left(tile::text, -2), tile || '00', overlay(tile::text PLACING '02' FROM 1),
  overlay(tile::text PLACING '61' FROM 3), overlay(tile::text PLACING '00' FROM 5),
  left(tile::text, 44) || '28B52FFDE00000000000010000']) text;

SELECT error_of('SELECT ' || call || ' FROM small') FROM unnest(ARRAY[
  'grid_value(tile, ''01'')', 'grid_value(tile, ''0120'', 2)', 'grid_pixels(tile, 0)', 'grid_coarsen(tile, 4)',
  'grid_coarsen(tile, 1, ''median'')', 'grid_to_raster(tile, flat(1, 1, 0, 0, 1, 0))',
  'grid_to_raster(tile, ST_MakeEmptyRaster(60000, 60000, 0, 0, 1e-3, 1e-3, 0, 0, 4326))',
  '(SELECT grid_tile(cell, 1) FROM qtm_cells(0) cell)',
  '(SELECT grid_tile(''01''::qtm, n) FROM generate_series(1, 2) n)',
  '(SELECT grid_mosaic(grid_coarsen(tile, n)) FROM generate_series(1, 2) n)']) call;

-- Archives of several tiles, in each grid.
SET client_min_messages = warning;
CREATE TEMP TABLE map AS SELECT noise(24, 20, 21.3, 24.1, 0.2, -0.2, classes => 5) AS rast;
CALL qtm_archive('map', 'pg_temp.map_qtm', 11, 'mode');
CALL authalic_archive('map', 'pg_temp.map_authalic', 13, 'mode');
CREATE FUNCTION pg_temp.checks(grid text, level int) RETURNS TABLE (fact text, holds boolean)
LANGUAGE plpgsql AS $body$ BEGIN
  EXECUTE replace(replace($$
    CREATE TEMP TABLE pixels AS
      SELECT root, cell, value, grid_area(cell) AS area FROM map_@T, grid_pixels(tile);
    CREATE TEMP TABLE whole AS
      SELECT grid_mosaic(tile) AS tile, @T_cover_circle('POINT(23 22.5)', 90000, @L) AS disc FROM map_@T;
    CREATE TEMP TABLE votes AS
      SELECT grid_parent(cell, @L - 4) AS cell, value, sum(area) AS area, count(*) FROM pixels GROUP BY 1, 2;
    CREATE TEMP VIEW facts AS VALUES
      ('several tiles', (SELECT count(*) > 1 FROM map_@T)),
      ('value', (SELECT bool_and(grid_value(tile, grid_last(cell)) IS NOT DISTINCT FROM value)
                 FROM pixels JOIN map_@T USING (root))),
      ('mosaic', (SELECT count(*) = 0 FROM pixels FULL JOIN (SELECT p.* FROM whole, grid_pixels(tile) p) m
                  USING (cell) WHERE pixels.value IS DISTINCT FROM m.value)),
      ('rows and back', (SELECT ARRAY(SELECT grid_pixels(tile)::text FROM whole)
                              = ARRAY(SELECT grid_pixels(grid_tile(cell, value))::text FROM pixels))),
      ('regions', (SELECT ARRAY(SELECT (value, region)::text FROM whole, grid_regions(tile))
                        = ARRAY(SELECT (value, grid_union(cell))::text FROM pixels GROUP BY value ORDER BY value))),
      ('clip', (SELECT ARRAY(SELECT (cell, value)::text FROM whole, grid_pixels(grid_clip(tile, disc)) ORDER BY cell)
                     = ARRAY(SELECT (cell, value)::text FROM whole, pixels WHERE cell <@ disc ORDER BY cell))),
      ('stats', (SELECT abs(s.area / t.area - 1) < 1e-9 AND abs(s.mean - t.mean) < 1e-9 AND (s.min, s.max) = (1, 5)
                 FROM whole, grid_stats(tile, disc) s,
                      LATERAL (SELECT sum(area) AS area, sum(area * value) / sum(area) AS mean
                               FROM pixels WHERE cell <@ disc) t)),
      ('coarsen by mean and sum', (
        SELECT bool_and((abs(grid_value(means, cell) - mean) < 1e-9 AND grid_value(sums, cell) = total) IS TRUE)
        FROM (SELECT cell, sum(area * value) / sum(area) AS mean, sum(count * value) AS total FROM votes GROUP BY 1) v,
             (SELECT grid_coarsen(tile, @L - 4) AS means, grid_coarsen(tile, @L - 4, 'sum') AS sums FROM whole OFFSET 0) c)),
      ('coarsen by mode', (
        SELECT ARRAY(SELECT (cell, value)::text FROM whole, grid_pixels(grid_coarsen(tile, @L - 4, 'mode')) ORDER BY cell)
             = ARRAY(SELECT DISTINCT ON (cell) (cell, value)::text FROM votes ORDER BY cell, round(area) DESC, value))),
      ('coarsen by nearest', (
        SELECT bool_and(grid_value(coarse, cell) IS NOT DISTINCT FROM grid_value(tile, @T(grid_center(cell))))
        FROM votes, (SELECT tile, grid_coarsen(tile, @L - 4, 'nearest') AS coarse FROM whole OFFSET 0) c)),
      ('back to the source raster', (
        SELECT ST_DumpValues(ST_Union(grid_to_raster(tile, rast)), 1) = (SELECT ST_DumpValues(rast, 1) FROM map)
        FROM map_@T, map)),
      ('to a projected raster', (
        SELECT bool_and(val IS NOT DISTINCT FROM grid_value(tile, @T(ST_Transform(geom, 4326))))
               AND count(val) BETWEEN 1 AND count(*) - 1
        FROM whole, ST_PixelAsCentroids(grid_to_raster(tile,
          ST_MakeEmptyRaster(30, 30, 4e5, 28e5, 2e4, -2e4, 3e3, 1e3, 32634)), 1, false) p (geom, raw),
          LATERAL (SELECT CASE WHEN raw > 0 THEN raw END) v (val)))
    $$, '@T', grid), '@L', level::text);
  RETURN QUERY TABLE facts;
  DROP TABLE pixels, whole, votes CASCADE;
END $body$;
SELECT fact, q.holds AS qtm, a.holds AS authalic
FROM pg_temp.checks('qtm', 11) q JOIN pg_temp.checks('authalic', 13) a USING (fact) ORDER BY 1;

-- Every value of a type survives the way back to a raster, and so does no data.
CREATE TEMP TABLE bytes AS SELECT matrix('{{0,255}}', 10, 11, 1, '8BUI') AS rast;
CALL qtm_archive('bytes', 'pg_temp.bytes_qtm', 9);
SELECT ST_BandPixelType(back), ST_DumpValues(back, 1)
FROM (SELECT ST_Union(grid_to_raster(tile, flat(3, 1, 10, 11, 1))) FROM bytes_qtm) t (back);

-- An empty reference gives an empty raster.
SELECT ST_IsEmpty(grid_to_raster(tile, ST_MakeEmptyRaster(0, 0, 0, 0, 1))) FROM bytes_qtm LIMIT 1;

:clean_up
