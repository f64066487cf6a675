-- The server's own BRIN methods, for columns that may be domains (see src/pg/index/brin.cpp).

--: BRIN on cells: adds a value to a summary.
CREATE FUNCTION _grid_brin_minmax_add_value(index internal, summary internal, value internal,
  is_null internal)
  RETURNS boolean STRICT C(grid_brin_minmax_add_value);
--: BRIN on cells: tests a summary.
CREATE FUNCTION _grid_brin_minmax_consistent(index internal, summary internal, keys internal)
  RETURNS boolean STRICT C(grid_brin_minmax_consistent);
--: BRIN on cells: unites two summaries.
CREATE FUNCTION _grid_brin_minmax_union(index internal, a internal, b internal)
  RETURNS boolean STRICT C(grid_brin_minmax_union);
--: BRIN on cells: adds a value to a summary.
CREATE FUNCTION _grid_brin_minmax_multi_add_value(index internal, summary internal, value internal,
  is_null internal)
  RETURNS boolean STRICT C(grid_brin_minmax_multi_add_value);
--: BRIN on cells: tests a summary.
CREATE FUNCTION _grid_brin_minmax_multi_consistent(index internal, summary internal, keys internal,
  count integer)
  RETURNS boolean STRICT C(grid_brin_minmax_multi_consistent);
--: BRIN on cells: unites two summaries.
CREATE FUNCTION _grid_brin_minmax_multi_union(index internal, a internal, b internal)
  RETURNS boolean STRICT C(grid_brin_minmax_multi_union);
