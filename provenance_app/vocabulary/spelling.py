"""Spelling is not inference: every way of writing a CRM term or link comes down to one canonical form."""

import difflib
import re
from functools import lru_cache
from typing import NamedTuple

from .crm import BY_CODE, BY_IRI, FORWARD, Term
from .namespaces import SCHEMA_PREDICATES, TYPE
from .terms import Triple, is_literal


class _Dialect(NamedTuple):
    name: str
    namespace: re.Pattern[str]
    exact_names: bool = False
    """Where we know every name that the namespace ever had, another name is a mistake and not a spelling."""


def _namespace(pattern: str) -> re.Pattern[str]:
    return re.compile(r"https?://(?:www\.)?" + pattern + r"(?P<name>[EPDL]\d[^/#]*)$", re.IGNORECASE)


_DIALECTS = (
    _Dialect("CRMdig", _namespace(r"(?:cidoc-crm\.org|(?:cidoc\.)?ics\.forth\.gr)/.*crmdig[^/#]*[/#]")),
    _Dialect("CIDOC CRM", _namespace(r"cidoc-crm\.org/cidoc-crm/(?:\d[\d.]*/)?"), exact_names=True),
    _Dialect("Erlangen CRM", _namespace(r"erlangen-crm\.org/current/"), exact_names=True),
    _Dialect("Erlangen CRM, dated", _namespace(r"erlangen-crm\.org/\d{6}/")),
    _Dialect("FORTH", _namespace(r"(?:cidoc-crm\.org|(?:cidoc\.)?ics\.forth\.gr)/.*cidoc[^/#]*\.rdfs?[/#]")),
    _Dialect("FORTH", _namespace(r"collection\.britishmuseum\.org/id/crm/")),
    _Dialect("CLAROS", _namespace(r"purl\.org/NET/(?:crm-owl|cidoc-crm/core)#")),
)

# A digit after the dot is a property of a property (P14.1), which is another term.
_NAME = re.compile(r"(?P<number>E33_E41|[EPDL]\d+[ab]?)(?P<direction>[FBiI]?)(?:(?:_|\.(?!\d))(?P<words>.+))?")


def _letters(words: str) -> str:
    return re.sub(r"[^a-z]", "", words.lower())


def _has_name(term: Term, words: str) -> bool:
    return any(_letters(name.removeprefix(term.code)) == _letters(words) for name in (term.name, *term.former_names))


@lru_cache(maxsize=8192)
def _recognise(iri: str) -> tuple[str, Term | None]:
    for dialect in _DIALECTS:
        if in_namespace := dialect.namespace.match(iri):
            name = _NAME.fullmatch(in_namespace["name"])
            if not name:
                return dialect.name, None
            term = BY_CODE.get(name["number"] + ("i" if name["direction"] in ("B", "i", "I") else ""))
            if name["direction"] in ("F", "B") and dialect.exact_names:
                return "FORTH", term
            if term and dialect.exact_names and name["words"] and not _has_name(term, name["words"]):
                return dialect.name, None
            return dialect.name, term
    return "", None


def canonical_term(iri: str) -> str:
    """The current name of a class or property, in the direction it was written. Other IRIs stay as they are."""
    term = _recognise(iri)[1]
    return term.iri if term else iri


def dialect(iri: str) -> str:
    """The name of the CRM dialect whose namespace holds `iri`, or ""."""
    return _recognise(iri)[0]


def is_unknown_term(iri: str) -> bool:
    """Whether `iri` is in a CRM namespace but names nothing in the CRM."""
    name, term = _recognise(iri)
    return bool(name) and term is None


@lru_cache(maxsize=8192)
def canonical_property(iri: str) -> tuple[str, bool]:
    """The forward property that `iri` spells, and whether it spells it backwards."""
    name = canonical_term(iri)
    return (FORWARD[name], True) if name in FORWARD else (name, False)


def canonical(triple: Triple) -> Triple:
    """The fact that a triple spells."""
    subject, written, value = triple
    if written == TYPE:
        return Triple(subject, TYPE, canonical_term(value))
    if written in SCHEMA_PREDICATES:
        return Triple(canonical_term(subject), written, canonical_term(value))
    predicate, backwards = canonical_property(written)
    if not backwards:
        return Triple(subject, predicate, value)
    if is_literal(value):  # A literal cannot be a subject, so the link keeps its direction and fires no rule.
        return Triple(subject, canonical_term(written), value)
    return Triple(value, predicate, subject)


def nearest_term(term: str) -> str | None:
    """The built-in term whose name is much like it, or else the one with its number."""
    names = {known.name: iri for iri, known in BY_IRI.items() if not known.is_dropped}
    name = term.replace("#", "/").rpartition("/")[2][:100]
    close, same_code = difflib.get_close_matches(name, names, n=1, cutoff=0.7), BY_CODE.get(name.partition("_")[0])
    return names[close[0]] if close else same_code.iri if same_code else None
