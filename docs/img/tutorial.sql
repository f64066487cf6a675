-- The picture in tutorial.md, as SVG. One unit is 1 km.
CREATE FUNCTION pg_temp.path(shape geometry) RETURNS text LANGUAGE sql
RETURN ST_AsSVG(ST_Transform(shape, '+proj=laea +lon_0=-119 +lat_0=37.2 +units=km'), 1, 0);

WITH class (place, least, colour) AS (VALUES (0, 1, '#fdd49e'), (1, 3, '#fc8d59'), (2, 10, '#d7301f'), (3, 30, '#7f0000')),
shaking AS (
  SELECT grid_boundary(cell) AS geom, count(*) AS quakes FROM earthquakes, qtm(lon, lat, 8) cell
  WHERE cell && ST_MakeEnvelope(-125, 32, -113, 42, 4326) GROUP BY cell)
SELECT '<svg xmlns="http://www.w3.org/2000/svg" viewBox="-560 -580 1120 1160" width="520" font-family="sans-serif" font-size="26">'
  || '<rect x="-560" y="-580" width="1120" height="1160" fill="#fff"/>'
  || (SELECT format('<path fill="#f2f2f2" stroke="#aaa" d="%s"/>', string_agg(pg_temp.path(ST_Simplify(geom, 0.02)), ' ' ORDER BY fips))
      FROM counties WHERE fips ~ '^(06|32)')
  || string_agg(format('<path fill="%s" d="%s"/><rect x="-530" y="%s" width="34" height="26" fill="%1$s"/><text x="-485" y="%4$s">%5$s or more</text>',
       colour, (SELECT string_agg(pg_temp.path(geom), ' ' ORDER BY geom) FROM shaking WHERE quakes >= class.least),
       340 + 40 * place, 362 + 40 * place, class.least), '' ORDER BY place)
  || '<text x="-530" y="550" fill="#666" font-size="20">Earthquakes: USGS. Counties: U.S. Census Bureau</text></svg>'
FROM class;
