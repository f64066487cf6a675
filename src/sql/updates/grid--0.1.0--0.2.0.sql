-- From 0.1.0 to 0.2.0.
INCLUDE(grid/60_cell_input.sql)
INCLUDE(grid/61_box.sql)
