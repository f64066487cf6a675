-- Searching by polygon, by radius and for the nearest points, with GiST on every table.
SET grid.enable_join = off;
CREATE INDEX ON triangles USING gist (cell);
CREATE INDEX ON rectangles USING gist (cell);
CREATE INDEX ON geometries USING gist (geom);
CREATE UNLOGGED TABLE geographies AS SELECT geom::geography AS geog FROM geometries;
CREATE INDEX ON geographies USING gist (geog);
CREATE INDEX ON coordinates (q3c_ang2ipix(lon, lat));
-- From 32 to 512 vertices a part, 128 was the quickest.
CREATE TEMP TABLE parts AS SELECT name, ST_Subdivide(geom, 128) AS part FROM countries;
VACUUM (FREEZE, ANALYZE) geographies, coordinates, parts;

CREATE TEMP TABLE searches AS SELECT * FROM (VALUES
  -- A point within a finest cell of a border counts for us, and Q3C measures on a sphere.
  ('points per country', 1e-5,
   'SELECT sum(n) FROM (SELECT count(*) AS n FROM countries JOIN %s ON cell && geom GROUP BY name) s',
   ARRAY[['subdivided countries', 'SELECT sum(n) FROM (SELECT count(*) AS n
           FROM (SELECT name, ST_Subdivide(geom, 128) AS part FROM countries) c
           JOIN geometries ON ST_Intersects(part, geom) GROUP BY name) s', '4x']]
   || CASE WHEN :copies <= 15 THEN ARRAY[['countries subdivided beforehand', 'SELECT sum(n) FROM (SELECT count(*) AS n
           FROM parts JOIN geometries ON ST_Intersects(part, geom) GROUP BY name) s', '4x'],
         ['whole countries', 'SELECT sum(n) FROM (SELECT count(*) AS n
           FROM countries c JOIN geometries p ON ST_Intersects(c.geom, p.geom) GROUP BY name) s', '25x']] END),
  ('2,000 searches of 20 km', 5e-3,
   'SELECT count(*) FROM centers JOIN %s ON grid_dwithin(cell, center, 20000)',
   ARRAY[['ST_DWithin', 'SELECT count(*) FROM centers JOIN geographies ON ST_DWithin(geog, center, 20000)', '10x'],
         ['Q3C', 'SELECT count(*) FROM centers c JOIN coordinates p
                  ON q3c_join(c.lon, c.lat, p.lon, p.lat, degrees(20000 / 6371008.8))', '10x']]),
  ('2,000 searches for the nearest 10', 1e-4,
   'SELECT sum(d) FROM centers, LATERAL (SELECT cell <-> center AS d FROM %s ORDER BY 1 LIMIT 10) s',
   ARRAY[['<-> on geography', 'SELECT sum(d) FROM centers,
           LATERAL (SELECT geog <-> center AS d FROM geographies ORDER BY 1 LIMIT 10) s', '5x']])
) s (work, tolerance, query, peers);

SELECT bench.versus(format('%s: %s, GiST', :'size', work),
  ARRAY[['qtm', format(query, 'triangles')], ['authalic', format(query, 'rectangles')]], peers, tolerance, 3)
FROM searches;
