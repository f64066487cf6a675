-- From 0.1.0 to 0.2.0.
INCLUDE(grid/40_zone_text.sql)
INCLUDE(grid/41_shares.sql)
INCLUDE(grid/42_paths.sql)
INCLUDE(grid/43_cell_numbers.sql)
