-- From a cell to shapes: through PostGIS's index, by stored bounds, from memory and by distance.
\set ECHO none
\i test/searches.sql
\set ECHO all

CREATE FUNCTION figure(query text, name text) RETURNS jsonb
RETURN jsonb_path_query_first(plan_of(query, ', ANALYZE'), format('strict $.**.%s', to_json(name))::jsonpath, silent => true);
-- The join reads every shape whole, so it owes nothing to their bounds.
CREATE FUNCTION by_join(query text) RETURNS text LANGUAGE sql
  SET grid.enable_join = on SET grid.enable_scan = off SET enable_nestloop = off SET enable_seqscan = on
  RETURN CASE WHEN has_node(query, 'Grid Join') THEN digest_of(query) END;

-- Shapes that are drawn on their own maps: past the edge, round a pole, and where a datum changes.
CREATE TABLE maps (name text, type text, srid integer, x float8, y float8, reach float8);
INSERT INTO maps VALUES
  ('degrees_east', 'geometry', 4326, 185, -17, 9), ('degrees_west', 'geometry', 4326, -350, 86, 2),
  ('globe', 'geography', 4326, 0, 30, 28), ('globe_pole', 'geography', 4326, 175, -87, 1.4),
  ('mercator', 'geometry', 3857, 20037508, -2e6, 2e5), ('sinusoidal', 'geometry', 54008, -14.2e6, 5e6, 2e5),
  ('britain', 'geometry', 27700, 4e5, 3e5, 3e4), ('conic', 'geometry', 5070, -2e6, 3e6, 1e5),
  ('cone_gap', 'geometry', 3034, 7.3e6, 11.4e6, 8e5), ('antarctic', 'geometry', 3031, 0, 0, 1e5),
  ('utm_60', 'geometry', 32660, 7e5, 66e5, 1e5), ('nad27', 'geometry', 4267, -100, 49, 0.05),
  ('aleutians', 'geometry', 4269, 180, 52.5, 0.04), ('globe_nad83', 'geography', 4269, 179, 52, 1e-3),
  ('globe_nad83_2011', 'geography', 6318, -100, 40, 1e-3), ('globe_3d', 'geography', 4979, 10, 50, 1e-3),
  ('turns_away', 'geometry', 3857, 62e6, 5e6, 1e6), ('grads', 'geometry', 4807, 0, 54, 0.3);
CREATE FUNCTION try_map(map maps, OUT same boolean, OUT pairs boolean, OUT by_index boolean) LANGUAGE plpgsql AS $$
DECLARE query text;
BEGIN
  EXECUTE format('CREATE TABLE drawn (id serial, shape %s(Geometry, %s)); CREATE INDEX ON drawn USING gist (shape)', map.type, map.srid);
  CREATE TABLE spots AS
  SELECT n, ST_Point(map.x + map.reach * (2 * random() - 1), map.y + map.reach * (2 * random() - 1), map.srid) AS p,
         map.reach * random() ^ 3 / 2 AS size FROM generate_series(1, 30) n;
  INSERT INTO drawn (shape)
  SELECT CASE n % 3 WHEN 0 THEN ST_Expand(p, size) WHEN 1 THEN ST_Boundary(ST_Expand(p, size)) ELSE p END FROM spots;
  -- At the very corners of the bounds, too.
  CREATE TABLE asked AS
  SELECT n, qtm(at, level), authalic(at, level)
  FROM (SELECT n, CASE n % 2 WHEN 0 THEN p ELSE ST_Translate(p, size, size) END AS at, some_level(3) AS level FROM spots) s;
  ANALYZE drawn, asked;
  same := true; pairs := true; by_index := true;
  FOREACH query IN ARRAY ARRAY['qtm && shape', 'shape && authalic', 'grid_dwithin(qtm, shape, 3000)'] LOOP
    query := 'SELECT n, id FROM asked LEFT JOIN drawn ON ' || query;
    same := same AND digest_of(query) = by_join(query) AND by_plain_plan(query) = by_join(query);
    pairs := pairs AND digest_of(query || ' WHERE id > 0') !~ '^.?/';
    by_index := by_index AND plan_of(query, '')::text ~ 'Bitmap Index Scan';
  END LOOP;
  FOREACH query IN ARRAY ARRAY['SELECT n, id FROM asked JOIN drawn ON qtm <-> shape < 3000',
      'SELECT n, ARRAY(SELECT qtm <-> shape FROM drawn ORDER BY 1 LIMIT 3) FROM asked'] LOOP
    same := same AND digest_of(query) = by_plain_plan(query);
  END LOOP;
  DROP TABLE drawn, spots, asked;
END $$;
SET grid.enable_join = off;
SET enable_seqscan = off;
SELECT name, tried.* FROM maps, try_map(maps) tried;

-- NAD83's change of datum ends at 180. From the second row on, a filter goes by bounds.
SELECT count(*) FILTER (WHERE qtm(-179.99, 52.5) && g) AS of_three
FROM (SELECT ST_MakeEnvelope(179.9, 52.4, 180.2, 52.6 + n / 100.0, 4269) AS g FROM generate_series(1, 3) n OFFSET 0) s;

-- No index if the SRID is not known: a geometry that declares none, or a geography that has another.
CREATE TABLE mixed AS SELECT ST_Transform(ST_Buffer(ST_Point(139.7, 35.7, 4326), 1e-4), srid) AS geom FROM unnest('{4326,4301}'::int[]) srid;
ALTER TABLE mixed ADD geog geography GENERATED ALWAYS AS (geom) STORED;
CREATE INDEX ON mixed USING gist (geom);
CREATE INDEX ON mixed USING gist (geog);
SELECT (SELECT count(*) FROM mixed WHERE qtm(139.7, 35.7) && geom) AS geometries,
       (SELECT count(*) FROM mixed WHERE qtm(139.7, 35.7) && geog) AS geographies;
RESET enable_seqscan;
RESET grid.enable_join;

-- Subqueries, on a table with no index and on one with PostGIS's.
CREATE TABLE indexed AS TABLE zones;
INSERT INTO indexed (id, k, geom, geog) SELECT 100 + n, n % 3, shape, shape FROM (SELECT n, some_shape() AS shape FROM generate_series(1, 300) n) s;
ALTER TABLE indexed ALTER geom TYPE geometry(Geometry, 4326);
CREATE INDEX ON indexed USING gist (geom);
CREATE INDEX ON indexed USING gist (geog);
CREATE TABLE few AS SELECT * FROM obs WHERE id % 10 = 0;
ANALYZE indexed, few;
CREATE FUNCTION searches(count integer) RETURNS text[]
RETURN ARRAY(SELECT format(pick(
  'SELECT o.id, (SELECT z.note FROM %s z WHERE %s ORDER BY z.id DESC LIMIT 1) FROM few o',
  'SELECT o.id, EXISTS (SELECT FROM %s z WHERE %s) FROM few o',
  'SELECT o.id, s.* FROM few o, LATERAL (SELECT count(*), sum(z.id) FROM %s z WHERE %s) s'),
  pick('zones', 'indexed'), some_condition(pick('qtm', 'authalic')) ||
  pick('', '', ' AND o.k = z.k', ' AND z.id BETWEEN o.id / 10 AND o.id', ' AND z.k > 0')) FROM generate_series(1, count));
CREATE FUNCTION nearest(count integer) RETURNS text[]
RETURN ARRAY(SELECT format('SELECT o.id, ARRAY(SELECT o.%1$s <-> z.%2$s FROM %3$s z WHERE '
  || pick('true', 'true', 'z.k = o.k', 'z.id > o.id', 'grid_dwithin(o.%1$s, z.%2$s, o.meters)', 'o.%1$s <-> z.%2$s < 1e5')
  || ' ORDER BY 1 LIMIT %4$s) FROM few o WHERE o.id %% %5$s = 0',
  grid, pick('geom', 'geog', grid), pick('zones', 'indexed'), pick('1', '5', 'ALL'), pick('30', '70'))
  FROM (SELECT pick('qtm', 'authalic') AS grid FROM generate_series(1, count)) g);
SELECT * FROM compare(searches(50), 'Grid Lookup');
SELECT * FROM compare(nearest(60), 'Grid Lookup');

-- It loads the table only once that pays.
\set zone_of 'SELECT (SELECT id FROM indexed z WHERE o.qtm && z.geom ORDER BY id LIMIT 1) FROM obs o'
EXPLAIN (COSTS OFF) :zone_of;
SELECT figure(:'zone_of' || ' LIMIT 2', 'Loops From Memory') AS of_two, figure(:'zone_of', 'Loops From Memory') > '600' AS of_all;

-- One point's nearest shapes come through the index, in rings, and from memory when those grow large.
CREATE TABLE roads AS
SELECT row_number() OVER () AS id, ST_MakeLine(p, ST_Translate(p, 0.01, 0.02))::geometry(LineString, 4326) AS geom
FROM (SELECT ST_Point(lon, lat, 4326) AS p FROM cities WHERE population > 30000 UNION ALL SELECT NULL) c;
CREATE INDEX ON roads USING gist (geom);
CREATE INDEX ON roads USING gist ((geom::geography));
ANALYZE roads;
CREATE VIEW from_points AS
SELECT origin, count, format('SELECT ARRAY(SELECT qtm(%s) <-> %s FROM roads ORDER BY 1 LIMIT %s)', origin, shape, count) AS query
FROM (VALUES ('2.35, 48.85', 'geom', 5), ('-179.99, -17', 'geom::geography', 3), ('0, 90', 'geom', 2),
             ('-120, -50', 'geom::geography', 1), ('2.35, 48.85', 'geom', 99999)) o (origin, shape, count);
SELECT origin, count, digest_of(query) = by_plain_plan(query) AS same, figure(query, 'Rings') > '0' AS rings,
       figure(query, 'Loops From Memory') AS loaded FROM from_points;

-- What does not fit in memory is left to the index, or to the plain plan.
SET grid.search_mem = '64kB';
SELECT origin, count, digest_of(query) = by_plain_plan(query) AS same, figure(query, 'Memory Usage') <= '64' AS within_memory,
       figure(query, 'Loops From Memory') AS loaded FROM from_points;
SELECT * FROM compare(nearest(15), 'Grid Lookup');
RESET grid.search_mem;

-- A key may have the distance in it.
SELECT * FROM compare(ARRAY['SELECT (SELECT id FROM roads WHERE floor((qtm(2.35, 48.85) <-> geom) / 1000) = km
  ORDER BY qtm(2.35, 48.85) <-> geom, id LIMIT 1) FROM generate_series(1, 40) km'], 'Grid Lookup');

-- A window narrows the search in memory too. If a filter turns down nearly all that is near, and the
-- plain child has an index for it, the node goes back to that.
CREATE TABLE pings AS SELECT n, qtm(p) AS cell, p::geography AS geog
FROM (SELECT n, ST_Point(2 + random() / 10, 48 + random() / 10, 4326) AS p FROM generate_series(1, 3000) n) s;
CREATE INDEX ON pings (n);
CREATE INDEX ON pings USING gist (geog);
ANALYZE pings;
SELECT filter, digest_of(query) = by_plain_plan(query) AS same, figure(query, 'Loops From Memory') > '1500' AS mostly_from_memory
FROM unnest(ARRAY['b.n BETWEEN a.n + 1 AND a.n + 9', 'b.n IN (a.n + 1, a.n + 2)']) filter,
     format('SELECT (SELECT b.n FROM pings b WHERE %s ORDER BY a.cell <-> b.geog LIMIT 1) FROM pings a', filter) query;
-- Nor does the index on shapes take the place of a better one.
SELECT plan_of('SELECT (SELECT count(*) FROM pings b WHERE grid_dwithin(a.cell, b.geog, 5000) AND b.n BETWEEN a.n AND a.n + 9)
                FROM pings a', '')::text ~ 'pings_geog_idx' AS by_shapes;

-- A bad shape is an error only for a row that the other conditions let through.
INSERT INTO zones (id, k, geom) VALUES (99, 7, 'SRID=4326;LINESTRING(0 95,1 95,2 96)');
SELECT query, left(error_of(format(form, 'z.k = o.k')), 5) AS unneeded, left(error_of(format(form, 'z.k > o.k')), 5) AS needed
FROM (VALUES ('search', 'SELECT count((SELECT count(*) FROM zones z WHERE %s AND o.qtm && z.geom)) FROM few o'),
             ('nearest', 'SELECT count((SELECT id FROM zones z WHERE %s ORDER BY o.qtm <-> z.geom LIMIT 1)) FROM few o')) q (query, form);

:clean_up
