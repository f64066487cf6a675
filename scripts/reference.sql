-- The body of docs/reference.md, for scripts/reference.sh.
CREATE TEMP TABLE member AS
  SELECT classid, objid, extname::text AS extension, described.description,
         renamed.description AS file
  FROM pg_depend JOIN pg_extension ON pg_extension.oid = refobjid
       LEFT JOIN described ON (described.classoid, described.objoid) = (classid, objid)
       LEFT JOIN pg_description renamed ON (renamed.classoid, renamed.objoid) = (classid, objid)
  WHERE deptype = 'e' AND extname = ANY (:'extensions');

-- The grids, known by their functions T(lon, lat, level = finest).
CREATE TEMP TABLE grids AS
  SELECT proname::text AS grid, pg_get_expr(proargdefaults, 0) AS finest
  FROM member JOIN pg_proc ON pg_proc.oid = objid
  WHERE proname = prorettype::regtype::text AND proargnames = '{lon,lat,level}';

-- Files whose functions belong in the section of another.
CREATE TEMP TABLE joined (file, section) AS VALUES
  ('34_search_areas', '31_search'), ('36_geometry_distances', '31_search'), ('60_cell_input', '10_cell_type');

-- Each row of each table. A section is in the place of its `rank`, and so is a row within it.
CREATE TEMP TABLE entry AS
  SELECT '1' AS section_rank, 'Types' AS section, 'Type | Meaning' AS heading, objid AS rank,
         format('`%s`', typname) AS item, description
  FROM member JOIN pg_type ON classid = 'pg_type'::regclass AND pg_type.oid = objid
  WHERE typname !~ '^_'
  UNION ALL
  SELECT concat_ws(' ', 2, extension, section_file),
         upper(left(topic, 1)) || substr(topic, 2)
           || CASE WHEN extension <> 'grid' THEN format(' (`%s`)', extension) ELSE '' END,
         'Function | Result | Meaning', objid,
         format('%s`%s(%s)` | %s',
                CASE prokind WHEN 'a' THEN 'aggregate ' WHEN 'p' THEN 'procedure ' END, proname,
                regexp_replace(pg_get_function_arguments(objid), '\mIN |::\w+( precision)?', '', 'g'),
                '`' || pg_get_function_result(objid) || '`'),
         description
  FROM member JOIN pg_proc ON classid = 'pg_proc'::regclass AND pg_proc.oid = objid,
       coalesce((SELECT section FROM joined WHERE joined.file = member.file), file) section_file,
       translate(regexp_replace(section_file, '^\d+_', ''), '_', ' ') topic
  WHERE proname !~ '^_'
    AND NOT EXISTS (SELECT FROM pg_type WHERE objid IN (typinput, typoutput, typreceive, typsend))
  UNION ALL
  SELECT '3', 'Operators', 'a | Operator | b | Result | Meaning', min(code.objid),
         format('`%s` | %s | `%s` | `%s`', oprleft::regtype,
                string_agg(format('`%s`', oprname), ' ' ORDER BY code.objid), oprright::regtype,
                oprresult::regtype),
         meaning
  FROM member JOIN pg_operator ON member.classid = 'pg_operator'::regclass AND oid = member.objid
       JOIN member code ON code.classid = 'pg_proc'::regclass AND code.objid = oprcode,
       coalesce(nullif(regexp_replace(code.description, '^Implements \S+(: |\.$)', ''), ''),
                CASE WHEN oprname IN ('<@', '@>', '&&') THEN 'Containment and overlap.'
                     WHEN oprname IN ('=', '<>', '<', '<=', '>', '>=') THEN 'Equality and sort order.'
                END) meaning
  GROUP BY oprleft, oprright, oprresult, meaning
  UNION ALL
  SELECT '4', 'Casts', 'From | To | Applied | Meaning', member.objid,
         format('`%s` | `%s` | %s', castsource::regtype, casttarget::regtype,
                CASE castcontext WHEN 'i' THEN 'implicitly' WHEN 'a' THEN 'on assignment'
                                 ELSE 'when written' END),
         coalesce(code.description, CASE castmethod WHEN 'b' THEN 'The same bytes.' WHEN 'i' THEN 'Reads the text.' END)
  FROM member JOIN pg_cast ON member.classid = 'pg_cast'::regclass AND oid = member.objid
       LEFT JOIN member code ON code.classid = 'pg_proc'::regclass AND code.objid = castfunc
  UNION ALL
  SELECT '5', 'Operator classes', 'Type | Method | Class | Operators', objid,
         format('`%s` | %s | `%s`%s', opcintype::regtype, amname, opcname,
                CASE WHEN opcdefault THEN ' (default)' END),
         (SELECT string_agg(DISTINCT format('`%s`', oprname), ' ')
          FROM pg_amop JOIN pg_operator ON pg_operator.oid = amopopr WHERE amopfamily = opcfamily)
  FROM member JOIN pg_opclass ON classid = 'pg_opclass'::regclass AND pg_opclass.oid = objid
       JOIN pg_am ON pg_am.oid = opcmethod;

CREATE FUNCTION pg_temp.generic(words text, grid text, finest text) RETURNS text
RETURN regexp_replace(replace(words, grid, 'T'), '\m' || finest || '\M', 'finest', 'g');

-- Rows that every grid has become one, and so do those that both geometry and geography have.
WITH alike AS (
  SELECT min(rank) AS rank, array_agg(rank) AS ranks, generic, section,
         CASE WHEN count(DISTINCT description) = 1 THEN min(description)
              ELSE min(pg_temp.generic(description, grid, finest)) END AS description
  FROM entry JOIN grids ON strpos(item, grid) > 0, pg_temp.generic(item, grid, finest) generic
  GROUP BY section, generic HAVING count(*) = (SELECT count(*) FROM grids) AND count(DISTINCT item) > 1),
kept AS (
  UPDATE entry SET item = generic, description = alike.description FROM alike
  WHERE (entry.section, entry.rank) = (alike.section, alike.rank))
DELETE FROM entry USING alike
WHERE entry.section = alike.section AND entry.rank = ANY (ranks) AND entry.rank <> alike.rank;

CREATE TEMP TABLE line AS
  SELECT section_rank, section, heading, min(rank) AS rank,
         format('| %s | %s |', replace(CASE count(*) WHEN 1 THEN min(item) ELSE generic END,
                                       'double precision', 'float8'),
                replace(CASE WHEN description ~ '^a .*\mb\M' THEN description -- names the operands
                             ELSE upper(left(description, 1)) || substr(description, 2) END,
                        '|', '\|')) AS line
  FROM entry, regexp_replace(item, '\m(geometry|geography)\M', 'shape') generic
  GROUP BY section_rank, section, heading, generic, description;

SELECT format('# SQL reference

`T` stands for %s, `finest` for its finest level (%s), and the type `shape` for
`geometry` or `geography`. This page is made from the catalog by `make reference`.',
  string_agg(format('`%s`', grid), ' or ' ORDER BY finest), string_agg(finest, ' or ' ORDER BY finest))
FROM grids;

SELECT format(E'\n## %s\n\n| %s |\n|%s|\n%s', section, heading,
              regexp_replace(heading, '[^|]+', '---', 'g'), string_agg(line, E'\n' ORDER BY rank, line))
FROM line GROUP BY section_rank, section, heading ORDER BY section_rank;
