--: Gives back a geography, having prepared it as the origin of a GiST scan by distance.
CREATE FUNCTION _grid_origin(origin geography) RETURNS geography STRICT COST 10 C(grid_origin);
