-- From 0.1.0 to 0.2.0.

INCLUDE(grid/02_brin.sql)

-- An operator class's own functions cannot be replaced by a command, and indexes depend on the class.
WITH changed AS (
  UPDATE pg_catalog.pg_amproc SET amproc = ours.oid
  FROM pg_catalog.pg_opclass class, pg_catalog.pg_proc theirs, pg_catalog.pg_proc ours
  WHERE opcintype = '@T@'::pg_catalog.regtype::pg_catalog.oid AND amprocfamily = opcfamily
    AND opcname IN ('@T@_minmax_ops', '@T@_minmax_multi_ops') AND theirs.oid = amproc::pg_catalog.oid
    AND ours.pronamespace = opcnamespace AND ours.proargtypes = theirs.proargtypes
    AND ours.proname::pg_catalog.text = '_grid_'::pg_catalog.text || theirs.proname::pg_catalog.text
    AND ours.prolang = (SELECT oid FROM pg_catalog.pg_language WHERE lanname = 'c')
  RETURNING pg_amproc.tableoid AS catalog, pg_amproc.oid, ours.tableoid AS functions, amproc)
INSERT INTO pg_catalog.pg_depend SELECT catalog, oid, 0, functions, amproc, 0, 'n' FROM changed;

ALTER FUNCTION _grid_within(@T@, @T@_region) SUPPORT _@T@_search_support;
ALTER FUNCTION _grid_within(@T@_region, @T@) SUPPORT _@T@_search_support;
ALTER FUNCTION _grid_contains(@T@, @T@_region) SUPPORT _@T@_search_support;
ALTER FUNCTION _grid_contains(@T@_region, @T@) SUPPORT _@T@_search_support;
ALTER FUNCTION _grid_overlaps(@T@, @T@_region) SUPPORT _@T@_search_support;
ALTER FUNCTION _grid_overlaps(@T@_region, @T@) SUPPORT _@T@_search_support;
ALTER FUNCTION _grid_distance(@T@, @T@) SUPPORT _@T@_search_support;
ALTER FUNCTION _grid_distance(@T@, geography) SUPPORT _@T@_search_support;
ALTER FUNCTION _grid_distance(geography, @T@) SUPPORT _@T@_search_support;
ALTER FUNCTION grid_parent(@T@, integer) SUPPORT _@T@_search_support;
ALTER FUNCTION @T@(float8, float8, integer) SUPPORT _@T@_search_support;
ALTER FUNCTION @T@(geometry, integer) SUPPORT _@T@_search_support;
ALTER FUNCTION @T@(geography, integer) SUPPORT _@T@_search_support;

COMMENT ON FUNCTION _@T@_search_support(internal) IS 'Lets indexes, Grid Scan and Grid Join serve searches.';
COMMENT ON FUNCTION _grid_distance(@T@, geography) IS
  'Implements <->: metres from the centre to the nearest point of a geography, on the sphere.';
COMMENT ON FUNCTION _grid_distance(geography, @T@) IS
  'Implements <->: metres from the nearest point of a geography to the centre, on the sphere.';
COMMENT ON FUNCTION grid_dwithin(@T@, geography, float8) IS
  'Whether the cell''s centre is within a geodesic distance of a point, a line or a polygon, as ST_DWithin would say.';
COMMENT ON FUNCTION _grid_query_in(cstring) IS 'Reads a query in hexadecimal.';
COMMENT ON FUNCTION _grid_query_out(_grid_query) IS 'Writes a query in hexadecimal.';
COMMENT ON FUNCTION _grid_query_of(geography, float8) IS
  'The query for the cells whose centres are near a geography, in any grid.';

COMMENT ON FUNCTION _grid_query_of(@SHAPE@) IS
  'The query for the cells that own a point of a shape, in any grid.';

INCLUDE(grid/29_distance_type.sql)
INCLUDE(grid/34_search_areas.sql)
INCLUDE(grid/35_gist_origin.sql)
INCLUDE(grid/40_zone_text.sql)
INCLUDE(grid/41_shares.sql)
INCLUDE(grid/42_paths.sql)
INCLUDE(grid/43_cell_numbers.sql)
INCLUDE(grid/60_cell_input.sql)
INCLUDE(grid/61_box.sql)
