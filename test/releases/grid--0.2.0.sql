\echo Use "CREATE EXTENSION grid CASCADE" to load this file. \quit

CREATE FUNCTION _grid_analyze(statistics internal) RETURNS boolean STRICT LANGUAGE c STABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'grid_analyze';
COMMENT ON FUNCTION _grid_analyze(statistics internal) IS 'Collects a column''s usual statistics, and finer quantiles.';
CREATE FUNCTION _grid_containment_support(request internal) RETURNS internal
  STRICT LANGUAGE c STABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'grid_containment_support';
COMMENT ON FUNCTION _grid_containment_support(request internal) IS 'Lets B-tree and BRIN indexes serve <@, @> and && between cells.';

CREATE FUNCTION _qtm_inequality_sel(root internal, op oid, args internal, relid integer)
  RETURNS float8 STRICT LANGUAGE c STABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_inequality_share';
COMMENT ON FUNCTION _qtm_inequality_sel(root internal, op oid, args internal, relid integer) IS 'Estimates <, <=, > and >=.';
CREATE FUNCTION _qtm_inequality_joinsel(root internal, op oid, args internal, kind smallint,
  info internal) RETURNS float8 STRICT LANGUAGE c STABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_inequality_share';
COMMENT ON FUNCTION _qtm_inequality_joinsel(root internal, op oid, args internal, kind smallint, info internal) IS 'Estimates <, <=, > and >= in a join.';
CREATE FUNCTION _qtm_containment_sel(root internal, op oid, args internal, relid integer)
  RETURNS float8 STRICT LANGUAGE c STABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_containment_share';
COMMENT ON FUNCTION _qtm_containment_sel(root internal, op oid, args internal, relid integer) IS 'Estimates <@, @> and &&.';
CREATE FUNCTION _qtm_containment_joinsel(root internal, op oid, args internal, kind smallint,
  info internal) RETURNS float8 STRICT LANGUAGE c STABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_containment_share';
COMMENT ON FUNCTION _qtm_containment_joinsel(root internal, op oid, args internal, kind smallint, info internal) IS 'Estimates <@, @> and && in a join.';
CREATE FUNCTION _qtm_search_support(request internal) RETURNS internal
  STRICT LANGUAGE c STABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_search_support';
COMMENT ON FUNCTION _qtm_search_support(request internal) IS 'Lets indexes, Grid Scan and Grid Join serve searches.';
CREATE FUNCTION _qtm_stream_support(request internal) RETURNS internal
  STRICT LANGUAGE c STABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_stream_support';
COMMENT ON FUNCTION _qtm_stream_support(request internal) IS 'Counts the rows of a stream of cells.';

CREATE FUNCTION _authalic_inequality_sel(root internal, op oid, args internal, relid integer)
  RETURNS float8 STRICT LANGUAGE c STABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_inequality_share';
COMMENT ON FUNCTION _authalic_inequality_sel(root internal, op oid, args internal, relid integer) IS 'Estimates <, <=, > and >=.';
CREATE FUNCTION _authalic_inequality_joinsel(root internal, op oid, args internal, kind smallint,
  info internal) RETURNS float8 STRICT LANGUAGE c STABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_inequality_share';
COMMENT ON FUNCTION _authalic_inequality_joinsel(root internal, op oid, args internal, kind smallint, info internal) IS 'Estimates <, <=, > and >= in a join.';
CREATE FUNCTION _authalic_containment_sel(root internal, op oid, args internal, relid integer)
  RETURNS float8 STRICT LANGUAGE c STABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_containment_share';
COMMENT ON FUNCTION _authalic_containment_sel(root internal, op oid, args internal, relid integer) IS 'Estimates <@, @> and &&.';
CREATE FUNCTION _authalic_containment_joinsel(root internal, op oid, args internal, kind smallint,
  info internal) RETURNS float8 STRICT LANGUAGE c STABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_containment_share';
COMMENT ON FUNCTION _authalic_containment_joinsel(root internal, op oid, args internal, kind smallint, info internal) IS 'Estimates <@, @> and && in a join.';
CREATE FUNCTION _authalic_search_support(request internal) RETURNS internal
  STRICT LANGUAGE c STABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_search_support';
COMMENT ON FUNCTION _authalic_search_support(request internal) IS 'Lets indexes, Grid Scan and Grid Join serve searches.';
CREATE FUNCTION _authalic_stream_support(request internal) RETURNS internal
  STRICT LANGUAGE c STABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_stream_support';
COMMENT ON FUNCTION _authalic_stream_support(request internal) IS 'Counts the rows of a stream of cells.';

-- The server's own BRIN methods, for columns that may be domains (see src/pg/index/brin.cpp).

CREATE FUNCTION _grid_brin_minmax_add_value(index internal, summary internal, value internal,
  is_null internal)
  RETURNS boolean STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'grid_brin_minmax_add_value';
COMMENT ON FUNCTION _grid_brin_minmax_add_value(index internal, summary internal, value internal, is_null internal) IS 'BRIN on cells: adds a value to a summary.';
CREATE FUNCTION _grid_brin_minmax_consistent(index internal, summary internal, keys internal)
  RETURNS boolean STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'grid_brin_minmax_consistent';
COMMENT ON FUNCTION _grid_brin_minmax_consistent(index internal, summary internal, keys internal) IS 'BRIN on cells: tests a summary.';
CREATE FUNCTION _grid_brin_minmax_union(index internal, a internal, b internal)
  RETURNS boolean STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'grid_brin_minmax_union';
COMMENT ON FUNCTION _grid_brin_minmax_union(index internal, a internal, b internal) IS 'BRIN on cells: unites two summaries.';
CREATE FUNCTION _grid_brin_minmax_multi_add_value(index internal, summary internal, value internal,
  is_null internal)
  RETURNS boolean STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'grid_brin_minmax_multi_add_value';
COMMENT ON FUNCTION _grid_brin_minmax_multi_add_value(index internal, summary internal, value internal, is_null internal) IS 'BRIN on cells: adds a value to a summary.';
CREATE FUNCTION _grid_brin_minmax_multi_consistent(index internal, summary internal, keys internal,
  count integer)
  RETURNS boolean STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'grid_brin_minmax_multi_consistent';
COMMENT ON FUNCTION _grid_brin_minmax_multi_consistent(index internal, summary internal, keys internal, count integer) IS 'BRIN on cells: tests a summary.';
CREATE FUNCTION _grid_brin_minmax_multi_union(index internal, a internal, b internal)
  RETURNS boolean STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'grid_brin_minmax_multi_union';
COMMENT ON FUNCTION _grid_brin_minmax_multi_union(index internal, a internal, b internal) IS 'BRIN on cells: unites two summaries.';

CREATE TYPE qtm;

CREATE FUNCTION qtm_in(address cstring, type oid, typmod integer) RETURNS qtm STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_in';
COMMENT ON FUNCTION qtm_in(address cstring, type oid, typmod integer) IS 'Reads a cell''s address.';
CREATE FUNCTION qtm_out(cell qtm) RETURNS cstring STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_out';
COMMENT ON FUNCTION qtm_out(cell qtm) IS 'Writes a cell''s address.';
CREATE FUNCTION qtm_recv(message internal, type oid, typmod integer) RETURNS qtm STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_recv';
COMMENT ON FUNCTION qtm_recv(message internal, type oid, typmod integer) IS 'Reads a cell''s id from 8 bytes.';
CREATE FUNCTION qtm_send(cell qtm) RETURNS bytea STRICT LANGUAGE internal IMMUTABLE PARALLEL SAFE AS 'int8send';
COMMENT ON FUNCTION qtm_send(cell qtm) IS 'Writes a cell''s id as 8 bytes.';
CREATE FUNCTION _qtm_typmod_in(modifiers cstring[]) RETURNS integer STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_typmod_in';
COMMENT ON FUNCTION _qtm_typmod_in(modifiers cstring[]) IS 'Reads a level modifier.';

CREATE TYPE qtm (
  INPUT = qtm_in, OUTPUT = qtm_out, RECEIVE = qtm_recv, SEND = qtm_send,
  TYPMOD_IN = _qtm_typmod_in, ANALYZE = _grid_analyze,
  INTERNALLENGTH = 8, PASSEDBYVALUE, ALIGNMENT = double
);
COMMENT ON TYPE qtm IS 'A cell of the qtm grid, of level 0 to 29. With a modifier, a cell of that level.';

CREATE FUNCTION _grid_apply_typmod(cell qtm, typmod integer) RETURNS qtm STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_apply_typmod';
COMMENT ON FUNCTION _grid_apply_typmod(cell qtm, typmod integer) IS 'Coarsens a cell to the level of a type modifier.';
CREATE CAST (qtm AS qtm) WITH FUNCTION _grid_apply_typmod(qtm, integer) AS IMPLICIT;

CREATE FUNCTION qtm(id bigint) RETURNS qtm STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_from_id';
COMMENT ON FUNCTION qtm(id bigint) IS 'The cell with this id.';
CREATE CAST (bigint AS qtm) WITH FUNCTION qtm(bigint);
CREATE CAST (qtm AS bigint) WITHOUT FUNCTION;

CREATE FUNCTION qtm(lon float8, lat float8, level integer DEFAULT 29) RETURNS qtm
  STRICT SUPPORT _qtm_search_support LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_from_lonlat';
COMMENT ON FUNCTION qtm(lon float8, lat float8, level integer) IS 'The cell that owns a WGS84 position.';

CREATE FUNCTION qtm(point geometry, level integer DEFAULT 29) RETURNS qtm
  STRICT COST 2 SUPPORT _qtm_search_support LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_from_point';
COMMENT ON FUNCTION qtm(point geometry, level integer) IS 'The cell that owns a point; NULL for an empty point.';

CREATE FUNCTION qtm(point geography, level integer DEFAULT 29) RETURNS qtm
  STRICT COST 2 SUPPORT _qtm_search_support LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_from_point';
COMMENT ON FUNCTION qtm(point geography, level integer) IS 'The cell that owns a point; NULL for an empty point.';

CREATE TYPE authalic;

CREATE FUNCTION authalic_in(address cstring, type oid, typmod integer) RETURNS authalic STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_in';
COMMENT ON FUNCTION authalic_in(address cstring, type oid, typmod integer) IS 'Reads a cell''s address.';
CREATE FUNCTION authalic_out(cell authalic) RETURNS cstring STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_out';
COMMENT ON FUNCTION authalic_out(cell authalic) IS 'Writes a cell''s address.';
CREATE FUNCTION authalic_recv(message internal, type oid, typmod integer) RETURNS authalic STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_recv';
COMMENT ON FUNCTION authalic_recv(message internal, type oid, typmod integer) IS 'Reads a cell''s id from 8 bytes.';
CREATE FUNCTION authalic_send(cell authalic) RETURNS bytea STRICT LANGUAGE internal IMMUTABLE PARALLEL SAFE AS 'int8send';
COMMENT ON FUNCTION authalic_send(cell authalic) IS 'Writes a cell''s id as 8 bytes.';
CREATE FUNCTION _authalic_typmod_in(modifiers cstring[]) RETURNS integer STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_typmod_in';
COMMENT ON FUNCTION _authalic_typmod_in(modifiers cstring[]) IS 'Reads a level modifier.';

CREATE TYPE authalic (
  INPUT = authalic_in, OUTPUT = authalic_out, RECEIVE = authalic_recv, SEND = authalic_send,
  TYPMOD_IN = _authalic_typmod_in, ANALYZE = _grid_analyze,
  INTERNALLENGTH = 8, PASSEDBYVALUE, ALIGNMENT = double
);
COMMENT ON TYPE authalic IS 'A cell of the authalic grid, of level 0 to 30. With a modifier, a cell of that level.';

CREATE FUNCTION _grid_apply_typmod(cell authalic, typmod integer) RETURNS authalic STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_apply_typmod';
COMMENT ON FUNCTION _grid_apply_typmod(cell authalic, typmod integer) IS 'Coarsens a cell to the level of a type modifier.';
CREATE CAST (authalic AS authalic) WITH FUNCTION _grid_apply_typmod(authalic, integer) AS IMPLICIT;

CREATE FUNCTION authalic(id bigint) RETURNS authalic STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_from_id';
COMMENT ON FUNCTION authalic(id bigint) IS 'The cell with this id.';
CREATE CAST (bigint AS authalic) WITH FUNCTION authalic(bigint);
CREATE CAST (authalic AS bigint) WITHOUT FUNCTION;

CREATE FUNCTION authalic(lon float8, lat float8, level integer DEFAULT 30) RETURNS authalic
  STRICT SUPPORT _authalic_search_support LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_from_lonlat';
COMMENT ON FUNCTION authalic(lon float8, lat float8, level integer) IS 'The cell that owns a WGS84 position.';

CREATE FUNCTION authalic(point geometry, level integer DEFAULT 30) RETURNS authalic
  STRICT COST 2 SUPPORT _authalic_search_support LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_from_point';
COMMENT ON FUNCTION authalic(point geometry, level integer) IS 'The cell that owns a point; NULL for an empty point.';

CREATE FUNCTION authalic(point geography, level integer DEFAULT 30) RETURNS authalic
  STRICT COST 2 SUPPORT _authalic_search_support LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_from_point';
COMMENT ON FUNCTION authalic(point geography, level integer) IS 'The cell that owns a point; NULL for an empty point.';

-- Cells compare and hash as their ids do, with the server's own code for bigint.

CREATE FUNCTION _grid_eq(a qtm, b qtm) RETURNS boolean STRICT LEAKPROOF LANGUAGE internal IMMUTABLE PARALLEL SAFE AS 'int8eq';
COMMENT ON FUNCTION _grid_eq(a qtm, b qtm) IS 'Implements =.';
CREATE FUNCTION _grid_ne(a qtm, b qtm) RETURNS boolean STRICT LEAKPROOF LANGUAGE internal IMMUTABLE PARALLEL SAFE AS 'int8ne';
COMMENT ON FUNCTION _grid_ne(a qtm, b qtm) IS 'Implements <>.';
CREATE FUNCTION _grid_lt(a qtm, b qtm) RETURNS boolean STRICT LEAKPROOF LANGUAGE internal IMMUTABLE PARALLEL SAFE AS 'int8lt';
COMMENT ON FUNCTION _grid_lt(a qtm, b qtm) IS 'Implements <.';
CREATE FUNCTION _grid_le(a qtm, b qtm) RETURNS boolean STRICT LEAKPROOF LANGUAGE internal IMMUTABLE PARALLEL SAFE AS 'int8le';
COMMENT ON FUNCTION _grid_le(a qtm, b qtm) IS 'Implements <=.';
CREATE FUNCTION _grid_gt(a qtm, b qtm) RETURNS boolean STRICT LEAKPROOF LANGUAGE internal IMMUTABLE PARALLEL SAFE AS 'int8gt';
COMMENT ON FUNCTION _grid_gt(a qtm, b qtm) IS 'Implements >.';
CREATE FUNCTION _grid_ge(a qtm, b qtm) RETURNS boolean STRICT LEAKPROOF LANGUAGE internal IMMUTABLE PARALLEL SAFE AS 'int8ge';
COMMENT ON FUNCTION _grid_ge(a qtm, b qtm) IS 'Implements >=.';

CREATE OPERATOR = (LEFTARG = qtm, RIGHTARG = qtm, FUNCTION = _grid_eq,
  COMMUTATOR = =, NEGATOR = <>, RESTRICT = eqsel, JOIN = eqjoinsel, HASHES, MERGES);
CREATE OPERATOR <> (LEFTARG = qtm, RIGHTARG = qtm, FUNCTION = _grid_ne,
  COMMUTATOR = <>, NEGATOR = =, RESTRICT = neqsel, JOIN = neqjoinsel);
CREATE OPERATOR < (LEFTARG = qtm, RIGHTARG = qtm, FUNCTION = _grid_lt,
  COMMUTATOR = >, NEGATOR = >=, RESTRICT = _qtm_inequality_sel, JOIN = _qtm_inequality_joinsel);
CREATE OPERATOR <= (LEFTARG = qtm, RIGHTARG = qtm, FUNCTION = _grid_le,
  COMMUTATOR = >=, NEGATOR = >, RESTRICT = _qtm_inequality_sel, JOIN = _qtm_inequality_joinsel);
CREATE OPERATOR > (LEFTARG = qtm, RIGHTARG = qtm, FUNCTION = _grid_gt,
  COMMUTATOR = <, NEGATOR = <=, RESTRICT = _qtm_inequality_sel, JOIN = _qtm_inequality_joinsel);
CREATE OPERATOR >= (LEFTARG = qtm, RIGHTARG = qtm, FUNCTION = _grid_ge,
  COMMUTATOR = <=, NEGATOR = <, RESTRICT = _qtm_inequality_sel, JOIN = _qtm_inequality_joinsel);

CREATE FUNCTION _grid_cmp(a qtm, b qtm) RETURNS integer STRICT LEAKPROOF LANGUAGE internal IMMUTABLE PARALLEL SAFE AS 'btint8cmp';
COMMENT ON FUNCTION _grid_cmp(a qtm, b qtm) IS 'B-tree comparison.';
CREATE FUNCTION _qtm_sortsupport(support internal) RETURNS void STRICT LANGUAGE internal IMMUTABLE PARALLEL SAFE AS 'btint8sortsupport';
COMMENT ON FUNCTION _qtm_sortsupport(support internal) IS 'Sort support.';

CREATE OPERATOR CLASS qtm_ops DEFAULT FOR TYPE qtm USING btree AS
  OPERATOR 1 <, OPERATOR 2 <=, OPERATOR 3 =, OPERATOR 4 >=, OPERATOR 5 >,
  FUNCTION 1 _grid_cmp(qtm, qtm),
  FUNCTION 2 _qtm_sortsupport(internal),
  FUNCTION 4 btequalimage(oid);

CREATE FUNCTION _grid_hash(cell qtm) RETURNS integer STRICT LEAKPROOF LANGUAGE internal IMMUTABLE PARALLEL SAFE AS 'hashint8';
COMMENT ON FUNCTION _grid_hash(cell qtm) IS 'The hash of a cell.';
CREATE FUNCTION _grid_hash(cell qtm, seed bigint) RETURNS bigint
  STRICT LEAKPROOF LANGUAGE internal IMMUTABLE PARALLEL SAFE AS 'hashint8extended';
COMMENT ON FUNCTION _grid_hash(cell qtm, seed bigint) IS 'The seeded hash of a cell.';

CREATE OPERATOR CLASS qtm_ops DEFAULT FOR TYPE qtm USING hash AS
  OPERATOR 1 =,
  FUNCTION 1 _grid_hash(qtm),
  FUNCTION 2 _grid_hash(qtm, bigint);

CREATE OPERATOR CLASS qtm_minmax_ops DEFAULT FOR TYPE qtm USING brin AS
  OPERATOR 1 <, OPERATOR 2 <=, OPERATOR 3 =, OPERATOR 4 >=, OPERATOR 5 >,
  FUNCTION 1 brin_minmax_opcinfo(internal),
  FUNCTION 2 _grid_brin_minmax_add_value(internal, internal, internal, internal),
  FUNCTION 3 _grid_brin_minmax_consistent(internal, internal, internal),
  FUNCTION 4 _grid_brin_minmax_union(internal, internal, internal);

CREATE OPERATOR CLASS qtm_minmax_multi_ops FOR TYPE qtm USING brin AS
  OPERATOR 1 <, OPERATOR 2 <=, OPERATOR 3 =, OPERATOR 4 >=, OPERATOR 5 >,
  FUNCTION 1 brin_minmax_multi_opcinfo(internal),
  FUNCTION 2 _grid_brin_minmax_multi_add_value(internal, internal, internal, internal),
  FUNCTION 3 _grid_brin_minmax_multi_consistent(internal, internal, internal, integer),
  FUNCTION 4 _grid_brin_minmax_multi_union(internal, internal, internal),
  FUNCTION 5 brin_minmax_multi_options(internal),
  FUNCTION 11 brin_minmax_multi_distance_int8(internal, internal);

CREATE FUNCTION _grid_smaller(a qtm, b qtm) RETURNS qtm STRICT LANGUAGE internal IMMUTABLE PARALLEL SAFE AS 'int8smaller';
COMMENT ON FUNCTION _grid_smaller(a qtm, b qtm) IS 'The lesser of two cells.';
CREATE FUNCTION _grid_larger(a qtm, b qtm) RETURNS qtm STRICT LANGUAGE internal IMMUTABLE PARALLEL SAFE AS 'int8larger';
COMMENT ON FUNCTION _grid_larger(a qtm, b qtm) IS 'The greater of two cells.';

CREATE AGGREGATE min(cell qtm) (SFUNC = _grid_smaller, STYPE = qtm, COMBINEFUNC = _grid_smaller,
  SORTOP = <, PARALLEL = SAFE);
COMMENT ON AGGREGATE min(cell qtm) IS 'The least cell, in the order of the ids.';
CREATE AGGREGATE max(cell qtm) (SFUNC = _grid_larger, STYPE = qtm, COMBINEFUNC = _grid_larger,
  SORTOP = >, PARALLEL = SAFE);
COMMENT ON AGGREGATE max(cell qtm) IS 'The greatest cell, in the order of the ids.';

-- Cells compare and hash as their ids do, with the server's own code for bigint.

CREATE FUNCTION _grid_eq(a authalic, b authalic) RETURNS boolean STRICT LEAKPROOF LANGUAGE internal IMMUTABLE PARALLEL SAFE AS 'int8eq';
COMMENT ON FUNCTION _grid_eq(a authalic, b authalic) IS 'Implements =.';
CREATE FUNCTION _grid_ne(a authalic, b authalic) RETURNS boolean STRICT LEAKPROOF LANGUAGE internal IMMUTABLE PARALLEL SAFE AS 'int8ne';
COMMENT ON FUNCTION _grid_ne(a authalic, b authalic) IS 'Implements <>.';
CREATE FUNCTION _grid_lt(a authalic, b authalic) RETURNS boolean STRICT LEAKPROOF LANGUAGE internal IMMUTABLE PARALLEL SAFE AS 'int8lt';
COMMENT ON FUNCTION _grid_lt(a authalic, b authalic) IS 'Implements <.';
CREATE FUNCTION _grid_le(a authalic, b authalic) RETURNS boolean STRICT LEAKPROOF LANGUAGE internal IMMUTABLE PARALLEL SAFE AS 'int8le';
COMMENT ON FUNCTION _grid_le(a authalic, b authalic) IS 'Implements <=.';
CREATE FUNCTION _grid_gt(a authalic, b authalic) RETURNS boolean STRICT LEAKPROOF LANGUAGE internal IMMUTABLE PARALLEL SAFE AS 'int8gt';
COMMENT ON FUNCTION _grid_gt(a authalic, b authalic) IS 'Implements >.';
CREATE FUNCTION _grid_ge(a authalic, b authalic) RETURNS boolean STRICT LEAKPROOF LANGUAGE internal IMMUTABLE PARALLEL SAFE AS 'int8ge';
COMMENT ON FUNCTION _grid_ge(a authalic, b authalic) IS 'Implements >=.';

CREATE OPERATOR = (LEFTARG = authalic, RIGHTARG = authalic, FUNCTION = _grid_eq,
  COMMUTATOR = =, NEGATOR = <>, RESTRICT = eqsel, JOIN = eqjoinsel, HASHES, MERGES);
CREATE OPERATOR <> (LEFTARG = authalic, RIGHTARG = authalic, FUNCTION = _grid_ne,
  COMMUTATOR = <>, NEGATOR = =, RESTRICT = neqsel, JOIN = neqjoinsel);
CREATE OPERATOR < (LEFTARG = authalic, RIGHTARG = authalic, FUNCTION = _grid_lt,
  COMMUTATOR = >, NEGATOR = >=, RESTRICT = _authalic_inequality_sel, JOIN = _authalic_inequality_joinsel);
CREATE OPERATOR <= (LEFTARG = authalic, RIGHTARG = authalic, FUNCTION = _grid_le,
  COMMUTATOR = >=, NEGATOR = >, RESTRICT = _authalic_inequality_sel, JOIN = _authalic_inequality_joinsel);
CREATE OPERATOR > (LEFTARG = authalic, RIGHTARG = authalic, FUNCTION = _grid_gt,
  COMMUTATOR = <, NEGATOR = <=, RESTRICT = _authalic_inequality_sel, JOIN = _authalic_inequality_joinsel);
CREATE OPERATOR >= (LEFTARG = authalic, RIGHTARG = authalic, FUNCTION = _grid_ge,
  COMMUTATOR = <=, NEGATOR = <, RESTRICT = _authalic_inequality_sel, JOIN = _authalic_inequality_joinsel);

CREATE FUNCTION _grid_cmp(a authalic, b authalic) RETURNS integer STRICT LEAKPROOF LANGUAGE internal IMMUTABLE PARALLEL SAFE AS 'btint8cmp';
COMMENT ON FUNCTION _grid_cmp(a authalic, b authalic) IS 'B-tree comparison.';
CREATE FUNCTION _authalic_sortsupport(support internal) RETURNS void STRICT LANGUAGE internal IMMUTABLE PARALLEL SAFE AS 'btint8sortsupport';
COMMENT ON FUNCTION _authalic_sortsupport(support internal) IS 'Sort support.';

CREATE OPERATOR CLASS authalic_ops DEFAULT FOR TYPE authalic USING btree AS
  OPERATOR 1 <, OPERATOR 2 <=, OPERATOR 3 =, OPERATOR 4 >=, OPERATOR 5 >,
  FUNCTION 1 _grid_cmp(authalic, authalic),
  FUNCTION 2 _authalic_sortsupport(internal),
  FUNCTION 4 btequalimage(oid);

CREATE FUNCTION _grid_hash(cell authalic) RETURNS integer STRICT LEAKPROOF LANGUAGE internal IMMUTABLE PARALLEL SAFE AS 'hashint8';
COMMENT ON FUNCTION _grid_hash(cell authalic) IS 'The hash of a cell.';
CREATE FUNCTION _grid_hash(cell authalic, seed bigint) RETURNS bigint
  STRICT LEAKPROOF LANGUAGE internal IMMUTABLE PARALLEL SAFE AS 'hashint8extended';
COMMENT ON FUNCTION _grid_hash(cell authalic, seed bigint) IS 'The seeded hash of a cell.';

CREATE OPERATOR CLASS authalic_ops DEFAULT FOR TYPE authalic USING hash AS
  OPERATOR 1 =,
  FUNCTION 1 _grid_hash(authalic),
  FUNCTION 2 _grid_hash(authalic, bigint);

CREATE OPERATOR CLASS authalic_minmax_ops DEFAULT FOR TYPE authalic USING brin AS
  OPERATOR 1 <, OPERATOR 2 <=, OPERATOR 3 =, OPERATOR 4 >=, OPERATOR 5 >,
  FUNCTION 1 brin_minmax_opcinfo(internal),
  FUNCTION 2 _grid_brin_minmax_add_value(internal, internal, internal, internal),
  FUNCTION 3 _grid_brin_minmax_consistent(internal, internal, internal),
  FUNCTION 4 _grid_brin_minmax_union(internal, internal, internal);

CREATE OPERATOR CLASS authalic_minmax_multi_ops FOR TYPE authalic USING brin AS
  OPERATOR 1 <, OPERATOR 2 <=, OPERATOR 3 =, OPERATOR 4 >=, OPERATOR 5 >,
  FUNCTION 1 brin_minmax_multi_opcinfo(internal),
  FUNCTION 2 _grid_brin_minmax_multi_add_value(internal, internal, internal, internal),
  FUNCTION 3 _grid_brin_minmax_multi_consistent(internal, internal, internal, integer),
  FUNCTION 4 _grid_brin_minmax_multi_union(internal, internal, internal),
  FUNCTION 5 brin_minmax_multi_options(internal),
  FUNCTION 11 brin_minmax_multi_distance_int8(internal, internal);

CREATE FUNCTION _grid_smaller(a authalic, b authalic) RETURNS authalic STRICT LANGUAGE internal IMMUTABLE PARALLEL SAFE AS 'int8smaller';
COMMENT ON FUNCTION _grid_smaller(a authalic, b authalic) IS 'The lesser of two cells.';
CREATE FUNCTION _grid_larger(a authalic, b authalic) RETURNS authalic STRICT LANGUAGE internal IMMUTABLE PARALLEL SAFE AS 'int8larger';
COMMENT ON FUNCTION _grid_larger(a authalic, b authalic) IS 'The greater of two cells.';

CREATE AGGREGATE min(cell authalic) (SFUNC = _grid_smaller, STYPE = authalic, COMBINEFUNC = _grid_smaller,
  SORTOP = <, PARALLEL = SAFE);
COMMENT ON AGGREGATE min(cell authalic) IS 'The least cell, in the order of the ids.';
CREATE AGGREGATE max(cell authalic) (SFUNC = _grid_larger, STYPE = authalic, COMBINEFUNC = _grid_larger,
  SORTOP = >, PARALLEL = SAFE);
COMMENT ON AGGREGATE max(cell authalic) IS 'The greatest cell, in the order of the ids.';

CREATE FUNCTION grid_level(cell qtm) RETURNS integer STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_level';
COMMENT ON FUNCTION grid_level(cell qtm) IS 'The cell''s level.';
CREATE FUNCTION grid_parent(cell qtm) RETURNS qtm STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_parent';
COMMENT ON FUNCTION grid_parent(cell qtm) IS 'The cell one level up; NULL at level 0.';
CREATE FUNCTION grid_parent(cell qtm, level integer) RETURNS qtm
  STRICT SUPPORT _qtm_search_support LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_parent';
COMMENT ON FUNCTION grid_parent(cell qtm, level integer) IS 'The cell''s ancestor at a level, or itself at its own.';
CREATE FUNCTION grid_children(cell qtm) RETURNS SETOF qtm STRICT ROWS 4 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_children';
COMMENT ON FUNCTION grid_children(cell qtm) IS 'The cells one level down, in order; none at the finest level.';
CREATE FUNCTION grid_children(cell qtm, level integer) RETURNS SETOF qtm
  STRICT SUPPORT _qtm_stream_support LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_children';
COMMENT ON FUNCTION grid_children(cell qtm, level integer) IS 'The cell''s descendants at a level, as a stream in order.';
CREATE FUNCTION grid_ancestors(cell qtm) RETURNS qtm[] STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_ancestors';
COMMENT ON FUNCTION grid_ancestors(cell qtm) IS 'The cells that hold this one, from level 0 down to itself.';
CREATE FUNCTION grid_first(cell qtm) RETURNS qtm STRICT LEAKPROOF LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'grid_first';
COMMENT ON FUNCTION grid_first(cell qtm) IS 'The least finest descendant: a bound for BETWEEN and for partitions.';
CREATE FUNCTION grid_last(cell qtm) RETURNS qtm STRICT LEAKPROOF LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_last';
COMMENT ON FUNCTION grid_last(cell qtm) IS 'The greatest finest descendant: a bound for BETWEEN and for partitions.';
CREATE FUNCTION grid_common_ancestor(a qtm, b qtm) RETURNS qtm STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_common_ancestor';
COMMENT ON FUNCTION grid_common_ancestor(a qtm, b qtm) IS 'The smallest cell that holds both; NULL if there is none.';

CREATE FUNCTION qtm_cells(level integer) RETURNS SETOF qtm
  STRICT SUPPORT _qtm_stream_support LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_cells';
COMMENT ON FUNCTION qtm_cells(level integer) IS 'All cells of a level, as a stream in order.';
CREATE FUNCTION qtm_resolution(level integer) RETURNS float8 STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_resolution';
COMMENT ON FUNCTION qtm_resolution(level integer) IS 'The root of the mean area of a level''s cells, in metres.';
CREATE FUNCTION qtm_level_for(meters float8) RETURNS integer STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_level_for';
COMMENT ON FUNCTION qtm_level_for(meters float8) IS 'The coarsest level whose resolution is at least this fine.';
CREATE FUNCTION qtm_level_for_zoom(zoom float8, pixels float8 DEFAULT 8) RETURNS integer
  STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_level_for_zoom';
COMMENT ON FUNCTION qtm_level_for_zoom(zoom float8, pixels float8) IS 'The level whose cells are about this many pixels wide at the equator, on a web map of 256-pixel tiles.';

-- Bounds for the index conditions that the planner derives from the operators below.

CREATE FUNCTION _grid_lower(cell qtm) RETURNS qtm STRICT LEAKPROOF LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'grid_first';
COMMENT ON FUNCTION _grid_lower(cell qtm) IS 'The least cell among this one and its descendants.';
CREATE FUNCTION _grid_upper(cell qtm) RETURNS qtm STRICT LEAKPROOF LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_upper';
COMMENT ON FUNCTION _grid_upper(cell qtm) IS 'The greatest cell among this one and its descendants.';
CREATE FUNCTION _grid_hull_first(cell qtm, level integer) RETURNS qtm STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_hull_first';
COMMENT ON FUNCTION _grid_hull_first(cell qtm, level integer) IS 'The least cell, of this level or finer, that overlaps the cell.';
CREATE FUNCTION _grid_hull_last(cell qtm, level integer) RETURNS qtm STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_hull_last';
COMMENT ON FUNCTION _grid_hull_last(cell qtm, level integer) IS 'The greatest cell, of this level or finer, that overlaps the cell.';

CREATE FUNCTION _grid_within(a qtm, b qtm) RETURNS boolean
  STRICT LEAKPROOF SUPPORT _grid_containment_support LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'grid_within';
COMMENT ON FUNCTION _grid_within(a qtm, b qtm) IS 'Implements <@: a is inside b, or equal to it.';
CREATE FUNCTION _grid_contains(a qtm, b qtm) RETURNS boolean
  STRICT LEAKPROOF SUPPORT _grid_containment_support LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'grid_contains';
COMMENT ON FUNCTION _grid_contains(a qtm, b qtm) IS 'Implements @>: a holds b, or is equal to it.';
CREATE FUNCTION _grid_overlaps(a qtm, b qtm) RETURNS boolean
  STRICT LEAKPROOF SUPPORT _grid_containment_support LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'grid_overlaps';
COMMENT ON FUNCTION _grid_overlaps(a qtm, b qtm) IS 'Implements &&: one holds the other.';

CREATE OPERATOR <@ (LEFTARG = qtm, RIGHTARG = qtm, FUNCTION = _grid_within, COMMUTATOR = @>,
  RESTRICT = _qtm_containment_sel, JOIN = _qtm_containment_joinsel);
CREATE OPERATOR @> (LEFTARG = qtm, RIGHTARG = qtm, FUNCTION = _grid_contains, COMMUTATOR = <@,
  RESTRICT = _qtm_containment_sel, JOIN = _qtm_containment_joinsel);
CREATE OPERATOR && (LEFTARG = qtm, RIGHTARG = qtm, FUNCTION = _grid_overlaps, COMMUTATOR = &&,
  RESTRICT = _qtm_containment_sel, JOIN = _qtm_containment_joinsel);

CREATE FUNCTION grid_level(cell authalic) RETURNS integer STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_level';
COMMENT ON FUNCTION grid_level(cell authalic) IS 'The cell''s level.';
CREATE FUNCTION grid_parent(cell authalic) RETURNS authalic STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_parent';
COMMENT ON FUNCTION grid_parent(cell authalic) IS 'The cell one level up; NULL at level 0.';
CREATE FUNCTION grid_parent(cell authalic, level integer) RETURNS authalic
  STRICT SUPPORT _authalic_search_support LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_parent';
COMMENT ON FUNCTION grid_parent(cell authalic, level integer) IS 'The cell''s ancestor at a level, or itself at its own.';
CREATE FUNCTION grid_children(cell authalic) RETURNS SETOF authalic STRICT ROWS 4 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_children';
COMMENT ON FUNCTION grid_children(cell authalic) IS 'The cells one level down, in order; none at the finest level.';
CREATE FUNCTION grid_children(cell authalic, level integer) RETURNS SETOF authalic
  STRICT SUPPORT _authalic_stream_support LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_children';
COMMENT ON FUNCTION grid_children(cell authalic, level integer) IS 'The cell''s descendants at a level, as a stream in order.';
CREATE FUNCTION grid_ancestors(cell authalic) RETURNS authalic[] STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_ancestors';
COMMENT ON FUNCTION grid_ancestors(cell authalic) IS 'The cells that hold this one, from level 0 down to itself.';
CREATE FUNCTION grid_first(cell authalic) RETURNS authalic STRICT LEAKPROOF LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'grid_first';
COMMENT ON FUNCTION grid_first(cell authalic) IS 'The least finest descendant: a bound for BETWEEN and for partitions.';
CREATE FUNCTION grid_last(cell authalic) RETURNS authalic STRICT LEAKPROOF LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_last';
COMMENT ON FUNCTION grid_last(cell authalic) IS 'The greatest finest descendant: a bound for BETWEEN and for partitions.';
CREATE FUNCTION grid_common_ancestor(a authalic, b authalic) RETURNS authalic STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_common_ancestor';
COMMENT ON FUNCTION grid_common_ancestor(a authalic, b authalic) IS 'The smallest cell that holds both; NULL if there is none.';

CREATE FUNCTION authalic_cells(level integer) RETURNS SETOF authalic
  STRICT SUPPORT _authalic_stream_support LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_cells';
COMMENT ON FUNCTION authalic_cells(level integer) IS 'All cells of a level, as a stream in order.';
CREATE FUNCTION authalic_resolution(level integer) RETURNS float8 STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_resolution';
COMMENT ON FUNCTION authalic_resolution(level integer) IS 'The root of the mean area of a level''s cells, in metres.';
CREATE FUNCTION authalic_level_for(meters float8) RETURNS integer STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_level_for';
COMMENT ON FUNCTION authalic_level_for(meters float8) IS 'The coarsest level whose resolution is at least this fine.';
CREATE FUNCTION authalic_level_for_zoom(zoom float8, pixels float8 DEFAULT 8) RETURNS integer
  STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_level_for_zoom';
COMMENT ON FUNCTION authalic_level_for_zoom(zoom float8, pixels float8) IS 'The level whose cells are about this many pixels wide at the equator, on a web map of 256-pixel tiles.';

-- Bounds for the index conditions that the planner derives from the operators below.

CREATE FUNCTION _grid_lower(cell authalic) RETURNS authalic STRICT LEAKPROOF LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'grid_first';
COMMENT ON FUNCTION _grid_lower(cell authalic) IS 'The least cell among this one and its descendants.';
CREATE FUNCTION _grid_upper(cell authalic) RETURNS authalic STRICT LEAKPROOF LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_upper';
COMMENT ON FUNCTION _grid_upper(cell authalic) IS 'The greatest cell among this one and its descendants.';
CREATE FUNCTION _grid_hull_first(cell authalic, level integer) RETURNS authalic STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_hull_first';
COMMENT ON FUNCTION _grid_hull_first(cell authalic, level integer) IS 'The least cell, of this level or finer, that overlaps the cell.';
CREATE FUNCTION _grid_hull_last(cell authalic, level integer) RETURNS authalic STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_hull_last';
COMMENT ON FUNCTION _grid_hull_last(cell authalic, level integer) IS 'The greatest cell, of this level or finer, that overlaps the cell.';

CREATE FUNCTION _grid_within(a authalic, b authalic) RETURNS boolean
  STRICT LEAKPROOF SUPPORT _grid_containment_support LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'grid_within';
COMMENT ON FUNCTION _grid_within(a authalic, b authalic) IS 'Implements <@: a is inside b, or equal to it.';
CREATE FUNCTION _grid_contains(a authalic, b authalic) RETURNS boolean
  STRICT LEAKPROOF SUPPORT _grid_containment_support LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'grid_contains';
COMMENT ON FUNCTION _grid_contains(a authalic, b authalic) IS 'Implements @>: a holds b, or is equal to it.';
CREATE FUNCTION _grid_overlaps(a authalic, b authalic) RETURNS boolean
  STRICT LEAKPROOF SUPPORT _grid_containment_support LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'grid_overlaps';
COMMENT ON FUNCTION _grid_overlaps(a authalic, b authalic) IS 'Implements &&: one holds the other.';

CREATE OPERATOR <@ (LEFTARG = authalic, RIGHTARG = authalic, FUNCTION = _grid_within, COMMUTATOR = @>,
  RESTRICT = _authalic_containment_sel, JOIN = _authalic_containment_joinsel);
CREATE OPERATOR @> (LEFTARG = authalic, RIGHTARG = authalic, FUNCTION = _grid_contains, COMMUTATOR = <@,
  RESTRICT = _authalic_containment_sel, JOIN = _authalic_containment_joinsel);
CREATE OPERATOR && (LEFTARG = authalic, RIGHTARG = authalic, FUNCTION = _grid_overlaps, COMMUTATOR = &&,
  RESTRICT = _authalic_containment_sel, JOIN = _authalic_containment_joinsel);

CREATE FUNCTION grid_center(cell qtm) RETURNS geometry STRICT COST 20 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_center';
COMMENT ON FUNCTION grid_center(cell qtm) IS 'The cell''s centre, with SRID 4326.';
CREATE FUNCTION grid_boundary(cell qtm) RETURNS geometry STRICT COST 50 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_boundary';
COMMENT ON FUNCTION grid_boundary(cell qtm) IS 'The cell''s outline, at most a thousandth of the level''s resolution off the true edge.';
CREATE FUNCTION grid_boundary(cell qtm, tolerance float8) RETURNS geometry
  STRICT COST 50 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_boundary';
COMMENT ON FUNCTION grid_boundary(cell qtm, tolerance float8) IS 'The cell''s outline, at most `tolerance` metres off the true edge.';
CREATE FUNCTION _grid_to_geography(cell qtm) RETURNS geography STRICT COST 50 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_boundary';
COMMENT ON FUNCTION _grid_to_geography(cell qtm) IS 'The cell''s outline, with great-circle edges.';
CREATE FUNCTION _grid_to_point(cell qtm) RETURNS point STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_to_point';
COMMENT ON FUNCTION _grid_to_point(cell qtm) IS 'The cell''s centre.';

CREATE CAST (qtm AS point) WITH FUNCTION _grid_to_point(qtm);
CREATE CAST (qtm AS geometry) WITH FUNCTION grid_boundary(qtm);
CREATE CAST (qtm AS geography) WITH FUNCTION _grid_to_geography(qtm);

CREATE FUNCTION grid_area(cell qtm) RETURNS float8 STRICT COST 5 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_area';
COMMENT ON FUNCTION grid_area(cell qtm) IS 'The cell''s area on the ellipsoid, in square metres.';
CREATE FUNCTION grid_perimeter(cell qtm) RETURNS float8 STRICT COST 20 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_perimeter';
COMMENT ON FUNCTION grid_perimeter(cell qtm) IS 'The length of the cell''s edges on the ellipsoid, in metres.';

CREATE FUNCTION _grid_distance(a qtm, b qtm) RETURNS float8 STRICT COST 10 SUPPORT _qtm_search_support LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_distance';
COMMENT ON FUNCTION _grid_distance(a qtm, b qtm) IS 'Implements <->: metres between the centres, on the sphere.';
CREATE FUNCTION _grid_distance(cell qtm, point geography) RETURNS float8
  STRICT COST 10 SUPPORT _qtm_search_support LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_distance_to_point';
COMMENT ON FUNCTION _grid_distance(cell qtm, point geography) IS 'Implements <->: metres from the centre to the nearest point of a geography, on the sphere.';
CREATE FUNCTION _grid_distance(point geography, cell qtm) RETURNS float8
  STRICT COST 10 SUPPORT _qtm_search_support LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_distance_from_point';
COMMENT ON FUNCTION _grid_distance(point geography, cell qtm) IS 'Implements <->: metres from the nearest point of a geography to the centre, on the sphere.';

CREATE OPERATOR <-> (LEFTARG = qtm, RIGHTARG = qtm, FUNCTION = _grid_distance, COMMUTATOR = <->);
CREATE OPERATOR <-> (LEFTARG = qtm, RIGHTARG = geography, FUNCTION = _grid_distance, COMMUTATOR = <->);
CREATE OPERATOR <-> (LEFTARG = geography, RIGHTARG = qtm, FUNCTION = _grid_distance, COMMUTATOR = <->);

CREATE FUNCTION grid_center(cell authalic) RETURNS geometry STRICT COST 20 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_center';
COMMENT ON FUNCTION grid_center(cell authalic) IS 'The cell''s centre, with SRID 4326.';
CREATE FUNCTION grid_boundary(cell authalic) RETURNS geometry STRICT COST 50 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_boundary';
COMMENT ON FUNCTION grid_boundary(cell authalic) IS 'The cell''s outline, at most a thousandth of the level''s resolution off the true edge.';
CREATE FUNCTION grid_boundary(cell authalic, tolerance float8) RETURNS geometry
  STRICT COST 50 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_boundary';
COMMENT ON FUNCTION grid_boundary(cell authalic, tolerance float8) IS 'The cell''s outline, at most `tolerance` metres off the true edge.';
CREATE FUNCTION _grid_to_geography(cell authalic) RETURNS geography STRICT COST 50 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_boundary';
COMMENT ON FUNCTION _grid_to_geography(cell authalic) IS 'The cell''s outline, with great-circle edges.';
CREATE FUNCTION _grid_to_point(cell authalic) RETURNS point STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_to_point';
COMMENT ON FUNCTION _grid_to_point(cell authalic) IS 'The cell''s centre.';

CREATE CAST (authalic AS point) WITH FUNCTION _grid_to_point(authalic);
CREATE CAST (authalic AS geometry) WITH FUNCTION grid_boundary(authalic);
CREATE CAST (authalic AS geography) WITH FUNCTION _grid_to_geography(authalic);

CREATE FUNCTION grid_area(cell authalic) RETURNS float8 STRICT COST 5 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_area';
COMMENT ON FUNCTION grid_area(cell authalic) IS 'The cell''s area on the ellipsoid, in square metres.';
CREATE FUNCTION grid_perimeter(cell authalic) RETURNS float8 STRICT COST 20 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_perimeter';
COMMENT ON FUNCTION grid_perimeter(cell authalic) IS 'The length of the cell''s edges on the ellipsoid, in metres.';

CREATE FUNCTION _grid_distance(a authalic, b authalic) RETURNS float8 STRICT COST 10 SUPPORT _authalic_search_support LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_distance';
COMMENT ON FUNCTION _grid_distance(a authalic, b authalic) IS 'Implements <->: metres between the centres, on the sphere.';
CREATE FUNCTION _grid_distance(cell authalic, point geography) RETURNS float8
  STRICT COST 10 SUPPORT _authalic_search_support LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_distance_to_point';
COMMENT ON FUNCTION _grid_distance(cell authalic, point geography) IS 'Implements <->: metres from the centre to the nearest point of a geography, on the sphere.';
CREATE FUNCTION _grid_distance(point geography, cell authalic) RETURNS float8
  STRICT COST 10 SUPPORT _authalic_search_support LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_distance_from_point';
COMMENT ON FUNCTION _grid_distance(point geography, cell authalic) IS 'Implements <->: metres from the nearest point of a geography to the centre, on the sphere.';

CREATE OPERATOR <-> (LEFTARG = authalic, RIGHTARG = authalic, FUNCTION = _grid_distance, COMMUTATOR = <->);
CREATE OPERATOR <-> (LEFTARG = authalic, RIGHTARG = geography, FUNCTION = _grid_distance, COMMUTATOR = <->);
CREATE OPERATOR <-> (LEFTARG = geography, RIGHTARG = authalic, FUNCTION = _grid_distance, COMMUTATOR = <->);

CREATE FUNCTION grid_neighbors(cell qtm, corners boolean DEFAULT false) RETURNS SETOF qtm
  STRICT ROWS 4 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_neighbors';
COMMENT ON FUNCTION grid_neighbors(cell qtm, corners boolean) IS 'The cells that share an edge with this one, or with `corners` also those that share a corner.';
CREATE FUNCTION grid_neighbor(cell qtm, side text) RETURNS qtm STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_neighbor';
COMMENT ON FUNCTION grid_neighbor(cell qtm, side text) IS 'The cell across one side: top, left or right for qtm; north, south, east or west for authalic, where it is NULL past a pole.';
CREATE FUNCTION grid_disk(cell qtm, k integer, corners boolean DEFAULT false) RETURNS SETOF qtm
  STRICT ROWS 20 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_disk';
COMMENT ON FUNCTION grid_disk(cell qtm, k integer, corners boolean) IS 'The cells within `k` steps, nearest first.';
CREATE FUNCTION grid_ring(cell qtm, k integer, corners boolean DEFAULT false) RETURNS SETOF qtm
  STRICT ROWS 10 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_ring';
COMMENT ON FUNCTION grid_ring(cell qtm, k integer, corners boolean) IS 'The cells at exactly `k` steps.';

CREATE FUNCTION grid_neighbors(cell authalic, corners boolean DEFAULT false) RETURNS SETOF authalic
  STRICT ROWS 4 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_neighbors';
COMMENT ON FUNCTION grid_neighbors(cell authalic, corners boolean) IS 'The cells that share an edge with this one, or with `corners` also those that share a corner.';
CREATE FUNCTION grid_neighbor(cell authalic, side text) RETURNS authalic STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_neighbor';
COMMENT ON FUNCTION grid_neighbor(cell authalic, side text) IS 'The cell across one side: top, left or right for qtm; north, south, east or west for authalic, where it is NULL past a pole.';
CREATE FUNCTION grid_disk(cell authalic, k integer, corners boolean DEFAULT false) RETURNS SETOF authalic
  STRICT ROWS 20 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_disk';
COMMENT ON FUNCTION grid_disk(cell authalic, k integer, corners boolean) IS 'The cells within `k` steps, nearest first.';
CREATE FUNCTION grid_ring(cell authalic, k integer, corners boolean DEFAULT false) RETURNS SETOF authalic
  STRICT ROWS 10 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_ring';
COMMENT ON FUNCTION grid_ring(cell authalic, k integer, corners boolean) IS 'The cells at exactly `k` steps.';

CREATE FUNCTION qtm_hexagon(cell qtm, side text) RETURNS SETOF qtm STRICT ROWS 6 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_hexagon';
COMMENT ON FUNCTION qtm_hexagon(cell qtm, side text) IS 'The cells round the top, left or right corner of a cell, starting with it: 6, or 4 at a vertex of the octahedron. The top corner is the one opposite the top side.';
CREATE FUNCTION qtm_walk(start qtm, code text) RETURNS SETOF qtm STRICT ROWS 100 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_walk';
COMMENT ON FUNCTION qtm_walk(start qtm, code text) IS 'The start, then the cell reached by each T, L or R of a chain code.';
CREATE FUNCTION qtm_chain_code(cells qtm[]) RETURNS text STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_chain_code';
COMMENT ON FUNCTION qtm_chain_code(cells qtm[]) IS 'The chain code that leads through the cells, each of which must be a neighbour of the last.';
CREATE FUNCTION qtm_to_curve(cell qtm) RETURNS text STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_to_curve';
COMMENT ON FUNCTION qtm_to_curve(cell qtm) IS 'The continuous code, in whose order each cell touches the next.';
CREATE FUNCTION qtm_from_curve(code text) RETURNS qtm STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_from_curve';
COMMENT ON FUNCTION qtm_from_curve(code text) IS 'The cell with this continuous code.';
CREATE FUNCTION grid_reduced_latitude(lat float8) RETURNS float8 STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'grid_reduced_latitude';
COMMENT ON FUNCTION grid_reduced_latitude(lat float8) IS 'The reduced (parametric) latitude of a geodetic one, in degrees.';
CREATE FUNCTION grid_geodetic_latitude(reduced float8) RETURNS float8
  STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'grid_geodetic_latitude';
COMMENT ON FUNCTION grid_geodetic_latitude(reduced float8) IS 'The geodetic latitude of a reduced one, in degrees.';

CREATE TYPE qtm_region;

CREATE FUNCTION qtm_region_in(cells cstring) RETURNS qtm_region STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_region_in';
COMMENT ON FUNCTION qtm_region_in(cells cstring) IS 'Reads a list of cells in braces.';
CREATE FUNCTION qtm_region_out(region qtm_region) RETURNS cstring STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_region_out';
COMMENT ON FUNCTION qtm_region_out(region qtm_region) IS 'Writes a list of cells in braces.';
CREATE FUNCTION qtm_region_recv(message internal) RETURNS qtm_region STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_region_recv';
COMMENT ON FUNCTION qtm_region_recv(message internal) IS 'Reads a region in binary.';
CREATE FUNCTION qtm_region_send(region qtm_region) RETURNS bytea STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'grid_region_send';
COMMENT ON FUNCTION qtm_region_send(region qtm_region) IS 'Writes a region in binary.';

-- The stored form is compact already, and is searched without being decoded: it is not compressed.
CREATE TYPE qtm_region (
  INPUT = qtm_region_in, OUTPUT = qtm_region_out,
  RECEIVE = qtm_region_recv, SEND = qtm_region_send,
  INTERNALLENGTH = VARIABLE, STORAGE = external
);
COMMENT ON TYPE qtm_region IS 'A set of qtm cells: sorted, disjoint, and with complete sets of siblings merged.';

CREATE FUNCTION qtm_region(cell qtm) RETURNS qtm_region STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'grid_region_from_cell';
COMMENT ON FUNCTION qtm_region(cell qtm) IS 'The region of one cell.';
CREATE FUNCTION qtm_region(cells qtm[]) RETURNS qtm_region STRICT COST 100 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_region_from_cells';
COMMENT ON FUNCTION qtm_region(cells qtm[]) IS 'The region of some cells, which may be in any order and overlap.';
CREATE FUNCTION _grid_to_cells(region qtm_region) RETURNS qtm[] STRICT COST 100 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'grid_region_to_cells';
COMMENT ON FUNCTION _grid_to_cells(region qtm_region) IS 'A region''s own cells.';

CREATE CAST (qtm AS qtm_region) WITH FUNCTION qtm_region(qtm) AS IMPLICIT;
CREATE CAST (qtm[] AS qtm_region) WITH FUNCTION qtm_region(qtm[]) AS ASSIGNMENT;
CREATE CAST (qtm_region AS qtm[]) WITH FUNCTION _grid_to_cells(qtm_region) AS ASSIGNMENT;

CREATE FUNCTION _grid_eq(a qtm_region, b qtm_region) RETURNS boolean STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'grid_region_eq';
COMMENT ON FUNCTION _grid_eq(a qtm_region, b qtm_region) IS 'Implements =.';
CREATE FUNCTION _grid_ne(a qtm_region, b qtm_region) RETURNS boolean STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'grid_region_ne';
COMMENT ON FUNCTION _grid_ne(a qtm_region, b qtm_region) IS 'Implements <>.';
CREATE FUNCTION _grid_lt(a qtm_region, b qtm_region) RETURNS boolean STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'grid_region_lt';
COMMENT ON FUNCTION _grid_lt(a qtm_region, b qtm_region) IS 'Implements <.';
CREATE FUNCTION _grid_le(a qtm_region, b qtm_region) RETURNS boolean STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'grid_region_le';
COMMENT ON FUNCTION _grid_le(a qtm_region, b qtm_region) IS 'Implements <=.';
CREATE FUNCTION _grid_gt(a qtm_region, b qtm_region) RETURNS boolean STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'grid_region_gt';
COMMENT ON FUNCTION _grid_gt(a qtm_region, b qtm_region) IS 'Implements >.';
CREATE FUNCTION _grid_ge(a qtm_region, b qtm_region) RETURNS boolean STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'grid_region_ge';
COMMENT ON FUNCTION _grid_ge(a qtm_region, b qtm_region) IS 'Implements >=.';
CREATE FUNCTION _grid_cmp(a qtm_region, b qtm_region) RETURNS integer STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'grid_region_cmp';
COMMENT ON FUNCTION _grid_cmp(a qtm_region, b qtm_region) IS 'B-tree comparison: cell by cell, as a dictionary orders words.';
CREATE FUNCTION _grid_hash(region qtm_region) RETURNS integer STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'grid_region_hash';
COMMENT ON FUNCTION _grid_hash(region qtm_region) IS 'The hash of a region.';
CREATE FUNCTION _grid_hash(region qtm_region, seed bigint) RETURNS bigint STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'grid_region_hash';
COMMENT ON FUNCTION _grid_hash(region qtm_region, seed bigint) IS 'The seeded hash of a region.';

CREATE OPERATOR = (LEFTARG = qtm_region, RIGHTARG = qtm_region, FUNCTION = _grid_eq,
  COMMUTATOR = =, NEGATOR = <>, RESTRICT = eqsel, JOIN = eqjoinsel, HASHES, MERGES);
CREATE OPERATOR <> (LEFTARG = qtm_region, RIGHTARG = qtm_region, FUNCTION = _grid_ne,
  COMMUTATOR = <>, NEGATOR = =, RESTRICT = neqsel, JOIN = neqjoinsel);
CREATE OPERATOR < (LEFTARG = qtm_region, RIGHTARG = qtm_region, FUNCTION = _grid_lt,
  COMMUTATOR = >, NEGATOR = >=, RESTRICT = scalarltsel, JOIN = scalarltjoinsel);
CREATE OPERATOR <= (LEFTARG = qtm_region, RIGHTARG = qtm_region, FUNCTION = _grid_le,
  COMMUTATOR = >=, NEGATOR = >, RESTRICT = scalarlesel, JOIN = scalarlejoinsel);
CREATE OPERATOR > (LEFTARG = qtm_region, RIGHTARG = qtm_region, FUNCTION = _grid_gt,
  COMMUTATOR = <, NEGATOR = <=, RESTRICT = scalargtsel, JOIN = scalargtjoinsel);
CREATE OPERATOR >= (LEFTARG = qtm_region, RIGHTARG = qtm_region, FUNCTION = _grid_ge,
  COMMUTATOR = <=, NEGATOR = <, RESTRICT = scalargesel, JOIN = scalargejoinsel);

CREATE OPERATOR CLASS qtm_region_ops DEFAULT FOR TYPE qtm_region USING btree AS
  OPERATOR 1 <, OPERATOR 2 <=, OPERATOR 3 =, OPERATOR 4 >=, OPERATOR 5 >,
  FUNCTION 1 _grid_cmp(qtm_region, qtm_region),
  FUNCTION 4 btequalimage(oid);

CREATE OPERATOR CLASS qtm_region_ops DEFAULT FOR TYPE qtm_region USING hash AS
  OPERATOR 1 =,
  FUNCTION 1 _grid_hash(qtm_region),
  FUNCTION 2 _grid_hash(qtm_region, bigint);

CREATE TYPE authalic_region;

CREATE FUNCTION authalic_region_in(cells cstring) RETURNS authalic_region STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_region_in';
COMMENT ON FUNCTION authalic_region_in(cells cstring) IS 'Reads a list of cells in braces.';
CREATE FUNCTION authalic_region_out(region authalic_region) RETURNS cstring STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_region_out';
COMMENT ON FUNCTION authalic_region_out(region authalic_region) IS 'Writes a list of cells in braces.';
CREATE FUNCTION authalic_region_recv(message internal) RETURNS authalic_region STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_region_recv';
COMMENT ON FUNCTION authalic_region_recv(message internal) IS 'Reads a region in binary.';
CREATE FUNCTION authalic_region_send(region authalic_region) RETURNS bytea STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'grid_region_send';
COMMENT ON FUNCTION authalic_region_send(region authalic_region) IS 'Writes a region in binary.';

-- The stored form is compact already, and is searched without being decoded: it is not compressed.
CREATE TYPE authalic_region (
  INPUT = authalic_region_in, OUTPUT = authalic_region_out,
  RECEIVE = authalic_region_recv, SEND = authalic_region_send,
  INTERNALLENGTH = VARIABLE, STORAGE = external
);
COMMENT ON TYPE authalic_region IS 'A set of authalic cells: sorted, disjoint, and with complete sets of siblings merged.';

CREATE FUNCTION authalic_region(cell authalic) RETURNS authalic_region STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'grid_region_from_cell';
COMMENT ON FUNCTION authalic_region(cell authalic) IS 'The region of one cell.';
CREATE FUNCTION authalic_region(cells authalic[]) RETURNS authalic_region STRICT COST 100 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_region_from_cells';
COMMENT ON FUNCTION authalic_region(cells authalic[]) IS 'The region of some cells, which may be in any order and overlap.';
CREATE FUNCTION _grid_to_cells(region authalic_region) RETURNS authalic[] STRICT COST 100 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'grid_region_to_cells';
COMMENT ON FUNCTION _grid_to_cells(region authalic_region) IS 'A region''s own cells.';

CREATE CAST (authalic AS authalic_region) WITH FUNCTION authalic_region(authalic) AS IMPLICIT;
CREATE CAST (authalic[] AS authalic_region) WITH FUNCTION authalic_region(authalic[]) AS ASSIGNMENT;
CREATE CAST (authalic_region AS authalic[]) WITH FUNCTION _grid_to_cells(authalic_region) AS ASSIGNMENT;

CREATE FUNCTION _grid_eq(a authalic_region, b authalic_region) RETURNS boolean STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'grid_region_eq';
COMMENT ON FUNCTION _grid_eq(a authalic_region, b authalic_region) IS 'Implements =.';
CREATE FUNCTION _grid_ne(a authalic_region, b authalic_region) RETURNS boolean STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'grid_region_ne';
COMMENT ON FUNCTION _grid_ne(a authalic_region, b authalic_region) IS 'Implements <>.';
CREATE FUNCTION _grid_lt(a authalic_region, b authalic_region) RETURNS boolean STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'grid_region_lt';
COMMENT ON FUNCTION _grid_lt(a authalic_region, b authalic_region) IS 'Implements <.';
CREATE FUNCTION _grid_le(a authalic_region, b authalic_region) RETURNS boolean STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'grid_region_le';
COMMENT ON FUNCTION _grid_le(a authalic_region, b authalic_region) IS 'Implements <=.';
CREATE FUNCTION _grid_gt(a authalic_region, b authalic_region) RETURNS boolean STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'grid_region_gt';
COMMENT ON FUNCTION _grid_gt(a authalic_region, b authalic_region) IS 'Implements >.';
CREATE FUNCTION _grid_ge(a authalic_region, b authalic_region) RETURNS boolean STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'grid_region_ge';
COMMENT ON FUNCTION _grid_ge(a authalic_region, b authalic_region) IS 'Implements >=.';
CREATE FUNCTION _grid_cmp(a authalic_region, b authalic_region) RETURNS integer STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'grid_region_cmp';
COMMENT ON FUNCTION _grid_cmp(a authalic_region, b authalic_region) IS 'B-tree comparison: cell by cell, as a dictionary orders words.';
CREATE FUNCTION _grid_hash(region authalic_region) RETURNS integer STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'grid_region_hash';
COMMENT ON FUNCTION _grid_hash(region authalic_region) IS 'The hash of a region.';
CREATE FUNCTION _grid_hash(region authalic_region, seed bigint) RETURNS bigint STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'grid_region_hash';
COMMENT ON FUNCTION _grid_hash(region authalic_region, seed bigint) IS 'The seeded hash of a region.';

CREATE OPERATOR = (LEFTARG = authalic_region, RIGHTARG = authalic_region, FUNCTION = _grid_eq,
  COMMUTATOR = =, NEGATOR = <>, RESTRICT = eqsel, JOIN = eqjoinsel, HASHES, MERGES);
CREATE OPERATOR <> (LEFTARG = authalic_region, RIGHTARG = authalic_region, FUNCTION = _grid_ne,
  COMMUTATOR = <>, NEGATOR = =, RESTRICT = neqsel, JOIN = neqjoinsel);
CREATE OPERATOR < (LEFTARG = authalic_region, RIGHTARG = authalic_region, FUNCTION = _grid_lt,
  COMMUTATOR = >, NEGATOR = >=, RESTRICT = scalarltsel, JOIN = scalarltjoinsel);
CREATE OPERATOR <= (LEFTARG = authalic_region, RIGHTARG = authalic_region, FUNCTION = _grid_le,
  COMMUTATOR = >=, NEGATOR = >, RESTRICT = scalarlesel, JOIN = scalarlejoinsel);
CREATE OPERATOR > (LEFTARG = authalic_region, RIGHTARG = authalic_region, FUNCTION = _grid_gt,
  COMMUTATOR = <, NEGATOR = <=, RESTRICT = scalargtsel, JOIN = scalargtjoinsel);
CREATE OPERATOR >= (LEFTARG = authalic_region, RIGHTARG = authalic_region, FUNCTION = _grid_ge,
  COMMUTATOR = <=, NEGATOR = <, RESTRICT = scalargesel, JOIN = scalargejoinsel);

CREATE OPERATOR CLASS authalic_region_ops DEFAULT FOR TYPE authalic_region USING btree AS
  OPERATOR 1 <, OPERATOR 2 <=, OPERATOR 3 =, OPERATOR 4 >=, OPERATOR 5 >,
  FUNCTION 1 _grid_cmp(authalic_region, authalic_region),
  FUNCTION 4 btequalimage(oid);

CREATE OPERATOR CLASS authalic_region_ops DEFAULT FOR TYPE authalic_region USING hash AS
  OPERATOR 1 =,
  FUNCTION 1 _grid_hash(authalic_region),
  FUNCTION 2 _grid_hash(authalic_region, bigint);

-- Containment between regions, and between a cell and a region either way round.

CREATE FUNCTION _grid_within(a qtm_region, b qtm_region) RETURNS boolean
  STRICT COST 10 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'grid_region_within';
COMMENT ON FUNCTION _grid_within(a qtm_region, b qtm_region) IS 'Implements <@.';
CREATE FUNCTION _grid_contains(a qtm_region, b qtm_region) RETURNS boolean
  STRICT COST 10 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'grid_region_contains';
COMMENT ON FUNCTION _grid_contains(a qtm_region, b qtm_region) IS 'Implements @>.';
CREATE FUNCTION _grid_overlaps(a qtm_region, b qtm_region) RETURNS boolean
  STRICT COST 10 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'grid_region_overlaps';
COMMENT ON FUNCTION _grid_overlaps(a qtm_region, b qtm_region) IS 'Implements &&.';

CREATE OPERATOR <@ (LEFTARG = qtm_region, RIGHTARG = qtm_region, FUNCTION = _grid_within,
  COMMUTATOR = @>, RESTRICT = _qtm_containment_sel, JOIN = _qtm_containment_joinsel);
CREATE OPERATOR @> (LEFTARG = qtm_region, RIGHTARG = qtm_region, FUNCTION = _grid_contains,
  COMMUTATOR = <@, RESTRICT = _qtm_containment_sel, JOIN = _qtm_containment_joinsel);
CREATE OPERATOR && (LEFTARG = qtm_region, RIGHTARG = qtm_region, FUNCTION = _grid_overlaps,
  COMMUTATOR = &&, RESTRICT = _qtm_containment_sel, JOIN = _qtm_containment_joinsel);

CREATE FUNCTION _grid_within(a qtm_region, b qtm) RETURNS boolean
  STRICT COST 10 SUPPORT _qtm_search_support LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'grid_region_within_cell';
COMMENT ON FUNCTION _grid_within(a qtm_region, b qtm) IS 'Implements <@.';
CREATE FUNCTION _grid_contains(a qtm_region, b qtm) RETURNS boolean
  STRICT COST 10 SUPPORT _qtm_search_support LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'grid_region_contains_cell';
COMMENT ON FUNCTION _grid_contains(a qtm_region, b qtm) IS 'Implements @>.';
CREATE FUNCTION _grid_overlaps(a qtm_region, b qtm) RETURNS boolean
  STRICT COST 10 SUPPORT _qtm_search_support LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'grid_region_overlaps_cell';
COMMENT ON FUNCTION _grid_overlaps(a qtm_region, b qtm) IS 'Implements &&.';

CREATE OPERATOR <@ (LEFTARG = qtm_region, RIGHTARG = qtm, FUNCTION = _grid_within,
  COMMUTATOR = @>, RESTRICT = _qtm_containment_sel, JOIN = _qtm_containment_joinsel);
CREATE OPERATOR @> (LEFTARG = qtm_region, RIGHTARG = qtm, FUNCTION = _grid_contains,
  COMMUTATOR = <@, RESTRICT = _qtm_containment_sel, JOIN = _qtm_containment_joinsel);
CREATE OPERATOR && (LEFTARG = qtm_region, RIGHTARG = qtm, FUNCTION = _grid_overlaps,
  COMMUTATOR = &&, RESTRICT = _qtm_containment_sel, JOIN = _qtm_containment_joinsel);

CREATE FUNCTION _grid_within(a qtm, b qtm_region) RETURNS boolean
  STRICT COST 10 SUPPORT _qtm_search_support LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'grid_cell_within_region';
COMMENT ON FUNCTION _grid_within(a qtm, b qtm_region) IS 'Implements <@.';
CREATE FUNCTION _grid_contains(a qtm, b qtm_region) RETURNS boolean
  STRICT COST 10 SUPPORT _qtm_search_support LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'grid_cell_contains_region';
COMMENT ON FUNCTION _grid_contains(a qtm, b qtm_region) IS 'Implements @>.';
CREATE FUNCTION _grid_overlaps(a qtm, b qtm_region) RETURNS boolean
  STRICT COST 10 SUPPORT _qtm_search_support LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'grid_cell_overlaps_region';
COMMENT ON FUNCTION _grid_overlaps(a qtm, b qtm_region) IS 'Implements &&.';

CREATE OPERATOR <@ (LEFTARG = qtm, RIGHTARG = qtm_region, FUNCTION = _grid_within,
  COMMUTATOR = @>, RESTRICT = _qtm_containment_sel, JOIN = _qtm_containment_joinsel);
CREATE OPERATOR @> (LEFTARG = qtm, RIGHTARG = qtm_region, FUNCTION = _grid_contains,
  COMMUTATOR = <@, RESTRICT = _qtm_containment_sel, JOIN = _qtm_containment_joinsel);
CREATE OPERATOR && (LEFTARG = qtm, RIGHTARG = qtm_region, FUNCTION = _grid_overlaps,
  COMMUTATOR = &&, RESTRICT = _qtm_containment_sel, JOIN = _qtm_containment_joinsel);

-- Containment between regions, and between a cell and a region either way round.

CREATE FUNCTION _grid_within(a authalic_region, b authalic_region) RETURNS boolean
  STRICT COST 10 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'grid_region_within';
COMMENT ON FUNCTION _grid_within(a authalic_region, b authalic_region) IS 'Implements <@.';
CREATE FUNCTION _grid_contains(a authalic_region, b authalic_region) RETURNS boolean
  STRICT COST 10 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'grid_region_contains';
COMMENT ON FUNCTION _grid_contains(a authalic_region, b authalic_region) IS 'Implements @>.';
CREATE FUNCTION _grid_overlaps(a authalic_region, b authalic_region) RETURNS boolean
  STRICT COST 10 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'grid_region_overlaps';
COMMENT ON FUNCTION _grid_overlaps(a authalic_region, b authalic_region) IS 'Implements &&.';

CREATE OPERATOR <@ (LEFTARG = authalic_region, RIGHTARG = authalic_region, FUNCTION = _grid_within,
  COMMUTATOR = @>, RESTRICT = _authalic_containment_sel, JOIN = _authalic_containment_joinsel);
CREATE OPERATOR @> (LEFTARG = authalic_region, RIGHTARG = authalic_region, FUNCTION = _grid_contains,
  COMMUTATOR = <@, RESTRICT = _authalic_containment_sel, JOIN = _authalic_containment_joinsel);
CREATE OPERATOR && (LEFTARG = authalic_region, RIGHTARG = authalic_region, FUNCTION = _grid_overlaps,
  COMMUTATOR = &&, RESTRICT = _authalic_containment_sel, JOIN = _authalic_containment_joinsel);

CREATE FUNCTION _grid_within(a authalic_region, b authalic) RETURNS boolean
  STRICT COST 10 SUPPORT _authalic_search_support LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'grid_region_within_cell';
COMMENT ON FUNCTION _grid_within(a authalic_region, b authalic) IS 'Implements <@.';
CREATE FUNCTION _grid_contains(a authalic_region, b authalic) RETURNS boolean
  STRICT COST 10 SUPPORT _authalic_search_support LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'grid_region_contains_cell';
COMMENT ON FUNCTION _grid_contains(a authalic_region, b authalic) IS 'Implements @>.';
CREATE FUNCTION _grid_overlaps(a authalic_region, b authalic) RETURNS boolean
  STRICT COST 10 SUPPORT _authalic_search_support LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'grid_region_overlaps_cell';
COMMENT ON FUNCTION _grid_overlaps(a authalic_region, b authalic) IS 'Implements &&.';

CREATE OPERATOR <@ (LEFTARG = authalic_region, RIGHTARG = authalic, FUNCTION = _grid_within,
  COMMUTATOR = @>, RESTRICT = _authalic_containment_sel, JOIN = _authalic_containment_joinsel);
CREATE OPERATOR @> (LEFTARG = authalic_region, RIGHTARG = authalic, FUNCTION = _grid_contains,
  COMMUTATOR = <@, RESTRICT = _authalic_containment_sel, JOIN = _authalic_containment_joinsel);
CREATE OPERATOR && (LEFTARG = authalic_region, RIGHTARG = authalic, FUNCTION = _grid_overlaps,
  COMMUTATOR = &&, RESTRICT = _authalic_containment_sel, JOIN = _authalic_containment_joinsel);

CREATE FUNCTION _grid_within(a authalic, b authalic_region) RETURNS boolean
  STRICT COST 10 SUPPORT _authalic_search_support LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'grid_cell_within_region';
COMMENT ON FUNCTION _grid_within(a authalic, b authalic_region) IS 'Implements <@.';
CREATE FUNCTION _grid_contains(a authalic, b authalic_region) RETURNS boolean
  STRICT COST 10 SUPPORT _authalic_search_support LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'grid_cell_contains_region';
COMMENT ON FUNCTION _grid_contains(a authalic, b authalic_region) IS 'Implements @>.';
CREATE FUNCTION _grid_overlaps(a authalic, b authalic_region) RETURNS boolean
  STRICT COST 10 SUPPORT _authalic_search_support LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'grid_cell_overlaps_region';
COMMENT ON FUNCTION _grid_overlaps(a authalic, b authalic_region) IS 'Implements &&.';

CREATE OPERATOR <@ (LEFTARG = authalic, RIGHTARG = authalic_region, FUNCTION = _grid_within,
  COMMUTATOR = @>, RESTRICT = _authalic_containment_sel, JOIN = _authalic_containment_joinsel);
CREATE OPERATOR @> (LEFTARG = authalic, RIGHTARG = authalic_region, FUNCTION = _grid_contains,
  COMMUTATOR = <@, RESTRICT = _authalic_containment_sel, JOIN = _authalic_containment_joinsel);
CREATE OPERATOR && (LEFTARG = authalic, RIGHTARG = authalic_region, FUNCTION = _grid_overlaps,
  COMMUTATOR = &&, RESTRICT = _authalic_containment_sel, JOIN = _authalic_containment_joinsel);

CREATE FUNCTION _grid_union(a qtm_region, b qtm_region) RETURNS qtm_region
  STRICT COST 100 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_region_union';
COMMENT ON FUNCTION _grid_union(a qtm_region, b qtm_region) IS 'Implements +: the union.';
CREATE FUNCTION _grid_intersection(a qtm_region, b qtm_region) RETURNS qtm_region
  STRICT COST 100 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_region_intersection';
COMMENT ON FUNCTION _grid_intersection(a qtm_region, b qtm_region) IS 'Implements *: the intersection.';
CREATE FUNCTION _grid_difference(a qtm_region, b qtm_region) RETURNS qtm_region
  STRICT COST 100 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_region_difference';
COMMENT ON FUNCTION _grid_difference(a qtm_region, b qtm_region) IS 'Implements -: the difference.';

CREATE OPERATOR + (LEFTARG = qtm_region, RIGHTARG = qtm_region, FUNCTION = _grid_union, COMMUTATOR = +);
CREATE OPERATOR * (LEFTARG = qtm_region, RIGHTARG = qtm_region, FUNCTION = _grid_intersection,
  COMMUTATOR = *);
CREATE OPERATOR - (LEFTARG = qtm_region, RIGHTARG = qtm_region, FUNCTION = _grid_difference);

CREATE FUNCTION grid_complement(region qtm_region) RETURNS qtm_region
  STRICT COST 100 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_region_complement';
COMMENT ON FUNCTION grid_complement(region qtm_region) IS 'The rest of the globe.';

CREATE FUNCTION _grid_union_add(state bytea, cell qtm) RETURNS bytea COST 5 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_union_add_cell';
COMMENT ON FUNCTION _grid_union_add(state bytea, cell qtm) IS 'A step of grid_union.';
CREATE FUNCTION _grid_union_add(state bytea, region qtm_region) RETURNS bytea
  COST 100 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_union_add_region';
COMMENT ON FUNCTION _grid_union_add(state bytea, region qtm_region) IS 'A step of grid_union.';
CREATE FUNCTION _qtm_union_combine(a bytea, b bytea) RETURNS bytea
  STRICT COST 100 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_union_combine';
COMMENT ON FUNCTION _qtm_union_combine(a bytea, b bytea) IS 'Combines two states of grid_union.';
CREATE FUNCTION _qtm_union_finish(state bytea) RETURNS qtm_region
  STRICT COST 100 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_union_finish';
COMMENT ON FUNCTION _qtm_union_finish(state bytea) IS 'The result of grid_union.';

CREATE AGGREGATE grid_union(cell qtm) (SFUNC = _grid_union_add, STYPE = bytea, SSPACE = 1024,
  COMBINEFUNC = _qtm_union_combine, FINALFUNC = _qtm_union_finish, PARALLEL = SAFE);
COMMENT ON AGGREGATE grid_union(cell qtm) IS 'The region of all the cells; NULL if there are none.';
CREATE AGGREGATE grid_union(region qtm_region) (SFUNC = _grid_union_add, STYPE = bytea,
  SSPACE = 8192, COMBINEFUNC = _qtm_union_combine, FINALFUNC = _qtm_union_finish, PARALLEL = SAFE);
COMMENT ON AGGREGATE grid_union(region qtm_region) IS 'The union of all the regions; NULL if there are none.';
CREATE AGGREGATE grid_intersection(region qtm_region) (SFUNC = _grid_intersection,
  STYPE = qtm_region, COMBINEFUNC = _grid_intersection, PARALLEL = SAFE);
COMMENT ON AGGREGATE grid_intersection(region qtm_region) IS 'What all the regions share; NULL if there are none.';

CREATE FUNCTION grid_cells(region qtm_region) RETURNS SETOF qtm
  STRICT SUPPORT _qtm_stream_support LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'grid_region_cells';
COMMENT ON FUNCTION grid_cells(region qtm_region) IS 'The region''s own cells, in order.';
CREATE FUNCTION grid_cells(region qtm_region, level integer) RETURNS SETOF qtm
  STRICT SUPPORT _qtm_stream_support LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_region_cells_at';
COMMENT ON FUNCTION grid_cells(region qtm_region, level integer) IS 'The cells of a level that lie in the region, as a stream in order.';
CREATE FUNCTION grid_cell_count(region qtm_region) RETURNS bigint STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'grid_region_count';
COMMENT ON FUNCTION grid_cell_count(region qtm_region) IS 'The number of the region''s own cells.';
CREATE FUNCTION grid_cell_count(region qtm_region, level integer) RETURNS bigint
  STRICT COST 100 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_region_count_at';
COMMENT ON FUNCTION grid_cell_count(region qtm_region, level integer) IS 'The number of cells of a level that lie in the region.';
CREATE FUNCTION grid_ranges(region qtm_region, OUT lo qtm, OUT hi qtm) RETURNS SETOF record
  STRICT ROWS 100 SUPPORT _qtm_stream_support LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_region_ranges';
COMMENT ON FUNCTION grid_ranges(region qtm_region, OUT lo qtm, OUT hi qtm) IS 'The region''s unbroken runs, for `cell BETWEEN lo AND hi` on a B-tree. Exact for cells at least as fine as the region''s finest.';

CREATE FUNCTION _grid_union(a authalic_region, b authalic_region) RETURNS authalic_region
  STRICT COST 100 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_region_union';
COMMENT ON FUNCTION _grid_union(a authalic_region, b authalic_region) IS 'Implements +: the union.';
CREATE FUNCTION _grid_intersection(a authalic_region, b authalic_region) RETURNS authalic_region
  STRICT COST 100 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_region_intersection';
COMMENT ON FUNCTION _grid_intersection(a authalic_region, b authalic_region) IS 'Implements *: the intersection.';
CREATE FUNCTION _grid_difference(a authalic_region, b authalic_region) RETURNS authalic_region
  STRICT COST 100 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_region_difference';
COMMENT ON FUNCTION _grid_difference(a authalic_region, b authalic_region) IS 'Implements -: the difference.';

CREATE OPERATOR + (LEFTARG = authalic_region, RIGHTARG = authalic_region, FUNCTION = _grid_union, COMMUTATOR = +);
CREATE OPERATOR * (LEFTARG = authalic_region, RIGHTARG = authalic_region, FUNCTION = _grid_intersection,
  COMMUTATOR = *);
CREATE OPERATOR - (LEFTARG = authalic_region, RIGHTARG = authalic_region, FUNCTION = _grid_difference);

CREATE FUNCTION grid_complement(region authalic_region) RETURNS authalic_region
  STRICT COST 100 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_region_complement';
COMMENT ON FUNCTION grid_complement(region authalic_region) IS 'The rest of the globe.';

CREATE FUNCTION _grid_union_add(state bytea, cell authalic) RETURNS bytea COST 5 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_union_add_cell';
COMMENT ON FUNCTION _grid_union_add(state bytea, cell authalic) IS 'A step of grid_union.';
CREATE FUNCTION _grid_union_add(state bytea, region authalic_region) RETURNS bytea
  COST 100 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_union_add_region';
COMMENT ON FUNCTION _grid_union_add(state bytea, region authalic_region) IS 'A step of grid_union.';
CREATE FUNCTION _authalic_union_combine(a bytea, b bytea) RETURNS bytea
  STRICT COST 100 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_union_combine';
COMMENT ON FUNCTION _authalic_union_combine(a bytea, b bytea) IS 'Combines two states of grid_union.';
CREATE FUNCTION _authalic_union_finish(state bytea) RETURNS authalic_region
  STRICT COST 100 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_union_finish';
COMMENT ON FUNCTION _authalic_union_finish(state bytea) IS 'The result of grid_union.';

CREATE AGGREGATE grid_union(cell authalic) (SFUNC = _grid_union_add, STYPE = bytea, SSPACE = 1024,
  COMBINEFUNC = _authalic_union_combine, FINALFUNC = _authalic_union_finish, PARALLEL = SAFE);
COMMENT ON AGGREGATE grid_union(cell authalic) IS 'The region of all the cells; NULL if there are none.';
CREATE AGGREGATE grid_union(region authalic_region) (SFUNC = _grid_union_add, STYPE = bytea,
  SSPACE = 8192, COMBINEFUNC = _authalic_union_combine, FINALFUNC = _authalic_union_finish, PARALLEL = SAFE);
COMMENT ON AGGREGATE grid_union(region authalic_region) IS 'The union of all the regions; NULL if there are none.';
CREATE AGGREGATE grid_intersection(region authalic_region) (SFUNC = _grid_intersection,
  STYPE = authalic_region, COMBINEFUNC = _grid_intersection, PARALLEL = SAFE);
COMMENT ON AGGREGATE grid_intersection(region authalic_region) IS 'What all the regions share; NULL if there are none.';

CREATE FUNCTION grid_cells(region authalic_region) RETURNS SETOF authalic
  STRICT SUPPORT _authalic_stream_support LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'grid_region_cells';
COMMENT ON FUNCTION grid_cells(region authalic_region) IS 'The region''s own cells, in order.';
CREATE FUNCTION grid_cells(region authalic_region, level integer) RETURNS SETOF authalic
  STRICT SUPPORT _authalic_stream_support LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_region_cells_at';
COMMENT ON FUNCTION grid_cells(region authalic_region, level integer) IS 'The cells of a level that lie in the region, as a stream in order.';
CREATE FUNCTION grid_cell_count(region authalic_region) RETURNS bigint STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'grid_region_count';
COMMENT ON FUNCTION grid_cell_count(region authalic_region) IS 'The number of the region''s own cells.';
CREATE FUNCTION grid_cell_count(region authalic_region, level integer) RETURNS bigint
  STRICT COST 100 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_region_count_at';
COMMENT ON FUNCTION grid_cell_count(region authalic_region, level integer) IS 'The number of cells of a level that lie in the region.';
CREATE FUNCTION grid_ranges(region authalic_region, OUT lo authalic, OUT hi authalic) RETURNS SETOF record
  STRICT ROWS 100 SUPPORT _authalic_stream_support LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_region_ranges';
COMMENT ON FUNCTION grid_ranges(region authalic_region, OUT lo authalic, OUT hi authalic) IS 'The region''s unbroken runs, for `cell BETWEEN lo AND hi` on a B-tree. Exact for cells at least as fine as the region''s finest.';

CREATE FUNCTION grid_area(region qtm_region) RETURNS float8 STRICT COST 500 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_region_area';
COMMENT ON FUNCTION grid_area(region qtm_region) IS 'The region''s area on the ellipsoid, in square metres.';
CREATE FUNCTION grid_perimeter(region qtm_region) RETURNS float8
  STRICT COST 1000 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_region_perimeter';
COMMENT ON FUNCTION grid_perimeter(region qtm_region) IS 'The length of the region''s border, holes included, in metres.';
CREATE FUNCTION grid_centroid(region qtm_region) RETURNS geometry
  STRICT COST 1000 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_region_centroid';
COMMENT ON FUNCTION grid_centroid(region qtm_region) IS 'The region''s centre of area on the globe; NULL if it is empty or balanced all round.';
CREATE FUNCTION grid_envelope(region qtm_region) RETURNS geometry
  STRICT COST 500 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_region_envelope';
COMMENT ON FUNCTION grid_envelope(region qtm_region) IS 'The narrowest box of longitude and latitude round the region, in two parts if it crosses 180.';
CREATE FUNCTION grid_boundary(region qtm_region) RETURNS geometry
  STRICT COST 1000 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_region_boundary';
COMMENT ON FUNCTION grid_boundary(region qtm_region) IS 'The region as one valid multipolygon without inner edges, cut at 180.';
CREATE FUNCTION grid_boundary(region qtm_region, tolerance float8) RETURNS geometry
  STRICT COST 1000 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_region_boundary';
COMMENT ON FUNCTION grid_boundary(region qtm_region, tolerance float8) IS 'The same, at most `tolerance` metres off the true edge.';
CREATE FUNCTION _grid_to_geography(region qtm_region) RETURNS geography
  STRICT COST 1000 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_region_boundary';
COMMENT ON FUNCTION _grid_to_geography(region qtm_region) IS 'The region''s outline, with great-circle edges.';

CREATE CAST (qtm_region AS geometry) WITH FUNCTION grid_boundary(qtm_region);
CREATE CAST (qtm_region AS geography) WITH FUNCTION _grid_to_geography(qtm_region);

CREATE FUNCTION grid_components(region qtm_region, corners boolean DEFAULT false)
  RETURNS SETOF qtm_region STRICT COST 1000 ROWS 10 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_region_components';
COMMENT ON FUNCTION grid_components(region qtm_region, corners boolean) IS 'The connected parts of the region, joined by edges or with `corners` also by corners.';
CREATE FUNCTION grid_coarsen(region qtm_region, level integer, rule text DEFAULT 'majority')
  RETURNS qtm_region STRICT COST 500 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_region_coarsen';
COMMENT ON FUNCTION grid_coarsen(region qtm_region, level integer, rule text) IS 'The region without cells finer than `level`. A partly covered cell is kept if the rule, `majority` (by area), `any` or `all`, holds of it.';
CREATE FUNCTION grid_expand(region qtm_region, level integer, k integer DEFAULT 1,
  corners boolean DEFAULT false) RETURNS qtm_region STRICT COST 1000 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_region_expand';
COMMENT ON FUNCTION grid_expand(region qtm_region, level integer, k integer, corners boolean) IS 'The cells of `level` that overlap the region, grown by `k` rings.';

CREATE FUNCTION grid_area(region authalic_region) RETURNS float8 STRICT COST 500 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_region_area';
COMMENT ON FUNCTION grid_area(region authalic_region) IS 'The region''s area on the ellipsoid, in square metres.';
CREATE FUNCTION grid_perimeter(region authalic_region) RETURNS float8
  STRICT COST 1000 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_region_perimeter';
COMMENT ON FUNCTION grid_perimeter(region authalic_region) IS 'The length of the region''s border, holes included, in metres.';
CREATE FUNCTION grid_centroid(region authalic_region) RETURNS geometry
  STRICT COST 1000 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_region_centroid';
COMMENT ON FUNCTION grid_centroid(region authalic_region) IS 'The region''s centre of area on the globe; NULL if it is empty or balanced all round.';
CREATE FUNCTION grid_envelope(region authalic_region) RETURNS geometry
  STRICT COST 500 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_region_envelope';
COMMENT ON FUNCTION grid_envelope(region authalic_region) IS 'The narrowest box of longitude and latitude round the region, in two parts if it crosses 180.';
CREATE FUNCTION grid_boundary(region authalic_region) RETURNS geometry
  STRICT COST 1000 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_region_boundary';
COMMENT ON FUNCTION grid_boundary(region authalic_region) IS 'The region as one valid multipolygon without inner edges, cut at 180.';
CREATE FUNCTION grid_boundary(region authalic_region, tolerance float8) RETURNS geometry
  STRICT COST 1000 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_region_boundary';
COMMENT ON FUNCTION grid_boundary(region authalic_region, tolerance float8) IS 'The same, at most `tolerance` metres off the true edge.';
CREATE FUNCTION _grid_to_geography(region authalic_region) RETURNS geography
  STRICT COST 1000 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_region_boundary';
COMMENT ON FUNCTION _grid_to_geography(region authalic_region) IS 'The region''s outline, with great-circle edges.';

CREATE CAST (authalic_region AS geometry) WITH FUNCTION grid_boundary(authalic_region);
CREATE CAST (authalic_region AS geography) WITH FUNCTION _grid_to_geography(authalic_region);

CREATE FUNCTION grid_components(region authalic_region, corners boolean DEFAULT false)
  RETURNS SETOF authalic_region STRICT COST 1000 ROWS 10 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_region_components';
COMMENT ON FUNCTION grid_components(region authalic_region, corners boolean) IS 'The connected parts of the region, joined by edges or with `corners` also by corners.';
CREATE FUNCTION grid_coarsen(region authalic_region, level integer, rule text DEFAULT 'majority')
  RETURNS authalic_region STRICT COST 500 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_region_coarsen';
COMMENT ON FUNCTION grid_coarsen(region authalic_region, level integer, rule text) IS 'The region without cells finer than `level`. A partly covered cell is kept if the rule, `majority` (by area), `any` or `all`, holds of it.';
CREATE FUNCTION grid_expand(region authalic_region, level integer, k integer DEFAULT 1,
  corners boolean DEFAULT false) RETURNS authalic_region STRICT COST 1000 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_region_expand';
COMMENT ON FUNCTION grid_expand(region authalic_region, level integer, k integer, corners boolean) IS 'The cells of `level` that overlap the region, grown by `k` rings.';

CREATE FUNCTION qtm_cover(shape geometry, level integer, mode text DEFAULT 'intersects',
  max_cells bigint DEFAULT NULL) RETURNS qtm_region COST 5000 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_cover';
COMMENT ON FUNCTION qtm_cover(shape geometry, level integer, mode text, max_cells bigint) IS 'The cells of `level` that own a point of the shape (`intersects`), have their centre in it (`center`) or lie wholly in it (`within`). With `max_cells`, coarser where needed.';

CREATE FUNCTION qtm_cover(shape geography, level integer, mode text DEFAULT 'intersects',
  max_cells bigint DEFAULT NULL) RETURNS qtm_region COST 5000 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_cover';
COMMENT ON FUNCTION qtm_cover(shape geography, level integer, mode text, max_cells bigint) IS 'The cells of `level` that own a point of the shape (`intersects`), have their centre in it (`center`) or lie wholly in it (`within`). With `max_cells`, coarser where needed.';

CREATE FUNCTION qtm_cover(shape text, level integer, mode text DEFAULT 'intersects',
  max_cells bigint DEFAULT NULL) RETURNS qtm_region LANGUAGE sql IMMUTABLE PARALLEL SAFE
  RETURN qtm_cover(shape::geometry, level, mode, max_cells);
COMMENT ON FUNCTION qtm_cover(shape text, level integer, mode text, max_cells bigint) IS 'The cover of a geometry given as text.';

CREATE FUNCTION qtm_cover_circle(center geography, meters float8, level integer,
  mode text DEFAULT 'intersects', max_cells bigint DEFAULT NULL) RETURNS qtm_region
  COST 5000 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_cover_circle';
COMMENT ON FUNCTION qtm_cover_circle(center geography, meters float8, level integer, mode text, max_cells bigint) IS 'The cover of all that is within a geodesic distance of a point.';

CREATE FUNCTION qtm_enclosing(shape geometry) RETURNS qtm STRICT COST 500 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_enclosing';
COMMENT ON FUNCTION qtm_enclosing(shape geometry) IS 'The smallest cell that holds all of the shape; NULL if none does.';

CREATE FUNCTION qtm_enclosing(shape geography) RETURNS qtm STRICT COST 500 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_enclosing';
COMMENT ON FUNCTION qtm_enclosing(shape geography) IS 'The smallest cell that holds all of the shape; NULL if none does.';

CREATE FUNCTION qtm_enclosing(shape text) RETURNS qtm LANGUAGE sql STRICT IMMUTABLE PARALLEL SAFE
  RETURN qtm_enclosing(shape::geometry);
COMMENT ON FUNCTION qtm_enclosing(shape text) IS 'The smallest cell that holds a geometry given as text.';

CREATE FUNCTION authalic_cover(shape geometry, level integer, mode text DEFAULT 'intersects',
  max_cells bigint DEFAULT NULL) RETURNS authalic_region COST 5000 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_cover';
COMMENT ON FUNCTION authalic_cover(shape geometry, level integer, mode text, max_cells bigint) IS 'The cells of `level` that own a point of the shape (`intersects`), have their centre in it (`center`) or lie wholly in it (`within`). With `max_cells`, coarser where needed.';

CREATE FUNCTION authalic_cover(shape geography, level integer, mode text DEFAULT 'intersects',
  max_cells bigint DEFAULT NULL) RETURNS authalic_region COST 5000 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_cover';
COMMENT ON FUNCTION authalic_cover(shape geography, level integer, mode text, max_cells bigint) IS 'The cells of `level` that own a point of the shape (`intersects`), have their centre in it (`center`) or lie wholly in it (`within`). With `max_cells`, coarser where needed.';

CREATE FUNCTION authalic_cover(shape text, level integer, mode text DEFAULT 'intersects',
  max_cells bigint DEFAULT NULL) RETURNS authalic_region LANGUAGE sql IMMUTABLE PARALLEL SAFE
  RETURN authalic_cover(shape::geometry, level, mode, max_cells);
COMMENT ON FUNCTION authalic_cover(shape text, level integer, mode text, max_cells bigint) IS 'The cover of a geometry given as text.';

CREATE FUNCTION authalic_cover_circle(center geography, meters float8, level integer,
  mode text DEFAULT 'intersects', max_cells bigint DEFAULT NULL) RETURNS authalic_region
  COST 5000 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_cover_circle';
COMMENT ON FUNCTION authalic_cover_circle(center geography, meters float8, level integer, mode text, max_cells bigint) IS 'The cover of all that is within a geodesic distance of a point.';

CREATE FUNCTION authalic_enclosing(shape geometry) RETURNS authalic STRICT COST 500 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_enclosing';
COMMENT ON FUNCTION authalic_enclosing(shape geometry) IS 'The smallest cell that holds all of the shape; NULL if none does.';

CREATE FUNCTION authalic_enclosing(shape geography) RETURNS authalic STRICT COST 500 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_enclosing';
COMMENT ON FUNCTION authalic_enclosing(shape geography) IS 'The smallest cell that holds all of the shape; NULL if none does.';

CREATE FUNCTION authalic_enclosing(shape text) RETURNS authalic LANGUAGE sql STRICT IMMUTABLE PARALLEL SAFE
  RETURN authalic_enclosing(shape::geometry);
COMMENT ON FUNCTION authalic_enclosing(shape text) IS 'The smallest cell that holds a geometry given as text.';

-- With double precision in its place, the grid_dwithin of two cells would fit an untyped second
-- argument as well as that of a geography does. The server prefers a plain type to a domain.
CREATE DOMAIN grid_meters AS float8;
COMMENT ON DOMAIN grid_meters IS 'A distance in metres, for which any number will do.';

-- The planner turns `cell && shape` and grid_dwithin into `cell && _qtm_query_of(...)` for GiST.
CREATE TYPE _grid_query;

CREATE FUNCTION _grid_query_in(query cstring) RETURNS _grid_query STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'grid_query_text';
COMMENT ON FUNCTION _grid_query_in(query cstring) IS 'Reads a query in hexadecimal.';
CREATE FUNCTION _grid_query_out(query _grid_query) RETURNS cstring STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'grid_query_text';
COMMENT ON FUNCTION _grid_query_out(query _grid_query) IS 'Writes a query in hexadecimal.';

CREATE TYPE _grid_query (INPUT = _grid_query_in, OUTPUT = _grid_query_out, INTERNALLENGTH = VARIABLE);
COMMENT ON TYPE _grid_query IS 'A shape or a circle, as a GiST scan receives it.';

CREATE FUNCTION _grid_query_of(shape geometry) RETURNS _grid_query STRICT COST 500 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'grid_shape_query';
COMMENT ON FUNCTION _grid_query_of(shape geometry) IS 'The query for the cells that own a point of a shape, in any grid.';

CREATE FUNCTION _grid_query_of(shape geography) RETURNS _grid_query STRICT COST 500 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'grid_shape_query';
COMMENT ON FUNCTION _grid_query_of(shape geography) IS 'The query for the cells that own a point of a shape, in any grid.';

CREATE FUNCTION _grid_query_of(center geography, meters float8) RETURNS _grid_query
  STRICT COST 100 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'grid_circle_query';
COMMENT ON FUNCTION _grid_query_of(center geography, meters float8) IS 'The query for the cells whose centres are near a geography, in any grid.';

CREATE FUNCTION _grid_overlaps(cell qtm, shape geometry) RETURNS boolean
  STRICT COST 25 SUPPORT _qtm_search_support LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_overlaps_shape';
COMMENT ON FUNCTION _grid_overlaps(cell qtm, shape geometry) IS 'Implements &&: the cell is in the shape''s `intersects` cover at its own level.';
CREATE FUNCTION _grid_overlaps(shape geometry, cell qtm) RETURNS boolean
  STRICT COST 25 SUPPORT _qtm_search_support LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_shape_overlaps';
COMMENT ON FUNCTION _grid_overlaps(shape geometry, cell qtm) IS 'Implements &&: the cell is in the shape''s `intersects` cover at its own level.';
CREATE OPERATOR && (LEFTARG = qtm, RIGHTARG = geometry, FUNCTION = _grid_overlaps, COMMUTATOR = &&,
  RESTRICT = _qtm_containment_sel, JOIN = _qtm_containment_joinsel);
CREATE OPERATOR && (LEFTARG = geometry, RIGHTARG = qtm, FUNCTION = _grid_overlaps, COMMUTATOR = &&,
  RESTRICT = _qtm_containment_sel, JOIN = _qtm_containment_joinsel);

CREATE FUNCTION _grid_overlaps(cell qtm, shape geography) RETURNS boolean
  STRICT COST 25 SUPPORT _qtm_search_support LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_overlaps_shape';
COMMENT ON FUNCTION _grid_overlaps(cell qtm, shape geography) IS 'Implements &&: the cell is in the shape''s `intersects` cover at its own level.';
CREATE FUNCTION _grid_overlaps(shape geography, cell qtm) RETURNS boolean
  STRICT COST 25 SUPPORT _qtm_search_support LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_shape_overlaps';
COMMENT ON FUNCTION _grid_overlaps(shape geography, cell qtm) IS 'Implements &&: the cell is in the shape''s `intersects` cover at its own level.';
CREATE OPERATOR && (LEFTARG = qtm, RIGHTARG = geography, FUNCTION = _grid_overlaps, COMMUTATOR = &&,
  RESTRICT = _qtm_containment_sel, JOIN = _qtm_containment_joinsel);
CREATE OPERATOR && (LEFTARG = geography, RIGHTARG = qtm, FUNCTION = _grid_overlaps, COMMUTATOR = &&,
  RESTRICT = _qtm_containment_sel, JOIN = _qtm_containment_joinsel);

CREATE FUNCTION grid_dwithin(cell qtm, center geography, meters float8) RETURNS boolean
  STRICT COST 25 SUPPORT _qtm_search_support LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_dwithin';
COMMENT ON FUNCTION grid_dwithin(cell qtm, center geography, meters float8) IS 'Whether the cell''s centre is within a geodesic distance of a point, a line or a polygon, as ST_DWithin would say.';

CREATE FUNCTION _grid_overlaps(cell qtm, query _grid_query) RETURNS boolean
  STRICT COST 10 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_matches_query';
COMMENT ON FUNCTION _grid_overlaps(cell qtm, query _grid_query) IS 'Implements && for the planner''s queries.';
CREATE OPERATOR && (LEFTARG = qtm, RIGHTARG = _grid_query, FUNCTION = _grid_overlaps,
  RESTRICT = _qtm_containment_sel, JOIN = _qtm_containment_joinsel);

CREATE FUNCTION _grid_overlaps(cell authalic, shape geometry) RETURNS boolean
  STRICT COST 25 SUPPORT _authalic_search_support LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_overlaps_shape';
COMMENT ON FUNCTION _grid_overlaps(cell authalic, shape geometry) IS 'Implements &&: the cell is in the shape''s `intersects` cover at its own level.';
CREATE FUNCTION _grid_overlaps(shape geometry, cell authalic) RETURNS boolean
  STRICT COST 25 SUPPORT _authalic_search_support LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_shape_overlaps';
COMMENT ON FUNCTION _grid_overlaps(shape geometry, cell authalic) IS 'Implements &&: the cell is in the shape''s `intersects` cover at its own level.';
CREATE OPERATOR && (LEFTARG = authalic, RIGHTARG = geometry, FUNCTION = _grid_overlaps, COMMUTATOR = &&,
  RESTRICT = _authalic_containment_sel, JOIN = _authalic_containment_joinsel);
CREATE OPERATOR && (LEFTARG = geometry, RIGHTARG = authalic, FUNCTION = _grid_overlaps, COMMUTATOR = &&,
  RESTRICT = _authalic_containment_sel, JOIN = _authalic_containment_joinsel);

CREATE FUNCTION _grid_overlaps(cell authalic, shape geography) RETURNS boolean
  STRICT COST 25 SUPPORT _authalic_search_support LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_overlaps_shape';
COMMENT ON FUNCTION _grid_overlaps(cell authalic, shape geography) IS 'Implements &&: the cell is in the shape''s `intersects` cover at its own level.';
CREATE FUNCTION _grid_overlaps(shape geography, cell authalic) RETURNS boolean
  STRICT COST 25 SUPPORT _authalic_search_support LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_shape_overlaps';
COMMENT ON FUNCTION _grid_overlaps(shape geography, cell authalic) IS 'Implements &&: the cell is in the shape''s `intersects` cover at its own level.';
CREATE OPERATOR && (LEFTARG = authalic, RIGHTARG = geography, FUNCTION = _grid_overlaps, COMMUTATOR = &&,
  RESTRICT = _authalic_containment_sel, JOIN = _authalic_containment_joinsel);
CREATE OPERATOR && (LEFTARG = geography, RIGHTARG = authalic, FUNCTION = _grid_overlaps, COMMUTATOR = &&,
  RESTRICT = _authalic_containment_sel, JOIN = _authalic_containment_joinsel);

CREATE FUNCTION grid_dwithin(cell authalic, center geography, meters float8) RETURNS boolean
  STRICT COST 25 SUPPORT _authalic_search_support LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_dwithin';
COMMENT ON FUNCTION grid_dwithin(cell authalic, center geography, meters float8) IS 'Whether the cell''s centre is within a geodesic distance of a point, a line or a polygon, as ST_DWithin would say.';

CREATE FUNCTION _grid_overlaps(cell authalic, query _grid_query) RETURNS boolean
  STRICT COST 10 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_matches_query';
COMMENT ON FUNCTION _grid_overlaps(cell authalic, query _grid_query) IS 'Implements && for the planner''s queries.';
CREATE OPERATOR && (LEFTARG = authalic, RIGHTARG = _grid_query, FUNCTION = _grid_overlaps,
  RESTRICT = _authalic_containment_sel, JOIN = _authalic_containment_joinsel);

-- The GiST methods that do not depend on the grid.

CREATE FUNCTION _grid_gist_union(entries internal, size internal) RETURNS bigint
  STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'grid_gist_union';
COMMENT ON FUNCTION _grid_gist_union(entries internal, size internal) IS 'GiST on cells: the key over some keys.';
CREATE FUNCTION _grid_gist_penalty(old internal, added internal, penalty internal) RETURNS internal
  STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'grid_gist_penalty';
COMMENT ON FUNCTION _grid_gist_penalty(old internal, added internal, penalty internal) IS 'GiST on cells: the cost of an insertion.';
CREATE FUNCTION _grid_gist_picksplit(entries internal, split internal) RETURNS internal
  STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'grid_gist_picksplit';
COMMENT ON FUNCTION _grid_gist_picksplit(entries internal, split internal) IS 'GiST on cells: splits a page.';
CREATE FUNCTION _grid_gist_same(a bigint, b bigint, same internal) RETURNS internal
  STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'grid_gist_same';
COMMENT ON FUNCTION _grid_gist_same(a bigint, b bigint, same internal) IS 'GiST on cells: compares two keys.';

CREATE FUNCTION _grid_region_gist_penalty(old internal, added internal, penalty internal)
  RETURNS internal STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'grid_region_gist_penalty';
COMMENT ON FUNCTION _grid_region_gist_penalty(old internal, added internal, penalty internal) IS 'GiST on regions: the cost of an insertion.';
CREATE FUNCTION _grid_region_gist_same(a bytea, b bytea, same internal) RETURNS internal
  STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'grid_region_gist_same';
COMMENT ON FUNCTION _grid_region_gist_same(a bytea, b bytea, same internal) IS 'GiST on regions: compares two keys.';

-- The strategy numbers are those of src/pg/index/gist.h.

CREATE FUNCTION _grid_gist_consistent(entry internal, query qtm, strategy smallint, subtype oid,
  recheck internal) RETURNS boolean STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_gist_consistent';
COMMENT ON FUNCTION _grid_gist_consistent(entry internal, query qtm, strategy smallint, subtype oid, recheck internal) IS 'GiST on cells: tests a key.';
CREATE FUNCTION _grid_gist_distance(entry internal, query qtm, strategy smallint, subtype oid,
  recheck internal) RETURNS float8 STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_gist_distance';
COMMENT ON FUNCTION _grid_gist_distance(entry internal, query qtm, strategy smallint, subtype oid, recheck internal) IS 'GiST on cells: the least distance to what is under a key.';

CREATE OPERATOR CLASS qtm_ops DEFAULT FOR TYPE qtm USING gist AS
  STORAGE bigint,
  OPERATOR 3 &&, OPERATOR 6 =, OPERATOR 7 @>, OPERATOR 8 <@,
  OPERATOR 9 <-> (qtm, qtm) FOR ORDER BY float_ops,
  OPERATOR 13 && (qtm, qtm_region),
  OPERATOR 17 @> (qtm, qtm_region),
  OPERATOR 18 <@ (qtm, qtm_region),
  OPERATOR 23 && (qtm, _grid_query),
  OPERATOR 39 <-> (qtm, geography) FOR ORDER BY float_ops,
  FUNCTION 1 _grid_gist_consistent(internal, qtm, smallint, oid, internal),
  FUNCTION 2 _grid_gist_union(internal, internal),
  FUNCTION 5 _grid_gist_penalty(internal, internal, internal),
  FUNCTION 6 _grid_gist_picksplit(internal, internal),
  FUNCTION 7 _grid_gist_same(bigint, bigint, internal),
  FUNCTION 8 _grid_gist_distance(internal, qtm, smallint, oid, internal),
  FUNCTION 11 _qtm_sortsupport(internal);

CREATE FUNCTION _grid_gist_consistent(entry internal, query qtm_region, strategy smallint,
  subtype oid, recheck internal) RETURNS boolean STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'grid_region_gist_consistent';
COMMENT ON FUNCTION _grid_gist_consistent(entry internal, query qtm_region, strategy smallint, subtype oid, recheck internal) IS 'GiST on regions: tests a key.';
CREATE FUNCTION _qtm_region_gist_union(entries internal, size internal) RETURNS bytea
  STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_region_gist_union';
COMMENT ON FUNCTION _qtm_region_gist_union(entries internal, size internal) IS 'GiST on regions: the key over some keys.';
CREATE FUNCTION _qtm_region_gist_compress(entry internal) RETURNS internal
  STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_region_gist_compress';
COMMENT ON FUNCTION _qtm_region_gist_compress(entry internal) IS 'GiST on regions: the key of a region.';
CREATE FUNCTION _qtm_region_gist_picksplit(entries internal, split internal) RETURNS internal
  STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_region_gist_picksplit';
COMMENT ON FUNCTION _qtm_region_gist_picksplit(entries internal, split internal) IS 'GiST on regions: splits a page.';

CREATE OPERATOR CLASS qtm_region_ops DEFAULT FOR TYPE qtm_region USING gist AS
  STORAGE bytea,
  OPERATOR 3 && (qtm_region, qtm),
  OPERATOR 7 @> (qtm_region, qtm),
  OPERATOR 8 <@ (qtm_region, qtm),
  OPERATOR 13 &&, OPERATOR 16 =, OPERATOR 17 @>, OPERATOR 18 <@,
  FUNCTION 1 _grid_gist_consistent(internal, qtm_region, smallint, oid, internal),
  FUNCTION 2 _qtm_region_gist_union(internal, internal),
  FUNCTION 3 _qtm_region_gist_compress(internal),
  FUNCTION 5 _grid_region_gist_penalty(internal, internal, internal),
  FUNCTION 6 _qtm_region_gist_picksplit(internal, internal),
  FUNCTION 7 _grid_region_gist_same(bytea, bytea, internal);

-- The strategy numbers are those of src/pg/index/gist.h.

CREATE FUNCTION _grid_gist_consistent(entry internal, query authalic, strategy smallint, subtype oid,
  recheck internal) RETURNS boolean STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_gist_consistent';
COMMENT ON FUNCTION _grid_gist_consistent(entry internal, query authalic, strategy smallint, subtype oid, recheck internal) IS 'GiST on cells: tests a key.';
CREATE FUNCTION _grid_gist_distance(entry internal, query authalic, strategy smallint, subtype oid,
  recheck internal) RETURNS float8 STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_gist_distance';
COMMENT ON FUNCTION _grid_gist_distance(entry internal, query authalic, strategy smallint, subtype oid, recheck internal) IS 'GiST on cells: the least distance to what is under a key.';

CREATE OPERATOR CLASS authalic_ops DEFAULT FOR TYPE authalic USING gist AS
  STORAGE bigint,
  OPERATOR 3 &&, OPERATOR 6 =, OPERATOR 7 @>, OPERATOR 8 <@,
  OPERATOR 9 <-> (authalic, authalic) FOR ORDER BY float_ops,
  OPERATOR 13 && (authalic, authalic_region),
  OPERATOR 17 @> (authalic, authalic_region),
  OPERATOR 18 <@ (authalic, authalic_region),
  OPERATOR 23 && (authalic, _grid_query),
  OPERATOR 39 <-> (authalic, geography) FOR ORDER BY float_ops,
  FUNCTION 1 _grid_gist_consistent(internal, authalic, smallint, oid, internal),
  FUNCTION 2 _grid_gist_union(internal, internal),
  FUNCTION 5 _grid_gist_penalty(internal, internal, internal),
  FUNCTION 6 _grid_gist_picksplit(internal, internal),
  FUNCTION 7 _grid_gist_same(bigint, bigint, internal),
  FUNCTION 8 _grid_gist_distance(internal, authalic, smallint, oid, internal),
  FUNCTION 11 _authalic_sortsupport(internal);

CREATE FUNCTION _grid_gist_consistent(entry internal, query authalic_region, strategy smallint,
  subtype oid, recheck internal) RETURNS boolean STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'grid_region_gist_consistent';
COMMENT ON FUNCTION _grid_gist_consistent(entry internal, query authalic_region, strategy smallint, subtype oid, recheck internal) IS 'GiST on regions: tests a key.';
CREATE FUNCTION _authalic_region_gist_union(entries internal, size internal) RETURNS bytea
  STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_region_gist_union';
COMMENT ON FUNCTION _authalic_region_gist_union(entries internal, size internal) IS 'GiST on regions: the key over some keys.';
CREATE FUNCTION _authalic_region_gist_compress(entry internal) RETURNS internal
  STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_region_gist_compress';
COMMENT ON FUNCTION _authalic_region_gist_compress(entry internal) IS 'GiST on regions: the key of a region.';
CREATE FUNCTION _authalic_region_gist_picksplit(entries internal, split internal) RETURNS internal
  STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_region_gist_picksplit';
COMMENT ON FUNCTION _authalic_region_gist_picksplit(entries internal, split internal) IS 'GiST on regions: splits a page.';

CREATE OPERATOR CLASS authalic_region_ops DEFAULT FOR TYPE authalic_region USING gist AS
  STORAGE bytea,
  OPERATOR 3 && (authalic_region, authalic),
  OPERATOR 7 @> (authalic_region, authalic),
  OPERATOR 8 <@ (authalic_region, authalic),
  OPERATOR 13 &&, OPERATOR 16 =, OPERATOR 17 @>, OPERATOR 18 <@,
  FUNCTION 1 _grid_gist_consistent(internal, authalic_region, smallint, oid, internal),
  FUNCTION 2 _authalic_region_gist_union(internal, internal),
  FUNCTION 3 _authalic_region_gist_compress(internal),
  FUNCTION 5 _grid_region_gist_penalty(internal, internal, internal),
  FUNCTION 6 _authalic_region_gist_picksplit(internal, internal),
  FUNCTION 7 _grid_region_gist_same(bytea, bytea, internal);

CREATE FUNCTION grid_dwithin(a qtm, b qtm, meters grid_meters) RETURNS boolean
  STRICT COST 25 SUPPORT _qtm_search_support LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_dwithin_cells';
COMMENT ON FUNCTION grid_dwithin(a qtm, b qtm, meters grid_meters) IS 'Whether the centres of two cells are within a geodesic distance.';

CREATE FUNCTION qtm_cover_buffer(shape geography, meters float8, level integer,
  mode text DEFAULT 'intersects', max_cells bigint DEFAULT NULL) RETURNS qtm_region
  COST 5000 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_cover_buffer';
COMMENT ON FUNCTION qtm_cover_buffer(shape geography, meters float8, level integer, mode text, max_cells bigint) IS 'The cover of all that is within a geodesic distance of a geography.';

CREATE FUNCTION _qtm_query_of(shape geometry) RETURNS _grid_query STRICT COST 500 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_shape_query';
COMMENT ON FUNCTION _qtm_query_of(shape geometry) IS 'The query for the cells that own a point of a shape.';

CREATE FUNCTION _qtm_query_of(shape geography) RETURNS _grid_query STRICT COST 500 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_shape_query';
COMMENT ON FUNCTION _qtm_query_of(shape geography) IS 'The query for the cells that own a point of a shape.';

CREATE FUNCTION _qtm_query_of(center geography, meters float8) RETURNS _grid_query
  STRICT COST 100 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_circle_query';
COMMENT ON FUNCTION _qtm_query_of(center geography, meters float8) IS 'The query for the cells whose centres are near a geography.';
CREATE FUNCTION _qtm_query_of(center qtm, meters float8) RETURNS _grid_query
  STRICT COST 100 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_cell_query';
COMMENT ON FUNCTION _qtm_query_of(center qtm, meters float8) IS 'The query for the cells whose centres are near that of a cell.';

-- For BRIN and for pruning partitions: the ends of a few ranges that hold all the cells which match
-- an area. `kind` is the planner's own code, and `number` counts the ends from 0.

CREATE FUNCTION _qtm_range_end(area anyelement, meters float8, kind integer, number integer)
  RETURNS qtm STRICT COST 5 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_range_end';
COMMENT ON FUNCTION _qtm_range_end(area anyelement, meters float8, kind integer, number integer) IS 'An end of a range of the cells that may match an area.';

CREATE FUNCTION grid_dwithin(a authalic, b authalic, meters grid_meters) RETURNS boolean
  STRICT COST 25 SUPPORT _authalic_search_support LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_dwithin_cells';
COMMENT ON FUNCTION grid_dwithin(a authalic, b authalic, meters grid_meters) IS 'Whether the centres of two cells are within a geodesic distance.';

CREATE FUNCTION authalic_cover_buffer(shape geography, meters float8, level integer,
  mode text DEFAULT 'intersects', max_cells bigint DEFAULT NULL) RETURNS authalic_region
  COST 5000 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_cover_buffer';
COMMENT ON FUNCTION authalic_cover_buffer(shape geography, meters float8, level integer, mode text, max_cells bigint) IS 'The cover of all that is within a geodesic distance of a geography.';

CREATE FUNCTION _authalic_query_of(shape geometry) RETURNS _grid_query STRICT COST 500 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_shape_query';
COMMENT ON FUNCTION _authalic_query_of(shape geometry) IS 'The query for the cells that own a point of a shape.';

CREATE FUNCTION _authalic_query_of(shape geography) RETURNS _grid_query STRICT COST 500 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_shape_query';
COMMENT ON FUNCTION _authalic_query_of(shape geography) IS 'The query for the cells that own a point of a shape.';

CREATE FUNCTION _authalic_query_of(center geography, meters float8) RETURNS _grid_query
  STRICT COST 100 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_circle_query';
COMMENT ON FUNCTION _authalic_query_of(center geography, meters float8) IS 'The query for the cells whose centres are near a geography.';
CREATE FUNCTION _authalic_query_of(center authalic, meters float8) RETURNS _grid_query
  STRICT COST 100 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_cell_query';
COMMENT ON FUNCTION _authalic_query_of(center authalic, meters float8) IS 'The query for the cells whose centres are near that of a cell.';

-- For BRIN and for pruning partitions: the ends of a few ranges that hold all the cells which match
-- an area. `kind` is the planner's own code, and `number` counts the ends from 0.

CREATE FUNCTION _authalic_range_end(area anyelement, meters float8, kind integer, number integer)
  RETURNS authalic STRICT COST 5 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_range_end';
COMMENT ON FUNCTION _authalic_range_end(area anyelement, meters float8, kind integer, number integer) IS 'An end of a range of the cells that may match an area.';

CREATE FUNCTION _grid_origin(origin geography) RETURNS geography STRICT COST 10 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'grid_origin';
COMMENT ON FUNCTION _grid_origin(origin geography) IS 'Gives back a geography, having prepared it as the origin of a GiST scan by distance.';

CREATE FUNCTION _grid_is_region(zone text) RETURNS boolean LANGUAGE sql STRICT IMMUTABLE PARALLEL SAFE
  RETURN zone OPERATOR(pg_catalog.~) E'^\\s*[{][^"]*$'::text;
COMMENT ON FUNCTION _grid_is_region(zone text) IS 'Whether a text is a list of cells in braces. GeoJSON has braces too, but also quotes.';

CREATE FUNCTION qtm_shares(shape geometry, level integer, compact boolean DEFAULT false)
  RETURNS TABLE (cell qtm, measure float8, share float8) STRICT COST 5000 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_shares';
COMMENT ON FUNCTION qtm_shares(shape geometry, level integer, compact boolean) IS 'The part of the shape in each cell, in id order. `measure` is square metres of its polygons, or else metres of its lines, or else a count of its points. With `compact`, the interior stays in large cells.';

CREATE FUNCTION qtm_shares(shape geography, level integer, compact boolean DEFAULT false)
  RETURNS TABLE (cell qtm, measure float8, share float8) STRICT COST 5000 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_shares';
COMMENT ON FUNCTION qtm_shares(shape geography, level integer, compact boolean) IS 'The part of the shape in each cell, in id order. `measure` is square metres of its polygons, or else metres of its lines, or else a count of its points. With `compact`, the interior stays in large cells.';

CREATE FUNCTION qtm_shares(shape text, level integer, compact boolean DEFAULT false)
  RETURNS TABLE (cell qtm, measure float8, share float8) LANGUAGE sql IMMUTABLE PARALLEL SAFE
BEGIN ATOMIC
  SELECT cell, measure, share FROM qtm_shares(shape::geometry, level, compact);
END;
COMMENT ON FUNCTION qtm_shares(shape text, level integer, compact boolean) IS 'The shares of a geometry given as text.';

CREATE FUNCTION grid_overlap(cell qtm, shape geometry) RETURNS float8
  STRICT COST 100 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_overlap_shape';
COMMENT ON FUNCTION grid_overlap(cell qtm, shape geometry) IS 'The fraction of the cell''s area that is in the shape''s polygons.';

CREATE FUNCTION grid_overlap(cell qtm, shape geography) RETURNS float8
  STRICT COST 100 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_overlap_shape';
COMMENT ON FUNCTION grid_overlap(cell qtm, shape geography) IS 'The fraction of the cell''s area that is in the shape''s polygons.';

CREATE FUNCTION grid_overlap(cell qtm, region qtm_region) RETURNS float8
  STRICT COST 20 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_overlap_region';
COMMENT ON FUNCTION grid_overlap(cell qtm, region qtm_region) IS 'The fraction of the cell''s area that is in the region.';

CREATE FUNCTION grid_overlap(cell qtm, shape text) RETURNS float8 LANGUAGE sql IMMUTABLE PARALLEL SAFE
  RETURN CASE WHEN _grid_is_region(shape) THEN grid_overlap(cell, shape::qtm_region)
              ELSE grid_overlap(cell, shape::geometry) END;
COMMENT ON FUNCTION grid_overlap(cell qtm, shape text) IS 'The overlap with a geometry or a region given as text.';

CREATE FUNCTION authalic_shares(shape geometry, level integer, compact boolean DEFAULT false)
  RETURNS TABLE (cell authalic, measure float8, share float8) STRICT COST 5000 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_shares';
COMMENT ON FUNCTION authalic_shares(shape geometry, level integer, compact boolean) IS 'The part of the shape in each cell, in id order. `measure` is square metres of its polygons, or else metres of its lines, or else a count of its points. With `compact`, the interior stays in large cells.';

CREATE FUNCTION authalic_shares(shape geography, level integer, compact boolean DEFAULT false)
  RETURNS TABLE (cell authalic, measure float8, share float8) STRICT COST 5000 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_shares';
COMMENT ON FUNCTION authalic_shares(shape geography, level integer, compact boolean) IS 'The part of the shape in each cell, in id order. `measure` is square metres of its polygons, or else metres of its lines, or else a count of its points. With `compact`, the interior stays in large cells.';

CREATE FUNCTION authalic_shares(shape text, level integer, compact boolean DEFAULT false)
  RETURNS TABLE (cell authalic, measure float8, share float8) LANGUAGE sql IMMUTABLE PARALLEL SAFE
BEGIN ATOMIC
  SELECT cell, measure, share FROM authalic_shares(shape::geometry, level, compact);
END;
COMMENT ON FUNCTION authalic_shares(shape text, level integer, compact boolean) IS 'The shares of a geometry given as text.';

CREATE FUNCTION grid_overlap(cell authalic, shape geometry) RETURNS float8
  STRICT COST 100 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_overlap_shape';
COMMENT ON FUNCTION grid_overlap(cell authalic, shape geometry) IS 'The fraction of the cell''s area that is in the shape''s polygons.';

CREATE FUNCTION grid_overlap(cell authalic, shape geography) RETURNS float8
  STRICT COST 100 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_overlap_shape';
COMMENT ON FUNCTION grid_overlap(cell authalic, shape geography) IS 'The fraction of the cell''s area that is in the shape''s polygons.';

CREATE FUNCTION grid_overlap(cell authalic, region authalic_region) RETURNS float8
  STRICT COST 20 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_overlap_region';
COMMENT ON FUNCTION grid_overlap(cell authalic, region authalic_region) IS 'The fraction of the cell''s area that is in the region.';

CREATE FUNCTION grid_overlap(cell authalic, shape text) RETURNS float8 LANGUAGE sql IMMUTABLE PARALLEL SAFE
  RETURN CASE WHEN _grid_is_region(shape) THEN grid_overlap(cell, shape::authalic_region)
              ELSE grid_overlap(cell, shape::geometry) END;
COMMENT ON FUNCTION grid_overlap(cell authalic, shape text) IS 'The overlap with a geometry or a region given as text.';

CREATE FUNCTION qtm_trace(line geometry, level integer)
  RETURNS TABLE (part integer, step integer, cell qtm, meters float8, start float8)
  STRICT COST 5000 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_trace';
COMMENT ON FUNCTION qtm_trace(line geometry, level integer) IS 'The cells that each line or ring passes, in order of travel, each sharing an edge with the last. `meters` is the length in the cell, and `start` the distance along the part at entry.';

CREATE FUNCTION qtm_trace(line geography, level integer)
  RETURNS TABLE (part integer, step integer, cell qtm, meters float8, start float8)
  STRICT COST 5000 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_trace';
COMMENT ON FUNCTION qtm_trace(line geography, level integer) IS 'The cells that each line or ring passes, in order of travel, each sharing an edge with the last. `meters` is the length in the cell, and `start` the distance along the part at entry.';

CREATE FUNCTION qtm_trace(line text, level integer)
  RETURNS TABLE (part integer, step integer, cell qtm, meters float8, start float8)
  LANGUAGE sql IMMUTABLE PARALLEL SAFE
BEGIN ATOMIC
  SELECT part, step, cell, meters, start FROM qtm_trace(line::geometry, level);
END;
COMMENT ON FUNCTION qtm_trace(line text, level integer) IS 'The trace of a geometry given as text.';

CREATE FUNCTION grid_steps(a qtm, b qtm, corners boolean DEFAULT false) RETURNS bigint
  STRICT COST 2 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_steps';
COMMENT ON FUNCTION grid_steps(a qtm, b qtm, corners boolean) IS 'The least number of steps between two cells of one level, across edges or with `corners` also across corners.';
CREATE FUNCTION grid_path(a qtm, b qtm, corners boolean DEFAULT false) RETURNS SETOF qtm
  STRICT ROWS 100 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_path';
COMMENT ON FUNCTION grid_path(a qtm, b qtm, corners boolean) IS 'A shortest path, with both ends, that keeps near the great circle between them.';
CREATE FUNCTION grid_edges(cell qtm)
  RETURNS TABLE (side text, neighbor qtm, meters float8, geom geometry)
  STRICT COST 100 ROWS 4 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_edges';
COMMENT ON FUNCTION grid_edges(cell qtm) IS 'The cell''s edges, counter-clockwise, each with the cell beyond it and its length on the ellipsoid.';
CREATE FUNCTION grid_vertices(cell qtm) RETURNS TABLE (id bigint, geom geometry)
  STRICT COST 50 ROWS 4 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_vertices';
COMMENT ON FUNCTION grid_vertices(cell qtm) IS 'The cell''s corners, counter-clockwise. A corner has the same id from every cell and level.';

CREATE FUNCTION authalic_trace(line geometry, level integer)
  RETURNS TABLE (part integer, step integer, cell authalic, meters float8, start float8)
  STRICT COST 5000 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_trace';
COMMENT ON FUNCTION authalic_trace(line geometry, level integer) IS 'The cells that each line or ring passes, in order of travel, each sharing an edge with the last. `meters` is the length in the cell, and `start` the distance along the part at entry.';

CREATE FUNCTION authalic_trace(line geography, level integer)
  RETURNS TABLE (part integer, step integer, cell authalic, meters float8, start float8)
  STRICT COST 5000 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_trace';
COMMENT ON FUNCTION authalic_trace(line geography, level integer) IS 'The cells that each line or ring passes, in order of travel, each sharing an edge with the last. `meters` is the length in the cell, and `start` the distance along the part at entry.';

CREATE FUNCTION authalic_trace(line text, level integer)
  RETURNS TABLE (part integer, step integer, cell authalic, meters float8, start float8)
  LANGUAGE sql IMMUTABLE PARALLEL SAFE
BEGIN ATOMIC
  SELECT part, step, cell, meters, start FROM authalic_trace(line::geometry, level);
END;
COMMENT ON FUNCTION authalic_trace(line text, level integer) IS 'The trace of a geometry given as text.';

CREATE FUNCTION grid_steps(a authalic, b authalic, corners boolean DEFAULT false) RETURNS bigint
  STRICT COST 2 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_steps';
COMMENT ON FUNCTION grid_steps(a authalic, b authalic, corners boolean) IS 'The least number of steps between two cells of one level, across edges or with `corners` also across corners.';
CREATE FUNCTION grid_path(a authalic, b authalic, corners boolean DEFAULT false) RETURNS SETOF authalic
  STRICT ROWS 100 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_path';
COMMENT ON FUNCTION grid_path(a authalic, b authalic, corners boolean) IS 'A shortest path, with both ends, that keeps near the great circle between them.';
CREATE FUNCTION grid_edges(cell authalic)
  RETURNS TABLE (side text, neighbor authalic, meters float8, geom geometry)
  STRICT COST 100 ROWS 4 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_edges';
COMMENT ON FUNCTION grid_edges(cell authalic) IS 'The cell''s edges, counter-clockwise, each with the cell beyond it and its length on the ellipsoid.';
CREATE FUNCTION grid_vertices(cell authalic) RETURNS TABLE (id bigint, geom geometry)
  STRICT COST 50 ROWS 4 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_vertices';
COMMENT ON FUNCTION grid_vertices(cell authalic) IS 'The cell''s corners, counter-clockwise. A corner has the same id from every cell and level.';

CREATE FUNCTION grid_ordinal(cell qtm) RETURNS bigint STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_ordinal';
COMMENT ON FUNCTION grid_ordinal(cell qtm) IS 'The cell''s place from 0, in id order, among the cells of its level.';
CREATE FUNCTION grid_ordinal(cell qtm, within qtm) RETURNS bigint STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_ordinal';
COMMENT ON FUNCTION grid_ordinal(cell qtm, within qtm) IS 'The same among those under an ancestor.';
CREATE FUNCTION qtm_from_ordinal(n bigint, level integer) RETURNS qtm STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_from_ordinal';
COMMENT ON FUNCTION qtm_from_ordinal(n bigint, level integer) IS 'The cell of a level that has this place.';
CREATE FUNCTION qtm_from_ordinal(n bigint, level integer, within qtm) RETURNS qtm
  STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_from_ordinal';
COMMENT ON FUNCTION qtm_from_ordinal(n bigint, level integer, within qtm) IS 'The same among those under a cell.';

CREATE FUNCTION grid_row_column(cell qtm, OUT face integer, OUT "row" integer, OUT col integer)
  STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_row_column';
COMMENT ON FUNCTION grid_row_column(cell qtm, OUT face integer, OUT "row" integer, OUT col integer) IS 'From 0. For authalic: face 0, rows from the north, columns from -180. For qtm: the octant, rows from the equator, and triangles of both orientations from the west.';
CREATE FUNCTION qtm_from_row_column(face integer, "row" bigint, col bigint, level integer)
  RETURNS qtm STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_from_row_column';
COMMENT ON FUNCTION qtm_from_row_column(face integer, "row" bigint, col bigint, level integer) IS 'The cell of a level that has this face, row and column.';

CREATE FUNCTION grid_ordinal(cell authalic) RETURNS bigint STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_ordinal';
COMMENT ON FUNCTION grid_ordinal(cell authalic) IS 'The cell''s place from 0, in id order, among the cells of its level.';
CREATE FUNCTION grid_ordinal(cell authalic, within authalic) RETURNS bigint STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_ordinal';
COMMENT ON FUNCTION grid_ordinal(cell authalic, within authalic) IS 'The same among those under an ancestor.';
CREATE FUNCTION authalic_from_ordinal(n bigint, level integer) RETURNS authalic STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_from_ordinal';
COMMENT ON FUNCTION authalic_from_ordinal(n bigint, level integer) IS 'The cell of a level that has this place.';
CREATE FUNCTION authalic_from_ordinal(n bigint, level integer, within authalic) RETURNS authalic
  STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_from_ordinal';
COMMENT ON FUNCTION authalic_from_ordinal(n bigint, level integer, within authalic) IS 'The same among those under a cell.';

CREATE FUNCTION grid_row_column(cell authalic, OUT face integer, OUT "row" integer, OUT col integer)
  STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_row_column';
COMMENT ON FUNCTION grid_row_column(cell authalic, OUT face integer, OUT "row" integer, OUT col integer) IS 'From 0. For authalic: face 0, rows from the north, columns from -180. For qtm: the octant, rows from the equator, and triangles of both orientations from the west.';
CREATE FUNCTION authalic_from_row_column(face integer, "row" bigint, col bigint, level integer)
  RETURNS authalic STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_from_row_column';
COMMENT ON FUNCTION authalic_from_row_column(face integer, "row" bigint, col bigint, level integer) IS 'The cell of a level that has this face, row and column.';

CREATE TYPE sample_design;

CREATE FUNCTION sample_design_in(design cstring) RETURNS sample_design STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'sample_design_in';
COMMENT ON FUNCTION sample_design_in(design cstring) IS 'Reads a design''s text.';
CREATE FUNCTION sample_design_out(design sample_design) RETURNS cstring STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'sample_design_out';
COMMENT ON FUNCTION sample_design_out(design sample_design) IS 'Writes a design as text that reads back exactly.';
CREATE FUNCTION sample_design_recv(message internal) RETURNS sample_design
  STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'sample_design_recv';
COMMENT ON FUNCTION sample_design_recv(message internal) IS 'Reads a design''s binary form.';
CREATE FUNCTION sample_design_send(design sample_design) RETURNS bytea STRICT LANGUAGE internal IMMUTABLE PARALLEL SAFE AS 'byteasend';
COMMENT ON FUNCTION sample_design_send(design sample_design) IS 'Writes a design''s binary form.';

CREATE TYPE sample_design (
  INPUT = sample_design_in, OUTPUT = sample_design_out,
  RECEIVE = sample_design_recv, SEND = sample_design_send,
  INTERNALLENGTH = VARIABLE, STORAGE = main
);
COMMENT ON TYPE sample_design IS 'An equal-probability sample of the globe: all that is needed to draw the same points again.';

CREATE FUNCTION sample_design(seed bigint, config text DEFAULT 'emap', divisions integer DEFAULT 96,
    enhance integer DEFAULT 1, reduce integer DEFAULT 1, projection text DEFAULT 'lambert')
  RETURNS sample_design LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'sample_design_named';
COMMENT ON FUNCTION sample_design(seed bigint, config text, divisions integer, enhance integer, reduce integer, projection text) IS 'A design in the `emap` or `polar` configuration. `enhance` multiplies the density of points and `reduce` divides it; both are products of threes, fours and sevens. `projection` is `lambert` or `snyder`. A NULL seed gives the unshifted reference grid, which is not a probability sample.';

-- Without this the server reads sample_design(NULL) as a cast, whose result is NULL.
CREATE FUNCTION sample_design(seed unknown) RETURNS sample_design LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'sample_design_literal';
COMMENT ON FUNCTION sample_design(seed unknown) IS 'The default design for a seed written as a bare NULL or in quotes.';

CREATE FUNCTION sample_design_at(seed bigint, lon float8, lat float8, azimuth float8 DEFAULT 0,
    divisions integer DEFAULT 96, enhance integer DEFAULT 1, reduce integer DEFAULT 1,
    projection text DEFAULT 'lambert')
  RETURNS sample_design LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'sample_design_at';
COMMENT ON FUNCTION sample_design_at(seed bigint, lon float8, lat float8, azimuth float8, divisions integer, enhance integer, reduce integer, projection text) IS 'A design whose face 0 is centred on a position, with its vertex 0 at `azimuth` degrees clockwise from north.';

-- Equal designs are equal bytes, so they compare and hash with the server's own code for bytea.

CREATE FUNCTION _sample_eq(a sample_design, b sample_design) RETURNS boolean
  STRICT LEAKPROOF LANGUAGE internal IMMUTABLE PARALLEL SAFE AS 'byteaeq';
COMMENT ON FUNCTION _sample_eq(a sample_design, b sample_design) IS 'Implements =.';
CREATE FUNCTION _sample_ne(a sample_design, b sample_design) RETURNS boolean
  STRICT LEAKPROOF LANGUAGE internal IMMUTABLE PARALLEL SAFE AS 'byteane';
COMMENT ON FUNCTION _sample_ne(a sample_design, b sample_design) IS 'Implements <>.';
CREATE FUNCTION _sample_lt(a sample_design, b sample_design) RETURNS boolean
  STRICT LEAKPROOF LANGUAGE internal IMMUTABLE PARALLEL SAFE AS 'bytealt';
COMMENT ON FUNCTION _sample_lt(a sample_design, b sample_design) IS 'Implements <.';
CREATE FUNCTION _sample_le(a sample_design, b sample_design) RETURNS boolean
  STRICT LEAKPROOF LANGUAGE internal IMMUTABLE PARALLEL SAFE AS 'byteale';
COMMENT ON FUNCTION _sample_le(a sample_design, b sample_design) IS 'Implements <=.';
CREATE FUNCTION _sample_gt(a sample_design, b sample_design) RETURNS boolean
  STRICT LEAKPROOF LANGUAGE internal IMMUTABLE PARALLEL SAFE AS 'byteagt';
COMMENT ON FUNCTION _sample_gt(a sample_design, b sample_design) IS 'Implements >.';
CREATE FUNCTION _sample_ge(a sample_design, b sample_design) RETURNS boolean
  STRICT LEAKPROOF LANGUAGE internal IMMUTABLE PARALLEL SAFE AS 'byteage';
COMMENT ON FUNCTION _sample_ge(a sample_design, b sample_design) IS 'Implements >=.';

CREATE OPERATOR = (LEFTARG = sample_design, RIGHTARG = sample_design, FUNCTION = _sample_eq,
  COMMUTATOR = =, NEGATOR = <>, RESTRICT = eqsel, JOIN = eqjoinsel, HASHES, MERGES);
CREATE OPERATOR <> (LEFTARG = sample_design, RIGHTARG = sample_design, FUNCTION = _sample_ne,
  COMMUTATOR = <>, NEGATOR = =, RESTRICT = neqsel, JOIN = neqjoinsel);
CREATE OPERATOR < (LEFTARG = sample_design, RIGHTARG = sample_design, FUNCTION = _sample_lt,
  COMMUTATOR = >, NEGATOR = >=, RESTRICT = scalarltsel, JOIN = scalarltjoinsel);
CREATE OPERATOR <= (LEFTARG = sample_design, RIGHTARG = sample_design, FUNCTION = _sample_le,
  COMMUTATOR = >=, NEGATOR = >, RESTRICT = scalarlesel, JOIN = scalarlejoinsel);
CREATE OPERATOR > (LEFTARG = sample_design, RIGHTARG = sample_design, FUNCTION = _sample_gt,
  COMMUTATOR = <, NEGATOR = <=, RESTRICT = scalargtsel, JOIN = scalargtjoinsel);
CREATE OPERATOR >= (LEFTARG = sample_design, RIGHTARG = sample_design, FUNCTION = _sample_ge,
  COMMUTATOR = <=, NEGATOR = <, RESTRICT = scalargesel, JOIN = scalargejoinsel);

CREATE FUNCTION _sample_cmp(a sample_design, b sample_design) RETURNS integer
  STRICT LEAKPROOF LANGUAGE internal IMMUTABLE PARALLEL SAFE AS 'byteacmp';
COMMENT ON FUNCTION _sample_cmp(a sample_design, b sample_design) IS 'B-tree comparison.';

CREATE OPERATOR CLASS sample_design_ops DEFAULT FOR TYPE sample_design USING btree AS
  OPERATOR 1 <, OPERATOR 2 <=, OPERATOR 3 =, OPERATOR 4 >=, OPERATOR 5 >,
  FUNCTION 1 _sample_cmp(sample_design, sample_design),
  FUNCTION 4 btequalimage(oid);

CREATE FUNCTION _sample_hash(design sample_design) RETURNS integer STRICT LANGUAGE internal IMMUTABLE PARALLEL SAFE AS 'hashvarlena';
COMMENT ON FUNCTION _sample_hash(design sample_design) IS 'The hash of a design.';
CREATE FUNCTION _sample_hash(design sample_design, seed bigint) RETURNS bigint
  STRICT LANGUAGE internal IMMUTABLE PARALLEL SAFE AS 'hashvarlenaextended';
COMMENT ON FUNCTION _sample_hash(design sample_design, seed bigint) IS 'The seeded hash of a design.';

CREATE OPERATOR CLASS sample_design_ops DEFAULT FOR TYPE sample_design USING hash AS
  OPERATOR 1 =,
  FUNCTION 1 _sample_hash(sample_design),
  FUNCTION 2 _sample_hash(sample_design, bigint);

CREATE FUNCTION sample_weight(design sample_design) RETURNS float8 STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'sample_weight';
COMMENT ON FUNCTION sample_weight(design sample_design) IS 'The area that each point stands for, in square metres.';

CREATE FUNCTION sample_points(design sample_design, cycle integer DEFAULT 1)
  RETURNS TABLE (face integer, i integer, j integer, geom geometry, panel integer)
  STRICT COST 20 ROWS 786000 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'sample_points';
COMMENT ON FUNCTION sample_points(design sample_design, cycle integer) IS 'The sample over the whole globe. Each point is in one of `cycle` panels, numbered from 0.';

CREATE FUNCTION sample_points(design sample_design, within geometry, cycle integer DEFAULT 1)
  RETURNS TABLE (face integer, i integer, j integer, geom geometry, panel integer)
  STRICT COST 50 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'sample_points';
COMMENT ON FUNCTION sample_points(design sample_design, within geometry, cycle integer) IS 'The points of the global sample that lie in a shape''s polygons or on their boundaries.';

CREATE FUNCTION sample_points(design sample_design, within geography, cycle integer DEFAULT 1)
  RETURNS TABLE (face integer, i integer, j integer, geom geometry, panel integer)
  STRICT COST 50 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'sample_points';
COMMENT ON FUNCTION sample_points(design sample_design, within geography, cycle integer) IS 'The points of the global sample that lie in a shape''s polygons or on their boundaries.';

-- Not STRICT, so that the planner can inline it.
CREATE FUNCTION sample_points(design sample_design, within text, cycle integer DEFAULT 1)
  RETURNS TABLE (face integer, i integer, j integer, geom geometry, panel integer)
  LANGUAGE sql IMMUTABLE PARALLEL SAFE
BEGIN ATOMIC
  SELECT sample_points(design, within::geometry, cycle);
END;
COMMENT ON FUNCTION sample_points(design sample_design, within text, cycle integer) IS 'The points in a geometry given as text.';

CREATE FUNCTION sample_panel(design sample_design, face integer, i integer, j integer, cycle integer)
  RETURNS integer STRICT COST 5 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'sample_panel';
COMMENT ON FUNCTION sample_panel(design sample_design, face integer, i integer, j integer, cycle integer) IS 'The panel of a node, from 0 to `cycle` - 1.';

CREATE FUNCTION sample_cell(design sample_design, lon float8, lat float8,
    OUT face integer, OUT i integer, OUT j integer, OUT geom geometry, OUT sampled boolean)
  STRICT COST 30 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'sample_cell_of_lonlat';
COMMENT ON FUNCTION sample_cell(design sample_design, lon float8, lat float8, OUT face integer, OUT i integer, OUT j integer, OUT geom geometry, OUT sampled boolean) IS 'The cell that holds a position. `geom` is its node, and `sampled` is false if that lies beyond the face and so is not a point of the sample.';

CREATE FUNCTION sample_cell(design sample_design, point geometry,
    OUT face integer, OUT i integer, OUT j integer, OUT geom geometry, OUT sampled boolean)
  STRICT COST 30 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'sample_cell_of_point';
COMMENT ON FUNCTION sample_cell(design sample_design, point geometry, OUT face integer, OUT i integer, OUT j integer, OUT geom geometry, OUT sampled boolean) IS 'The cell that holds a point; NULL for an empty point.';

CREATE FUNCTION sample_cell(design sample_design, point geography,
    OUT face integer, OUT i integer, OUT j integer, OUT geom geometry, OUT sampled boolean)
  STRICT COST 30 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'sample_cell_of_point';
COMMENT ON FUNCTION sample_cell(design sample_design, point geography, OUT face integer, OUT i integer, OUT j integer, OUT geom geometry, OUT sampled boolean) IS 'The cell that holds a point; NULL for an empty point.';

CREATE FUNCTION sample_cell(design sample_design, point text,
    OUT face integer, OUT i integer, OUT j integer, OUT geom geometry, OUT sampled boolean)
  LANGUAGE sql STRICT IMMUTABLE PARALLEL SAFE
  RETURN sample_cell(design, point::geometry);
COMMENT ON FUNCTION sample_cell(design sample_design, point text, OUT face integer, OUT i integer, OUT j integer, OUT geom geometry, OUT sampled boolean) IS 'The cell that holds a point given as text.';

CREATE FUNCTION sample_cell_boundary(design sample_design, face integer, i integer, j integer,
    scale float8 DEFAULT 1)
  RETURNS geometry STRICT COST 200 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'sample_cell_boundary';
COMMENT ON FUNCTION sample_cell_boundary(design sample_design, face integer, i integer, j integer, scale float8) IS 'A node''s hexagon, scaled about the node, clipped to the face and cut at 180; NULL if nothing is left. A scale of 0.25 gives the landscape hexagon.';

CREATE FUNCTION sample_faces(design sample_design)
  RETURNS TABLE (face integer, sides integer, area float8, center geometry, outline geometry)
  STRICT COST 1000 ROWS 32 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'sample_faces';
COMMENT ON FUNCTION sample_faces(design sample_design) IS 'The 32 faces, with their areas in square metres.';

CREATE FUNCTION sample_project(design sample_design, lon float8, lat float8,
    OUT face integer, OUT x float8, OUT y float8)
  STRICT COST 10 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'sample_project';
COMMENT ON FUNCTION sample_project(design sample_design, lon float8, lat float8, OUT face integer, OUT x float8, OUT y float8) IS 'The face of a position, and its place in metres on that face''s equal-area map.';

CREATE FUNCTION sample_unproject(design sample_design, face integer, x float8, y float8,
    OUT lon float8, OUT lat float8)
  STRICT COST 10 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'sample_unproject';
COMMENT ON FUNCTION sample_unproject(design sample_design, face integer, x float8, y float8, OUT lon float8, OUT lat float8) IS 'The position of a place on a face''s map, which may lie beyond the face.';

CREATE FUNCTION sample_address(design sample_design, i integer, j integer,
    short boolean DEFAULT false)
  RETURNS text STRICT COST 5 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'sample_address';
COMMENT ON FUNCTION sample_address(design sample_design, i integer, j integer, short boolean) IS 'A node''s address within its face, in a design with 96 divisions.';

CREATE FUNCTION sample_address_node(design sample_design, address text, OUT i integer, OUT j integer)
  STRICT COST 5 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'sample_address_node';
COMMENT ON FUNCTION sample_address_node(design sample_design, address text, OUT i integer, OUT j integer) IS 'The node with this address, long or short.';

CREATE FUNCTION sample_serial(i integer, j integer) RETURNS integer STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'sample_serial';
COMMENT ON FUNCTION sample_serial(i integer, j integer) IS 'The serial number of a base node in the plane hexagon of 96 divisions, from 1 to 27,937.';

-- These have no default level: with one argument, qtm(text) is a cast from an address.
CREATE FUNCTION qtm(point text, level integer) RETURNS qtm
  LANGUAGE sql STRICT IMMUTABLE PARALLEL SAFE
  RETURN qtm(point::geometry, level);
COMMENT ON FUNCTION qtm(point text, level integer) IS 'The cell that owns a point given as text.';

-- Two untyped arguments go to whichever function takes text, so this one must serve both meanings.
-- Its names are not lon and lat, so that a call with those names still asks its driver for numbers.
CREATE FUNCTION qtm(lon_or_point text, lat_or_level text) RETURNS qtm
  LANGUAGE sql STRICT IMMUTABLE PARALLEL SAFE
  RETURN CASE WHEN lon_or_point COLLATE pg_catalog."C" ~* '[({;]|empty|^ *0[01][0-9a-f]{40}'::text
              THEN qtm(lon_or_point::geometry, lat_or_level::integer)
              ELSE qtm(lon_or_point::float8, lat_or_level::float8, 29) END;
COMMENT ON FUNCTION qtm(lon_or_point text, lat_or_level text) IS 'For untyped parameters: the cell of a longitude and a latitude, or of a point and a level.';

CREATE FUNCTION qtm(point point, level integer DEFAULT 29) RETURNS qtm
  STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_from_builtin_point';
COMMENT ON FUNCTION qtm(point point, level integer) IS 'The cell that owns a built-in point, whose x is the longitude.';

CREATE FUNCTION grid_label(cell qtm) RETURNS text STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_label';
COMMENT ON FUNCTION grid_label(cell qtm) IS 'The address in a form that no program takes for a number. Input accepts it.';

-- With a function instead of INOUT, qtm(text_column) would stop being a cast and parse a geometry.
CREATE CAST (text AS qtm) WITH INOUT AS ASSIGNMENT;
CREATE CAST (varchar AS qtm) WITH INOUT AS ASSIGNMENT;
CREATE CAST (text AS qtm_region) WITH INOUT AS ASSIGNMENT;
CREATE CAST (varchar AS qtm_region) WITH INOUT AS ASSIGNMENT;

-- These have no default level: with one argument, authalic(text) is a cast from an address.
CREATE FUNCTION authalic(point text, level integer) RETURNS authalic
  LANGUAGE sql STRICT IMMUTABLE PARALLEL SAFE
  RETURN authalic(point::geometry, level);
COMMENT ON FUNCTION authalic(point text, level integer) IS 'The cell that owns a point given as text.';

-- Two untyped arguments go to whichever function takes text, so this one must serve both meanings.
-- Its names are not lon and lat, so that a call with those names still asks its driver for numbers.
CREATE FUNCTION authalic(lon_or_point text, lat_or_level text) RETURNS authalic
  LANGUAGE sql STRICT IMMUTABLE PARALLEL SAFE
  RETURN CASE WHEN lon_or_point COLLATE pg_catalog."C" ~* '[({;]|empty|^ *0[01][0-9a-f]{40}'::text
              THEN authalic(lon_or_point::geometry, lat_or_level::integer)
              ELSE authalic(lon_or_point::float8, lat_or_level::float8, 30) END;
COMMENT ON FUNCTION authalic(lon_or_point text, lat_or_level text) IS 'For untyped parameters: the cell of a longitude and a latitude, or of a point and a level.';

CREATE FUNCTION authalic(point point, level integer DEFAULT 30) RETURNS authalic
  STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_from_builtin_point';
COMMENT ON FUNCTION authalic(point point, level integer) IS 'The cell that owns a built-in point, whose x is the longitude.';

CREATE FUNCTION grid_label(cell authalic) RETURNS text STRICT LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_label';
COMMENT ON FUNCTION grid_label(cell authalic) IS 'The address in a form that no program takes for a number. Input accepts it.';

-- With a function instead of INOUT, authalic(text_column) would stop being a cast and parse a geometry.
CREATE CAST (text AS authalic) WITH INOUT AS ASSIGNMENT;
CREATE CAST (varchar AS authalic) WITH INOUT AS ASSIGNMENT;
CREATE CAST (text AS authalic_region) WITH INOUT AS ASSIGNMENT;
CREATE CAST (varchar AS authalic_region) WITH INOUT AS ASSIGNMENT;

CREATE FUNCTION grid_box(west float8, south float8, east float8, north float8) RETURNS geometry
  STRICT COST 20 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'grid_box';
COMMENT ON FUNCTION grid_box(west float8, south float8, east float8, north float8) IS 'A map''s view, with SRID 4326. Longitudes may be of any size, and 360 degrees or more are all. It crosses 180 if `west` is greater than `east`, and is cut at the poles.';

CREATE FUNCTION grid_partition_bounds(cells qtm[], parts integer, level integer DEFAULT 29)
  RETURNS TABLE (part integer, lo qtm, hi qtm, sampled bigint, bounds text)
  STRICT ROWS 16 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'qtm_partition_bounds';
COMMENT ON FUNCTION grid_partition_bounds(cells qtm[], parts integer, level integer) IS 'Range partitions that hold about equal shares of a sample and keep each cell of `level` whole. `bounds` is the FOR VALUES clause; `lo` and `hi` are NULL where it is open. There are fewer than `parts` only if the sample lies in fewer cells of that level.';

CREATE FUNCTION grid_partition_bounds(cells authalic[], parts integer, level integer DEFAULT 30)
  RETURNS TABLE (part integer, lo authalic, hi authalic, sampled bigint, bounds text)
  STRICT ROWS 16 LANGUAGE c IMMUTABLE PARALLEL SAFE AS 'MODULE_PATHNAME', 'authalic_partition_bounds';
COMMENT ON FUNCTION grid_partition_bounds(cells authalic[], parts integer, level integer) IS 'Range partitions that hold about equal shares of a sample and keep each cell of `level` whole. `bounds` is the FOR VALUES clause; `lo` and `hi` are NULL where it is open. There are fewer than `parts` only if the sample lies in fewer cells of that level.';

-- A name in this script could have been taken by an object that someone made beforehand, in a schema
-- that comes earlier on the path. Whatever was bound to is recorded, so this finds any such case.
SET LOCAL search_path = pg_catalog, pg_temp;
DO $$
DECLARE found text;
BEGIN
  SELECT format('%s would use %s', pg_describe_object(used.classid, used.objid, 0),
                pg_describe_object(used.refclassid, used.refobjid, 0))
  INTO found
  FROM pg_extension e
  JOIN pg_depend member ON (member.refobjid, member.deptype) = (e.oid, 'e')
  JOIN pg_depend used ON (used.classid, used.objid, used.deptype) = (member.classid, member.objid, 'n')
  WHERE e.extname = 'grid' AND used.refobjid >= 16384
    AND used.refclassid <> 'pg_namespace'::regclass
    AND NOT EXISTS (
      SELECT FROM pg_depend home JOIN pg_extension h ON (home.refobjid, home.deptype) = (h.oid, 'e')
      WHERE home.classid = used.refclassid
        AND home.objid IN (used.refobjid, (SELECT typelem FROM pg_type WHERE oid = used.refobjid))
        AND h.extname IN ('grid', 'grid_raster', 'postgis', 'postgis_raster'));
  IF found IS NOT NULL THEN
    RAISE duplicate_object USING MESSAGE = found || ', which is not part of grid or PostGIS',
      HINT = 'Drop or rename that object, or install the extension in another schema.';
  END IF;
END $$;
