"""Checking what Oxigraph's lenient parsers let through, and percent-encoding what an IRI cannot hold."""

import re
from functools import lru_cache
from typing import Any
from urllib.parse import quote

from pyoxigraph import Literal, NamedNode, Quad, Triple

from ...vocabulary.refusal import Refusal

ADVICE = "Write a space in an IRI as %20, and percent-encode other such characters, or go on and have that done."
_POSITION = re.compile(r"^Parser error (?:at|between) line [^:]*: ")
_HOST = re.compile(r"(?:[^/?#]*//[^/?#]*)?")
# Not `<` or a line end: they mean that a closing bracket is missing, and the "IRI" has swallowed what follows.
_FORBIDDEN = re.compile(r'[\t ">\[\\\]^`{|}\x7f-\x9f\ufffd]|%(?![0-9A-Fa-f]{2})')


class RepairableIri(Refusal):
    remedy = "repair_iris"


class DroppedByJsonLd(RepairableIri):
    """Such a file is valid, and its standard reading silently loses the statement. So an import repairs it unasked."""


class BadTerm(SyntaxError):
    def __init__(self, message: str, text: str, is_repairable: bool = False) -> None:
        super().__init__(message)
        self.value = text
        self.is_repairable = is_repairable


def cause_of(error: SyntaxError) -> str:
    """What a parser objects to, without where."""
    return _POSITION.sub("", error.msg)[:300].rstrip(".")


def checked(quad: Quad, repair: bool) -> Quad:
    """The quad as a strict parser would give it. Raises BadTerm."""
    terms = (quad.subject, quad.predicate, quad.object, quad.graph_name)
    good = [_term(term, repair) for term in terms]
    return quad if all(a is b for a, b in zip(terms, good, strict=True)) else Quad(*good)


def _term(term: Any, repair: bool) -> Any:
    if type(term) is NamedNode:
        return _repaired(term.value, repair) or term
    if type(term) is Triple:
        return Triple(*[_term(inner, repair) for inner in term])
    if type(term) is not Literal:
        return term
    if term.language is None:
        datatype = _repaired(term.datatype.value, repair)
        return Literal(term.value, datatype=datatype) if datatype else term
    try:
        return Literal(term.value, language=term.language, direction=term.direction)
    except ValueError:
        raise BadTerm(f"{term.language[:50]!r} is not a language tag, such as en-GB", term.language) from None


@lru_cache(maxsize=4096)
def _repaired(text: str, repair: bool) -> NamedNode | None:
    """None where there is nothing to repair."""
    try:
        NamedNode(text)
    except ValueError as error:
        message = f"{text[:200]!r} is not a valid IRI: {error}"
    else:
        return None
    host = _HOST.match(text)
    start = host.end() if host else 0
    # The first # starts the fragment.
    before, mark, fragment = text[start:].partition("#")
    rest = _encoded(before) + mark + _encoded(fragment).replace("#", "%23")
    try:
        node = NamedNode(text[:start].replace(" ", "%20") + rest)
    except ValueError:
        raise BadTerm(message, text) from None
    if not repair:
        raise BadTerm(message, text, is_repairable=True)
    return node


def _encoded(text: str) -> str:
    return _FORBIDDEN.sub(lambda found: quote(found[0]), text)
