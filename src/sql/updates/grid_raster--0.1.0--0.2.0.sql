-- From 0.1.0 to 0.2.0.

-- The body may have been bound to a function that is not ours.
CREATE OR REPLACE PROCEDURE @T@_archive(source regclass, target text, level integer DEFAULT NULL,
                                        method text DEFAULT 'mean', min_coverage float8 DEFAULT 1)
BEGIN ATOMIC
  SELECT _@T@_archive(source, target, level, method, min_coverage,
                      NULL::raster, NULL::@T@, NULL::@T@_tile);
END;
