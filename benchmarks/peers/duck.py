"""The `rules` closure by DuckDB's recursive SQL, over integer ids."""

import time

import duckdb

from ..data.terms import CARRIED_OUT_BY, PART_OF
from ..measuring import Json

_READ = """CREATE TABLE triple AS FROM read_csv(?, delim = ' ', header = false, quote = '', auto_detect = false,
    columns = {s: 'TEXT', p: 'TEXT', o: 'TEXT', dot: 'TEXT'})"""
_NUMBER = """CREATE TABLE term AS
    SELECT name, (row_number() OVER ())::INTEGER AS id FROM (SELECT s AS name FROM triple UNION SELECT o FROM triple)"""
_PAIRS = """CREATE TABLE {} AS
    SELECT a.id AS s, b.id AS o FROM triple JOIN term a ON a.name = s JOIN term b ON b.name = o WHERE p = '<{}>'"""
_COUNT = """WITH RECURSIVE fact(s, o) AS (FROM {} UNION SELECT link.s, fact.o FROM link JOIN fact ON link.o = fact.s)
    SELECT count(*) FROM fact"""


def closure(file: str) -> Json:
    start, database = time.perf_counter(), duckdb.connect()
    database.execute("SET enable_progress_bar = false")
    database.execute(_READ, [file])
    for statement in (_NUMBER, _PAIRS.format("link", PART_OF), _PAIRS.format("actor", CARRIED_OUT_BY)):
        database.execute(statement)
    loaded, tables = time.perf_counter(), {"parts": "link", "actors": "actor"}
    counts = {name: database.execute(_COUNT.format(table)).fetchall()[0][0] for name, table in tables.items()}
    end = time.perf_counter()
    return {"seconds": end - start, "recomputing": end - loaded, "counts": counts}
