-- The chart in performance.md, from what `make bench` has left in build/bench.csv.
CREATE TEMP TABLE report (line integer, work text, against text, ours text, theirs text, result text, target text);
\copy report FROM 'build/bench.csv' CSV HEADER

WITH shown (name, peer, work, against) AS (VALUES
  ('Points to their countries', 'PostGIS', 'join to 240 countries, qtm', 'PostGIS'),
  ('Points to 135,233 polygons', 'PostGIS', 'join to 135,233 polygons, qtm', 'PostGIS'),
  ('Points within 1 km of each city', 'PostGIS', 'pairs of a city and a point within 1 km, qtm', 'PostGIS'),
  ('Pairs near in space and time', 'PostGIS', 'pairs within 500 m and 10 minutes', 'PostGIS'),
  ('The nearest road of many points', 'PostGIS', 'the nearest road of 200,000 points', 'PostGIS'),
  ('Circles of 20 km', 'PostGIS', '2,000 searches of 20 km, B-tree, qtm', 'PostGIS'),
  ('The nearest 10', 'PostGIS', '2,000 searches for the nearest 10, B-tree, qtm', 'PostGIS'),
  ('One point''s zone', 'PostGIS', 'a point''s zone among 135,000, as 2,000 statements', 'PostGIS'),
  ('A join of one point to 10 zones', 'PostGIS', '1 points against 10 zones', 'PostGIS'),
  ('One point''s nearest projected road', 'PostGIS', 'a point''s nearest road in a projection, as 500 statements', 'PostGIS'),
  ('One point''s zone, with no declared SRID', 'PostGIS', 'a point''s zone in a column with no declared SRID, as 20 statements', 'PostGIS'),
  ('Longitude and latitude to cells', 'h3-pg', '2M: longitude and latitude to qtm', 'h3-pg'),
  ('Outlines of cells', 'h3-pg', 'Outlines of 135,233 cells of 4 to 5 km2, qtm', 'h3-pg'),
  ('Statistics by country', 'exactextract', 'Zonal statistics of the countries on 4 million pixels, qtm', 'exactextract from its file'),
  ('An image tile', 'gdalwarp', 'An image tile, as a PNG', 'gdalwarp from a COG')),
bar AS (
  SELECT name, peer, ratio, 80 * log(ratio) AS length, 40 + 19 * row_number() OVER (ORDER BY ratio DESC) AS y
  FROM shown JOIN report USING (work, against), CAST(substring(result FROM '^([0-9.]+)x$') AS float8) ratio)
SELECT format('<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 800 %s" font-family="sans-serif" font-size="12.5">'
              '<rect width="800" height="%1$s" fill="#fff"/>'
              '<text x="12" y="22" font-size="16">How many times as fast grid is, on a logarithmic scale</text>', max(y) + 20)
  || (SELECT string_agg(format('<path d="M%s 42V%s" stroke="%s"/><text x="%1$s" y="37" text-anchor="middle" fill="#666">%4$sx</text>',
                               560 + 80 * power, (SELECT max(y) + 10 FROM bar), CASE power WHEN 0 THEN '#444' ELSE '#ddd' END, 10.0::float8 ^ power), '')
      FROM generate_series(-2, 2) power)
  || string_agg(format('<text x="12" y="%s">%s <tspan fill="#777">against %s</tspan></text>'
                       '<rect x="%s" y="%s" width="%s" height="13" fill="%s"/><text x="%s" y="%1$s">%9$s</text>',
                       y, name, peer, round(560 + least(0, length)), y - 11, round(abs(length)),
                       CASE WHEN ratio < 1 THEN '#d9822b' ELSE '#3f7fb3' END, round(565 + greatest(0, length)),
                       round(ratio::numeric, CASE WHEN ratio < 1 THEN 2 WHEN ratio < 10 THEN 1 ELSE 0 END)), '' ORDER BY y)
  || '</svg>'
FROM bar;
