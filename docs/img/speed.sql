-- The chart in performance.md, from what `make bench` has left in build/bench.csv: the ratios to other
-- software at 2 million points, for qtm where both grids were run.
CREATE TEMP TABLE report (line integer, work text, against text, ours text, theirs text, result text, target text);
\copy report FROM 'build/bench.csv' CSV HEADER

WITH measured AS (
  SELECT regexp_replace(work, '^2M: |, qtm$|, B-tree| \([0-9].*\)', '', 'g') AS work, against,
         CASE WHEN result LIKE '%its time' THEN 1 / number ELSE number END AS ratio
  FROM report, CAST(substring(result FROM '^([0-9.]+)x( its time)?$') AS float8) number
  WHERE number > 0 AND work !~ '^20M|authalic$|GiST, |authalic, |authalic_|authalic level 11|statements' AND against ~ 'PostGIS|ST_|h3|Q3C|S2|HEALPix|raster2pgsql|hash join'),
bar AS (
  SELECT upper(left(work, 1)) || substr(work, 2) AS work, replace(replace(against, '<', '&lt;'), '>', '&gt;') AS against, ratio,
         130 * log(ratio) AS length, 40 + 19 * row_number() OVER (ORDER BY ratio DESC) AS y
  FROM measured)
SELECT format('<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 1140 %s" font-family="sans-serif" font-size="12.5">'
              '<rect width="1140" height="%1$s" fill="#fff"/>'
              '<text x="12" y="22" font-size="16">How many times as fast grid is, on a logarithmic scale</text>', max(y) + 20)
  || (SELECT string_agg(format('<path d="M%s 42V%s" stroke="%s"/><text x="%1$s" y="37" text-anchor="middle" fill="#666">%4$sx</text>',
                               760 + 130 * power, (SELECT max(y) + 10 FROM bar), CASE power WHEN 0 THEN '#444' ELSE '#ddd' END, 10.0::float8 ^ power), '')
      FROM generate_series(-1, 2) power)
  || string_agg(format('<text x="12" y="%s">%s <tspan fill="#777">against %s</tspan></text>'
                       '<rect x="%s" y="%s" width="%s" height="13" fill="%s"/><text x="%s" y="%1$s">%9$s</text>',
                       y, work, against, round(760 + least(0, length)), y - 11, round(abs(length)),
                       CASE WHEN ratio < 1 THEN '#d9822b' ELSE '#3f7fb3' END, round(765 + greatest(0, length)),
                       round(ratio::numeric, CASE WHEN ratio < 1 THEN 2 WHEN ratio < 10 THEN 1 ELSE 0 END)), '' ORDER BY y)
  || '</svg>'
FROM bar;
