-- Cells compare and hash as their ids do, with the server's own code for bigint.

--: Implements =.
CREATE FUNCTION _grid_eq(a @T@, b @T@) RETURNS boolean STRICT LEAKPROOF INTERNAL(int8eq);
--: Implements <>.
CREATE FUNCTION _grid_ne(a @T@, b @T@) RETURNS boolean STRICT LEAKPROOF INTERNAL(int8ne);
--: Implements <.
CREATE FUNCTION _grid_lt(a @T@, b @T@) RETURNS boolean STRICT LEAKPROOF INTERNAL(int8lt);
--: Implements <=.
CREATE FUNCTION _grid_le(a @T@, b @T@) RETURNS boolean STRICT LEAKPROOF INTERNAL(int8le);
--: Implements >.
CREATE FUNCTION _grid_gt(a @T@, b @T@) RETURNS boolean STRICT LEAKPROOF INTERNAL(int8gt);
--: Implements >=.
CREATE FUNCTION _grid_ge(a @T@, b @T@) RETURNS boolean STRICT LEAKPROOF INTERNAL(int8ge);

CREATE OPERATOR = (LEFTARG = @T@, RIGHTARG = @T@, FUNCTION = _grid_eq,
  COMMUTATOR = =, NEGATOR = <>, RESTRICT = eqsel, JOIN = eqjoinsel, HASHES, MERGES);
CREATE OPERATOR <> (LEFTARG = @T@, RIGHTARG = @T@, FUNCTION = _grid_ne,
  COMMUTATOR = <>, NEGATOR = =, RESTRICT = neqsel, JOIN = neqjoinsel);
CREATE OPERATOR < (LEFTARG = @T@, RIGHTARG = @T@, FUNCTION = _grid_lt,
  COMMUTATOR = >, NEGATOR = >=, RESTRICT = _@T@_inequality_sel, JOIN = _@T@_inequality_joinsel);
CREATE OPERATOR <= (LEFTARG = @T@, RIGHTARG = @T@, FUNCTION = _grid_le,
  COMMUTATOR = >=, NEGATOR = >, RESTRICT = _@T@_inequality_sel, JOIN = _@T@_inequality_joinsel);
CREATE OPERATOR > (LEFTARG = @T@, RIGHTARG = @T@, FUNCTION = _grid_gt,
  COMMUTATOR = <, NEGATOR = <=, RESTRICT = _@T@_inequality_sel, JOIN = _@T@_inequality_joinsel);
CREATE OPERATOR >= (LEFTARG = @T@, RIGHTARG = @T@, FUNCTION = _grid_ge,
  COMMUTATOR = <=, NEGATOR = <, RESTRICT = _@T@_inequality_sel, JOIN = _@T@_inequality_joinsel);

--: B-tree comparison.
CREATE FUNCTION _grid_cmp(a @T@, b @T@) RETURNS integer STRICT LEAKPROOF INTERNAL(btint8cmp);
--: Sort support.
CREATE FUNCTION _@T@_sortsupport(support internal) RETURNS void STRICT INTERNAL(btint8sortsupport);

CREATE OPERATOR CLASS @T@_ops DEFAULT FOR TYPE @T@ USING btree AS
  OPERATOR 1 <, OPERATOR 2 <=, OPERATOR 3 =, OPERATOR 4 >=, OPERATOR 5 >,
  FUNCTION 1 _grid_cmp(@T@, @T@),
  FUNCTION 2 _@T@_sortsupport(internal),
  FUNCTION 4 btequalimage(oid);

--: The hash of a cell.
CREATE FUNCTION _grid_hash(cell @T@) RETURNS integer STRICT LEAKPROOF INTERNAL(hashint8);
--: The seeded hash of a cell.
CREATE FUNCTION _grid_hash(cell @T@, seed bigint) RETURNS bigint
  STRICT LEAKPROOF INTERNAL(hashint8extended);

CREATE OPERATOR CLASS @T@_ops DEFAULT FOR TYPE @T@ USING hash AS
  OPERATOR 1 =,
  FUNCTION 1 _grid_hash(@T@),
  FUNCTION 2 _grid_hash(@T@, bigint);

CREATE OPERATOR CLASS @T@_minmax_ops DEFAULT FOR TYPE @T@ USING brin AS
  OPERATOR 1 <, OPERATOR 2 <=, OPERATOR 3 =, OPERATOR 4 >=, OPERATOR 5 >,
  FUNCTION 1 brin_minmax_opcinfo(internal),
  FUNCTION 2 _grid_brin_minmax_add_value(internal, internal, internal, internal),
  FUNCTION 3 _grid_brin_minmax_consistent(internal, internal, internal),
  FUNCTION 4 _grid_brin_minmax_union(internal, internal, internal);

CREATE OPERATOR CLASS @T@_minmax_multi_ops FOR TYPE @T@ USING brin AS
  OPERATOR 1 <, OPERATOR 2 <=, OPERATOR 3 =, OPERATOR 4 >=, OPERATOR 5 >,
  FUNCTION 1 brin_minmax_multi_opcinfo(internal),
  FUNCTION 2 _grid_brin_minmax_multi_add_value(internal, internal, internal, internal),
  FUNCTION 3 _grid_brin_minmax_multi_consistent(internal, internal, internal, integer),
  FUNCTION 4 _grid_brin_minmax_multi_union(internal, internal, internal),
  FUNCTION 5 brin_minmax_multi_options(internal),
  FUNCTION 11 brin_minmax_multi_distance_int8(internal, internal);

--: The lesser of two cells.
CREATE FUNCTION _grid_smaller(a @T@, b @T@) RETURNS @T@ STRICT INTERNAL(int8smaller);
--: The greater of two cells.
CREATE FUNCTION _grid_larger(a @T@, b @T@) RETURNS @T@ STRICT INTERNAL(int8larger);

--: The least cell, in the order of the ids.
CREATE AGGREGATE min(cell @T@) (SFUNC = _grid_smaller, STYPE = @T@, COMBINEFUNC = _grid_smaller,
  SORTOP = <, PARALLEL = SAFE);
--: The greatest cell, in the order of the ids.
CREATE AGGREGATE max(cell @T@) (SFUNC = _grid_larger, STYPE = @T@, COMBINEFUNC = _grid_larger,
  SORTOP = >, PARALLEL = SAFE);
