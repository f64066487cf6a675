-- Functions for the SQL tests.

-- A statement's error on one line, with its SQLSTATE, detail and hint.
CREATE FUNCTION error_of(statement text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE detail text; hint text;
BEGIN
  EXECUTE statement;
  RETURN 'no error';
EXCEPTION WHEN OTHERS OR query_canceled THEN
  GET STACKED DIAGNOSTICS detail = PG_EXCEPTION_DETAIL, hint = PG_EXCEPTION_HINT;
  RETURN concat_ws(' | ', SQLSTATE, SQLERRM, nullif(detail, ''), nullif(hint, ''));
END $$;

-- The top node of a query's plan.
CREATE FUNCTION plan_of(query text, options text DEFAULT '') RETURNS jsonb LANGUAGE plpgsql AS $$
DECLARE plan jsonb;
BEGIN
  EXECUTE format('EXPLAIN (FORMAT JSON %s) %s', options, query) INTO plan;
  RETURN plan -> 0 -> 'Plan';
END $$;

-- The kinds of scan in a query's plan that search an index, rather than read all of it.
CREATE FUNCTION index_scans_of(query text) RETURNS text LANGUAGE sql AS $$
  SELECT coalesce(string_agg(DISTINCT node ->> 'Node Type', ', '), 'none')
  FROM jsonb_path_query(plan_of(query),
    'strict $.** ? (exists(@."Index Cond") || exists(@."Order By"))') node $$;

-- Estimated rows over actual rows.
CREATE FUNCTION estimate_ratio(query text) RETURNS float8 LANGUAGE sql AS $$
  SELECT (plan ->> 'Plan Rows')::float8 / greatest(1, (plan ->> 'Actual Rows')::float8)
  FROM plan_of(query, ', ANALYZE, TIMING OFF') plan $$;

-- The number of a query's rows and a checksum of them, by sequential scans or by indexes.
CREATE FUNCTION digest_of(query text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE digest text;
BEGIN
  EXECUTE format('SELECT count(*) || ''/'' || coalesce(sum(hashtext(q::text)), 0) FROM (%s) q', query)
    INTO digest;
  RETURN digest;
END $$;

CREATE FUNCTION by_seqscan(query text) RETURNS text LANGUAGE sql
  SET enable_indexscan = off SET enable_indexonlyscan = off SET enable_bitmapscan = off SET jit = off
  SET grid.enable_join = off
  RETURN digest_of(query);

-- Runs a query with each kind of index scan forced in turn. Gives its number of rows and the scans
-- that searched an index; raises an error if one of them disagrees with a sequential scan.
CREATE FUNCTION checked_scans(query text, OUT rows bigint, OUT scans text) LANGUAGE plpgsql
  SET enable_seqscan = off SET enable_indexscan = on SET enable_indexonlyscan = on
  SET enable_bitmapscan = on SET jit = off AS $$
DECLARE expected text; kind text; used text;
BEGIN
  SET LOCAL enable_seqscan = on;
  expected := by_seqscan(query);
  SET LOCAL enable_seqscan = off;
  rows := split_part(expected, '/', 1);
  FOREACH kind IN ARRAY '{only,plain,bitmap}'::text[] LOOP
    PERFORM set_config('enable_indexscan', (kind <> 'bitmap')::text, true),
            set_config('enable_indexonlyscan', (kind = 'only')::text, true),
            set_config('enable_bitmapscan', (kind = 'bitmap')::text, true);
    used := index_scans_of(query);
    CONTINUE WHEN used = 'none';
    IF digest_of(query) <> expected THEN
      RAISE '% gives % but a sequential scan % for %', used, digest_of(query), expected, query;
    END IF;
    kind := CASE WHEN used ~ 'Bitmap' THEN 'bitmap' WHEN used ~ 'Only' THEN 'only' ELSE 'plain' END;
    IF coalesce(scans, '') !~ kind THEN scans := concat_ws(' ', scans, kind); END IF;
  END LOOP;
END $$;
