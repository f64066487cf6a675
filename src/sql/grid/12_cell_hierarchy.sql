--: The cell's level.
CREATE FUNCTION grid_level(cell @T@) RETURNS integer STRICT C(@T@_level);
--: The cell one level up; NULL at level 0.
CREATE FUNCTION grid_parent(cell @T@) RETURNS @T@ STRICT C(@T@_parent);
--: The cell's ancestor at a level, or itself at its own.
CREATE FUNCTION grid_parent(cell @T@, level integer) RETURNS @T@
  STRICT SUPPORT _@T@_search_support C(@T@_parent);
--: The cells one level down, in order; none at the finest level.
CREATE FUNCTION grid_children(cell @T@) RETURNS SETOF @T@ STRICT ROWS 4 C(@T@_children);
--: The cell's descendants at a level, as a stream in order.
CREATE FUNCTION grid_children(cell @T@, level integer) RETURNS SETOF @T@
  STRICT SUPPORT _@T@_stream_support C(@T@_children);
--: The cells that hold this one, from level 0 down to itself.
CREATE FUNCTION grid_ancestors(cell @T@) RETURNS @T@[] STRICT C(@T@_ancestors);
--: The least finest descendant: a bound for BETWEEN and for partitions.
CREATE FUNCTION grid_first(cell @T@) RETURNS @T@ STRICT LEAKPROOF C(grid_first);
--: The greatest finest descendant: a bound for BETWEEN and for partitions.
CREATE FUNCTION grid_last(cell @T@) RETURNS @T@ STRICT LEAKPROOF C(@T@_last);
--: The smallest cell that holds both; NULL if there is none.
CREATE FUNCTION grid_common_ancestor(a @T@, b @T@) RETURNS @T@ STRICT C(@T@_common_ancestor);

--: All cells of a level, as a stream in order.
CREATE FUNCTION @T@_cells(level integer) RETURNS SETOF @T@
  STRICT SUPPORT _@T@_stream_support C(@T@_cells);
--: The root of the mean area of a level's cells, in metres.
CREATE FUNCTION @T@_resolution(level integer) RETURNS float8 STRICT C(@T@_resolution);
--: The coarsest level whose resolution is at least this fine.
CREATE FUNCTION @T@_level_for(meters float8) RETURNS integer STRICT C(@T@_level_for);
--: The level whose cells are about this many pixels wide at the equator, on a web map of 256-pixel
--: tiles.
CREATE FUNCTION @T@_level_for_zoom(zoom float8, pixels float8 DEFAULT 8) RETURNS integer
  STRICT C(@T@_level_for_zoom);

-- Bounds for the index conditions that the planner derives from the operators below.

--: The least cell among this one and its descendants.
CREATE FUNCTION _grid_lower(cell @T@) RETURNS @T@ STRICT LEAKPROOF C(grid_first);
--: The greatest cell among this one and its descendants.
CREATE FUNCTION _grid_upper(cell @T@) RETURNS @T@ STRICT LEAKPROOF C(@T@_upper);
--: The least cell, of this level or finer, that overlaps the cell.
CREATE FUNCTION _grid_hull_first(cell @T@, level integer) RETURNS @T@ STRICT C(@T@_hull_first);
--: The greatest cell, of this level or finer, that overlaps the cell.
CREATE FUNCTION _grid_hull_last(cell @T@, level integer) RETURNS @T@ STRICT C(@T@_hull_last);

--: Implements <@: a is inside b, or equal to it.
CREATE FUNCTION _grid_within(a @T@, b @T@) RETURNS boolean
  STRICT LEAKPROOF SUPPORT _grid_containment_support C(grid_within);
--: Implements @>: a holds b, or is equal to it.
CREATE FUNCTION _grid_contains(a @T@, b @T@) RETURNS boolean
  STRICT LEAKPROOF SUPPORT _grid_containment_support C(grid_contains);
--: Implements &&: one holds the other.
CREATE FUNCTION _grid_overlaps(a @T@, b @T@) RETURNS boolean
  STRICT LEAKPROOF SUPPORT _grid_containment_support C(grid_overlaps);

CREATE OPERATOR <@ (LEFTARG = @T@, RIGHTARG = @T@, FUNCTION = _grid_within, COMMUTATOR = @>,
  RESTRICT = _@T@_containment_sel, JOIN = _@T@_containment_joinsel);
CREATE OPERATOR @> (LEFTARG = @T@, RIGHTARG = @T@, FUNCTION = _grid_contains, COMMUTATOR = <@,
  RESTRICT = _@T@_containment_sel, JOIN = _@T@_containment_joinsel);
CREATE OPERATOR && (LEFTARG = @T@, RIGHTARG = @T@, FUNCTION = _grid_overlaps, COMMUTATOR = &&,
  RESTRICT = _@T@_containment_sel, JOIN = _@T@_containment_joinsel);
