-- Stored data lasts: every form of the frozen samples, written and read. See docs/formats.md.
SET client_min_messages = warning;
BEGIN;
CREATE EXTENSION pageinspect;
CREATE EXTENSION IF NOT EXISTS grid_raster CASCADE;
CREATE TEMP TABLE frozen (type regtype, text text, stored bytea, wire bytea, hash integer,
  seeded_hash bigint, sort_key bytea, leaf_key bytea, inner_key bytea, n serial);
\copy frozen (type, text, stored, wire, hash, seeded_hash, sort_key, leaf_key, inner_key) FROM 'test/frozen/samples.csv' CSV HEADER

-- No type that users can store is without samples.
SELECT objid::regtype AS unsampled
FROM pg_depend JOIN pg_extension e ON e.oid = refobjid JOIN pg_type t ON t.oid = objid
WHERE classid = 'pg_type'::regclass AND extname ~ '^grid' AND typname !~ '^_' AND typtype = 'b'
EXCEPT SELECT type FROM frozen;

-- A value on a page, without its length word or the padding after it. The planner may work out
-- the branches that are not taken, so none of them may fail.
CREATE FUNCTION pg_temp.payload(type regtype, bytes bytea) RETURNS bytea LANGUAGE sql AS $$
  SELECT CASE WHEN typlen > 0 THEN substr(bytes, 1, typlen)
              WHEN get_byte(bytes, 0) % 2 = 1 THEN substr(bytes, 2, greatest(0, get_byte(bytes, 0) / 2 - 1))
              ELSE substr(bytes, 5, greatest(0, (get_byte(bytes, 0) + 256 * get_byte(bytes, 1)) / 4 - 4)) END
  FROM pg_type WHERE oid = type $$;

-- The support function of the type's default hash class, which is what partitions and indexes call.
CREATE FUNCTION pg_temp.hasher(type regtype, number integer) RETURNS text LANGUAGE sql AS $$
  SELECT proname FROM pg_opclass JOIN pg_am ON pg_am.oid = opcmethod
    JOIN pg_amproc ON amprocfamily = opcfamily JOIN pg_proc ON pg_proc.oid = amproc
  WHERE amname = 'hash' AND opcdefault AND opcintype = type AND amprocnum = number $$;

-- The forms of the value that a text is read as. The keys are those of a GiST index on copies of it.
CREATE FUNCTION pg_temp.forms(type regtype, input text, indexed boolean, OUT text text,
  OUT stored bytea, OUT wire bytea, OUT hash integer, OUT seeded_hash bigint, OUT leaf_key bytea,
  OUT inner_key bytea) LANGUAGE plpgsql AS $$
BEGIN
  EXECUTE format('CREATE TEMP TABLE one AS SELECT %L::%s AS v', input, type);
  EXECUTE format('SELECT v::text, %s(v) FROM one', (SELECT typsend FROM pg_type WHERE oid = type))
    INTO text, wire;
  stored := (SELECT pg_temp.payload(type, t_data) FROM heap_page_items(get_raw_page('one', 0)));
  IF pg_temp.hasher(type, 1) IS NOT NULL THEN
    EXECUTE format('SELECT %s(v), %s(v, x''7A5B22367996DCFD''::bigint) FROM one',
                   pg_temp.hasher(type, 1), pg_temp.hasher(type, 2)) INTO hash, seeded_hash;
  END IF;
  IF indexed THEN
    INSERT INTO one SELECT v FROM one, generate_series(1, 600);
    CREATE INDEX keys ON one USING gist (v);
    SELECT DISTINCT pg_temp.payload(type, substr(key_data, 9)) INTO STRICT inner_key
    FROM gist_page_items_bytea(get_raw_page('keys', 0));
    SELECT DISTINCT pg_temp.payload(type, substr(key_data, 9)) INTO STRICT leaf_key
    FROM gist_page_items_bytea(get_raw_page('keys', 1));
  END IF;
  DROP TABLE one;
END $$;

SELECT type, count(*) AS samples, count(*) FILTER (WHERE made.text = f.text) AS text,
       count(*) FILTER (WHERE made.stored = f.stored) AS stored,
       count(*) FILTER (WHERE made.wire = f.wire) AS wire,
       count(*) FILTER (WHERE (made.hash, made.seeded_hash) = (f.hash, f.seeded_hash)) AS hashes,
       count(f.leaf_key) AS indexed,
       count(*) FILTER (WHERE (made.leaf_key, made.inner_key) = (f.leaf_key, f.inner_key)) AS keys
FROM frozen f, pg_temp.forms(type, f.text, f.leaf_key IS NOT NULL) made
GROUP BY type ORDER BY type::text;

-- Binary input. A bytea travels as its bare bytes, so the file holds just the frozen form.
CREATE TEMP TABLE received (n integer, qtm qtm, authalic authalic, qtm_region qtm_region,
  authalic_region authalic_region, sample_design sample_design, qtm_tile qtm_tile,
  authalic_tile authalic_tile);
SELECT format('CREATE TEMP VIEW sent AS SELECT n, %s FROM frozen',
              string_agg(format('CASE type WHEN %s THEN wire END AS %I', atttypid, attname), ', ' ORDER BY attnum))
FROM pg_attribute WHERE attrelid = 'received'::regclass AND attnum > 1 \gset sent_
:sent_format;
\copy (TABLE sent) TO 'results/formats.bin' BINARY
\copy received FROM 'results/formats.bin' BINARY
SELECT count(*) AS samples, count(*) FILTER (WHERE to_jsonb(r) ->> type::text = text) AS read_back
FROM frozen JOIN received r USING (n);

-- Order, by a sort and by the operators.
CREATE FUNCTION pg_temp.in_order(type regtype) RETURNS boolean LANGUAGE plpgsql AS $$
DECLARE answer boolean;
BEGIN
  EXECUTE format($q$
    WITH s AS (SELECT sort_key AS k, %I AS v FROM frozen JOIN received USING (n) WHERE type = $1)
    SELECT (SELECT array_agg(k ORDER BY v) = array_agg(k ORDER BY k) FROM s)
           AND bool_and((a.v < b.v, a.v = b.v, a.v > b.v) = (a.k < b.k, a.k = b.k, a.k > b.k))
    FROM s a, s b$q$, type) INTO answer USING type;
  RETURN answer;
END $$;
SELECT type, pg_temp.in_order(type) FROM frozen WHERE sort_key IS NOT NULL GROUP BY 1 ORDER BY type::text;

-- Old tiles give their pixels. Packed again, one may differ with the version of Zstandard, but not in
-- its header or in the checksum of its content, with which it ends.
CREATE FUNCTION pg_temp.contents(tile anyelement) RETURNS text STRICT LANGUAGE sql AS $$
  SELECT concat_ws(E'\n', info::text,
    (SELECT string_agg(band || ':' || cell || '=' || value, ' ' ORDER BY band, place)
     FROM generate_series(1, info.bands) band, grid_pixels(tile, band) WITH ORDINALITY p (cell, value, place)),
    (SELECT 'packed again: ' || (left(again, 2 * (21 + info.bands)) || right(again, 8)
                                 = left(tile::text, 2 * (21 + info.bands)) || right(tile::text, 8))
     FROM CAST(grid_clip(tile, info.root) AS text) again))
  FROM grid_tile_info(tile) info $$;
\pset format unaligned
SELECT coalesce(pg_temp.contents(qtm_tile), pg_temp.contents(authalic_tile)) AS contents
FROM received WHERE num_nonnulls(qtm_tile, authalic_tile) = 1 ORDER BY n;
\pset format aligned

-- Inner keys over ranges that are not one cell's: each is the documented rounding of its page.
CREATE TEMP TABLE spread AS SELECT qtm(lon, lat) AS cell FROM cities LIMIT 30000;
CREATE INDEX spread_keys ON spread USING gist (cell);
CREATE TEMP VIEW keys AS
  SELECT page, (ctid::text::point)[0] AS child,
         (SELECT sum(get_byte(key_data, 8 + i) * 256::numeric ^ i) FROM generate_series(0, 7) i) AS key
  FROM generate_series(0, pg_relation_size('spread_keys') / 8192 - 1) page,
       gist_page_items_bytea(get_raw_page('spread_keys', page));
WITH leaves AS (SELECT page, min(key)::bigint AS low, max(key)::bigint AS high
                FROM keys WHERE key < 2::numeric ^ 63 GROUP BY page)
SELECT count(*) > 50 AS many,
       bool_and(key - 2::numeric ^ 63 = (low >> k << k) + (1::bigint << k - 1) + (high >> k) - (low >> k)) AS documented
FROM keys JOIN leaves ON leaves.page = child AND key >= 2::numeric ^ 63,
     LATERAL (SELECT min(k) AS k FROM generate_series(9, 62) k WHERE (high >> k) - (low >> k) <= 255) unit;
ROLLBACK;
