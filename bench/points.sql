-- The points: each city :copies times, moved by up to half a degree each way, in random order. Each
-- way of storing them has a narrow table of its own.
SELECT setseed(0.5);
DROP TABLE IF EXISTS coordinates, geometries, geographies, triangles, rectangles, centers;
-- The order has a column of its own: under ORDER BY random(), every random() is the same number.
CREATE UNLOGGED TABLE jittered AS
SELECT lon, lat, random() - 0.5 AS east, random() - 0.5 AS north, random() AS place
FROM cities, generate_series(1, :copies);
DO $$ BEGIN
  ASSERT (SELECT greatest(abs(corr(east, north)), abs(corr(east, place)), abs(corr(north, place)),
                          abs(corr(lon, place)), abs(12 * var_pop(east) - 1),
                          abs(12 * var_pop(north) - 1)) < 0.02 FROM jittered),
         'the points are not spread evenly round their cities, in random order';
END $$;
CREATE UNLOGGED TABLE coordinates AS
SELECT lon + east - 360 * floor((lon + east + 180) / 360) AS lon, lat + north AS lat
FROM jittered ORDER BY place;
DROP TABLE jittered;
CREATE UNLOGGED TABLE geometries AS SELECT ST_Point(lon, lat, 4326) AS geom FROM coordinates;
CREATE UNLOGGED TABLE triangles AS SELECT qtm(lon, lat) AS cell FROM coordinates;
CREATE UNLOGGED TABLE rectangles AS SELECT authalic(lon, lat) AS cell FROM coordinates;
CREATE TABLE centers AS
SELECT lon, lat, ST_Point(lon, lat, 4326)::geography AS center FROM cities ORDER BY random() LIMIT 2000;
VACUUM (FREEZE, ANALYZE) coordinates, geometries, triangles, rectangles, centers;
