-- A table for each grid with an index of every class, and the means to check them. Each index has a
-- column of its own, so that a query decides which is searched.
CREATE FUNCTION place(id bigint) RETURNS geometry IMMUTABLE
RETURN ST_Point(id * 7919 % 3600 / 10.0 - 180, id * 104729 % 1699 / 10.0 - 85, 4326);

CALL for_each_grid($$
  CREATE FUNCTION @T@_patch(geom geometry) RETURNS @T@_region IMMUTABLE
  RETURN @T@_cover(ST_Expand(geom, 2), 6);

  CREATE TABLE @T@_rows (
    id bigint PRIMARY KEY,
    geom geometry(Point, 4326) NOT NULL,
    btree @T@(12) GENERATED ALWAYS AS (@T@(geom)) STORED,
    hash @T@ GENERATED ALWAYS AS (@T@(geom, 4)) STORED,
    brin @T@ GENERATED ALWAYS AS (@T@(geom)) STORED,
    brin_multi @T@ GENERATED ALWAYS AS (@T@(geom::geography)) STORED,
    gist @T@ GENERATED ALWAYS AS (@T@(geom, 3 + id::int % 20)) STORED,
    region_btree @T@_region GENERATED ALWAYS AS (@T@(geom, 5)::@T@_region) STORED,
    region_hash @T@_region GENERATED ALWAYS AS (grid_complement(@T@(geom, 3))) STORED,
    region_gist @T@_region GENERATED ALWAYS AS (@T@_patch(geom)) STORED,
    design_btree sample_design GENERATED ALWAYS AS (sample_design(id % 97)) STORED,
    design_hash sample_design GENERATED ALWAYS AS (sample_design(id % 89, 'polar')) STORED);
  CREATE INDEX ON @T@_rows (btree);
  CREATE INDEX ON @T@_rows USING hash (hash);
  CREATE INDEX ON @T@_rows USING brin (brin) WITH (pages_per_range = 1);
  CREATE INDEX ON @T@_rows USING brin (brin_multi @T@_minmax_multi_ops) WITH (pages_per_range = 2);
  CREATE INDEX ON @T@_rows USING gist (gist);
  CREATE INDEX ON @T@_rows (region_btree);
  CREATE INDEX ON @T@_rows USING hash (region_hash);
  CREATE INDEX ON @T@_rows USING gist (region_gist);
  CREATE INDEX ON @T@_rows (design_btree);
  CREATE INDEX ON @T@_rows USING hash (design_hash);
  CREATE INDEX ON @T@_rows (@T@(geom, 9));
  CREATE INDEX ON @T@_rows USING gist (@T@_cover(geom, 7));
$$);

CREATE PROCEDURE add_rows(first bigint, count integer) BEGIN ATOMIC
  INSERT INTO qtm_rows SELECT id, place(id) FROM generate_series(first, first + count - 1) id;
  INSERT INTO authalic_rows SELECT id, place(id) FROM generate_series(first, first + count - 1) id;
END;

-- Conditions that a row meets, for every index.
CALL for_each_grid($$
  CREATE FUNCTION conditions(r @T@_rows) RETURNS text[] RETURN ARRAY[
    format('btree <@ %L::@T@', grid_parent(r.btree, 1)),
    format('btree && %L::geometry', ST_Expand(r.geom, 60, 4)),
    format('btree && %L::@T@_region', r.region_gist),
    format('grid_dwithin(btree, %L, 2e6)', r.geom),
    format('hash = %L', r.hash),
    format('brin <@ %L::@T@', grid_parent(r.brin, 3)),
    format('brin_multi = %L', r.brin_multi),
    format('gist && %L::@T@', grid_parent(r.gist, 0)),
    format('gist && %L::@T@_region', r.region_gist),
    format('gist && %L::geometry', ST_Expand(r.geom, 4)),
    format('grid_dwithin(gist, %L, 2e6)', r.geom),
    format('region_btree >= %L', r.region_btree),
    format('region_hash = %L', r.region_hash),
    format('region_gist && %L::@T@', grid_parent(r.gist, 0)),
    format('region_gist @> %L::@T@', r.btree),
    format('design_btree = %L', r.design_btree),
    format('design_hash = %L', r.design_hash),
    format('@T@(geom, 9) <@ %L::@T@', grid_parent(r.btree, 2)),
    format('@T@_cover(geom, 7) && %L::@T@_region', r.region_gist)];
$$);

-- Searches each index of a grid's table round its nth row, and compares with a sequential scan.
CREATE PROCEDURE check_searches(grid text, n integer) LANGUAGE plpgsql AS $$
DECLARE tests text[]; condition text; result record;
BEGIN
  EXECUTE format('SELECT conditions(r) FROM (SELECT r FROM %s_rows r ORDER BY id OFFSET %s LIMIT 1) nth',
                 grid, n) INTO STRICT tests;
  FOREACH condition IN ARRAY tests LOOP
    result := checked_scans(format('SELECT id FROM %s_rows WHERE %s', grid, condition));
    ASSERT result.rows > 0, 'no row has ' || condition;
    ASSERT result.scans IS NOT NULL, 'no index serves ' || condition;
  END LOOP;
  FOREACH condition IN ARRAY '{gist,btree}'::text[] LOOP
    result := checked_scans(format('SELECT %3$s <-> %1$s(%2$s, 10) FROM %1$s_rows ORDER BY 1 LIMIT 50',
                                   grid, n % 180, condition));
    ASSERT result.scans IS NOT NULL, 'no index finds the nearest cells';
  END LOOP;
END $$;

CREATE PROCEDURE check_indexes() LANGUAGE plpgsql AS $$
BEGIN
  PERFORM bt_index_check(indexrelid, heapallindexed => true)
  FROM pg_index JOIN pg_class i ON i.oid = indexrelid JOIN pg_am am ON am.oid = relam
  WHERE amname = 'btree' AND indrelid IN ('qtm_rows'::regclass, 'authalic_rows'::regclass);
  ASSERT FOUND;
  FOR n IN 0..3 LOOP
    CALL for_each_grid(format('CALL check_searches(''@T@'', %s)', n * 101));
  END LOOP;
END $$;

CALL add_rows(1, 2000);
ANALYZE;
