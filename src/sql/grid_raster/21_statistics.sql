--: All the statistics of a raster's band in each cell that it overlaps.
CREATE FUNCTION @T@_summaries(raster raster, level integer, band integer DEFAULT 1)
  RETURNS TABLE (cell @T@, summary grid_summary) STRICT COST 10000 ROWS 10000 C(@T@_raster_summaries);

--: The area of each value of a raster's band in each cell, in square metres.
CREATE FUNCTION @T@_classes(raster raster, level integer, band integer DEFAULT 1)
  RETURNS TABLE (cell @T@, value float8, area float8)
  STRICT COST 10000 ROWS 10000 C(@T@_raster_classes);

--: The statistics of a tile's band in a shape's polygons.
CREATE FUNCTION grid_summarize(tile @T@_tile, zone @SHAPE@, band integer DEFAULT 1)
  RETURNS grid_summary STRICT COST 10000 C(@T@_summarize_shape);

--: The statistics of a tile's band in a region.
CREATE FUNCTION grid_summarize(tile @T@_tile, zone @T@_region, band integer DEFAULT 1)
  RETURNS grid_summary STRICT COST 10000 C(@T@_summarize_region);

--: The statistics in a geometry or a region given as text.
CREATE FUNCTION grid_summarize(tile @T@_tile, zone text, band integer DEFAULT 1)
  RETURNS grid_summary LANGUAGE sql IMMUTABLE PARALLEL SAFE
  RETURN CASE WHEN _grid_is_region(zone) THEN grid_summarize(tile, zone::@T@_region, band)
              ELSE grid_summarize(tile, zone::geometry, band) END;

--: The area of each value of a tile's band in a shape's polygons, in square metres.
CREATE FUNCTION grid_classes(tile @T@_tile, zone @SHAPE@, band integer DEFAULT 1)
  RETURNS TABLE (value float8, area float8) STRICT COST 10000 ROWS 10 C(@T@_classes_in_shape);

--: The area of each value of a tile's band in a region.
CREATE FUNCTION grid_classes(tile @T@_tile, zone @T@_region, band integer DEFAULT 1)
  RETURNS TABLE (value float8, area float8) STRICT COST 10000 ROWS 10 C(@T@_classes_in_region);

--: The classes in a geometry or a region given as text.
CREATE FUNCTION grid_classes(tile @T@_tile, zone text, band integer DEFAULT 1)
  RETURNS TABLE (value float8, area float8) LANGUAGE sql IMMUTABLE PARALLEL SAFE
BEGIN ATOMIC
  SELECT value, area FROM grid_classes(tile, CASE WHEN _grid_is_region(zone) THEN zone::@T@_region END, band)
  UNION ALL
  SELECT value, area FROM grid_classes(tile, CASE WHEN NOT _grid_is_region(zone) THEN zone::geometry END, band);
END;
