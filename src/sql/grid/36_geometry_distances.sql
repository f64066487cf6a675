-- Distances from a geometry, in any SRID and with the edges that && gives it. PostGIS casts both
-- geometry and bytea to geography unasked, and text to geometry. So beside each form for a geometry
-- there are those that keep bytes and text a geography.

--: Implements <->: metres from the centre to the nearest point of a geometry, on the sphere.
CREATE FUNCTION _grid_distance(cell @T@, shape geometry) RETURNS float8
  STRICT COST 10 SUPPORT _@T@_search_support C(@T@_distance_to_point);
--: Implements <->: metres from the nearest point of a geometry to the centre, on the sphere.
CREATE FUNCTION _grid_distance(shape geometry, cell @T@) RETURNS float8
  STRICT COST 10 SUPPORT _@T@_search_support C(@T@_distance_from_point);
CREATE OPERATOR <-> (LEFTARG = @T@, RIGHTARG = geometry, FUNCTION = _grid_distance, COMMUTATOR = <->);
CREATE OPERATOR <-> (LEFTARG = geometry, RIGHTARG = @T@, FUNCTION = _grid_distance, COMMUTATOR = <->);
ALTER OPERATOR FAMILY @T@_ops USING gist ADD OPERATOR 39 <-> (@T@, geometry) FOR ORDER BY float_ops;

--: Implements <->: metres between the centre and a geography given as text, on the sphere.
CREATE FUNCTION _grid_distance(cell @T@, shape text) RETURNS float8
  LANGUAGE sql STRICT IMMUTABLE PARALLEL SAFE RETURN cell <-> shape::geography;
--: Implements <->: metres between the centre and a geography given as text, on the sphere.
CREATE FUNCTION _grid_distance(shape text, cell @T@) RETURNS float8
  LANGUAGE sql STRICT IMMUTABLE PARALLEL SAFE RETURN shape::geography <-> cell;
CREATE OPERATOR <-> (LEFTARG = @T@, RIGHTARG = text, FUNCTION = _grid_distance, COMMUTATOR = <->);
CREATE OPERATOR <-> (LEFTARG = text, RIGHTARG = @T@, FUNCTION = _grid_distance, COMMUTATOR = <->);

--: Implements <->: metres between the centre and a geography given as bytea, on the sphere.
CREATE FUNCTION _grid_distance(cell @T@, shape bytea) RETURNS float8
  LANGUAGE sql STRICT IMMUTABLE PARALLEL SAFE RETURN cell <-> shape::geography;
--: Implements <->: metres between the centre and a geography given as bytea, on the sphere.
CREATE FUNCTION _grid_distance(shape bytea, cell @T@) RETURNS float8
  LANGUAGE sql STRICT IMMUTABLE PARALLEL SAFE RETURN shape::geography <-> cell;
CREATE OPERATOR <-> (LEFTARG = @T@, RIGHTARG = bytea, FUNCTION = _grid_distance, COMMUTATOR = <->);
CREATE OPERATOR <-> (LEFTARG = bytea, RIGHTARG = @T@, FUNCTION = _grid_distance, COMMUTATOR = <->);

--: The cover of all that is within a geodesic distance of a geometry.
CREATE FUNCTION @T@_cover_buffer(shape geometry, meters float8, level integer,
  mode text DEFAULT 'intersects', max_cells bigint DEFAULT NULL) RETURNS @T@_region
  COST 5000 C(@T@_cover_buffer);

--: The cover of all that is within a geodesic distance of a geography given as text.
CREATE FUNCTION @T@_cover_buffer(shape text, meters float8, level integer,
  mode text DEFAULT 'intersects', max_cells bigint DEFAULT NULL) RETURNS @T@_region
  LANGUAGE sql IMMUTABLE PARALLEL SAFE
  RETURN @T@_cover_buffer(shape::geography, meters, level, mode, max_cells);

--: The cover of all that is within a geodesic distance of a geography given as bytea.
CREATE FUNCTION @T@_cover_buffer(shape bytea, meters float8, level integer,
  mode text DEFAULT 'intersects', max_cells bigint DEFAULT NULL) RETURNS @T@_region
  LANGUAGE sql IMMUTABLE PARALLEL SAFE
  RETURN @T@_cover_buffer(shape::geography, meters, level, mode, max_cells);

--: The query for the cells whose centres are near a geometry.
CREATE FUNCTION _@T@_query_of(center geometry, meters float8) RETURNS _grid_query
  STRICT COST 100 C(@T@_circle_query);

-- An untyped centre must stay a geography, and as text it would be parsed again for every row. So the
-- other forms of grid_dwithin take the cell as this type. It is one exact match short, and loses to
-- the geography's form unless the centre makes that up. Then it wins the tie, as a preferred type.
CREATE TYPE _@T@_cell;
--: Reads a cell's address.
CREATE FUNCTION _@T@_cell_in(address cstring, type oid, typmod integer) RETURNS _@T@_cell
  STRICT C(@T@_in);
--: Writes a cell's address.
CREATE FUNCTION _@T@_cell_out(cell _@T@_cell) RETURNS cstring STRICT C(@T@_out);
--: A cell as an argument of grid_dwithin. Any @T@ will do.
CREATE TYPE _@T@_cell (INPUT = _@T@_cell_in, OUTPUT = _@T@_cell_out, LIKE = @T@, PREFERRED = true);
CREATE CAST (@T@ AS _@T@_cell) WITHOUT FUNCTION AS IMPLICIT;
CREATE CAST (_@T@_cell AS @T@) WITHOUT FUNCTION;

--: Implements grid_dwithin for a geometry.
CREATE FUNCTION _grid_dwithin(cell @T@, center geometry, meters float8) RETURNS boolean
  STRICT COST 25 SUPPORT _@T@_search_support C(@T@_dwithin);
--: Whether the cell's centre is within a geodesic distance of a geometry in any SRID, whose edges run
--: as they do for `&&`. Any cell will do as the first argument.
CREATE FUNCTION grid_dwithin(cell _@T@_cell, center geometry, meters float8) RETURNS boolean
  LANGUAGE sql STRICT IMMUTABLE PARALLEL SAFE RETURN _grid_dwithin(cell::@T@, center, meters);
--: Whether the cell's centre is within a geodesic distance of a geography given as text.
CREATE FUNCTION grid_dwithin(cell _@T@_cell, center text, meters float8) RETURNS boolean
  LANGUAGE sql STRICT IMMUTABLE PARALLEL SAFE RETURN grid_dwithin(cell::@T@, center::geography, meters);
