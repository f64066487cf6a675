-- Points to cells, in SQL. The first to read a table in a new backend would pay for mapping it.
SELECT count(*) FROM coordinates;
SELECT count(*) FROM geometries;

SELECT bench.versus(format('%s: longitude and latitude to %s', :'size', grid),
  format('SELECT count(%s(lon, lat, 20)) FROM coordinates', grid),
  ARRAY[['a bare count(lon + lat)', 'SELECT count(lon + lat) FROM coordinates', 'at most 1.35x'],
        ['Q3C', 'SELECT count(q3c_ang2ipix(lon, lat)) FROM coordinates', '1.6x']]
  || CASE WHEN :'h3' THEN ARRAY[['h3-pg', 'SELECT count(h3_latlng_to_cell(point(lon, lat), 13)) FROM coordinates', '7x']] END,
  rounds => 9)
FROM unnest('{qtm,authalic}'::text[]) grid;

SELECT bench.versus(format('%s: geometry to %s', :'size', grid),
  format('SELECT count(%s(geom, 20)) FROM geometries', grid),
  ARRAY[['ST_GeoHash', 'SELECT count(ST_GeoHash(geom, 9)) FROM geometries', '2.5x']]
  || CASE WHEN :'h3' THEN ARRAY[['h3-pg', 'SELECT count(h3_latlng_to_cell(geom, 13)) FROM geometries', '5x']] END)
FROM unnest('{qtm,authalic}'::text[]) grid;

SELECT bench.seconds('SELECT count(qtm(lon, lat, 20)) FROM coordinates') AS alone \gset
SET jit = on;
SET max_parallel_workers_per_gather = 2;
SET work_mem = '4MB';
SELECT bench.note(:'size' || ': longitude and latitude to qtm with two workers', round((:alone /
  bench.seconds('SELECT count(qtm(lon, lat, 20)) FROM coordinates'))::numeric, 1) || 'x one', 'over 1x');
