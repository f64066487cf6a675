-- The planner turns `cell && shape` and grid_dwithin into `cell && _qtm_query_of(...)` for GiST.
CREATE TYPE _grid_query;

--: Reads a query in hexadecimal.
CREATE FUNCTION _grid_query_in(query cstring) RETURNS _grid_query STRICT C(grid_query_text);
--: Writes a query in hexadecimal.
CREATE FUNCTION _grid_query_out(query _grid_query) RETURNS cstring STRICT C(grid_query_text);

--: A shape or a circle, as a GiST scan receives it.
CREATE TYPE _grid_query (INPUT = _grid_query_in, OUTPUT = _grid_query_out, INTERNALLENGTH = VARIABLE);

--: The query for the cells that own a point of a shape, in any grid.
CREATE FUNCTION _grid_query_of(shape @SHAPE@) RETURNS _grid_query STRICT COST 500 C(grid_shape_query);

--: The query for the cells whose centres are near a geography, in any grid.
CREATE FUNCTION _grid_query_of(center geography, meters float8) RETURNS _grid_query
  STRICT COST 100 C(grid_circle_query);
