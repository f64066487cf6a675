-- From 0.1.0 to 0.2.0, as released.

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

-- An operator class's own functions cannot be replaced by a command, and indexes depend on the class.
WITH changed AS (
  UPDATE pg_catalog.pg_amproc SET amproc = ours.oid
  FROM pg_catalog.pg_opclass class, pg_catalog.pg_proc theirs, pg_catalog.pg_proc ours
  WHERE opcintype = 'qtm'::pg_catalog.regtype::pg_catalog.oid AND amprocfamily = opcfamily
    AND opcname IN ('qtm_minmax_ops', 'qtm_minmax_multi_ops') AND theirs.oid = amproc::pg_catalog.oid
    AND ours.pronamespace = opcnamespace AND ours.proargtypes = theirs.proargtypes
    AND ours.proname::pg_catalog.text = '_grid_'::pg_catalog.text || theirs.proname::pg_catalog.text
    AND ours.prolang = (SELECT oid FROM pg_catalog.pg_language WHERE lanname = 'c')
  RETURNING pg_amproc.tableoid AS catalog, pg_amproc.oid, ours.tableoid AS functions, amproc)
INSERT INTO pg_catalog.pg_depend SELECT catalog, oid, 0, functions, amproc, 0, 'n' FROM changed;

ALTER FUNCTION _grid_within(qtm, qtm_region) SUPPORT _qtm_search_support;
ALTER FUNCTION _grid_within(qtm_region, qtm) SUPPORT _qtm_search_support;
ALTER FUNCTION _grid_contains(qtm, qtm_region) SUPPORT _qtm_search_support;
ALTER FUNCTION _grid_contains(qtm_region, qtm) SUPPORT _qtm_search_support;
ALTER FUNCTION _grid_overlaps(qtm, qtm_region) SUPPORT _qtm_search_support;
ALTER FUNCTION _grid_overlaps(qtm_region, qtm) SUPPORT _qtm_search_support;
ALTER FUNCTION _grid_distance(qtm, qtm) SUPPORT _qtm_search_support;
ALTER FUNCTION _grid_distance(qtm, geography) SUPPORT _qtm_search_support;
ALTER FUNCTION _grid_distance(geography, qtm) SUPPORT _qtm_search_support;
ALTER FUNCTION grid_parent(qtm, integer) SUPPORT _qtm_search_support;
ALTER FUNCTION qtm(float8, float8, integer) SUPPORT _qtm_search_support;
ALTER FUNCTION qtm(geometry, integer) SUPPORT _qtm_search_support;
ALTER FUNCTION qtm(geography, integer) SUPPORT _qtm_search_support;

COMMENT ON FUNCTION _qtm_search_support(internal) IS 'Lets indexes, Grid Scan and Grid Join serve searches.';
COMMENT ON FUNCTION _grid_distance(qtm, geography) IS
  'Implements <->: metres from the centre to the nearest point of a geography, on the sphere.';
COMMENT ON FUNCTION _grid_distance(geography, qtm) IS
  'Implements <->: metres from the nearest point of a geography to the centre, on the sphere.';
COMMENT ON FUNCTION grid_dwithin(qtm, geography, float8) IS
  'Whether the cell''s centre is within a geodesic distance of a point, a line or a polygon, as ST_DWithin would say.';
COMMENT ON FUNCTION _grid_query_in(cstring) IS 'Reads a query in hexadecimal.';
COMMENT ON FUNCTION _grid_query_out(_grid_query) IS 'Writes a query in hexadecimal.';
COMMENT ON FUNCTION _grid_query_of(geography, float8) IS
  'The query for the cells whose centres are near a geography, in any grid.';

COMMENT ON FUNCTION _grid_query_of(geometry) IS
  'The query for the cells that own a point of a shape, in any grid.';

COMMENT ON FUNCTION _grid_query_of(geography) IS
  'The query for the cells that own a point of a shape, in any grid.';

-- An operator class's own functions cannot be replaced by a command, and indexes depend on the class.
WITH changed AS (
  UPDATE pg_catalog.pg_amproc SET amproc = ours.oid
  FROM pg_catalog.pg_opclass class, pg_catalog.pg_proc theirs, pg_catalog.pg_proc ours
  WHERE opcintype = 'authalic'::pg_catalog.regtype::pg_catalog.oid AND amprocfamily = opcfamily
    AND opcname IN ('authalic_minmax_ops', 'authalic_minmax_multi_ops') AND theirs.oid = amproc::pg_catalog.oid
    AND ours.pronamespace = opcnamespace AND ours.proargtypes = theirs.proargtypes
    AND ours.proname::pg_catalog.text = '_grid_'::pg_catalog.text || theirs.proname::pg_catalog.text
    AND ours.prolang = (SELECT oid FROM pg_catalog.pg_language WHERE lanname = 'c')
  RETURNING pg_amproc.tableoid AS catalog, pg_amproc.oid, ours.tableoid AS functions, amproc)
INSERT INTO pg_catalog.pg_depend SELECT catalog, oid, 0, functions, amproc, 0, 'n' FROM changed;

ALTER FUNCTION _grid_within(authalic, authalic_region) SUPPORT _authalic_search_support;
ALTER FUNCTION _grid_within(authalic_region, authalic) SUPPORT _authalic_search_support;
ALTER FUNCTION _grid_contains(authalic, authalic_region) SUPPORT _authalic_search_support;
ALTER FUNCTION _grid_contains(authalic_region, authalic) SUPPORT _authalic_search_support;
ALTER FUNCTION _grid_overlaps(authalic, authalic_region) SUPPORT _authalic_search_support;
ALTER FUNCTION _grid_overlaps(authalic_region, authalic) SUPPORT _authalic_search_support;
ALTER FUNCTION _grid_distance(authalic, authalic) SUPPORT _authalic_search_support;
ALTER FUNCTION _grid_distance(authalic, geography) SUPPORT _authalic_search_support;
ALTER FUNCTION _grid_distance(geography, authalic) SUPPORT _authalic_search_support;
ALTER FUNCTION grid_parent(authalic, integer) SUPPORT _authalic_search_support;
ALTER FUNCTION authalic(float8, float8, integer) SUPPORT _authalic_search_support;
ALTER FUNCTION authalic(geometry, integer) SUPPORT _authalic_search_support;
ALTER FUNCTION authalic(geography, integer) SUPPORT _authalic_search_support;

COMMENT ON FUNCTION _authalic_search_support(internal) IS 'Lets indexes, Grid Scan and Grid Join serve searches.';
COMMENT ON FUNCTION _grid_distance(authalic, geography) IS
  'Implements <->: metres from the centre to the nearest point of a geography, on the sphere.';
COMMENT ON FUNCTION _grid_distance(geography, authalic) IS
  'Implements <->: metres from the nearest point of a geography to the centre, on the sphere.';
COMMENT ON FUNCTION grid_dwithin(authalic, geography, float8) IS
  'Whether the cell''s centre is within a geodesic distance of a point, a line or a polygon, as ST_DWithin would say.';
COMMENT ON FUNCTION _grid_query_in(cstring) IS 'Reads a query in hexadecimal.';
COMMENT ON FUNCTION _grid_query_out(_grid_query) IS 'Writes a query in hexadecimal.';
COMMENT ON FUNCTION _grid_query_of(geography, float8) IS
  'The query for the cells whose centres are near a geography, in any grid.';

COMMENT ON FUNCTION _grid_query_of(geometry) IS
  'The query for the cells that own a point of a shape, in any grid.';

COMMENT ON FUNCTION _grid_query_of(geography) IS
  'The query for the cells that own a point of a shape, in any grid.';

-- With double precision in its place, the grid_dwithin of two cells would fit an untyped second
-- argument as well as that of a geography does. The server prefers a plain type to a domain.
CREATE DOMAIN grid_meters AS float8;
COMMENT ON DOMAIN grid_meters IS 'A distance in metres, for which any number will do.';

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

