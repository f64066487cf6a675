--: Implements &&: the cell is in the shape's `intersects` cover at its own level.
CREATE FUNCTION _grid_overlaps(cell @T@, shape @SHAPE@) RETURNS boolean
  STRICT COST 25 SUPPORT _@T@_search_support C(@T@_overlaps_shape);
--: Implements &&: the cell is in the shape's `intersects` cover at its own level.
CREATE FUNCTION _grid_overlaps(shape @SHAPE@, cell @T@) RETURNS boolean
  STRICT COST 25 SUPPORT _@T@_search_support C(@T@_shape_overlaps);
CREATE OPERATOR && (LEFTARG = @T@, RIGHTARG = @SHAPE@, FUNCTION = _grid_overlaps, COMMUTATOR = &&,
  RESTRICT = _@T@_containment_sel, JOIN = _@T@_containment_joinsel);
CREATE OPERATOR && (LEFTARG = @SHAPE@, RIGHTARG = @T@, FUNCTION = _grid_overlaps, COMMUTATOR = &&,
  RESTRICT = _@T@_containment_sel, JOIN = _@T@_containment_joinsel);

--: Whether the cell's centre is within a geodesic distance of a point, a line or a polygon, as
--: ST_DWithin would say.
CREATE FUNCTION grid_dwithin(cell @T@, center geography, meters float8) RETURNS boolean
  STRICT COST 25 SUPPORT _@T@_search_support C(@T@_dwithin);

--: Implements && for the planner's queries.
CREATE FUNCTION _grid_overlaps(cell @T@, query _grid_query) RETURNS boolean
  STRICT COST 10 C(@T@_matches_query);
CREATE OPERATOR && (LEFTARG = @T@, RIGHTARG = _grid_query, FUNCTION = _grid_overlaps,
  RESTRICT = _@T@_containment_sel, JOIN = _@T@_containment_joinsel);
