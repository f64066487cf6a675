-- Definitions that transform shapes, in an SRID of the user's own and in one of PostGIS's.
CREATE EXTENSION grid CASCADE;
CREATE EXTENSION amcheck;
INSERT INTO spatial_ref_sys (srid, proj4text) VALUES (990001, '+proj=laea +lat_0=52 +lon_0=10 +ellps=WGS84');
CREATE TABLE sites (
  geom geometry(Point, 990001),
  cell qtm GENERATED ALWAYS AS (qtm(geom)) STORED,
  home qtm DEFAULT qtm(ST_Point(0, 0, 990001)),
  CHECK (cell && ST_MakeEnvelope(-2e6, -2e6, 2e6, 2e6, 990001)));
INSERT INTO sites SELECT ST_Point(n * 1e4, n * -5e3, 990001) FROM generate_series(-100, 100) n;
CREATE INDEX inner_sites ON sites (cell) WHERE cell <@ qtm_cover(ST_MakeEnvelope(-3e5, -3e5, 3e5, 3e5, 990001), 9);
CREATE INDEX ON sites (cell) WHERE cell <@ qtm_cover(ST_MakeEnvelope(0, 6e6, 2e6, 7e6, 3857), 7);
CREATE INDEX ON sites ((cell <-> qtm(ST_Point(0, 0, 990001))));
CREATE VIEW contents AS
SELECT count(*), md5(string_agg(concat(cell, home), ',' ORDER BY cell)) AS cells,
       (SELECT count(bt_index_check(indexrelid, true)) FROM pg_index WHERE indrelid = 'sites'::regclass) AS sound_indexes
FROM sites;
