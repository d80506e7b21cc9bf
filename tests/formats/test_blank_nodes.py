import random
import time

import pytest

from provenance_app.formats.rdf.blank_nodes import name_blank_nodes
from provenance_app.vocabulary.sources import source_graph
from provenance_app.vocabulary.terms import is_blank

PREFIX = "@prefix : <http://e/> .\n"
SPAN = PREFIX + ':scan :when [ :year "2019" ] .'


def blanks(statements):
    return {term for statement in statements for term in statement[:3] if is_blank(term)}


def named(quads):
    return set(name_blank_nodes(quads, source="Museum"))


def scrambled(quads, chance):
    labels = sorted({term for quad in quads for term in quad if term.startswith("_:")})
    other = dict(zip(labels, chance.sample(labels, len(labels)), strict=True))
    return [tuple(other.get(term, term) for term in quad) for quad in chance.sample(quads, len(quads))]


def test_the_same_content_gives_the_same_iris_in_any_syntax(read):
    lines = '_:x <http://e/year> "2019" .\n<http://e/scan> <http://e/when> _:x .\n'
    assert set(read(SPAN)) == set(read(lines)) == set(read(lines * 2))


def test_the_iris_do_not_change_between_releases(read):
    # Otherwise importing an unchanged file again would replace every blank node in it.
    assert blanks(read(SPAN)) == {"urn:provenance-curator:blank:422a9c8b1f84a4fe84714e067335786c"}


def test_editing_one_record_changes_only_its_nodes(read):
    before = read(SPAN + ':print :when [ :year "2020" ; :note [ :text "late" ] ] .')
    after = read(SPAN + ':print :when [ :year "2020" ; :note [ :text "early" ] ] .')
    assert blanks(before) & blanks(after) == blanks(read(SPAN))


def test_identical_twins_stay_distinct(read):
    assert len(blanks(read(PREFIX + ":a :p [ :q 1 ], [ :q 1 ] . :b :p [ :q [], [] ] ."))) == 5


def test_sources_and_scopes_share_no_node(read):
    places = [("a", ""), ("b", ""), ("a", "b"), ("ab", ""), ("a b", "")]
    assert len(blanks(s for source, scope in places for s in read(SPAN, source=source, scope=scope))) == len(places)


def test_a_blank_graph_name_is_the_same_node_as_in_statements(read):
    statements = read(PREFIX + "_:g { :a :p :b } _:g :by :lab .")
    assert {source_graph(statement.source) for statement in statements} == {"", *blanks(statements)}
    assert set(statements) == set(read(PREFIX + "_:h :by :lab . _:h { :a :p :b }"))


@pytest.mark.parametrize("seed", range(200))
def test_labels_and_order_do_not_matter(seed):
    chance = random.Random(seed)
    size = chance.randint(2, 25)
    links = [(chance.randrange(node), node) for node in range(1, size)]
    links += [(chance.randrange(size), chance.randrange(size)) for _ in range(seed % 4)]
    predicates, graphs = ["e:p", "e:q"][: 1 + seed % 2], ["", "_:g", "_:0"][: 1 + seed % 3]
    quads = [(f"_:{a}", chance.choice(predicates), f"_:{b}", chance.choice(graphs)) for a, b in links]
    assert named(scrambled(quads, chance)) == named(quads)
    assert len(named(quads)) == len(set(quads))


SIZE = 10_000
SHAPES = {
    "list of equal values": lambda n: [(f"_:{n}", "e:first", '"x"', ""), (f"_:{n}", "e:rest", f"_:{n + 1}", "")],
    "ring": lambda n: [(f"_:{n}", "e:next", f"_:{(n + 1) % SIZE}", "")],
    "star of twins": lambda n: [("_:hub", "e:p", f"_:{n}", ""), (f"_:{n}", "e:q", f"_:leaf{n}", "")],
    "binary tree": lambda n: [(f"_:{n // 2}", "e:p", f"_:{n + 1}", "")],
}


@pytest.mark.parametrize("shape", SHAPES)
def test_large_symmetric_records_are_quick(shape):
    quads = [quad for number in range(SIZE) for quad in SHAPES[shape](number)]
    start = time.process_time()
    result = named(quads)
    assert time.process_time() - start < 5  # Quadratic work would take minutes.
    assert len(result) == len(quads)
    assert named(scrambled(quads, random.Random(1))) == result
