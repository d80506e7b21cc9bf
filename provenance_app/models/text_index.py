"""The database's full-text index of every text that was ever stated. It is a cache of the journal.

Nothing is taken out when a statement is removed, so it serves every revision: a reader checks each hit against its own.
A row's id starts with the length of its text, so hits come shortest first without being sorted.
"""

import re
from collections.abc import Iterable, Iterator
from itertools import islice

from django.db import connection, models, transaction

from ..store.journal import Chunk, Mark
from ..vocabulary.namespaces import XSD
from ..vocabulary.terms import Triple, is_literal, read_literal
from .journal import JOURNAL
from .names import folded

_TABLE = "provenance_app_text"
_CJK = "\u3040-\u30ff\u3400-\u9fff"
_WORD = re.compile(rf"[{_CJK}]|[^\W_{_CJK}]{{1,60}}")
"""Chinese and Japanese have no spaces, so each of their characters is a word."""
_NO_TEXT = tuple(XSD + name for name in ("date", "gYear", "decimal", "double", "float", "boolean"))
_LONGEST = 2000
_BATCH = 5000


class TextIndex(models.Model):
    """One row, which says how far the index is."""

    revision = models.PositiveIntegerField(default=0)
    digest = models.CharField(max_length=64, blank=True)
    rows = models.PositiveBigIntegerField(default=0)

    def __str__(self) -> str:
        return f"the text index at revision {self.revision}"


def words_of(text: str) -> list[str]:
    return _WORD.findall(folded(text[:_LONGEST]))


def words_in(term: str) -> list[str]:
    """None for what is no text, such as a date."""
    value = read_literal(term) if is_literal(term) else None
    return words_of(value.text) if value and not value.datatype.startswith(_NO_TEXT) else []


def has_words(words: list[str], wanted: list[str]) -> bool:
    return all(any(word.startswith(prefix) for word in words) for prefix in wanted)


def clear() -> None:
    TextIndex.objects.update(revision=0, digest="", rows=0)
    with connection.cursor() as cursor:
        cursor.execute(f"DELETE FROM {_TABLE}")
        if connection.vendor == "sqlite":  # Or the words would linger in its segments.
            cursor.execute(f"INSERT INTO {_TABLE} ({_TABLE}) VALUES ('rebuild')")


def catch_up(revision: int) -> None:
    state = TextIndex.objects.first()
    if state and state.revision >= revision and JOURNAL.has(Mark(state.revision, state.digest)):
        return
    TextIndex.objects.get_or_create(pk=1)
    with transaction.atomic(), connection.cursor() as cursor:
        state = TextIndex.objects.select_for_update().get()
        if not state.revision or not JOURNAL.has(Mark(state.revision, state.digest)):
            clear()
            state = TextIndex(pk=1)
        held = state.rows
        for entry in JOURNAL.entries(state.revision, revision):
            rows = _rows((chunk for chunk in JOURNAL.chunks(entry.mark.number) if chunk.added), state)
            while batch := sorted(islice(rows, _BATCH)):
                cursor.executemany(f"INSERT INTO {_TABLE} (rowid, words, s, p, o) VALUES (%s, %s, %s, %s, %s)", batch)
            state.revision, state.digest = entry.mark
        if connection.vendor == "sqlite" and state.rows - held > max(_BATCH, held // 4):
            cursor.execute(f"INSERT INTO {_TABLE} ({_TABLE}) VALUES ('optimize')")
        state.save()


def _rows(chunks: Iterable[Chunk], state: TextIndex) -> Iterator[tuple[int, str, str, str, str]]:
    with_texts = (chunk for chunk in chunks if b'"' in chunk.text)
    for subject, predicate, value, _ in (row for chunk in with_texts for row in zip(*chunk.columns(), strict=True)):
        if value[0] == '"' and (text := " ".join(words_in(value))):
            state.rows += 1
            yield len(text) << 40 | state.rows, text, subject, predicate, value


def hits(wanted: list[str], revision: int) -> Iterator[Triple]:
    """Triples, as written, whose text has a word that starts with each of these. Some may no longer be stated."""
    catch_up(revision)
    if connection.vendor == "sqlite":
        condition, query = f"{_TABLE} MATCH %s", " ".join(f'"{word}"*' for word in wanted)
    else:
        condition = "array_to_tsvector(string_to_array(words, ' ')) @@ %s::tsquery"
        query = " & ".join(f"'{word}':*" for word in wanted)
    last, size = -1, 500
    while True:
        with connection.cursor() as cursor:
            sql = f"SELECT rowid, s, p, o FROM {_TABLE} WHERE {condition} AND rowid > %s ORDER BY rowid LIMIT %s"
            cursor.execute(sql, [query, last, size])
            rows = cursor.fetchall()
        yield from (Triple(*row[1:]) for row in rows)
        if len(rows) < size:
            return
        last, size = rows[-1][0], size * 4
