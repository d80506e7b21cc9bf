"""Entities and facts in the addresses of pages."""

import hashlib
from functools import cache
from urllib.parse import urlencode

from django.http import QueryDict
from django.urls import reverse
from django.utils.translation import gettext as _

from ..reasoning.facts import Facts
from ..vocabulary.refusal import NotFound, Refusal
from ..vocabulary.spelling import canonical
from ..vocabulary.terms import Triple, iri, is_literal, literal, read_literal

_LONGEST_LITERAL = 200
_HASHED = "#"
_path = cache(reverse)


def address(page: str, **query: object) -> str:
    given = {key: value for key, value in query.items() if value}
    return _path(page) + ("?" + urlencode(given, safe=":/") if given else "")


def fact_query(fact: Triple) -> dict[str, str]:
    """A long note would not fit in an address, so it goes by its hash."""
    subject, predicate, value = fact
    is_long = is_literal(value) and len(value) > _LONGEST_LITERAL
    return {"s": subject, "p": predicate, "o": _hashed(value) if is_long else value}


def fact_in(query: QueryDict, facts: Facts) -> Triple:
    subject, predicate, value = iri(query.get("s", "")), iri(query.get("p", "")), query.get("o", "")
    if value.startswith(_HASHED):
        value = next((end for end in facts.objects(subject, predicate) if _hashed(end) == value), "")
        if not value:
            raise NotFound(_("That text has been changed or removed since this link was made."))
    return canonical(Triple(subject, predicate, read_value(value)))


def read_value(text: str) -> str:
    try:
        return literal(*read_literal(text)) if is_literal(text) else iri(text)
    except ValueError as error:
        raise Refusal(_("This address has a damaged value in it.")) from error


def _hashed(term: str) -> str:
    return _HASHED + hashlib.blake2b(term.encode(), digest_size=12).hexdigest()
