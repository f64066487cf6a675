CREATE TYPE @T@;

--: Reads a cell's address.
CREATE FUNCTION @T@_in(address cstring, type oid, typmod integer) RETURNS @T@ STRICT C(@T@_in);
--: Writes a cell's address.
CREATE FUNCTION @T@_out(cell @T@) RETURNS cstring STRICT C(@T@_out);
--: Reads a cell's id from 8 bytes.
CREATE FUNCTION @T@_recv(message internal, type oid, typmod integer) RETURNS @T@ STRICT C(@T@_recv);
--: Writes a cell's id as 8 bytes.
CREATE FUNCTION @T@_send(cell @T@) RETURNS bytea STRICT INTERNAL(int8send);
--: Reads a level modifier.
CREATE FUNCTION _@T@_typmod_in(modifiers cstring[]) RETURNS integer STRICT C(@T@_typmod_in);

--: A cell of the @T@ grid, of level 0 to @FINEST@. With a modifier, a cell of that level.
CREATE TYPE @T@ (
  INPUT = @T@_in, OUTPUT = @T@_out, RECEIVE = @T@_recv, SEND = @T@_send,
  TYPMOD_IN = _@T@_typmod_in, ANALYZE = _grid_analyze,
  INTERNALLENGTH = 8, PASSEDBYVALUE, ALIGNMENT = double
);

--: Coarsens a cell to the level of a type modifier.
CREATE FUNCTION _grid_apply_typmod(cell @T@, typmod integer) RETURNS @T@ STRICT C(@T@_apply_typmod);
CREATE CAST (@T@ AS @T@) WITH FUNCTION _grid_apply_typmod(@T@, integer) AS IMPLICIT;

--: The cell with this id.
CREATE FUNCTION @T@(id bigint) RETURNS @T@ STRICT C(@T@_from_id);
CREATE CAST (bigint AS @T@) WITH FUNCTION @T@(bigint);
CREATE CAST (@T@ AS bigint) WITHOUT FUNCTION;

--: The cell that owns a WGS84 position.
CREATE FUNCTION @T@(lon float8, lat float8, level integer DEFAULT @FINEST@) RETURNS @T@
  STRICT SUPPORT _@T@_search_support C(@T@_from_lonlat);

--: The cell that owns a point; NULL for an empty point.
CREATE FUNCTION @T@(point @SHAPE@, level integer DEFAULT @FINEST@) RETURNS @T@
  STRICT COST 2 SUPPORT _@T@_search_support C(@T@_from_point);
