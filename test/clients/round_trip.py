"""Cells go through a CSV file and pandas, and back."""
import io

import pandas
import psycopg


def through_pandas(db, expression, column_type):
    """The number of places whose cell of level 9 has changed on the way."""
    query = f"SELECT number, {expression} AS cell FROM sent"
    with db.cursor().copy(f"COPY ({query}) TO STDOUT CSV HEADER") as copy:
        frame = pandas.read_csv(io.BytesIO(b"".join(copy)))
    with db.transaction(force_rollback=True):
        db.execute(f"CREATE TABLE back (number bigint, cell {column_type})")
        with db.cursor().copy("COPY back FROM STDIN CSV") as copy:
            copy.write(frame.to_csv(index=False, header=False))
        grid = column_type.split("(")[0]
        return db.execute(f"""SELECT count(*) FROM sent FULL JOIN back USING (number)
                              WHERE sent.{grid} IS DISTINCT FROM back.cell""").fetchone()[0]


with psycopg.connect(autocommit=True) as db:
    db.execute("""CREATE TEMP TABLE sent AS
                  SELECT row_number() OVER () AS number, qtm(lon, lat, 9), authalic(lon, lat, 9)
                  FROM cities WHERE population > 500000""")
    assert through_pandas(db, "grid_label(qtm)", "qtm") == 0
    assert through_pandas(db, "grid_label(qtm)", "qtm(9)") == 0
    assert through_pandas(db, "grid_label(authalic)", "authalic(9)") == 0

    # Bare addresses lose their zeros, and only a column with a level notices.
    try:
        through_pandas(db, "qtm", "qtm(9)")
    except psycopg.errors.InvalidParameterValue as error:
        assert "grid_label" in error.diag.message_hint, error
    else:
        raise AssertionError("Addresses without their zeros were loaded.")
