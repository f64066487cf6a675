-- Containment between regions, and between a cell and a region either way round.

--: Implements <@.
CREATE FUNCTION _grid_within(a @T@_region, b @T@_region) RETURNS boolean
  STRICT COST 10 C(grid_region_within);
--: Implements @>.
CREATE FUNCTION _grid_contains(a @T@_region, b @T@_region) RETURNS boolean
  STRICT COST 10 C(grid_region_contains);
--: Implements &&.
CREATE FUNCTION _grid_overlaps(a @T@_region, b @T@_region) RETURNS boolean
  STRICT COST 10 C(grid_region_overlaps);

CREATE OPERATOR <@ (LEFTARG = @T@_region, RIGHTARG = @T@_region, FUNCTION = _grid_within,
  COMMUTATOR = @>, RESTRICT = _@T@_containment_sel, JOIN = _@T@_containment_joinsel);
CREATE OPERATOR @> (LEFTARG = @T@_region, RIGHTARG = @T@_region, FUNCTION = _grid_contains,
  COMMUTATOR = <@, RESTRICT = _@T@_containment_sel, JOIN = _@T@_containment_joinsel);
CREATE OPERATOR && (LEFTARG = @T@_region, RIGHTARG = @T@_region, FUNCTION = _grid_overlaps,
  COMMUTATOR = &&, RESTRICT = _@T@_containment_sel, JOIN = _@T@_containment_joinsel);

--: Implements <@.
CREATE FUNCTION _grid_within(a @T@_region, b @T@) RETURNS boolean
  STRICT COST 10 SUPPORT _@T@_search_support C(grid_region_within_cell);
--: Implements @>.
CREATE FUNCTION _grid_contains(a @T@_region, b @T@) RETURNS boolean
  STRICT COST 10 SUPPORT _@T@_search_support C(grid_region_contains_cell);
--: Implements &&.
CREATE FUNCTION _grid_overlaps(a @T@_region, b @T@) RETURNS boolean
  STRICT COST 10 SUPPORT _@T@_search_support C(grid_region_overlaps_cell);

CREATE OPERATOR <@ (LEFTARG = @T@_region, RIGHTARG = @T@, FUNCTION = _grid_within,
  COMMUTATOR = @>, RESTRICT = _@T@_containment_sel, JOIN = _@T@_containment_joinsel);
CREATE OPERATOR @> (LEFTARG = @T@_region, RIGHTARG = @T@, FUNCTION = _grid_contains,
  COMMUTATOR = <@, RESTRICT = _@T@_containment_sel, JOIN = _@T@_containment_joinsel);
CREATE OPERATOR && (LEFTARG = @T@_region, RIGHTARG = @T@, FUNCTION = _grid_overlaps,
  COMMUTATOR = &&, RESTRICT = _@T@_containment_sel, JOIN = _@T@_containment_joinsel);

--: Implements <@.
CREATE FUNCTION _grid_within(a @T@, b @T@_region) RETURNS boolean
  STRICT COST 10 SUPPORT _@T@_search_support C(grid_cell_within_region);
--: Implements @>.
CREATE FUNCTION _grid_contains(a @T@, b @T@_region) RETURNS boolean
  STRICT COST 10 SUPPORT _@T@_search_support C(grid_cell_contains_region);
--: Implements &&.
CREATE FUNCTION _grid_overlaps(a @T@, b @T@_region) RETURNS boolean
  STRICT COST 10 SUPPORT _@T@_search_support C(grid_cell_overlaps_region);

CREATE OPERATOR <@ (LEFTARG = @T@, RIGHTARG = @T@_region, FUNCTION = _grid_within,
  COMMUTATOR = @>, RESTRICT = _@T@_containment_sel, JOIN = _@T@_containment_joinsel);
CREATE OPERATOR @> (LEFTARG = @T@, RIGHTARG = @T@_region, FUNCTION = _grid_contains,
  COMMUTATOR = <@, RESTRICT = _@T@_containment_sel, JOIN = _@T@_containment_joinsel);
CREATE OPERATOR && (LEFTARG = @T@, RIGHTARG = @T@_region, FUNCTION = _grid_overlaps,
  COMMUTATOR = &&, RESTRICT = _@T@_containment_sel, JOIN = _@T@_containment_joinsel);
