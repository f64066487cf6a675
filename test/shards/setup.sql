-- The coordinator's links to the shards, and the check that each query gets.
CREATE EXTENSION postgres_fdw;
CREATE EXTENSION dblink;
SELECT format($$CREATE SERVER %I FOREIGN DATA WRAPPER postgres_fdw OPTIONS (host %L,
                dbname 'postgres', extensions 'grid, postgis', use_remote_estimate 'true',
                fdw_tuple_cost '0.2', async_capable 'true', batch_size '1000')$$, name, :'scratch' || '/' || name),
       format('CREATE USER MAPPING FOR CURRENT_USER SERVER %I', name)
FROM unnest('{shard1,shard2}'::text[]) name \gexec

ALTER DATABASE postgres SET enable_partitionwise_aggregate = on;
ALTER DATABASE postgres SET enable_partitionwise_join = on;

-- The query, whose tables are in schema %1$s, must send one statement that matches `remote` to each
-- of so many shards, filter nothing here, and give the rows that it gives on one server.
CREATE PROCEDURE expect(shards integer, remote text, query text) LANGUAGE plpgsql AS $$
DECLARE
  plan jsonb := plan_of(format(query, 'sharded'), ', VERBOSE');
  sent text[] := ARRAY(SELECT node ->> 'Remote SQL'
                       FROM jsonb_path_query(plan, 'strict $.** ? (exists(@."Remote SQL"))') node);
  rows_of constant text := 'SELECT array_agg(r::text ORDER BY r::text) FROM (%s) r';
  sharded text[];
  single text[];
BEGIN
  IF cardinality(sent) <> shards OR EXISTS (SELECT FROM unnest(sent) text WHERE text !~ remote)
     OR plan @? 'strict $.** ? (exists(@.Filter))' THEN
    RAISE 'wrong plan for %: %', query, sent;
  END IF;
  EXECUTE format(rows_of, format(query, 'sharded')) INTO sharded;
  EXECUTE format(rows_of, format(query, 'single')) INTO single;
  IF single IS NULL OR sharded IS DISTINCT FROM single THEN
    RAISE 'wrong or empty answer for %', query;
  END IF;
END $$;

CREATE PROCEDURE expect_join(query text) LANGUAGE plpgsql AS $$
BEGIN
  ASSERT plan_of(format(query, 'sharded'))::text ~ 'Grid Join', 'wrong plan for ' || query;
  ASSERT digest_of(format(query, 'sharded')) = by_seqscan(format(query, 'single')), 'wrong answer for ' || query;
END $$;
