--: The coarsest level whose cells are narrower on the equator than the raster's pixels.
CREATE FUNCTION @T@_level_for(raster raster) RETURNS integer STRICT COST 100 C(@T@_raster_level);

-- Without this a quoted literal or an untyped parameter could be either metres or a raster.
--: The level for a number of metres given as text.
CREATE FUNCTION @T@_level_for(number text) RETURNS integer LANGUAGE sql STRICT IMMUTABLE PARALLEL SAFE
  RETURN @T@_level_for(number::float8);

--: The cells that a raster's band overlaps. `area` is the valid data in the cell, in square metres.
--: The method is `mean` (weighted by overlap), `sum` (keeps totals), `mode`, `nearest`, `min` or
--: `max`.
CREATE FUNCTION @T@_pixels(raster raster, level integer, band integer DEFAULT 1,
                           method text DEFAULT 'mean')
  RETURNS TABLE (cell @T@, value float8, area float8)
  STRICT COST 10000 ROWS 10000 C(@T@_raster_pixels);

--: Implements @T@_archive. The last three arguments only tell it the types.
CREATE FUNCTION _@T@_archive(source regclass, target text, level integer, method text,
                             min_coverage float8, raster raster, cell @T@, tile @T@_tile)
  RETURNS void LANGUAGE c AS 'MODULE_PATHNAME', '@T@_archive';

--: Makes the table `target` (root, tile) from all bands of a table of rasters. Cells with valid
--: data in less than `min_coverage` of their area are left out, except under `sum`.
CREATE PROCEDURE @T@_archive(source regclass, target text, level integer DEFAULT NULL,
                             method text DEFAULT 'mean', min_coverage float8 DEFAULT 1)
BEGIN ATOMIC
  SELECT _@T@_archive(source, target, level, method, min_coverage,
                      NULL::raster, NULL::@T@, NULL::@T@_tile);
END;
