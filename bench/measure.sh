#!/usr/bin/env bash
# Shares and statistics: speed and growth. It needs a running server in the PG* environment, with
# data/load.sql and bench/harness.sql loaded, and adds its figures to bench.report.
set -euo pipefail
cd "$(dirname "$0")/.."
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
export PGOPTIONS="${PGOPTIONS:-} -c client_min_messages=warning -c jit=off \
  -c max_parallel_workers_per_gather=0 -c search_path=measures,public"
sql() { psql -X -q -v ON_ERROR_STOP=1 "$@" >/dev/null; }

sql -c 'CREATE EXTENSION IF NOT EXISTS grid_raster SCHEMA public CASCADE' -c 'CREATE SCHEMA measures'
scripts/sample-images.sh "$folder"
raster2pgsql -t 256x256 "$folder/geoid.tif" geoid 2>/dev/null | sql
raster2pgsql -t 256x256 -b 1 "$folder/miriam.tif" miriam 2>/dev/null | sql

sql <<'SQL'
-- The peer has our covers to tell it the border cells, and measures in the plane of EPSG:6933, where
-- cells are rectangles. It does not follow the bend of edges there, so its areas differ a little. The
-- answer weights each area by its row, so that area in the wrong cell shows.
CREATE TABLE valid_counties AS SELECT ST_CollectionExtract(ST_MakeValid(geom), 3) AS geom FROM counties;
SELECT bench.versus('Shares of the counties, authalic level 13',
  'SELECT sum(measure * (cell::bigint % 997)) FROM valid_counties, authalic_shares(geom, 13)',
  ARRAY[['ST_Intersection on border cells', $$
    WITH county AS MATERIALIZED (
      SELECT ST_Transform(geom, 6933) AS flat, geom, authalic_cover(geom, 13, 'within') AS inside
      FROM valid_counties)
    SELECT sum(measure * (cell::bigint % 997)) FROM county, LATERAL (
      SELECT cell, grid_area(cell) AS measure FROM grid_cells(inside, 13) cell
      UNION ALL
      SELECT cell, ST_Area(ST_Intersection(flat, ST_MakeEnvelope(
               (col - 4096) * width, (2047 - "row") * height, (col - 4095) * width, (2048 - "row") * height, 6933)))
      FROM grid_cells(authalic_cover(geom, 13) - inside, 13) cell, grid_row_column(cell),
           (VALUES (17367530.445161372::float8 / 4096, 7342230.136498679::float8 / 2048)) size (width, height)
    ) shares$$, '12x']], 1e-4, 3);

-- Each side has the geoid stored in its own way. The peer takes whole pixels by their centres, so the
-- answer is the mean height over the larger countries.
CALL qtm_archive('geoid', 'geoid_qtm');
CALL authalic_archive('geoid', 'geoid_authalic');
SELECT bench.versus(format('Zonal statistics of the countries on the geoid, %s', grid),
  format($$SELECT avg(abs((s).mean)) FILTER (WHERE large) FROM (
             SELECT grid_merge(grid_summarize(tile, geom)) AS s, bool_or(name IN ('Brazil', 'China', 'India')) AS large
             FROM countries JOIN geoid_%s ON root::geometry && geom GROUP BY name) zones$$, grid),
  ARRAY[['ST_SummaryStats of ST_Clip',
    $$SELECT avg(abs(mean)) FILTER (WHERE large) FROM (
        SELECT sum(s.sum) / nullif(sum(s.count), 0) AS mean, bool_or(name IN ('Brazil', 'China', 'India')) AS large
        FROM countries JOIN geoid ON rast && geom, ST_SummaryStats(ST_Clip(rast, geom)) s GROUP BY name) zones$$,
    '3x']], 0.02)
FROM unnest('{qtm,authalic}'::text[]) grid;

-- The cells have 243 km2, and H3's 253. Both merge the rows of a cell that is in several rasters.
SELECT bench.versus(format('Summaries by cell of the MODIS scene, %s level %s', grid, level),
  format('SELECT sum((s).sum) FROM (SELECT grid_merge(summary) AS s FROM miriam, %s_summaries(rast, %s)
                                    GROUP BY cell) cells', grid, level),
  ARRAY[['h3-pg', 'SELECT sum((s).sum) FROM (SELECT h3_raster_summary_stats_agg(stats) AS s
                   FROM miriam, h3_raster_summary(rast, 5) GROUP BY h3) cells', '15x']], 0.01, 3)
FROM (VALUES ('qtm', 9), ('authalic', 11)) grids (grid, level)
WHERE to_regproc('h3_raster_summary') IS NOT NULL;

-- A wavy ring, with more vertices and then with more cells.
CREATE TABLE rings AS
SELECT n, ST_MakePolygon(ST_MakeLine(ST_Point(20 + r * cos(a), 10 + r * sin(a)) ORDER BY i)) AS geom
FROM unnest('{1000,100000,1000000}'::int[]) n, generate_series(0, n) i,
  LATERAL (SELECT 2 * pi() * (i % n) / n AS a) angle, LATERAL (SELECT 15 + sin(40 * a) AS r) radius GROUP BY n;
CREATE PROCEDURE grow(work text, call text, vertices int[], levels int[]) LANGUAGE sql AS $$
  WITH run AS (
    SELECT * FROM bench.race(ARRAY(
      SELECT format('SELECT count(*) FROM (SELECT %s FROM rings WHERE n = %s) found', format(call, level), n)
      FROM unnest(vertices, levels) sizes (n, level))))
  SELECT bench.note(
    CASE WHEN levels[1] = levels[2] THEN format('%s of 10 times the vertices', work)
         ELSE format('%s of %s times the cells', work, round(b.answer::float8 / a.answer::float8)) END,
    format('%sx the time (%s)', round((b.seconds / a.seconds)::numeric, 1), bench.show(b.seconds)),
    CASE WHEN levels[1] = levels[2] THEN 'at most 12x the time' ELSE 'in proportion' END)
  FROM run a, run b WHERE a.entrant = 1 AND b.entrant = 2 $$;
CALL grow('Shares', 'qtm_shares(geom, %s)', '{100000,1000000}', '{8,8}');
CALL grow('Shares', 'qtm_shares(geom, %s)', '{1000,1000}', '{10,12}');
CALL grow('Compact shares', 'qtm_shares(geom, %s, true)', '{1000,1000}', '{12,15}');
CALL grow('A trace', 'qtm_trace(geom, %s)', '{100000,1000000}', '{8,8}');
CALL grow('A trace', 'qtm_trace(geom, %s)', '{1000,1000}', '{13,16}');

CREATE TABLE regions AS
SELECT level, qtm_cover(geom, level) AS region FROM rings, unnest('{12,16}'::int[]) level WHERE n = 1000;
WITH run AS (
  SELECT * FROM bench.race(ARRAY(
    SELECT format('SELECT sum(grid_cell_count(region * qtm(lon, lat, 20))) FROM regions, cities WHERE level = %s', level)
    FROM regions ORDER BY level)))
SELECT bench.note('A cell times a region 16 times as large',
                  format('%sx the time (%s)', round((b.seconds / a.seconds)::numeric, 1), bench.show(b.seconds)), 'about 1x')
FROM run a, run b WHERE a.entrant = 1 AND b.entrant = 2;
DROP SCHEMA measures CASCADE;
SQL
