-- From 0.1.0 to 0.2.0.

-- The body may have been bound to a function that is not ours.
CREATE OR REPLACE PROCEDURE @T@_archive(source regclass, target text, level integer DEFAULT NULL,
                                        method text DEFAULT 'mean', min_coverage float8 DEFAULT 1)
BEGIN ATOMIC
  SELECT _@T@_archive(source, target, level, method, min_coverage,
                      NULL::raster, NULL::@T@, NULL::@T@_tile);
END;

-- The aggregates of tiles run in parallel, and there are two more methods.
--: Combines two states of grid_tile or grid_mosaic.
CREATE FUNCTION _@T@_mosaic_combine(a internal, b internal) RETURNS internal
  COST 1000 C(@T@_mosaic_combine);
--: Writes such a state for another process.
CREATE FUNCTION _@T@_mosaic_save(state internal) RETURNS bytea STRICT COST 1000 C(@T@_mosaic_save);
--: Reads such a state.
CREATE FUNCTION _@T@_mosaic_restore(saved bytea, unused internal) RETURNS internal
  STRICT COST 1000 C(@T@_mosaic_restore);

CREATE OR REPLACE AGGREGATE grid_tile(cell @T@, value float8) (
  SFUNC = _grid_mosaic_add, STYPE = internal, SSPACE = 1000000, FINALFUNC = _@T@_mosaic_finish,
  COMBINEFUNC = _@T@_mosaic_combine, SERIALFUNC = _@T@_mosaic_save,
  DESERIALFUNC = _@T@_mosaic_restore, PARALLEL = SAFE
);

CREATE OR REPLACE AGGREGATE grid_mosaic(tile @T@_tile) (
  SFUNC = _grid_mosaic_add, STYPE = internal, SSPACE = 10000000, FINALFUNC = _@T@_mosaic_finish,
  COMBINEFUNC = _@T@_mosaic_combine, SERIALFUNC = _@T@_mosaic_save,
  DESERIALFUNC = _@T@_mosaic_restore, PARALLEL = SAFE
);

COMMENT ON FUNCTION grid_coarsen(@T@_tile, integer, text) IS
  'The tile with pixels of a coarser level, by `mean`, `sum`, `mode`, `nearest`, `min` or `max`.';
COMMENT ON FUNCTION @T@_pixels(raster, integer, integer, text) IS
  'The cells that a raster''s band overlaps. `area` is the valid data in the cell, in square metres. '
  'The method is `mean` (weighted by overlap), `sum` (keeps totals), `mode`, `nearest`, `min` or `max`.';

INCLUDE(grid_raster/20_summary_type.sql)
INCLUDE(grid_raster/21_statistics.sql)
