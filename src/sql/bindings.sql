-- A name in this script could have been taken by an object that someone made beforehand, in a schema
-- that comes earlier on the path. Whatever was bound to is recorded, so this finds any such case.
SET LOCAL search_path = pg_catalog, pg_temp;
DO $$
DECLARE found text;
BEGIN
  SELECT format('%s would use %s', pg_describe_object(used.classid, used.objid, 0),
                pg_describe_object(used.refclassid, used.refobjid, 0))
  INTO found
  FROM pg_extension e
  JOIN pg_depend member ON (member.refobjid, member.deptype) = (e.oid, 'e')
  JOIN pg_depend used ON (used.classid, used.objid, used.deptype) = (member.classid, member.objid, 'n')
  WHERE e.extname = '@EXTENSION@' AND used.refobjid >= 16384
    AND used.refclassid <> 'pg_namespace'::regclass
    AND NOT EXISTS (
      SELECT FROM pg_depend home JOIN pg_extension h ON (home.refobjid, home.deptype) = (h.oid, 'e')
      WHERE home.classid = used.refclassid
        AND home.objid IN (used.refobjid, (SELECT typelem FROM pg_type WHERE oid = used.refobjid))
        AND h.extname IN ('grid', 'grid_raster', 'postgis', 'postgis_raster'));
  IF found IS NOT NULL THEN
    RAISE duplicate_object USING MESSAGE = found || ', which is not part of grid or PostGIS',
      HINT = 'Drop or rename that object, or install the extension in another schema.';
  END IF;
END $$;
