--: The part of the shape in each cell, in id order. `measure` is square metres of its polygons, or
--: else metres of its lines, or else a count of its points. With `compact`, the interior stays in
--: large cells.
CREATE FUNCTION @T@_shares(shape @SHAPE@, level integer, compact boolean DEFAULT false)
  RETURNS TABLE (cell @T@, measure float8, share float8) STRICT COST 5000 C(@T@_shares);

--: The shares of a geometry given as text.
CREATE FUNCTION @T@_shares(shape text, level integer, compact boolean DEFAULT false)
  RETURNS TABLE (cell @T@, measure float8, share float8) LANGUAGE sql IMMUTABLE PARALLEL SAFE
BEGIN ATOMIC
  SELECT cell, measure, share FROM @T@_shares(shape::geometry, level, compact);
END;

--: The fraction of the cell's area that is in the shape's polygons.
CREATE FUNCTION grid_overlap(cell @T@, shape @SHAPE@) RETURNS float8
  STRICT COST 100 C(@T@_overlap_shape);

--: The fraction of the cell's area that is in the region.
CREATE FUNCTION grid_overlap(cell @T@, region @T@_region) RETURNS float8
  STRICT COST 20 C(@T@_overlap_region);

--: The overlap with a geometry or a region given as text.
CREATE FUNCTION grid_overlap(cell @T@, shape text) RETURNS float8 LANGUAGE sql IMMUTABLE PARALLEL SAFE
  RETURN CASE WHEN _grid_is_region(shape) THEN grid_overlap(cell, shape::@T@_region)
              ELSE grid_overlap(cell, shape::geometry) END;
