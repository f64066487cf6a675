--: Gives back a @SHAPE@, having prepared it as the origin of a GiST scan by distance.
CREATE FUNCTION _grid_origin(origin @SHAPE@) RETURNS @SHAPE@ STRICT COST 10 C(grid_origin);
