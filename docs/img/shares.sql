-- The picture in measuring.md: its worked example, as SVG. One unit is 1 km.
CREATE TEMP TABLE county_people AS
SELECT geom, coalesce(sum(population), 0) AS people
FROM counties LEFT JOIN cities ON ST_Intersects(geom, ST_Point(lon, lat, 4326))
WHERE fips LIKE '17%' GROUP BY geom;
CREATE TEMP TABLE cell_people AS
SELECT cell, sum(people * share) AS people FROM county_people, authalic_shares(geom, 11) GROUP BY cell;
CREATE TEMP TABLE hexagon_people AS
SELECT geom, sum(people * grid_overlap(cell, geom)) AS people
FROM ST_HexagonGrid(0.2, ST_MakeEnvelope(-92, 36.5, -87, 43, 4326)) JOIN cell_people ON cell && geom GROUP BY geom;

WITH class (place, lowest, colour) AS (
  VALUES (1, 0, '#f3f1e4'), (2, 5, '#cfe3c8'), (3, 15, '#8fc0c4'), (4, 50, '#4f8fbb'), (5, 150, '#2b5599'), (6, 500, '#17235c')
), zone (x, title, geom, people) AS (
  SELECT -440, 'Counties', geom, people FROM county_people
  UNION ALL SELECT 0, 'authalic_shares', cell::geometry, people FROM cell_people
  UNION ALL SELECT 440, 'grid_overlap', geom, people FROM hexagon_people
), layer AS (
  SELECT x, title, place, sum(people) AS people,
         format('<path fill="%s" stroke="#fff" stroke-width="0.7" d="%s"/>', colour, string_agg(
           ST_AsSVG(ST_Transform(geom, '+proj=laea +lon_0=-89.4 +lat_0=39.8 +units=km'), 1, 1), ' ' ORDER BY geom)) AS path
  FROM zone JOIN class ON place = width_bucket(people / ST_Area(geom::geography) * 1e6, ARRAY(SELECT lowest::float8 FROM class ORDER BY 1))
  GROUP BY x, title, place, colour
), panel AS (
  SELECT x, format('<g transform="translate(%s)">%s<text y="-385" text-anchor="middle">%s: %s people</text></g>', x,
                   string_agg(path, '' ORDER BY place), title, to_char(sum(people), 'FM99,999,999')) AS panel
  FROM layer GROUP BY x, title
)
SELECT '<svg xmlns="http://www.w3.org/2000/svg" viewBox="-680 -415 1380 830" font-family="sans-serif" font-size="19">'
  || '<rect x="-680" y="-415" width="1380" height="830" fill="#fff"/>' || string_agg(panel, '' ORDER BY x)
  || '<text x="-660" y="398">People per km², from</text>'
  || (SELECT string_agg(format('<rect x="%s" y="382" width="24" height="20" fill="%s"/><text x="%s" y="398">%s</text>',
                               place * 85 - 530, colour, place * 85 - 500, lowest), '' ORDER BY place) FROM class)
  || '<text x="690" y="398" text-anchor="end" fill="#666" font-size="14">Counties: US Census Bureau. Cities: GeoNames</text></svg>'
FROM panel;
