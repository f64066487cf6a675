-- From a cell to shapes, and joins with other conditions, against PostGIS with its best indexes.
\ir places.sql

SELECT bench.versus(work, format(run, format('SELECT count(*) FROM %s WHERE qtm($2, $3) && geom', zones)),
  ARRAY[['PostGIS', format(run, format('SELECT count(*) FROM %s WHERE ST_Intersects(geom, ST_Point($2, $3, 4326))', zones)), '1x']], 1e-3)
FROM (VALUES ('a point''s zone among 135,000, as 2,000 statements', 'zones_135000', 'SELECT bench.one_by_one(%L)'),
             ('the same with no index, as 20', 'bare_zones', 'SELECT bench.one_by_one(%L, 20)')) w (work, zones, run);

-- The small ones are run many times over.
SELECT bench.versus(format('%s points against %s zones', points, zones), format(run, format(query, 'p.cell && z.geom')),
                    ARRAY[['PostGIS', format(run, format(query, 'ST_Intersects(z.geom, p.geom)')), '1x']], 1e-4, 3)
FROM unnest('{1,100,10000,1000000}'::int[]) points, unnest('{10,3000,135000}'::int[]) zones,
     format('SELECT count(*) FROM points_%s p JOIN zones_%s z ON %%s', points, zones) query,
     format('SELECT bench.one_by_one(%%L, %s)', greatest(1, 2000 / points)) run
ORDER BY points, zones;

SELECT bench.versus('the county of 200,000 points, ' || form, format(query, 'p.cell && z.geom'),
                    ARRAY[['PostGIS', format(query, 'ST_Intersects(z.geom, p.geom)'), '10x']], 1e-4, 3)
FROM (VALUES ('by a subquery', 'SELECT sum((SELECT id FROM zones_3000 z WHERE %s ORDER BY id LIMIT 1)) FROM in_counties p'),
             ('by LATERAL', 'SELECT count(id) FROM in_counties p, LATERAL (SELECT id FROM zones_3000 z WHERE %s LIMIT 1) z')) w (form, query);

SELECT bench.versus(work, format(query, 'p.cell', points, shapes, count),
                    ARRAY[['PostGIS', format(query, 'p.geom::geography', points, shapes, count), target]], 1e-4, 3)
FROM (VALUES ('the nearest road of 200,000 points', 200000, 'roads', 1, '10x'),
             ('the 5 nearest buildings of 200,000 points', 200000, 'buildings', 5, '10x'),
             ('the nearest road of 100 points', 100, 'roads', 1, NULL)) w (work, points, shapes, count, target),
     concat('SELECT sum(d) FROM points_%2$s p, LATERAL (SELECT %1$s <-> geog AS d FROM %3$s ORDER BY 1 LIMIT %4$s) s') query;
SELECT bench.versus('a point''s nearest road, as 2,000 statements',
  $$SELECT bench.one_by_one('SELECT qtm($2, $3) <-> geog FROM roads ORDER BY 1 LIMIT 1')$$,
  ARRAY[['PostGIS', $$SELECT bench.one_by_one('SELECT $1 <-> geog FROM roads ORDER BY 1 LIMIT 1')$$, NULL]], 1e-4, 3);

SELECT bench.versus('pairs within 500 m ' || work, format(query, 'grid_dwithin(a.cell, b.cell, 500)'),
  ARRAY[['PostGIS', format(query, 'ST_DWithin(a.geog, b.geog, 500)'), '10x'],
        ['our nodes off', format('SELECT bench.with_off(%L, %L)', format(query, 'grid_dwithin(a.cell, b.cell, 500)'),
                                 '{grid.enable_join,grid.enable_scan}'), '3x']], 1e-3, 3)
FROM (VALUES ('and 10 minutes', 'b.at > a.at AND b.at <= a.at + interval ''10 minutes'''),
             ('with an equal key', 'a.fleet = b.fleet AND a.n < b.n')) w (work, condition),
     concat('SELECT count(*) FROM pings a JOIN pings b ON %s AND ', condition) query;

\set per_zone 'SELECT sum(n) FROM (SELECT count(p.kind) AS n FROM zones_135000 z LEFT JOIN points_1000000 p ON %s GROUP BY z.id) s'
SELECT bench.versus('a million points per zone, with all 135,000', format(:'per_zone', 'p.cell && z.geom'),
                    ARRAY[['PostGIS', format(:'per_zone', 'ST_Intersects(z.geom, p.geom)'), '6x']], 1e-4, 3);
SET max_parallel_workers_per_gather = 1;
SELECT bench.versus('a million points per county, with all, in two processes', query,
  ARRAY[['one', format('SELECT bench.with_off(%L, %L)', query, '{max_parallel_workers_per_gather}'), NULL]])
FROM format(replace(:'per_zone', '135000', '3000'), 'p.cell && z.geom') query;
RESET max_parallel_workers_per_gather;

-- Where we lose. On a map, PostGIS's nearest need not be the nearest on the globe.
CREATE UNLOGGED TABLE undeclared AS SELECT geom::geometry AS geom FROM zones_135000;
CREATE UNLOGGED TABLE projected AS SELECT ST_Transform(geog::geometry, 3857)::geometry(LineString, 3857) AS geom FROM roads;
CREATE INDEX ON undeclared USING gist (geom);
CREATE INDEX ON projected USING gist (geom);
VACUUM (FREEZE, ANALYZE) undeclared, projected;
SELECT bench.versus(format('%s, as %s statements', work, times), format(run, ours, times),
                    ARRAY[['PostGIS', format(run, theirs, times), NULL]], tolerance, 3)
FROM (VALUES
  ('a point''s zone in a column with no declared SRID', 20, 1e-3,
   'SELECT count(*) FROM undeclared WHERE qtm($2, $3) && geom',
   'SELECT count(*) FROM undeclared WHERE ST_Intersects(geom, ST_Point($2, $3, 4326))'),
  ('the zones of either of two points, by OR', 20, 1e-3,
   'SELECT count(*) FROM zones_135000 WHERE qtm($2, $3) && geom OR qtm($2, -$3) && geom',
   'SELECT count(*) FROM zones_135000 WHERE ST_Intersects(geom, ST_Point($2, $3, 4326)) OR ST_Intersects(geom, ST_Point($2, -$3, 4326))'),
  ('a point''s nearest road in a projection', 500, NULL,
   'SELECT qtm($2, $3) <-> geom FROM projected ORDER BY 1 LIMIT 1',
   'SELECT ST_Transform(ST_Point($2, $3, 4326), 3857) <-> geom FROM projected ORDER BY 1 LIMIT 1')
) w (work, times, tolerance, ours, theirs), concat('SELECT bench.one_by_one(%L, %s)') run;
SELECT bench.versus('the last earlier point within 500 m, for 10,000 points', format(query, 'grid_dwithin(a.cell, b.cell, 500)'),
  ARRAY[['PostGIS', format(query, 'ST_DWithin(a.geog, b.geog, 500)'), NULL],
        ['our nodes off', format('SELECT bench.with_off(%L, %L)', format(query, 'grid_dwithin(a.cell, b.cell, 500)'),
                                 '{grid.enable_join,grid.enable_scan}'), NULL]], 1e-3, 3)
FROM concat('SELECT sum((SELECT n FROM pings b WHERE %s AND b.at < a.at ORDER BY b.at DESC LIMIT 1)) ',
            'FROM pings a WHERE mod(a.n, 10) = 0') query;
DROP TABLE undeclared, projected;

:drop_places
