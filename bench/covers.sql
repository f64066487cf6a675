-- Covers and outlines. Memory is the rise in the peak of a new backend that has run the query small.
\connect
SELECT sum(grid_cell_count(qtm_cover(geom, 0))) FROM countries WHERE name = 'Malta';
SELECT bench.peak_mb() AS before \gset
SELECT bench.note('All 240 countries at qtm level 12',
  format('%s, %s MB, %s cells', bench.show(seconds), round(bench.peak_mb() - :before), answer), 'about 1 s, under 100 MB')
FROM bench.race(ARRAY['SELECT sum(grid_cell_count(qtm_cover(geom, 12))) FROM countries']);

-- A wavy ring, with more vertices and then with more cells.
CREATE TABLE rings AS
SELECT n, ST_MakePolygon(ST_MakeLine(ST_Point(20 + r * cos(a), 10 + r * sin(a)) ORDER BY i)) AS geom
FROM unnest('{1000,100000,1000000}'::int[]) n, generate_series(0, n) i,
  LATERAL (SELECT 2 * pi() * (i % n) / n AS a) angle, LATERAL (SELECT 15 + sin(40 * a) AS r) radius GROUP BY n;
CREATE TABLE growth (vertices int, level int, seconds float8, mb float8, cells float8);
CREATE PROCEDURE grow(vertices int, level int) LANGUAGE plpgsql AS $$
DECLARE before float8 := (SELECT bench.peak_mb() FROM qtm_cover(ST_Point(0, 0), 0));
BEGIN
  INSERT INTO growth SELECT vertices, level, seconds, bench.peak_mb() - before, answer::float8 FROM bench.race(
    ARRAY[format('SELECT grid_cell_count(qtm_cover(geom, %s)) FROM rings WHERE n = %s', level, vertices)], 3);
END $$;
\connect
CALL grow(100000, 8);
\connect
CALL grow(1000000, 8);
\connect
CALL grow(1000, 17);
\connect
CALL grow(1000, 20);
SELECT bench.note(CASE WHEN a.level = b.level THEN 'A cover of 10 times the vertices'
                       ELSE format('A cover of %s times the cells', round(b.cells / a.cells)) END,
  format('%sx the time (%s), %sx the memory (%s MB)', round((b.seconds / a.seconds)::numeric, 1), bench.show(b.seconds),
         round((b.mb / a.mb)::numeric, 1), round(b.mb)),
  CASE WHEN a.level = b.level THEN 'at most 12x the time' ELSE 'in proportion' END)
FROM growth a JOIN growth b ON (a.level = b.level AND a.vertices < b.vertices) OR (a.vertices = b.vertices AND a.level < b.level);
DROP TABLE rings, growth;

\if :h3
CREATE TEMP TABLE outlined AS
SELECT qtm(lon, lat, 12) AS qtm, authalic(lon, lat, 14) AS authalic, h3_latlng_to_cell(point(lon, lat), 7) AS h3 FROM cities;
SELECT bench.versus(format('Outlines of 135,233 cells of 4 to 5 km2, %s', grid),
  format('SELECT count(grid_boundary(%s)) FROM outlined', grid),
  ARRAY[['h3-pg', 'SELECT count(h3_cell_to_boundary_geometry(h3)) FROM outlined', '5x']])
FROM unnest('{qtm,authalic}'::text[]) grid;

-- The grids' cells differ in size, so the times are compared per row.
CREATE TEMP TABLE brazil AS SELECT * FROM bench.race(ARRAY[
  $$SELECT count(*) FROM (SELECT grid_cells(qtm_cover(geom, 12, 'center'), 12) FROM countries WHERE name = 'Brazil') s$$,
  $$SELECT count(*) FROM (SELECT h3_polygon_to_cells(geom, 7) FROM countries WHERE name = 'Brazil') s$$], 3);
INSERT INTO bench.report (work, against, ours, theirs, result, target)
SELECT format('Brazil as cells, per row (%s rows; %s)', a.answer, b.answer), 'h3-pg', bench.show(a.seconds), bench.show(b.seconds),
       round(b.seconds / b.answer::float8 / (a.seconds / a.answer::float8)) || 'x', '50x'
FROM brazil a, brazil b WHERE a.entrant = 1 AND b.entrant = 2;
\endif
