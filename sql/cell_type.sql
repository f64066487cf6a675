-- Text, ids, binary form, level modifiers and points.
\pset format unaligned
\pset null NULL

SELECT ' e0123 '::authalic, 'g'::authalic, E'\t30223022113013\n'::qtm::bigint,
       648518346341351424::authalic;
SELECT typname, typlen, typbyval FROM pg_type WHERE typname IN ('qtm', 'authalic') ORDER BY 1;

SELECT error_of(format('SELECT %L::qtm', address))
FROM unnest(ARRAY['', '8', '04', '012x', '01 2', 'G', '0é', repeat('1', 100), '3.02230E+13']) address;
SELECT error_of(format('SELECT %L::authalic', address))
FROM unnest(ARRAY[' ', '0', 'G0', 'E4', 'W' || repeat('1', 30)]) address;

-- Zero, negative, a misplaced marker, past the last octant, and under a missing child of G.
SELECT error_of(format('SELECT (%s)::bigint::%s', id, type))
FROM (VALUES ('qtm', 0), ('qtm', -1), ('qtm', 2), ('qtm', 1::bigint << 60),
             ('qtm', (1::bigint << 62) + 1), ('authalic', 0), ('authalic', -1), ('authalic', 8),
             ('authalic', (1::bigint << 60) + 1), ('authalic', 5::bigint << 58)) bad (type, id);
SELECT error_of('SELECT ''0''::qtm = 1::bigint') LIKE '42883%' AS no_implicit_cast;

-- Level modifiers.
SELECT '012301'::qtm(3), '012301'::qtm::qtm(0), 'E0123'::authalic(2), 'E0123'::authalic(0),
       '{0123,7321}'::qtm(1)[];
CREATE TEMP TABLE levels (q qtm(2), a authalic(3));
INSERT INTO levels VALUES ('01230', 'W3210'), (qtm(29, 22.5), authalic(2.3522, 48.8566));
COPY levels FROM STDIN;
73333	e0000
\.
TABLE levels;
SELECT format_type(atttypid, atttypmod) FROM pg_attribute
WHERE attrelid = 'levels'::regclass AND attnum > 0 ORDER BY attnum;
ALTER TABLE levels ALTER q TYPE qtm(1);
SELECT q FROM levels;
SELECT error_of(statement) FROM unnest(ARRAY[
  'INSERT INTO levels (a) VALUES (''E0'')', 'ALTER TABLE levels ALTER q TYPE qtm(2)',
  'SELECT NULL::qtm(30)', 'SELECT NULL::authalic(-1)', 'SELECT NULL::qtm(1, 2)',
  'SELECT NULL::qtm(x)']) statement;

-- Binary form: the id, high byte first.
SELECT qtm_send('0'), authalic_send('E0'), authalic_send('G');
SELECT current_setting('data_directory') || '/cell_type.bin' AS file \gset
CREATE TEMP TABLE copied (q qtm, a authalic, coarse qtm(1));
COPY (SELECT 1826574201427853312, 648518346341351424, 1826574201427853312) TO :'file' (FORMAT binary);
COPY copied FROM :'file' (FORMAT binary);
COPY copied TO :'file' (FORMAT binary);
COPY copied FROM :'file' (FORMAT binary);
TABLE copied;
CREATE FUNCTION pg_temp.receive(field text, bytes bytea, file text) RETURNS text LANGUAGE plpgsql AS $$
BEGIN
  EXECUTE format('COPY (SELECT %L::bytea) TO %L (FORMAT binary)', bytes, file);
  RETURN error_of(format('COPY copied (%I) FROM %L (FORMAT binary)', field, file));
END $$;
SELECT pg_temp.receive(field, bytes, :'file')
FROM (VALUES ('q', int8send(0)), ('q', int8send(-1)), ('q', int8send(2)),
             ('a', int8send(5::bigint << 58)), ('q', int4send(1)), ('q', int8send(1) || '\x0000'),
             ('coarse', qtm_send('0'))) bad (field, bytes);

-- Points: the same cell however it is given.
SELECT qtm(point, 13), authalic(point, 6) = authalic(-73.6885, 42.732, 6) AS authalic_too
FROM unnest('{POINT(-73.6885 42.732):SRID=4326;POINT(286.3115 42.732):POINT Z(-73.6885 42.732 9):
              POINT M(-73.6885 42.732 9):POINT ZM(-73.6885 42.732 9 9)}'::geometry[]) point;
SELECT qtm('POINT(-73.6885 42.732)'::geography, 13), qtm(lat => 42.732, lon => -73.6885, level => 13),
       qtm('POINT EMPTY'::geometry) AS empty, authalic('POINT EMPTY'::geography) AS empty;
SELECT count(*) AS wrong FROM cities, ST_Point(lon, lat, 4326) geom
WHERE (qtm(geom), authalic(geom::geography)) IS DISTINCT FROM (qtm(lon, lat), authalic(lon, lat));

-- Borders go east, and to the pole (qtm) or the north (authalic); the equator is north.
SELECT lon, lat, qtm(lon, lat, 1), authalic(lon, lat, 2)
FROM (VALUES (0, 0), (0, '-0'::float8), (90, 10), (180, 10), (-180, 10), (360, -10), (45, 45), (45, -45),
             (45, 0), (100, 90), (-100, -90.0000000005)) p (lon, lat);

SELECT error_of('SELECT ' || call) FROM unnest(ARRAY[
  'qtm(35.7, 139.7)', 'authalic(361, 0)', 'qtm(0, 90.00000001)', 'qtm(''NaN'', 0, 1)',
  'authalic(0, ''-Infinity'', 1)', 'qtm(0, 0, 30)', 'authalic(0, 0, -1)',
  'qtm(''SRID=990019;POINT(50 40)''::geometry)',
  'qtm(''LINESTRING(0 0,1 1)''::geometry)', 'authalic(''MULTIPOINT(0 0,1 1)''::geography)',
  'qtm(ST_Point(35.7, 139.7))']) call;

-- Earlier rows do not change how a later one is read.
SELECT qtm(point, 1) FROM unnest('{POINT(29 22.5):POINT EMPTY:POINT(-1 -80)}'::geometry[]) point;
SELECT error_of($$SELECT count(qtm(point))
  FROM unnest('{SRID=4326;POINT(1 2):SRID=990019;POINT(1 2)}'::geometry[]) point$$);
