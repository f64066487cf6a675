-- From 0.1.0 to 0.2.0, as released.

-- The body may have been bound to a function that is not ours.
CREATE OR REPLACE PROCEDURE qtm_archive(source regclass, target text, level integer DEFAULT NULL,
                                        method text DEFAULT 'mean', min_coverage float8 DEFAULT 1)
BEGIN ATOMIC
  SELECT _qtm_archive(source, target, level, method, min_coverage,
                      NULL::raster, NULL::qtm, NULL::qtm_tile);
END;

-- The aggregates of tiles run in parallel, and there are two more methods.
CREATE FUNCTION _qtm_mosaic_combine(a internal, b internal) RETURNS internal
  COST 1000 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_mosaic_combine';
COMMENT ON FUNCTION _qtm_mosaic_combine(a internal, b internal) IS 'Combines two states of grid_tile or grid_mosaic.';
CREATE FUNCTION _qtm_mosaic_save(state internal) RETURNS bytea STRICT COST 1000 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_mosaic_save';
COMMENT ON FUNCTION _qtm_mosaic_save(state internal) IS 'Writes such a state for another process.';
CREATE FUNCTION _qtm_mosaic_restore(saved bytea, unused internal) RETURNS internal
  STRICT COST 1000 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_mosaic_restore';
COMMENT ON FUNCTION _qtm_mosaic_restore(saved bytea, unused internal) IS 'Reads such a state.';

CREATE OR REPLACE AGGREGATE grid_tile(cell qtm, value float8) (
  SFUNC = _grid_mosaic_add, STYPE = internal, SSPACE = 1000000, FINALFUNC = _qtm_mosaic_finish,
  COMBINEFUNC = _qtm_mosaic_combine, SERIALFUNC = _qtm_mosaic_save,
  DESERIALFUNC = _qtm_mosaic_restore, PARALLEL = SAFE
);

CREATE OR REPLACE AGGREGATE grid_mosaic(tile qtm_tile) (
  SFUNC = _grid_mosaic_add, STYPE = internal, SSPACE = 10000000, FINALFUNC = _qtm_mosaic_finish,
  COMBINEFUNC = _qtm_mosaic_combine, SERIALFUNC = _qtm_mosaic_save,
  DESERIALFUNC = _qtm_mosaic_restore, PARALLEL = SAFE
);

COMMENT ON FUNCTION grid_coarsen(qtm_tile, integer, text) IS
  'The tile with pixels of a coarser level, by `mean`, `sum`, `mode`, `nearest`, `min` or `max`.';
COMMENT ON FUNCTION qtm_pixels(raster, integer, integer, text) IS
  'The cells that a raster''s band overlaps. `area` is the valid data in the cell, in square metres. '
  'The method is `mean` (weighted by overlap), `sum` (keeps totals), `mode`, `nearest`, `min` or `max`.';

-- The body may have been bound to a function that is not ours.
CREATE OR REPLACE PROCEDURE authalic_archive(source regclass, target text, level integer DEFAULT NULL,
                                        method text DEFAULT 'mean', min_coverage float8 DEFAULT 1)
BEGIN ATOMIC
  SELECT _authalic_archive(source, target, level, method, min_coverage,
                      NULL::raster, NULL::authalic, NULL::authalic_tile);
END;

-- The aggregates of tiles run in parallel, and there are two more methods.
CREATE FUNCTION _authalic_mosaic_combine(a internal, b internal) RETURNS internal
  COST 1000 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_mosaic_combine';
COMMENT ON FUNCTION _authalic_mosaic_combine(a internal, b internal) IS 'Combines two states of grid_tile or grid_mosaic.';
CREATE FUNCTION _authalic_mosaic_save(state internal) RETURNS bytea STRICT COST 1000 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_mosaic_save';
COMMENT ON FUNCTION _authalic_mosaic_save(state internal) IS 'Writes such a state for another process.';
CREATE FUNCTION _authalic_mosaic_restore(saved bytea, unused internal) RETURNS internal
  STRICT COST 1000 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_mosaic_restore';
COMMENT ON FUNCTION _authalic_mosaic_restore(saved bytea, unused internal) IS 'Reads such a state.';

CREATE OR REPLACE AGGREGATE grid_tile(cell authalic, value float8) (
  SFUNC = _grid_mosaic_add, STYPE = internal, SSPACE = 1000000, FINALFUNC = _authalic_mosaic_finish,
  COMBINEFUNC = _authalic_mosaic_combine, SERIALFUNC = _authalic_mosaic_save,
  DESERIALFUNC = _authalic_mosaic_restore, PARALLEL = SAFE
);

CREATE OR REPLACE AGGREGATE grid_mosaic(tile authalic_tile) (
  SFUNC = _grid_mosaic_add, STYPE = internal, SSPACE = 10000000, FINALFUNC = _authalic_mosaic_finish,
  COMBINEFUNC = _authalic_mosaic_combine, SERIALFUNC = _authalic_mosaic_save,
  DESERIALFUNC = _authalic_mosaic_restore, PARALLEL = SAFE
);

COMMENT ON FUNCTION grid_coarsen(authalic_tile, integer, text) IS
  'The tile with pixels of a coarser level, by `mean`, `sum`, `mode`, `nearest`, `min` or `max`.';
COMMENT ON FUNCTION authalic_pixels(raster, integer, integer, text) IS
  'The cells that a raster''s band overlaps. `area` is the valid data in the cell, in square metres. '
  'The method is `mean` (weighted by overlap), `sum` (keeps totals), `mode`, `nearest`, `min` or `max`.';

CREATE TYPE grid_summary AS (
  area float8, count float8, sum float8, mean float8, stddev float8, min float8, max float8
);
COMMENT ON TYPE grid_summary IS 'Statistics of valid pixels, each counted by the fraction of it that is inside. `count` and `sum` add up those fractions; `mean` and `stddev` are weighted by `area`, which is in square metres.';

CREATE FUNCTION _grid_merge(a grid_summary, b grid_summary) RETURNS grid_summary
  STRICT COST 5 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'grid_summary_merge';
COMMENT ON FUNCTION _grid_merge(a grid_summary, b grid_summary) IS 'A step of grid_merge.';

CREATE AGGREGATE grid_merge(summary grid_summary) (SFUNC = _grid_merge, STYPE = grid_summary,
  INITCOND = '(0,0,0,,,,)', COMBINEFUNC = _grid_merge, PARALLEL = SAFE);
COMMENT ON AGGREGATE grid_merge(summary grid_summary) IS 'Summaries of disjoint parts as one.';

CREATE FUNCTION qtm_summaries(raster raster, level integer, band integer DEFAULT 1)
  RETURNS TABLE (cell qtm, summary grid_summary) STRICT COST 10000 ROWS 10000 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_raster_summaries';
COMMENT ON FUNCTION qtm_summaries(raster raster, level integer, band integer) IS 'All the statistics of a raster''s band in each cell that it overlaps.';

CREATE FUNCTION qtm_classes(raster raster, level integer, band integer DEFAULT 1)
  RETURNS TABLE (cell qtm, value float8, area float8)
  STRICT COST 10000 ROWS 10000 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_raster_classes';
COMMENT ON FUNCTION qtm_classes(raster raster, level integer, band integer) IS 'The area of each value of a raster''s band in each cell, in square metres.';

CREATE FUNCTION grid_summarize(tile qtm_tile, zone geometry, band integer DEFAULT 1)
  RETURNS grid_summary STRICT COST 10000 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_summarize_shape';
COMMENT ON FUNCTION grid_summarize(tile qtm_tile, zone geometry, band integer) IS 'The statistics of a tile''s band in a shape''s polygons.';

CREATE FUNCTION grid_summarize(tile qtm_tile, zone geography, band integer DEFAULT 1)
  RETURNS grid_summary STRICT COST 10000 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_summarize_shape';
COMMENT ON FUNCTION grid_summarize(tile qtm_tile, zone geography, band integer) IS 'The statistics of a tile''s band in a shape''s polygons.';

CREATE FUNCTION grid_summarize(tile qtm_tile, zone qtm_region, band integer DEFAULT 1)
  RETURNS grid_summary STRICT COST 10000 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_summarize_region';
COMMENT ON FUNCTION grid_summarize(tile qtm_tile, zone qtm_region, band integer) IS 'The statistics of a tile''s band in a region.';

CREATE FUNCTION grid_summarize(tile qtm_tile, zone text, band integer DEFAULT 1)
  RETURNS grid_summary LANGUAGE sql IMMUTABLE PARALLEL SAFE
  RETURN CASE WHEN _grid_is_region(zone) THEN grid_summarize(tile, zone::qtm_region, band)
              ELSE grid_summarize(tile, zone::geometry, band) END;
COMMENT ON FUNCTION grid_summarize(tile qtm_tile, zone text, band integer) IS 'The statistics in a geometry or a region given as text.';

CREATE FUNCTION grid_classes(tile qtm_tile, zone geometry, band integer DEFAULT 1)
  RETURNS TABLE (value float8, area float8) STRICT COST 10000 ROWS 10 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_classes_in_shape';
COMMENT ON FUNCTION grid_classes(tile qtm_tile, zone geometry, band integer) IS 'The area of each value of a tile''s band in a shape''s polygons, in square metres.';

CREATE FUNCTION grid_classes(tile qtm_tile, zone geography, band integer DEFAULT 1)
  RETURNS TABLE (value float8, area float8) STRICT COST 10000 ROWS 10 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_classes_in_shape';
COMMENT ON FUNCTION grid_classes(tile qtm_tile, zone geography, band integer) IS 'The area of each value of a tile''s band in a shape''s polygons, in square metres.';

CREATE FUNCTION grid_classes(tile qtm_tile, zone qtm_region, band integer DEFAULT 1)
  RETURNS TABLE (value float8, area float8) STRICT COST 10000 ROWS 10 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_classes_in_region';
COMMENT ON FUNCTION grid_classes(tile qtm_tile, zone qtm_region, band integer) IS 'The area of each value of a tile''s band in a region.';

CREATE FUNCTION grid_classes(tile qtm_tile, zone text, band integer DEFAULT 1)
  RETURNS TABLE (value float8, area float8) LANGUAGE sql IMMUTABLE PARALLEL SAFE
BEGIN ATOMIC
  SELECT value, area FROM grid_classes(tile, CASE WHEN _grid_is_region(zone) THEN zone::qtm_region END, band)
  UNION ALL
  SELECT value, area FROM grid_classes(tile, CASE WHEN NOT _grid_is_region(zone) THEN zone::geometry END, band);
END;
COMMENT ON FUNCTION grid_classes(tile qtm_tile, zone text, band integer) IS 'The classes in a geometry or a region given as text.';

CREATE FUNCTION authalic_summaries(raster raster, level integer, band integer DEFAULT 1)
  RETURNS TABLE (cell authalic, summary grid_summary) STRICT COST 10000 ROWS 10000 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_raster_summaries';
COMMENT ON FUNCTION authalic_summaries(raster raster, level integer, band integer) IS 'All the statistics of a raster''s band in each cell that it overlaps.';

CREATE FUNCTION authalic_classes(raster raster, level integer, band integer DEFAULT 1)
  RETURNS TABLE (cell authalic, value float8, area float8)
  STRICT COST 10000 ROWS 10000 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_raster_classes';
COMMENT ON FUNCTION authalic_classes(raster raster, level integer, band integer) IS 'The area of each value of a raster''s band in each cell, in square metres.';

CREATE FUNCTION grid_summarize(tile authalic_tile, zone geometry, band integer DEFAULT 1)
  RETURNS grid_summary STRICT COST 10000 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_summarize_shape';
COMMENT ON FUNCTION grid_summarize(tile authalic_tile, zone geometry, band integer) IS 'The statistics of a tile''s band in a shape''s polygons.';

CREATE FUNCTION grid_summarize(tile authalic_tile, zone geography, band integer DEFAULT 1)
  RETURNS grid_summary STRICT COST 10000 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_summarize_shape';
COMMENT ON FUNCTION grid_summarize(tile authalic_tile, zone geography, band integer) IS 'The statistics of a tile''s band in a shape''s polygons.';

CREATE FUNCTION grid_summarize(tile authalic_tile, zone authalic_region, band integer DEFAULT 1)
  RETURNS grid_summary STRICT COST 10000 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_summarize_region';
COMMENT ON FUNCTION grid_summarize(tile authalic_tile, zone authalic_region, band integer) IS 'The statistics of a tile''s band in a region.';

CREATE FUNCTION grid_summarize(tile authalic_tile, zone text, band integer DEFAULT 1)
  RETURNS grid_summary LANGUAGE sql IMMUTABLE PARALLEL SAFE
  RETURN CASE WHEN _grid_is_region(zone) THEN grid_summarize(tile, zone::authalic_region, band)
              ELSE grid_summarize(tile, zone::geometry, band) END;
COMMENT ON FUNCTION grid_summarize(tile authalic_tile, zone text, band integer) IS 'The statistics in a geometry or a region given as text.';

CREATE FUNCTION grid_classes(tile authalic_tile, zone geometry, band integer DEFAULT 1)
  RETURNS TABLE (value float8, area float8) STRICT COST 10000 ROWS 10 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_classes_in_shape';
COMMENT ON FUNCTION grid_classes(tile authalic_tile, zone geometry, band integer) IS 'The area of each value of a tile''s band in a shape''s polygons, in square metres.';

CREATE FUNCTION grid_classes(tile authalic_tile, zone geography, band integer DEFAULT 1)
  RETURNS TABLE (value float8, area float8) STRICT COST 10000 ROWS 10 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_classes_in_shape';
COMMENT ON FUNCTION grid_classes(tile authalic_tile, zone geography, band integer) IS 'The area of each value of a tile''s band in a shape''s polygons, in square metres.';

CREATE FUNCTION grid_classes(tile authalic_tile, zone authalic_region, band integer DEFAULT 1)
  RETURNS TABLE (value float8, area float8) STRICT COST 10000 ROWS 10 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_classes_in_region';
COMMENT ON FUNCTION grid_classes(tile authalic_tile, zone authalic_region, band integer) IS 'The area of each value of a tile''s band in a region.';

CREATE FUNCTION grid_classes(tile authalic_tile, zone text, band integer DEFAULT 1)
  RETURNS TABLE (value float8, area float8) LANGUAGE sql IMMUTABLE PARALLEL SAFE
BEGIN ATOMIC
  SELECT value, area FROM grid_classes(tile, CASE WHEN _grid_is_region(zone) THEN zone::authalic_region END, band)
  UNION ALL
  SELECT value, area FROM grid_classes(tile, CASE WHEN NOT _grid_is_region(zone) THEN zone::geometry END, band);
END;
COMMENT ON FUNCTION grid_classes(tile authalic_tile, zone text, band integer) IS 'The classes in a geometry or a region given as text.';

