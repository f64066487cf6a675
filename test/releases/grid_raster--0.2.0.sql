\echo Use "CREATE EXTENSION grid_raster CASCADE" to load this file. \quit

CREATE TYPE qtm_tile;

CREATE FUNCTION qtm_tile_in(hex cstring) RETURNS qtm_tile STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_tile_in';
COMMENT ON FUNCTION qtm_tile_in(hex cstring) IS 'Reads a tile from its binary form in hexadecimal, and checks all of it.';
CREATE FUNCTION qtm_tile_out(tile qtm_tile) RETURNS cstring STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'grid_tile_out';
COMMENT ON FUNCTION qtm_tile_out(tile qtm_tile) IS 'Writes a tile''s binary form in hexadecimal.';
CREATE FUNCTION qtm_tile_recv(message internal) RETURNS qtm_tile STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_tile_recv';
COMMENT ON FUNCTION qtm_tile_recv(message internal) IS 'Reads a tile''s binary form, and checks all of it.';
CREATE FUNCTION qtm_tile_send(tile qtm_tile) RETURNS bytea STRICT LANGUAGE internal IMMUTABLE PARALLEL SAFE AS 'byteasend';
COMMENT ON FUNCTION qtm_tile_send(tile qtm_tile) IS 'Writes a tile''s binary form.';

CREATE TYPE qtm_tile (
  INPUT = qtm_tile_in, OUTPUT = qtm_tile_out, RECEIVE = qtm_tile_recv, SEND = qtm_tile_send,
  INTERNALLENGTH = VARIABLE, STORAGE = external
);
COMMENT ON TYPE qtm_tile IS 'One block of an image archive: the qtm cells of one level under a root cell, with a value in each band.';

CREATE FUNCTION grid_tile_info(tile qtm_tile, OUT root qtm, OUT level integer, OUT pixel_type text,
                               OUT bands integer, OUT pixel_size float8, OUT version integer)
  STRICT COST 20 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_tile_info';
COMMENT ON FUNCTION grid_tile_info(tile qtm_tile, OUT root qtm, OUT level integer, OUT pixel_type text, OUT bands integer, OUT pixel_size float8, OUT version integer) IS 'A tile''s header. `pixel_size` is that of the source raster, in metres.';

CREATE TYPE authalic_tile;

CREATE FUNCTION authalic_tile_in(hex cstring) RETURNS authalic_tile STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_tile_in';
COMMENT ON FUNCTION authalic_tile_in(hex cstring) IS 'Reads a tile from its binary form in hexadecimal, and checks all of it.';
CREATE FUNCTION authalic_tile_out(tile authalic_tile) RETURNS cstring STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'grid_tile_out';
COMMENT ON FUNCTION authalic_tile_out(tile authalic_tile) IS 'Writes a tile''s binary form in hexadecimal.';
CREATE FUNCTION authalic_tile_recv(message internal) RETURNS authalic_tile STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_tile_recv';
COMMENT ON FUNCTION authalic_tile_recv(message internal) IS 'Reads a tile''s binary form, and checks all of it.';
CREATE FUNCTION authalic_tile_send(tile authalic_tile) RETURNS bytea STRICT LANGUAGE internal IMMUTABLE PARALLEL SAFE AS 'byteasend';
COMMENT ON FUNCTION authalic_tile_send(tile authalic_tile) IS 'Writes a tile''s binary form.';

CREATE TYPE authalic_tile (
  INPUT = authalic_tile_in, OUTPUT = authalic_tile_out, RECEIVE = authalic_tile_recv, SEND = authalic_tile_send,
  INTERNALLENGTH = VARIABLE, STORAGE = external
);
COMMENT ON TYPE authalic_tile IS 'One block of an image archive: the authalic cells of one level under a root cell, with a value in each band.';

CREATE FUNCTION grid_tile_info(tile authalic_tile, OUT root authalic, OUT level integer, OUT pixel_type text,
                               OUT bands integer, OUT pixel_size float8, OUT version integer)
  STRICT COST 20 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_tile_info';
COMMENT ON FUNCTION grid_tile_info(tile authalic_tile, OUT root authalic, OUT level integer, OUT pixel_type text, OUT bands integer, OUT pixel_size float8, OUT version integer) IS 'A tile''s header. `pixel_size` is that of the source raster, in metres.';

CREATE FUNCTION qtm_level_for(raster raster) RETURNS integer STRICT COST 100 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_raster_level';
COMMENT ON FUNCTION qtm_level_for(raster raster) IS 'The coarsest level whose cells are narrower on the equator than the raster''s pixels.';

-- Without this a quoted literal or an untyped parameter could be either metres or a raster.
CREATE FUNCTION qtm_level_for(number text) RETURNS integer LANGUAGE sql STRICT IMMUTABLE PARALLEL SAFE
  RETURN qtm_level_for(number::float8);
COMMENT ON FUNCTION qtm_level_for(number text) IS 'The level for a number of metres given as text.';

CREATE FUNCTION qtm_pixels(raster raster, level integer, band integer DEFAULT 1,
                           method text DEFAULT 'mean')
  RETURNS TABLE (cell qtm, value float8, area float8)
  STRICT COST 10000 ROWS 10000 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_raster_pixels';
COMMENT ON FUNCTION qtm_pixels(raster raster, level integer, band integer, method text) IS 'The cells that a raster''s band overlaps. `area` is the valid data in the cell, in square metres. The method is `mean` (weighted by overlap), `sum` (keeps totals), `mode`, `nearest`, `min` or `max`.';

CREATE FUNCTION _qtm_archive(source regclass, target text, level integer, method text,
                             min_coverage float8, raster raster, cell qtm, tile qtm_tile)
  RETURNS void LANGUAGE c AS 'MODULE_PATHNAME', 'qtm_archive';
COMMENT ON FUNCTION _qtm_archive(source regclass, target text, level integer, method text, min_coverage float8, raster raster, cell qtm, tile qtm_tile) IS 'Implements qtm_archive. The last three arguments only tell it the types.';

CREATE PROCEDURE qtm_archive(source regclass, target text, level integer DEFAULT NULL,
                             method text DEFAULT 'mean', min_coverage float8 DEFAULT 1)
BEGIN ATOMIC
  SELECT _qtm_archive(source, target, level, method, min_coverage,
                      NULL::raster, NULL::qtm, NULL::qtm_tile);
END;
COMMENT ON PROCEDURE qtm_archive(source regclass, target text, level integer, method text, min_coverage float8) IS 'Makes the table `target` (root, tile) from all bands of a table of rasters. Cells with valid data in less than `min_coverage` of their area are left out, except under `sum`.';

CREATE FUNCTION authalic_level_for(raster raster) RETURNS integer STRICT COST 100 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_raster_level';
COMMENT ON FUNCTION authalic_level_for(raster raster) IS 'The coarsest level whose cells are narrower on the equator than the raster''s pixels.';

-- Without this a quoted literal or an untyped parameter could be either metres or a raster.
CREATE FUNCTION authalic_level_for(number text) RETURNS integer LANGUAGE sql STRICT IMMUTABLE PARALLEL SAFE
  RETURN authalic_level_for(number::float8);
COMMENT ON FUNCTION authalic_level_for(number text) IS 'The level for a number of metres given as text.';

CREATE FUNCTION authalic_pixels(raster raster, level integer, band integer DEFAULT 1,
                           method text DEFAULT 'mean')
  RETURNS TABLE (cell authalic, value float8, area float8)
  STRICT COST 10000 ROWS 10000 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_raster_pixels';
COMMENT ON FUNCTION authalic_pixels(raster raster, level integer, band integer, method text) IS 'The cells that a raster''s band overlaps. `area` is the valid data in the cell, in square metres. The method is `mean` (weighted by overlap), `sum` (keeps totals), `mode`, `nearest`, `min` or `max`.';

CREATE FUNCTION _authalic_archive(source regclass, target text, level integer, method text,
                             min_coverage float8, raster raster, cell authalic, tile authalic_tile)
  RETURNS void LANGUAGE c AS 'MODULE_PATHNAME', 'authalic_archive';
COMMENT ON FUNCTION _authalic_archive(source regclass, target text, level integer, method text, min_coverage float8, raster raster, cell authalic, tile authalic_tile) IS 'Implements authalic_archive. The last three arguments only tell it the types.';

CREATE PROCEDURE authalic_archive(source regclass, target text, level integer DEFAULT NULL,
                             method text DEFAULT 'mean', min_coverage float8 DEFAULT 1)
BEGIN ATOMIC
  SELECT _authalic_archive(source, target, level, method, min_coverage,
                      NULL::raster, NULL::authalic, NULL::authalic_tile);
END;
COMMENT ON PROCEDURE authalic_archive(source regclass, target text, level integer, method text, min_coverage float8) IS 'Makes the table `target` (root, tile) from all bands of a table of rasters. Cells with valid data in less than `min_coverage` of their area are left out, except under `sum`.';

CREATE FUNCTION grid_value(tile qtm_tile, cell qtm, band integer DEFAULT 1) RETURNS float8
  STRICT COST 20 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_tile_value';
COMMENT ON FUNCTION grid_value(tile qtm_tile, cell qtm, band integer) IS 'The value at a cell of the tile''s pixel level or finer; NULL for no data, or outside the tile.';

CREATE FUNCTION grid_pixels(tile qtm_tile, band integer DEFAULT 1)
  RETURNS TABLE (cell qtm, value float8) STRICT COST 10000 ROWS 10000 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_tile_pixels';
COMMENT ON FUNCTION grid_pixels(tile qtm_tile, band integer) IS 'The pixels of a band that have data, in the tile''s order.';

CREATE FUNCTION grid_regions(tile qtm_tile, band integer DEFAULT 1)
  RETURNS TABLE (value float8, region qtm_region) STRICT COST 10000 ROWS 10 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_tile_regions';
COMMENT ON FUNCTION grid_regions(tile qtm_tile, band integer) IS 'One region for each value of a band.';

CREATE FUNCTION grid_clip(tile qtm_tile, region qtm_region) RETURNS qtm_tile
  STRICT COST 10000 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_tile_clip';
COMMENT ON FUNCTION grid_clip(tile qtm_tile, region qtm_region) IS 'The tile with only the pixels that a region overlaps.';

CREATE FUNCTION grid_stats(tile qtm_tile, region qtm_region, band integer DEFAULT 1,
                           OUT area float8, OUT min float8, OUT max float8, OUT mean float8)
  STRICT COST 10000 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_tile_stats';
COMMENT ON FUNCTION grid_stats(tile qtm_tile, region qtm_region, band integer, OUT area float8, OUT min float8, OUT max float8, OUT mean float8) IS 'The area in square metres, the least and greatest values and the area-weighted mean of the data in a region.';

CREATE FUNCTION grid_coarsen(tile qtm_tile, level integer, method text DEFAULT 'mean')
  RETURNS qtm_tile STRICT COST 10000 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_tile_coarsen';
COMMENT ON FUNCTION grid_coarsen(tile qtm_tile, level integer, method text) IS 'The tile with pixels of a coarser level, by `mean`, `sum`, `mode`, `nearest`, `min` or `max`.';

CREATE FUNCTION grid_to_raster(tile qtm_tile, reference raster) RETURNS raster
  STRICT COST 10000 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_tile_to_raster';
COMMENT ON FUNCTION grid_to_raster(tile qtm_tile, reference raster) IS 'A raster on the reference''s pixel grid, with the tile''s values at the centres of its pixels.';

CREATE FUNCTION _grid_mosaic_add(state internal, cell qtm, value float8) RETURNS internal
  LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_mosaic_add';
COMMENT ON FUNCTION _grid_mosaic_add(state internal, cell qtm, value float8) IS 'Adds a cell to grid_tile''s state.';
CREATE FUNCTION _grid_mosaic_add(state internal, tile qtm_tile) RETURNS internal
  COST 10000 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_mosaic_add';
COMMENT ON FUNCTION _grid_mosaic_add(state internal, tile qtm_tile) IS 'Adds a tile to grid_mosaic''s state.';
CREATE FUNCTION _qtm_mosaic_finish(state internal) RETURNS qtm_tile
  STRICT COST 10000 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_mosaic_finish';
COMMENT ON FUNCTION _qtm_mosaic_finish(state internal) IS 'Makes the result of grid_tile or grid_mosaic.';
CREATE FUNCTION _qtm_mosaic_combine(a internal, b internal) RETURNS internal
  COST 1000 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_mosaic_combine';
COMMENT ON FUNCTION _qtm_mosaic_combine(a internal, b internal) IS 'Combines two states of grid_tile or grid_mosaic.';
CREATE FUNCTION _qtm_mosaic_save(state internal) RETURNS bytea STRICT COST 1000 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_mosaic_save';
COMMENT ON FUNCTION _qtm_mosaic_save(state internal) IS 'Writes such a state for another process.';
CREATE FUNCTION _qtm_mosaic_restore(saved bytea, unused internal) RETURNS internal
  STRICT COST 1000 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_mosaic_restore';
COMMENT ON FUNCTION _qtm_mosaic_restore(saved bytea, unused internal) IS 'Reads such a state.';

CREATE AGGREGATE grid_tile(cell qtm, value float8) (
  SFUNC = _grid_mosaic_add, STYPE = internal, SSPACE = 1000000, FINALFUNC = _qtm_mosaic_finish,
  COMBINEFUNC = _qtm_mosaic_combine, SERIALFUNC = _qtm_mosaic_save,
  DESERIALFUNC = _qtm_mosaic_restore, PARALLEL = SAFE
);
COMMENT ON AGGREGATE grid_tile(cell qtm, value float8) IS 'A tile of one 64BF band from rows. Its root is the smallest cell that holds them all, and its level that of the finest.';

CREATE AGGREGATE grid_mosaic(tile qtm_tile) (
  SFUNC = _grid_mosaic_add, STYPE = internal, SSPACE = 10000000, FINALFUNC = _qtm_mosaic_finish,
  COMBINEFUNC = _qtm_mosaic_combine, SERIALFUNC = _qtm_mosaic_save,
  DESERIALFUNC = _qtm_mosaic_restore, PARALLEL = SAFE
);
COMMENT ON AGGREGATE grid_mosaic(tile qtm_tile) IS 'Tiles of one level as one tile. Where they overlap, the last that has data wins.';

CREATE FUNCTION grid_value(tile authalic_tile, cell authalic, band integer DEFAULT 1) RETURNS float8
  STRICT COST 20 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_tile_value';
COMMENT ON FUNCTION grid_value(tile authalic_tile, cell authalic, band integer) IS 'The value at a cell of the tile''s pixel level or finer; NULL for no data, or outside the tile.';

CREATE FUNCTION grid_pixels(tile authalic_tile, band integer DEFAULT 1)
  RETURNS TABLE (cell authalic, value float8) STRICT COST 10000 ROWS 10000 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_tile_pixels';
COMMENT ON FUNCTION grid_pixels(tile authalic_tile, band integer) IS 'The pixels of a band that have data, in the tile''s order.';

CREATE FUNCTION grid_regions(tile authalic_tile, band integer DEFAULT 1)
  RETURNS TABLE (value float8, region authalic_region) STRICT COST 10000 ROWS 10 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_tile_regions';
COMMENT ON FUNCTION grid_regions(tile authalic_tile, band integer) IS 'One region for each value of a band.';

CREATE FUNCTION grid_clip(tile authalic_tile, region authalic_region) RETURNS authalic_tile
  STRICT COST 10000 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_tile_clip';
COMMENT ON FUNCTION grid_clip(tile authalic_tile, region authalic_region) IS 'The tile with only the pixels that a region overlaps.';

CREATE FUNCTION grid_stats(tile authalic_tile, region authalic_region, band integer DEFAULT 1,
                           OUT area float8, OUT min float8, OUT max float8, OUT mean float8)
  STRICT COST 10000 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_tile_stats';
COMMENT ON FUNCTION grid_stats(tile authalic_tile, region authalic_region, band integer, OUT area float8, OUT min float8, OUT max float8, OUT mean float8) IS 'The area in square metres, the least and greatest values and the area-weighted mean of the data in a region.';

CREATE FUNCTION grid_coarsen(tile authalic_tile, level integer, method text DEFAULT 'mean')
  RETURNS authalic_tile STRICT COST 10000 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_tile_coarsen';
COMMENT ON FUNCTION grid_coarsen(tile authalic_tile, level integer, method text) IS 'The tile with pixels of a coarser level, by `mean`, `sum`, `mode`, `nearest`, `min` or `max`.';

CREATE FUNCTION grid_to_raster(tile authalic_tile, reference raster) RETURNS raster
  STRICT COST 10000 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_tile_to_raster';
COMMENT ON FUNCTION grid_to_raster(tile authalic_tile, reference raster) IS 'A raster on the reference''s pixel grid, with the tile''s values at the centres of its pixels.';

CREATE FUNCTION _grid_mosaic_add(state internal, cell authalic, value float8) RETURNS internal
  LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_mosaic_add';
COMMENT ON FUNCTION _grid_mosaic_add(state internal, cell authalic, value float8) IS 'Adds a cell to grid_tile''s state.';
CREATE FUNCTION _grid_mosaic_add(state internal, tile authalic_tile) RETURNS internal
  COST 10000 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_mosaic_add';
COMMENT ON FUNCTION _grid_mosaic_add(state internal, tile authalic_tile) IS 'Adds a tile to grid_mosaic''s state.';
CREATE FUNCTION _authalic_mosaic_finish(state internal) RETURNS authalic_tile
  STRICT COST 10000 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_mosaic_finish';
COMMENT ON FUNCTION _authalic_mosaic_finish(state internal) IS 'Makes the result of grid_tile or grid_mosaic.';
CREATE FUNCTION _authalic_mosaic_combine(a internal, b internal) RETURNS internal
  COST 1000 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_mosaic_combine';
COMMENT ON FUNCTION _authalic_mosaic_combine(a internal, b internal) IS 'Combines two states of grid_tile or grid_mosaic.';
CREATE FUNCTION _authalic_mosaic_save(state internal) RETURNS bytea STRICT COST 1000 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_mosaic_save';
COMMENT ON FUNCTION _authalic_mosaic_save(state internal) IS 'Writes such a state for another process.';
CREATE FUNCTION _authalic_mosaic_restore(saved bytea, unused internal) RETURNS internal
  STRICT COST 1000 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_mosaic_restore';
COMMENT ON FUNCTION _authalic_mosaic_restore(saved bytea, unused internal) IS 'Reads such a state.';

CREATE AGGREGATE grid_tile(cell authalic, value float8) (
  SFUNC = _grid_mosaic_add, STYPE = internal, SSPACE = 1000000, FINALFUNC = _authalic_mosaic_finish,
  COMBINEFUNC = _authalic_mosaic_combine, SERIALFUNC = _authalic_mosaic_save,
  DESERIALFUNC = _authalic_mosaic_restore, PARALLEL = SAFE
);
COMMENT ON AGGREGATE grid_tile(cell authalic, value float8) IS 'A tile of one 64BF band from rows. Its root is the smallest cell that holds them all, and its level that of the finest.';

CREATE AGGREGATE grid_mosaic(tile authalic_tile) (
  SFUNC = _grid_mosaic_add, STYPE = internal, SSPACE = 10000000, FINALFUNC = _authalic_mosaic_finish,
  COMBINEFUNC = _authalic_mosaic_combine, SERIALFUNC = _authalic_mosaic_save,
  DESERIALFUNC = _authalic_mosaic_restore, PARALLEL = SAFE
);
COMMENT ON AGGREGATE grid_mosaic(tile authalic_tile) IS 'Tiles of one level as one tile. Where they overlap, the last that has data wins.';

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

-- A name in this script could have been taken by an object that someone made beforehand, in a schema
-- that comes earlier on the path. Whatever was bound to is recorded, so this finds any such case.
SET LOCAL search_path = pg_catalog, pg_temp;
DO $$
DECLARE found text;
BEGIN
  SELECT format('%s would use %s', pg_describe_object(used.classid, used.objid, 0),
                pg_describe_object(used.refclassid, used.refobjid, 0))
  INTO found
  FROM pg_extension e
  JOIN pg_depend member ON (member.refobjid, member.deptype) = (e.oid, 'e')
  JOIN pg_depend used ON (used.classid, used.objid, used.deptype) = (member.classid, member.objid, 'n')
  WHERE e.extname = 'grid_raster' AND used.refobjid >= 16384
    AND used.refclassid <> 'pg_namespace'::regclass
    AND NOT EXISTS (
      SELECT FROM pg_depend home JOIN pg_extension h ON (home.refobjid, home.deptype) = (h.oid, 'e')
      WHERE home.classid = used.refclassid
        AND home.objid IN (used.refobjid, (SELECT typelem FROM pg_type WHERE oid = used.refobjid))
        AND h.extname IN ('grid', 'grid_raster', 'postgis', 'postgis_raster'));
  IF found IS NOT NULL THEN
    RAISE duplicate_object USING MESSAGE = found || ', which is not part of grid or PostGIS',
      HINT = 'Drop or rename that object, or install the extension in another schema.';
  END IF;
END $$;
