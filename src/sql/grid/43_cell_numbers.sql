--: The cell's place from 0, in id order, among the cells of its level.
CREATE FUNCTION grid_ordinal(cell @T@) RETURNS bigint STRICT C(@T@_ordinal);
--: The same among those under an ancestor.
CREATE FUNCTION grid_ordinal(cell @T@, within @T@) RETURNS bigint STRICT C(@T@_ordinal);
--: The cell of a level that has this place.
CREATE FUNCTION @T@_from_ordinal(n bigint, level integer) RETURNS @T@ STRICT C(@T@_from_ordinal);
--: The same among those under a cell.
CREATE FUNCTION @T@_from_ordinal(n bigint, level integer, within @T@) RETURNS @T@
  STRICT C(@T@_from_ordinal);

--: From 0. For authalic: face 0, rows from the north, columns from -180. For qtm: the octant, rows
--: from the equator, and triangles of both orientations from the west.
CREATE FUNCTION grid_row_column(cell @T@, OUT face integer, OUT "row" integer, OUT col integer)
  STRICT C(@T@_row_column);
--: The cell of a level that has this face, row and column.
CREATE FUNCTION @T@_from_row_column(face integer, "row" bigint, col bigint, level integer)
  RETURNS @T@ STRICT C(@T@_from_row_column);
