-- Awkward observations and zones, and the means to compare our plan nodes with the server's own plans.
\pset format unaligned
SET client_min_messages = warning;
SET jit = off;
CREATE SCHEMA searches;
SET search_path = searches, public;
DO $$ BEGIN PERFORM setseed(0.1992); END $$;

CREATE FUNCTION pick(VARIADIC choices text[]) RETURNS text
RETURN choices[1 + floor(random() * cardinality(choices))];

-- Round Paris, the poles, 180 and the meeting of four octants; a third of them on round numbers.
CREATE FUNCTION somewhere() RETURNS geometry LANGUAGE plpgsql AS $$
DECLARE
  hub point := pick('2,48', '180,-17', '-170,88', '30,-88', '0,0', '90,45');
  lon float8 := hub[0] + 8 * random() - 4;
  lat float8 := least(90, greatest(-90, hub[1] + 6 * random() - 3));
BEGIN
  RETURN CASE WHEN random() < 0.33 THEN ST_Point(round(lon), round(lat), 4326) ELSE ST_Point(lon, lat, 4326) END;
END $$;

CREATE FUNCTION some_shape() RETURNS geometry LANGUAGE plpgsql AS $$
DECLARE
  p geometry := somewhere();
  line geometry := ST_MakeLine(p || ARRAY(
    SELECT ST_Point(ST_X(p) + 6 * random() - 3, least(90, greatest(-90, ST_Y(p) + 6 * random() - 3)), 4326)
    FROM generate_series(1, 3 + (random() ^ 4 * 40)::int)));
BEGIN
  RETURN CASE pick('point', 'point', 'line', 'tangle', 'tangle', 'tangle', 'box', 'box', 'mixed', 'cap', 'empty', 'null')
    WHEN 'point' THEN p
    WHEN 'line' THEN line
    WHEN 'tangle' THEN ST_MakePolygon(ST_AddPoint(line, p))
    WHEN 'box' THEN ST_MakeEnvelope(ST_X(p), greatest(-90, ST_Y(p) - 2), ST_X(p) + 3, ST_Y(p), 4326)
    WHEN 'mixed' THEN ST_Collect(ARRAY[somewhere(), line, ST_MakePolygon(ST_AddPoint(line, p))])
    WHEN 'cap' THEN 'SRID=4326;POLYGON((0 87,120 88,-120 86,0 87))'
    WHEN 'empty' THEN pick('SRID=4326;POLYGON EMPTY', 'SRID=4326;POINT EMPTY')::geometry END;
END $$;

CREATE FUNCTION some_level(coarsest integer) RETURNS integer
RETURN CASE WHEN random() < 0.6 THEN 29 ELSE coarsest + floor(random() * 14) END;

CREATE TABLE obs AS
SELECT id, id % 3 AS k, 'row ' || id AS note, geom, qtm(geom, level) AS qtm, authalic(geom, level) AS authalic,
       pick('0', '50000', '150000', '-1', NULL)::float8 AS meters
FROM (SELECT id, CASE WHEN id % 50 > 0 THEN somewhere() END AS geom, some_level(0) AS level
      FROM generate_series(1, 700) id) made;
INSERT INTO obs SELECT id + 1000 * copy, k, note, geom, qtm, authalic, meters FROM obs, generate_series(1, 40) copy WHERE id = 7;

CREATE TABLE zones AS
SELECT id, id % 3 AS k, 'zone ' || id AS note, geom, geom::geography AS geog,
       qtm(p, level) AS qtm, authalic(p, level) AS authalic,
       qtm_cover(geom, id % 9) AS qtm_region, authalic_cover(geom, id % 10) AS authalic_region,
       pick('0', '30000', '200000', '900000', '-1', NULL)::float8 AS meters
FROM (SELECT id, some_shape() AS geom, CASE WHEN id % 20 > 0 THEN somewhere() END AS p, (random() * 9)::int AS level
      FROM generate_series(1, 60) id) made;
ANALYZE obs, zones;

-- A condition between o, an observation, and z, a zone.
CREATE FUNCTION some_condition(grid text) RETURNS text RETURN replace(pick(
  'o.@T@ && z.geom', 'z.geom && o.@T@', 'o.@T@ && z.geog', 'z.geog && o.@T@', '@T@(o.geom) && z.geom',
  'o.@T@ <@ z.@T@_region', 'o.@T@ && z.@T@_region', 'o.@T@ @> z.@T@_region',
  'z.@T@_region @> o.@T@', 'z.@T@_region && o.@T@', 'z.@T@_region <@ o.@T@',
  'o.@T@ <@ z.@T@', 'o.@T@ @> z.@T@', 'z.@T@ && o.@T@', 'z.@T@ @> o.@T@',
  'grid_dwithin(o.@T@, z.geog, 120000)', 'grid_dwithin(o.@T@, z.geog, z.meters)',
  'grid_dwithin(o.@T@, z.geog, o.meters)', 'grid_dwithin(o.@T@, z.@T@, z.meters)',
  'grid_dwithin(z.@T@, o.@T@, 250000)', 'grid_dwithin(z.@T@, o.@T@, o.meters)'), '@T@', grid);

CREATE FUNCTION has_node(query text, node text) RETURNS boolean
RETURN jsonb_path_exists(plan_of(query, ', VERBOSE'), 'strict $.** ? (@."Custom Plan Provider" == $node)',
                         jsonb_build_object('node', node));

CREATE FUNCTION by_plain_plan(query text) RETURNS text LANGUAGE sql
  SET grid.enable_join = off SET grid.enable_scan = off SET enable_nestloop = on SET enable_seqscan = on
  SET enable_sort = on SET max_parallel_workers_per_gather = 0 SET enable_partition_pruning = off
  RETURN by_seqscan(query);

-- Raises an error if a query's rows differ from those of the server's plain plan.
CREATE FUNCTION compare(queries text[], node text, OUT queries_run bigint, OUT mostly_by_node boolean,
                        OUT mostly_with_rows boolean) LANGUAGE plpgsql AS $$
DECLARE query text; ours text; used integer := 0; filled integer := 0;
BEGIN
  FOREACH query IN ARRAY queries LOOP
    ours := digest_of(query);
    IF ours <> by_plain_plan(query) THEN
      RAISE '% gives % but the plain plan % for %', node, ours, by_plain_plan(query), query;
    END IF;
    used := used + has_node(query, node)::int;
    filled := filled + (ours !~ '^0/')::int;
  END LOOP;
  queries_run := cardinality(queries);
  mostly_by_node := used >= 0.8 * queries_run;
  mostly_with_rows := filled >= 0.3 * queries_run;
END $$;

\set clean_up 'RESET ALL; SET client_min_messages = warning; DROP SCHEMA searches CASCADE;'
