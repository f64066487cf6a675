-- Loads the files of this folder. See README.md for their sources.
CREATE TABLE cities (country text, population integer, lon float8, lat float8);
\copy cities FROM PROGRAM 'gzip -dc data/cities.csv.gz' CSV HEADER

CREATE TABLE earthquakes (time timestamptz, magnitude real, lon float8, lat float8, depth_km real);
\copy earthquakes FROM 'data/earthquakes.csv' CSV HEADER

CREATE TABLE countries (name text, geom geometry(Geometry, 4326));
-- Beside a large geometry the server would move the name out of line, which slows GROUP BY name.
ALTER TABLE countries ALTER name SET STORAGE PLAIN;
\copy countries FROM PROGRAM 'gzip -dc data/countries_10m.csv.gz' CSV HEADER

CREATE TABLE countries_110m (LIKE countries INCLUDING STORAGE);
\copy countries_110m FROM PROGRAM 'gzip -dc data/countries_110m.csv.gz' CSV HEADER

CREATE TABLE counties (fips text, name text, geom geometry(Geometry, 4326));
\copy counties FROM PROGRAM 'gzip -dc data/counties.csv.gz' CSV HEADER

ANALYZE cities, earthquakes, countries, countries_110m, counties;
