--: Whether the centres of two cells are within a geodesic distance.
CREATE FUNCTION grid_dwithin(a @T@, b @T@, meters grid_meters) RETURNS boolean
  STRICT COST 25 SUPPORT _@T@_search_support C(@T@_dwithin_cells);

--: The cover of all that is within a geodesic distance of a geography.
CREATE FUNCTION @T@_cover_buffer(shape geography, meters float8, level integer,
  mode text DEFAULT 'intersects', max_cells bigint DEFAULT NULL) RETURNS @T@_region
  COST 5000 C(@T@_cover_buffer);

--: The query for the cells that own a point of a shape.
CREATE FUNCTION _@T@_query_of(shape @SHAPE@) RETURNS _grid_query STRICT COST 500 C(@T@_shape_query);

--: The query for the cells whose centres are near a geography.
CREATE FUNCTION _@T@_query_of(center geography, meters float8) RETURNS _grid_query
  STRICT COST 100 C(@T@_circle_query);
--: The query for the cells whose centres are near that of a cell.
CREATE FUNCTION _@T@_query_of(center @T@, meters float8) RETURNS _grid_query
  STRICT COST 100 C(@T@_cell_query);

-- For BRIN and for pruning partitions: the ends of a few ranges that hold all the cells which match
-- an area. `kind` is the planner's own code, and `number` counts the ends from 0.

--: An end of a range of the cells that may match an area.
CREATE FUNCTION _@T@_range_end(area anyelement, meters float8, kind integer, number integer)
  RETURNS @T@ STRICT COST 5 C(@T@_range_end);
