--: A map's view, with SRID 4326. Longitudes may be of any size, and 360 degrees or more are all.
--: It crosses 180 if `west` is greater than `east`, and is cut at the poles.
CREATE FUNCTION grid_box(west float8, south float8, east float8, north float8) RETURNS geometry
  STRICT COST 20 C(grid_box);
