-- Every call of a public function or operator, with each choice of its arguments untyped, and the
-- types that the server then asks a driver for. A later overload or cast must not change them.
CREATE FUNCTION described(call text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE types text;
BEGIN
  EXECUTE 'PREPARE asked AS SELECT ' || call;
  SELECT parameter_types INTO types FROM pg_prepared_statements WHERE name = 'asked';
  DEALLOCATE asked;
  RETURN types;
EXCEPTION WHEN ambiguous_function OR undefined_function OR indeterminate_datatype OR datatype_mismatch THEN
  RETURN NULL;
END $$;

CREATE TEMP VIEW member AS
SELECT classid, objid FROM pg_depend JOIN pg_extension ON pg_extension.oid = refobjid
WHERE deptype = 'e' AND extname LIKE 'grid%';

-- The bits of `untyped` say which arguments are. A number is also given as an integer.
CREATE TABLE calls AS
SELECT call, described(call) AS types FROM (
  SELECT format('%I(%s)', proname, (
    SELECT string_agg(CASE WHEN untyped >> i & 1 = 1 THEN '$' || bit_count((untyped % (2 << i))::bit(8))
                           WHEN proargtypes[i] = 'float8'::regtype THEN 'NULL::' || number
                           ELSE 'NULL::' || proargtypes[i]::regtype END, ', ' ORDER BY i)
    FROM generate_series(0, given - 1) i))
  FROM member JOIN pg_proc ON classid = 'pg_proc'::regclass AND oid = objid,
       generate_series(greatest(1, pronargs - pronargdefaults), least(pronargs, 5)) given,
       generate_series(0, (1 << given) - 1) untyped, unnest('{float8,integer}'::text[]) number
  WHERE proname !~ '^_' AND prokind <> 'p' AND NOT proargtypes::oid[] && '{internal,cstring}'::regtype[]::oid[]
  UNION
  SELECT format(form, 'NULL::' || oprleft::regtype, oprname, 'NULL::' || oprright::regtype)
  FROM member JOIN pg_operator ON classid = 'pg_operator'::regclass AND oid = objid,
       unnest(ARRAY['%1$s %2$s %3$s', '$1 %2$s %3$s', '%1$s %2$s $1']) form
) forms (call);
DELETE FROM calls WHERE types IS NULL;

-- The one exception. A buffer takes a geometry too, and has no argument that could settle the tie for
-- an untyped shape. So that is asked for as text, which is read as a geography.
UPDATE calls SET types = replace(types, 'geography', 'text') WHERE call ~ '_cover_buffer\(\$1';
