--: Whether a text is a list of cells in braces. GeoJSON has braces too, but also quotes.
CREATE FUNCTION _grid_is_region(zone text) RETURNS boolean LANGUAGE sql STRICT IMMUTABLE PARALLEL SAFE
  RETURN zone OPERATOR(pg_catalog.~) E'^\\s*[{][^"]*$'::text;
