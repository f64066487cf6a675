--: The value at a cell of the tile's pixel level or finer; NULL for no data, or outside the tile.
CREATE FUNCTION grid_value(tile @T@_tile, cell @T@, band integer DEFAULT 1) RETURNS float8
  STRICT COST 20 C(@T@_tile_value);

--: The pixels of a band that have data, in the tile's order.
CREATE FUNCTION grid_pixels(tile @T@_tile, band integer DEFAULT 1)
  RETURNS TABLE (cell @T@, value float8) STRICT COST 10000 ROWS 10000 C(@T@_tile_pixels);

--: One region for each value of a band.
CREATE FUNCTION grid_regions(tile @T@_tile, band integer DEFAULT 1)
  RETURNS TABLE (value float8, region @T@_region) STRICT COST 10000 ROWS 10 C(@T@_tile_regions);

--: The tile with only the pixels that a region overlaps.
CREATE FUNCTION grid_clip(tile @T@_tile, region @T@_region) RETURNS @T@_tile
  STRICT COST 10000 C(@T@_tile_clip);

--: The area in square metres, the least and greatest values and the area-weighted mean of the data
--: in a region.
CREATE FUNCTION grid_stats(tile @T@_tile, region @T@_region, band integer DEFAULT 1,
                           OUT area float8, OUT min float8, OUT max float8, OUT mean float8)
  STRICT COST 10000 C(@T@_tile_stats);

--: The tile with pixels of a coarser level, by `mean`, `sum`, `mode`, `nearest`, `min` or `max`.
CREATE FUNCTION grid_coarsen(tile @T@_tile, level integer, method text DEFAULT 'mean')
  RETURNS @T@_tile STRICT COST 10000 C(@T@_tile_coarsen);

--: A raster on the reference's pixel grid, with the tile's values at the centres of its pixels.
CREATE FUNCTION grid_to_raster(tile @T@_tile, reference raster) RETURNS raster
  STRICT COST 10000 C(@T@_tile_to_raster);

--: Adds a cell to grid_tile's state.
CREATE FUNCTION _grid_mosaic_add(state internal, cell @T@, value float8) RETURNS internal
  C(@T@_mosaic_add);
--: Adds a tile to grid_mosaic's state.
CREATE FUNCTION _grid_mosaic_add(state internal, tile @T@_tile) RETURNS internal
  COST 10000 C(@T@_mosaic_add);
--: Makes the result of grid_tile or grid_mosaic.
CREATE FUNCTION _@T@_mosaic_finish(state internal) RETURNS @T@_tile
  STRICT COST 10000 C(@T@_mosaic_finish);
--: Combines two states of grid_tile or grid_mosaic.
CREATE FUNCTION _@T@_mosaic_combine(a internal, b internal) RETURNS internal
  COST 1000 C(@T@_mosaic_combine);
--: Writes such a state for another process.
CREATE FUNCTION _@T@_mosaic_save(state internal) RETURNS bytea STRICT COST 1000 C(@T@_mosaic_save);
--: Reads such a state.
CREATE FUNCTION _@T@_mosaic_restore(saved bytea, unused internal) RETURNS internal
  STRICT COST 1000 C(@T@_mosaic_restore);

--: A tile of one 64BF band from rows. Its root is the smallest cell that holds them all, and its
--: level that of the finest.
CREATE AGGREGATE grid_tile(cell @T@, value float8) (
  SFUNC = _grid_mosaic_add, STYPE = internal, SSPACE = 1000000, FINALFUNC = _@T@_mosaic_finish,
  COMBINEFUNC = _@T@_mosaic_combine, SERIALFUNC = _@T@_mosaic_save,
  DESERIALFUNC = _@T@_mosaic_restore, PARALLEL = SAFE
);

--: Tiles of one level as one tile. Where they overlap, the last that has data wins.
CREATE AGGREGATE grid_mosaic(tile @T@_tile) (
  SFUNC = _grid_mosaic_add, STYPE = internal, SSPACE = 10000000, FINALFUNC = _@T@_mosaic_finish,
  COMBINEFUNC = _@T@_mosaic_combine, SERIALFUNC = _@T@_mosaic_save,
  DESERIALFUNC = _@T@_mosaic_restore, PARALLEL = SAFE
);
