--: Statistics of valid pixels, each counted by the fraction of it that is inside. `count` and `sum`
--: add up those fractions; `mean` and `stddev` are weighted by `area`, which is in square metres.
CREATE TYPE grid_summary AS (
  area float8, count float8, sum float8, mean float8, stddev float8, min float8, max float8
);

--: A step of grid_merge.
CREATE FUNCTION _grid_merge(a grid_summary, b grid_summary) RETURNS grid_summary
  STRICT COST 5 C(grid_summary_merge);

--: Summaries of disjoint parts as one.
CREATE AGGREGATE grid_merge(summary grid_summary) (SFUNC = _grid_merge, STYPE = grid_summary,
  INITCOND = '(0,0,0,,,,)', COMBINEFUNC = _grid_merge, PARALLEL = SAFE);
