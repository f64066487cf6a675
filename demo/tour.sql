\set ECHO all
-- Who lives in and next to the cells that shook? Level-9 triangles are about 20 km on a side.
SELECT magnitude, e.cell, string_agg(DISTINCT country, ' ') AS country,
       count(*) AS towns, sum(population) AS people
FROM (SELECT cell, max(magnitude) AS magnitude FROM earthquakes
      WHERE magnitude >= 4 GROUP BY cell) e
CROSS JOIN grid_disk(e.cell, 1, corners => true) AS near
JOIN cities c ON c.cell <@ near
GROUP BY 1, 2 ORDER BY people DESC LIMIT 5;

-- "Inside this cell" is one exact range of the B-tree.
EXPLAIN (COSTS OFF) SELECT count(*) FROM earthquakes e JOIN cities c ON c.cell <@ e.cell;

-- Authalic cells of one level have the same area, so counts are densities.
SELECT box, round(grid_area(box) / 1e6) AS km2, ST_AsText(grid_center(box), 1) AS center,
       mode() WITHIN GROUP (ORDER BY country) AS country,
       round(sum(population) / (grid_area(box) / 1e6)) AS people_per_km2
FROM cities, authalic(lon, lat, 9) AS box
GROUP BY box ORDER BY people_per_km2 DESC LIMIT 5;

-- Which country is each town in? The join needs no index, and no geometry column on the towns.
SELECT coalesce(name, '(at sea)') AS country, count(*) AS towns, sum(population) AS people
FROM cities LEFT JOIN countries ON cell && geom
GROUP BY name ORDER BY people DESC LIMIT 5;

-- The same B-tree finds the nearest towns, here across 180.
SELECT country, lon, lat, round((cell <-> 'POINT(180 -15)'::geography) / 1000) AS km
FROM cities ORDER BY cell <-> 'POINT(180 -15)'::geography LIMIT 4;
