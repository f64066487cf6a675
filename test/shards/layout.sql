-- Shards places and earthquakes by their cells of :level in grid :T, by :method, and queries them.
\set columns '(block ' :T '(' :level '), cell ' :T ', amount integer)'
CREATE SCHEMA single;
CREATE TABLE single.places :columns;
CREATE TABLE single.quakes :columns;
INSERT INTO single.places SELECT cell, cell, population FROM cities, :T(lon, lat) cell
WHERE population > 5000;
INSERT INTO single.quakes SELECT cell, cell, magnitude FROM earthquakes, :T(lon, lat) cell;

CREATE SCHEMA sharded;
CREATE TABLE sharded.places :columns PARTITION BY :method (block);
CREATE TABLE sharded.quakes :columns PARTITION BY :method (block);
CREATE TEMP VIEW piece AS
  SELECT name, part, 'shard' || part AS shard,
         CASE :'method' WHEN 'range' THEN bounds
                        ELSE format('FOR VALUES WITH (MODULUS 2, REMAINDER %s)', part - 1) END AS bounds
  FROM unnest('{places,quakes}'::text[]) name,
       grid_partition_bounds(ARRAY(SELECT cell FROM single.places), 2, :level);
SELECT dblink_exec(shard, format('CREATE TABLE %1$I %2$s; CREATE INDEX ON %1$I (cell);
  CREATE STATISTICS %1$I (ndistinct) ON block, grid_parent(cell, 8) FROM %1$I', name, :'columns'))
FROM piece;
SELECT format($$CREATE FOREIGN TABLE sharded.%I PARTITION OF sharded.%I %s SERVER %I
                OPTIONS (schema_name 'public', table_name %2$L)$$, name || part, name, bounds, shard)
FROM piece \gexec
INSERT INTO sharded.places TABLE single.places;
INSERT INTO sharded.quakes TABLE single.quakes;
SELECT dblink_exec(shard, format('ANALYZE %I', name)) FROM piece;
ANALYZE single.places, single.quakes, sharded.places, sharded.quakes;

SELECT :T(2.35, 48.85, :level) AS paris, :T(2.35, 48.85, :level + 3) AS center,
       :T(-118.2, 34, :level - 2) AS california,
       (SELECT geom FROM countries_110m WHERE name = 'Japan') AS japan,
       CASE :'method' WHEN 'range' THEN 1 ELSE 2 END AS for_a_range \gset

-- Pruning. Containment alone reaches every shard, but is still decided there.
CALL expect(1, 'WHERE .*block', format('SELECT * FROM %%1$s.places WHERE block = %L', :'paris'));
CALL expect(1, 'WHERE .*<@', format(
  'SELECT * FROM %%1$s.places WHERE block = grid_parent(%1$L::%2$s, %3$s) AND cell <@ %1$L::%2$s',
  :'center', :'T', :level));
CALL expect(:for_a_range, 'WHERE .*block', format(
  'SELECT * FROM %%1$s.places WHERE block BETWEEN grid_first(%1$L::%2$s) AND grid_last(%1$L::%2$s)',
  :'california', :'T'));
CALL expect(2, 'WHERE .*<@', format('SELECT * FROM %%1$s.places WHERE cell <@ %L::%s', :'center', :'T'));

-- A search prunes ranges if it names the block too.
CALL expect(:for_a_range, 'WHERE .*block.*&&', format(
  'SELECT * FROM %%1$s.places WHERE block && %1$L::geometry AND cell && %1$L::geometry', ST_MakeEnvelope(-119, 33, -117, 35)));
CALL expect(:for_a_range, 'WHERE .*grid_dwithin', format($$SELECT * FROM %%1$s.places
  WHERE block && %s_cover_buffer('POINT(-118.2 34)', 5e4, %s) AND grid_dwithin(cell, 'POINT(-118.2 34)'::geography, 5e4)$$,
  :'T', :level));

-- A join to local zones is made here.
CALL expect_join('SELECT name, p.cell FROM %s.quakes p LEFT JOIN countries_110m ON cell && geom');

-- A region as a filter.
CALL expect(2, 'WHERE .*<@.*region', format(
  'SELECT * FROM %%1$s.places WHERE cell <@ %s_cover(%L::geometry, 8)', :'T', :'japan'));

-- Aggregates by cell; and by finer cell, which needs the statistics above.
CALL expect(2, 'sum.*GROUP BY',
  'SELECT block, count(*), sum(amount), min(cell) FROM %1$s.places GROUP BY block');
CALL expect(2, 'grid_parent.*grid_union.*GROUP BY',
  'SELECT block, grid_parent(cell, 8), grid_union(cell) FROM %1$s.places GROUP BY 1, 2');

-- Co-located joins.
CALL expect(2, 'JOIN.*grid_parent', $$
  SELECT p.cell, q.cell FROM %1$s.places p JOIN %1$s.quakes q
    ON p.block = q.block AND grid_parent(p.cell, 10) = grid_parent(q.cell, 10)$$);
CALL expect(2, 'JOIN.*<@', $$
  SELECT p.block, sum(p.amount) FROM %1$s.places p JOIN %1$s.quakes q
    ON p.block = q.block AND p.cell <@ grid_parent(q.cell, 10)
  GROUP BY 1$$);

SELECT dblink_exec(shard, format('DROP TABLE %I', name)) FROM piece;
DROP SCHEMA single, sharded CASCADE;
