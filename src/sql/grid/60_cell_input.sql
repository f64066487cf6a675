-- These have no default level: with one argument, @T@(text) is a cast from an address.
--: The cell that owns a point given as text.
CREATE FUNCTION @T@(point text, level integer) RETURNS @T@
  LANGUAGE sql STRICT IMMUTABLE PARALLEL SAFE
  RETURN @T@(point::geometry, level);

-- Two untyped arguments go to whichever function takes text, so this one must serve both meanings.
-- Its names are not lon and lat, so that a call with those names still asks its driver for numbers.
--: For untyped parameters: the cell of a longitude and a latitude, or of a point and a level.
CREATE FUNCTION @T@(lon_or_point text, lat_or_level text) RETURNS @T@
  LANGUAGE sql STRICT IMMUTABLE PARALLEL SAFE
  RETURN CASE WHEN lon_or_point COLLATE pg_catalog."C" ~* '[({;]|empty|^ *0[01][0-9a-f]{40}'::text
              THEN @T@(lon_or_point::geometry, lat_or_level::integer)
              ELSE @T@(lon_or_point::float8, lat_or_level::float8, @FINEST@) END;

--: The cell that owns a built-in point, whose x is the longitude.
CREATE FUNCTION @T@(point point, level integer DEFAULT @FINEST@) RETURNS @T@
  STRICT C(@T@_from_builtin_point);

--: The address in a form that no program takes for a number. Input accepts it.
CREATE FUNCTION grid_label(cell @T@) RETURNS text STRICT C(@T@_label);

-- With a function instead of INOUT, @T@(text_column) would stop being a cast and parse a geometry.
CREATE CAST (text AS @T@) WITH INOUT AS ASSIGNMENT;
CREATE CAST (varchar AS @T@) WITH INOUT AS ASSIGNMENT;
CREATE CAST (text AS @T@_region) WITH INOUT AS ASSIGNMENT;
CREATE CAST (varchar AS @T@_region) WITH INOUT AS ASSIGNMENT;
