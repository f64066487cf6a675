--: The cell's centre, with SRID 4326.
CREATE FUNCTION grid_center(cell @T@) RETURNS geometry STRICT COST 20 C(@T@_center);
--: The cell's outline, at most a thousandth of the level's resolution off the true edge.
CREATE FUNCTION grid_boundary(cell @T@) RETURNS geometry STRICT COST 50 C(@T@_boundary);
--: The cell's outline, at most `tolerance` metres off the true edge.
CREATE FUNCTION grid_boundary(cell @T@, tolerance float8) RETURNS geometry
  STRICT COST 50 C(@T@_boundary);
--: The cell's outline, with great-circle edges.
CREATE FUNCTION _grid_to_geography(cell @T@) RETURNS geography STRICT COST 50 C(@T@_boundary);
--: The cell's centre.
CREATE FUNCTION _grid_to_point(cell @T@) RETURNS point STRICT C(@T@_to_point);

CREATE CAST (@T@ AS point) WITH FUNCTION _grid_to_point(@T@);
CREATE CAST (@T@ AS geometry) WITH FUNCTION grid_boundary(@T@);
CREATE CAST (@T@ AS geography) WITH FUNCTION _grid_to_geography(@T@);

--: The cell's area on the ellipsoid, in square metres.
CREATE FUNCTION grid_area(cell @T@) RETURNS float8 STRICT COST 5 C(@T@_area);
--: The length of the cell's edges on the ellipsoid, in metres.
CREATE FUNCTION grid_perimeter(cell @T@) RETURNS float8 STRICT COST 20 C(@T@_perimeter);

--: Implements <->: metres between the centres, on the sphere.
CREATE FUNCTION _grid_distance(a @T@, b @T@) RETURNS float8 STRICT COST 10 SUPPORT _@T@_search_support C(@T@_distance);
--: Implements <->: metres from the centre to the nearest point of a geography, on the sphere.
CREATE FUNCTION _grid_distance(cell @T@, point geography) RETURNS float8
  STRICT COST 10 SUPPORT _@T@_search_support C(@T@_distance_to_point);
--: Implements <->: metres from the nearest point of a geography to the centre, on the sphere.
CREATE FUNCTION _grid_distance(point geography, cell @T@) RETURNS float8
  STRICT COST 10 SUPPORT _@T@_search_support C(@T@_distance_from_point);

CREATE OPERATOR <-> (LEFTARG = @T@, RIGHTARG = @T@, FUNCTION = _grid_distance, COMMUTATOR = <->);
CREATE OPERATOR <-> (LEFTARG = @T@, RIGHTARG = geography, FUNCTION = _grid_distance, COMMUTATOR = <->);
CREATE OPERATOR <-> (LEFTARG = geography, RIGHTARG = @T@, FUNCTION = _grid_distance, COMMUTATOR = <->);
