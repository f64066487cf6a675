--: Estimates <, <=, > and >=.
CREATE FUNCTION _@T@_inequality_sel(root internal, op oid, args internal, relid integer)
  RETURNS float8 STRICT PLANNER(@T@_inequality_share);
--: Estimates <, <=, > and >= in a join.
CREATE FUNCTION _@T@_inequality_joinsel(root internal, op oid, args internal, kind smallint,
  info internal) RETURNS float8 STRICT PLANNER(@T@_inequality_share);
--: Estimates <@, @> and &&.
CREATE FUNCTION _@T@_containment_sel(root internal, op oid, args internal, relid integer)
  RETURNS float8 STRICT PLANNER(@T@_containment_share);
--: Estimates <@, @> and && in a join.
CREATE FUNCTION _@T@_containment_joinsel(root internal, op oid, args internal, kind smallint,
  info internal) RETURNS float8 STRICT PLANNER(@T@_containment_share);
--: Lets indexes, Grid Scan and Grid Join serve searches.
CREATE FUNCTION _@T@_search_support(request internal) RETURNS internal
  STRICT PLANNER(@T@_search_support);
--: Counts the rows of a stream of cells.
CREATE FUNCTION _@T@_stream_support(request internal) RETURNS internal
  STRICT PLANNER(@T@_stream_support);
