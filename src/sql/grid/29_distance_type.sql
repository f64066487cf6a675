-- With double precision in its place, the grid_dwithin of two cells would fit an untyped second
-- argument as well as that of a geography does. The server prefers a plain type to a domain.
--: A distance in metres, for which any number will do.
CREATE DOMAIN grid_meters AS float8;
