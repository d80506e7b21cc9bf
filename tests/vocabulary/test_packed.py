"""Packed statements behave as the plain set of them does."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from provenance_app.vocabulary import packed as module
from provenance_app.vocabulary.namespaces import TYPE, XSD
from provenance_app.vocabulary.packed import Batch, Packed, gathered
from provenance_app.vocabulary.sources import source_iri
from provenance_app.vocabulary.tally import Tally
from provenance_app.vocabulary.terms import Statement, literal

IRIS = st.sampled_from(["urn:a", "urn:b", "https://example.org/Écuelle", TYPE])
TEXTS = st.lists(st.sampled_from(["> <", '> "', " <", "> .\n<", "\r", "\u2028", "\\", "x", " "]), max_size=4).map(
    "".join
)
LITERALS = st.builds(literal, TEXTS, st.sampled_from(["", "en"]), st.sampled_from(["", XSD + "token"]))
SOURCES = st.sampled_from([source_iri("one"), source_iri("one", "urn:graph"), source_iri("two words")])
STATEMENTS = st.lists(st.builds(Statement, IRIS, IRIS, IRIS | LITERALS, SOURCES), max_size=70)


@pytest.fixture(autouse=True, scope="module")
def small_batches():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(module, "BATCH", 20)
        yield


@given(STATEMENTS)
def test_it_holds_each_statement_once_and_reads_back_from_its_bytes(statements):
    plain, made = set(statements), Packed.of([*statements, *statements[::3]])
    for one in (made, Packed(Batch(batch.data) for batch in made.batches)):
        assert sorted(one) == sorted(plain) and len(one) == len(plain)
        assert one.tally == Tally.count(plain)
        assert one.count_triples() == len({statement.triple for statement in plain})
        assert one.identities.tobytes() == Packed.of(sorted(plain)).identities.tobytes()
    assert sorted(gathered(statements)) == sorted(plain)


@given(STATEMENTS, STATEMENTS)
def test_set_operations(these, those):
    those = [*those, *these[::2]]
    mine, theirs, one, other = Packed.of(these), Packed.of(those), set(these), set(those)
    assert [statement in mine for statement in those] == [statement in one for statement in those]
    assert sorted(mine - theirs) == sorted(mine - other) == sorted(one - theirs) == sorted(one - other)
    assert sorted(one & theirs) == sorted(one & other)
    assert sorted(Packed.union([mine, other, *({statement} for statement in these)])) == sorted(one | other)
