--: The cells that each line or ring passes, in order of travel, each sharing an edge with the last.
--: `meters` is the length in the cell, and `start` the distance along the part at entry.
CREATE FUNCTION @T@_trace(line @SHAPE@, level integer)
  RETURNS TABLE (part integer, step integer, cell @T@, meters float8, start float8)
  STRICT COST 5000 C(@T@_trace);

--: The trace of a geometry given as text.
CREATE FUNCTION @T@_trace(line text, level integer)
  RETURNS TABLE (part integer, step integer, cell @T@, meters float8, start float8)
  LANGUAGE sql IMMUTABLE PARALLEL SAFE
BEGIN ATOMIC
  SELECT part, step, cell, meters, start FROM @T@_trace(line::geometry, level);
END;

--: The least number of steps between two cells of one level, across edges or with `corners` also
--: across corners.
CREATE FUNCTION grid_steps(a @T@, b @T@, corners boolean DEFAULT false) RETURNS bigint
  STRICT COST 2 C(@T@_steps);
--: A shortest path, with both ends, that keeps near the great circle between them.
CREATE FUNCTION grid_path(a @T@, b @T@, corners boolean DEFAULT false) RETURNS SETOF @T@
  STRICT ROWS 100 C(@T@_path);
--: The cell's edges, counter-clockwise, each with the cell beyond it and its length on the ellipsoid.
CREATE FUNCTION grid_edges(cell @T@)
  RETURNS TABLE (side text, neighbor @T@, meters float8, geom geometry)
  STRICT COST 100 ROWS 4 C(@T@_edges);
--: The cell's corners, counter-clockwise. A corner has the same id from every cell and level.
CREATE FUNCTION grid_vertices(cell @T@) RETURNS TABLE (id bigint, geom geometry)
  STRICT COST 50 ROWS 4 C(@T@_vertices);
