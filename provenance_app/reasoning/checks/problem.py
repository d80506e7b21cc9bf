"""A problem, and how it is put into words."""

from typing import NamedTuple

from ..operations import Namer

_WORDING = {
    "kind-clash": "“{0}” is both {1} and {2}.",
    "undeclared": "“{0}” is used as {1}, but is not declared.",
    "second-domain": "“{0}” has more than one domain: “{1}” and “{2}”.",
    "second-range": "“{0}” has more than one range: “{1}” and “{2}”.",
    "schema-cycle": "“{0}” is under itself, by way of “{2}”.",
    "subproperty-domain": "“{0}” is under “{1}”, but its domain “{2}” is not “{3}” or under it.",
    "subproperty-range": "“{0}” is under “{1}”, but its range “{2}” is not “{3}” or under it.",
    "class-in-use": "“{0}” is the domain or range of “{1}”.",
    "literal-range": "“{1}” of “{0}” wants {2}, but is given {3}.",
    "part-cycle": "“{0}” is part of itself, by way of “{2}”.",
    "wrong-class": "“{0}” is of the class “{1}”, but “{3} {4} {5}” wants the class “{2}”.",
    "unknown-term": "“{0}” is not in the CRM. The nearest term is “{1}”.",
    "redundant": "“{0} {1} {2}” follows from the other statements.",
    "no-actor": "Nobody is known to have carried out “{0}”.",
    "dates": "The dates of “{0}” are the wrong way round.",
    "collection-use": "“{0}” used the whole collection “{1}”, so everything in it counts as used.",
    "shape": "“{0}” does not fit a shape: {1}",
}
_OTHER_WORDING = {
    ("dates", 1): "The dates of “{0}” lie outside those of “{1}”, of which it is part.",
    ("unknown-term", 0): "“{0}” is not in the CRM.",
    ("redundant", 1): "The class “{0}” is stated where links already imply it. Cases: {1}.",
}
CODES = tuple(_WORDING)


class Problem(NamedTuple):
    code: str
    entity: str
    details: tuple[str, ...] = ()
    """The terms and plain words that its wording names after the entity."""

    def message(self, name: Namer) -> str:
        wording = _OTHER_WORDING.get((self.code, len(self.details)), _WORDING[self.code])
        is_text = self.code == "shape"
        return wording.format(name(self.entity), *(name(d) if _is_term(d) and not is_text else d for d in self.details))


def _is_term(detail: str) -> bool:
    return ":" in detail or detail.startswith('"')
