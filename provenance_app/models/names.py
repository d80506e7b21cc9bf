"""A readable name for everything: the one it was given, or else one composed from what is stated about it."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import replace
from itertools import islice
from urllib.parse import unquote

from django.utils.text import Truncator, capfirst
from django.utils.translation import gettext as _

from ..formats.dates import HistoricalDate, describe_dates, read_date
from ..reasoning.facts import Facts
from ..reasoning.rulebook import RULE
from ..vocabulary import namespaces as ns
from ..vocabulary.attribution import STATEMENT
from ..vocabulary.crm import BY_IRI, INVERSE, crm
from ..vocabulary.sources import source_iri, source_name
from ..vocabulary.spelling import canonical_term
from ..vocabulary.terms import Triple, is_blank, is_literal, read_literal

LABELS = (
    ns.PREFERRED_LABEL,
    ns.LABEL,
    crm("P190"),
    "http://purl.org/dc/terms/title",
    "http://purl.org/dc/elements/1.1/title",
    "http://xmlns.com/foaf/0.1/name",
    "http://schema.org/name",
    "https://schema.org/name",
)
NAME_TEXTS = (crm("P190"), ns.LABEL, ns.RDF + "value", crm("P3"))
"""Where the text of a name given through P1 is found."""

_CIRCA = ("circa", "ca.", "c.", "about", "approx")
_PRIMARY_NAME = "http://vocab.getty.edu/aat/300404670"
_ACTED_ON = tuple(map(crm, ("P24", "P30", "P108", "P94", "L1", "P31", "P25", "P39", "P98", "P100", "P140", "P92")))
_LRM = "http://iflastandards.info/ns/lrm/lrmoo/"
_TOWARDS_WORK = [
    (("R7_exemplifies", False), ("R7i_is_exemplified_by", True)),
    (("R4_embodies", False), ("R4i_is_embodied_in", True)),
    (("R3i_realises", False), ("R3_is_realised_in", True)),
]
"""In LRMoo only the work has a title. These lead from item to manifestation, to expression, to work."""
_CREATED_WORK = _LRM + "R19_created_a_realisation_of"
_OWNERS = [(crm(code), True) for code in ("P106", "P46", "P148", "P1", "P4", "P43", "P65", "P128")]
_OWNERS += [(crm(code), False) for code in ("P67", "P138", "P140")]
"""Links, and whether they are followed backwards, to the thing after which a blank node can be named."""
_BRITISH_MUSEUM = "http://collection.britishmuseum.org/id/ontology/"
_OBJECT_TYPE = re.compile(r'"Object type :: ([^:"\\]+?) ::')
"""Its records come without its thesaurus and ontology, but spell out each object's type in a line for display."""
_CODE = re.compile(r"[A-Za-z]{0,3}\d+|[A-Z]{1,2}")
_FOREIGN_CODE = re.compile(r"^(?:[A-Z]{1,2}\d+i?|[EP]X) ")
_INVOLVING = (crm("P16"),)
_VAGUE = frozenset(map(crm, ("E1", "E2", "E4", "E5", "E7", "E77", "E70", "E92")))
_AUTHORITIES = [
    (re.compile(r"https?://(?:www\.)?" + pattern + r"/?$"), name)
    for pattern, name in [
        (r"vocab\.getty\.edu/(?:page/)?aat/(\d+)", "AAT"),
        (r"vocab\.getty\.edu/(?:page/)?ulan/([\w-]+)", "ULAN"),
        (r"vocab\.getty\.edu/(?:page/)?tgn/([\w-]+)", "TGN"),
        (r"wikidata\.org/(?:entity|wiki)/(Q\d+)", "Wikidata"),
        (r"viaf\.org/viaf/(\d+)", "VIAF"),
        (r"(?:sws\.)?geonames\.org/(\d+)", "GeoNames"),
        (r"data\.rkd\.nl/\w+/(\d+)", "RKD"),
        (r"orcid\.org/([\dX-]+)", "ORCID"),
    ]
]
_W3C = {
    ns.TYPE: "has class",
    ns.LABEL: "is called",
    ns.PREFERRED_LABEL: "has preferred name",
    ns.SUBCLASS_OF: "is a kind of",
    ns.SUBPROPERTY_OF: "is a subproperty of",
    ns.DOMAIN: "has domain",
    ns.RANGE: "has range",
    ns.RESOURCE: "Anything",
    ns.LITERAL: "Text, number or date",
}


def folded(text: str) -> str:
    """For searching and sorting: without case or accents."""
    if text.isascii():
        return text.lower()
    plain = "".join(c for c in unicodedata.normalize("NFKD", text.casefold()) if not unicodedata.combining(c))
    return plain.translate(_UNACCENTED)


_UNACCENTED = str.maketrans({"ø": "o", "ł": "l", "đ": "d", "ð": "d", "æ": "ae", "œ": "oe", "ı": "i", "þ": "th"})


def code(term: str) -> str:
    """The CRM's number for a term, such as P14, or ""."""
    known = BY_IRI.get(canonical_term(term))
    return known.code if known else ""


def address_name(iri: str) -> str:
    """The last words of an address, for something that has no other name."""
    for pattern, authority in _AUTHORITIES:
        if number := pattern.match(iri):
            return f"{authority} {number[1]}"
    path = re.sub(r"^\w+://[^/#]*(?=[/#]+[^/#])|^\w+:", "", iri)
    parts = [unquote(part) for part in re.split(r"[/#:]", path) if part][-4:]
    # A code such as "1" or "x12126" says nothing without the word before it.
    wordy = max((i for i, part in enumerate(parts) if not _CODE.fullmatch(part)), default=0)
    return re.sub(r"_|(?<=[a-z])-(?=[A-Za-z])", " ", " ".join(parts[wordy:])).strip() or iri


class Names:
    """Call it with a term. Names rest on statements alone, so naming a thing never walks its hierarchy."""

    def __init__(self, facts: Facts, language: str) -> None:
        self._facts, self.language = facts, language.lower()
        # Not functools.cache: its cycle would keep the checkpoint open until the next garbage collection.
        self._shown: dict[str, str] = {}
        self._given_names: dict[str, str] = {}
        self._only_identified: set[str] = set()
        """Of the entities whose given name has been asked for, those for which it is an identifier."""

    def __call__(self, term: str) -> str:
        if term not in self._shown:
            self._shown[term] = self._compose(term)
        return self._shown[term]

    def given(self, entity: str) -> str:
        if entity not in self._given_names:
            self._given_names[entity] = self._given(entity)
        return self._given_names[entity]

    def identifier(self, entity: str) -> str:
        """Its identifier, where it has no other name and so is shown as "Coin 1856.7"."""
        return self.given(entity) if self._numbered(entity) and not self._after_work(entity) else ""

    def sentence(self, fact: Triple) -> str:
        return f"{self(fact.subject)} {self.of_property(fact.predicate)} {self(fact.object)}"

    def of_property(self, prop: str, backwards: bool = False) -> str:
        """Backwards, it is the inverse name, or "" where there is none."""
        if backwards:
            return self(INVERSE[prop]) if prop in INVERSE else ""
        name = self(prop)
        if code(prop) or self.given(prop):
            return name
        return re.sub(r"(?<=[a-z])(?=[A-Z])", " ", _FOREIGN_CODE.sub("", name)).lower()

    def stated(self, node: str, prop: str, backwards: bool = False) -> list[str]:
        """The first few values stated for a property or one beneath it."""
        if prop not in self._facts.plans.live:
            return []
        plan = self._facts.plans.of(prop)
        lookups = plan.backwards if backwards else plan.forwards
        return sorted({end for lookup in lookups for end in islice(lookup(node), 100)})

    def kind(self, entity: str) -> str:
        """Its most specific class, as a name."""
        cls = self.main_class(entity)
        return self._class_word(cls)

    def main_class(self, entity: str) -> str:
        facts = self._facts
        classes = facts.stated.classes(entity) or facts.classes(entity)
        return min(classes, key=lambda c: (-len(facts.schema.superclasses(c)), len(c), c), default="")

    def bounds(self, span: str) -> tuple[HistoricalDate | None, HistoricalDate | None]:
        """When a time-span begins and ends, by its outer bounds, its inner ones, or its one date."""

        def bound(codes: tuple[str, ...], qualifier: str) -> HistoricalDate | None:
            found = (read_date(value) for number in codes for value in self.stated(span, crm(number)))
            date = next(filter(None, found), None)
            is_circa = date and any(self(q).lower().startswith(_CIRCA) for q in self.stated(span, crm(qualifier)))
            return replace(date, approximate=True) if date and is_circa else date

        begin, end = bound(("P82a", "P81a"), "P79"), bound(("P82b", "P81b"), "P80")
        return (begin, end) if begin or end else (bound(("P82", "P81"), "P79"), bound(("P82", "P81"), "P80"))

    def period(self, event: str) -> tuple[HistoricalDate | None, HistoricalDate | None]:
        return next((ends for span in self.stated(event, crm("P4")) if any(ends := self.bounds(span))), (None, None))

    def time_order(self, event: str) -> tuple[int, ...]:
        """A sort key, with what has no date last."""
        date = next(filter(None, self.period(event)), None)
        return (0, *date.sort_key) if date else (1,)

    def dates(self, span: str) -> str:
        """What a time-span says, as text."""
        others = (value for number in ("P82", "P81") for value in self.stated(span, crm(number)) if is_literal(value))
        return describe_dates(*self.bounds(span)) or next(filter(None, map(self, others)), "").strip()

    def when(self, event: str) -> str:
        spans = self.stated(event, crm("P4"))
        return next(filter(None, (self.dates(span) or self.given(span) for span in spans)), "")

    def _compose(self, term: str) -> str:
        if is_literal(term):
            value = read_literal(term)
            date = read_date(term) if value.datatype.startswith((ns.XSD + "date", ns.XSD + "gYear")) else None
            return date.text if date else value.text
        if known := BY_IRI.get(canonical_term(term)):
            return known.label
        if term.startswith(STATEMENT):
            return _("A cited statement")
        if term.startswith(RULE):
            return _("The rule “%s”") % term.removeprefix(RULE)
        if term.startswith(source_iri("")):
            return source_name(term)
        return _W3C.get(term) or self._called(term) or self._described(term)

    def _called(self, entity: str) -> str:
        """The given name, with a word on what the entity is where that name is a mere identifier."""
        return self._after_work(entity) or self._numbered(entity) or self.given(entity)

    def _numbered(self, entity: str) -> str:
        """Such as "Coin 1856.7", by its type or else its class."""
        number = self.given(entity)
        if entity not in self._only_identified:
            return ""
        kind = self._type_word(entity)
        if not kind and (cls := self.main_class(entity)) not in _VAGUE:
            kind = self._class_word(cls)
        is_said = folded(kind) in folded(number)
        return "" if is_said else f"{capfirst(Truncator(kind).chars(50))} {number}"

    def _type_word(self, entity: str) -> str:
        types = [*self.stated(entity, crm("P2")), *self.stated(entity, _BRITISH_MUSEUM + "PX_object_type")]
        named = (name for one in types if (name := self.given(one)) and one not in self._only_identified)
        lines = map(_OBJECT_TYPE.match, self.stated(entity, _BRITISH_MUSEUM + "PX_display_wrap"))
        # Nothing says which of several types comes first, and one alone can mislead: a print in an album has both.
        return ", ".join((sorted(set(named)) or [line[1] for line in lines if line])[:2])

    def _after_work(self, entity: str) -> str:
        """Such as "Carta nautica (item 1)", for what has at most an identifier of its own."""
        work = entity
        for links in _TOWARDS_WORK:
            work = next((end for name, back in links for end in self.stated(work, _LRM + name, back)), work)
        if work == entity or self._text(entity, LABELS) or not self.given(work):
            return ""
        detail = f"{self._class_word(self.main_class(entity)).lower()} {self.given(entity)}".strip()
        return f"{self.given(work)} ({detail})" if detail else self.given(work)

    def _class_word(self, cls: str) -> str:
        """Without the code that starts the address of a class from another ontology."""
        if known := BY_IRI.get(cls):
            return known.label
        return _FOREIGN_CODE.sub("", self._plain(cls)) if cls else ""

    def _given(self, entity: str) -> str:
        """Its label, or else the best of the names given through P1."""
        if label := self._text(entity, LABELS):
            return label
        named = [(self._rank(name), text) for name in self.stated(entity, crm("P1")) if (text := self._spelt(name))]
        if not named:
            return ""
        (is_identifier, *_others), (_distance, best) = min(named)
        if is_identifier:
            self._only_identified.add(entity)
        return best

    def _text(self, node: str, props: Iterable[str]) -> str:
        best = self._best(node, props)
        return best[1] if best else ""

    def _best(self, node: str, props: Iterable[str]) -> tuple[int, str] | None:
        """The text in the language that suits the reader best, with how far down the list that language is."""
        options = [
            (self._distance(value.language), order, " ".join(value.text.split()))
            for order, prop in enumerate(props)
            for value in (read_literal(term) for term in self.stated(node, prop) if is_literal(term))
            if value.text.strip()
        ]
        return min(options)[::2] if options else None

    def _spelt(self, name: str) -> tuple[int, str] | None:
        return (1, self(name)) if is_literal(name) else self._best(name, NAME_TEXTS)

    def _distance(self, language: str) -> int:
        wanted = self.language.partition("-")[0]
        if language in (self.language, wanted):
            return 0
        return {wanted: 1, "": 2, "en": 3}.get(language.partition("-")[0], 4)

    def _rank(self, name: str) -> tuple[bool, bool, bool]:
        """Names before identifiers, primary ones first, then those in the reader's language."""
        if is_literal(name):
            return False, True, True
        is_identifier = bool(self._facts.classes(name, frozenset([crm("E42")])))
        is_primary = _PRIMARY_NAME in self.stated(name, crm("P2")) or bool(self.stated(name, crm("P48"), True))
        languages = self.stated(name, crm("P72"))
        is_english = any(term.endswith(("/300388277", "/en", "/eng")) for term in languages)
        return is_identifier, not is_primary, not (is_english and self.language.startswith("en"))

    def _described(self, entity: str) -> str:
        if any(pattern.match(entity) for pattern, _authority in _AUTHORITIES):
            return address_name(entity)
        if text := self.dates(entity) or self._measure(entity):
            return text
        cls = self.main_class(entity)
        above = self._facts.schema.superclasses(cls) if cls else frozenset()
        if (crm("E2") in above or self.stated(entity, crm("P4"))) and (text := self._happening(entity, cls)):
            return text
        if above & {crm("E41"), crm("E33"), crm("E52")} and (note := self._text(entity, NAME_TEXTS)):
            return Truncator(note).chars(80)
        return self._anonymous(entity, cls) if is_blank(entity) else address_name(entity)

    def _anonymous(self, entity: str, cls: str) -> str:
        """Such as "Support of Still life", by its type and what it belongs to."""
        kind = next(filter(None, map(self.given, self.stated(entity, crm("P2")))), "") or self._class_word(cls)
        owners = (owner for prop, backwards in _OWNERS for owner in self.stated(entity, prop, backwards)[:3])
        if kind and (owner := next(filter(None, map(self._called, owners)), "")):
            return _("%(kind)s of %(owner)s") % {"kind": capfirst(kind), "owner": Truncator(owner).chars(70)}
        return _("Unnamed %(kind)s") % {"kind": kind.lower() or _("entity")}

    def _measure(self, dimension: str) -> str:
        values = [value for value in self.stated(dimension, crm("P90")) if is_literal(value)]
        if not values:
            return ""
        kinds, units = self.stated(dimension, crm("P2")), self.stated(dimension, crm("P91"))
        units = units or self.stated(dimension, crm("P180"))
        words = [*map(self._plain, kinds[:1]), self(values[0]), *map(self._plain, units[:1])]
        return " ".join(words).strip()

    def _plain(self, term: str) -> str:
        """A name that composes nothing further, so that naming ends on any data."""
        if is_literal(term):
            return self(term)
        return self.given(term) or ("" if is_blank(term) else address_name(term))

    def _happening(self, event: str, cls: str) -> str:
        """Such as "Acquisition, 1902, of Still life", borrowing from its whole or a part what it lacks itself."""
        family = [event, *self.stated(event, crm("P9"), True)[:1], *self.stated(event, crm("P9"))[:1]]
        when = next(filter(None, map(self.when, family[:2] if self.stated(event, crm("P9"), True) else family)), "")
        kinds = [self.given(kind) for kind in self.stated(event, crm("P2"))] if cls in _VAGUE else []
        kind = capfirst(next(filter(None, kinds), self._class_word(cls)))
        for wording, props, events in [
            (_("of %s"), (*_ACTED_ON, _CREATED_WORK), family),
            (_("with %s"), _INVOLVING, [event]),
            (_("by %s"), (crm("P14"),), family),
            (_("with %s"), (crm("P12"),), [event]),
        ]:
            others = [other for near in events for prop in props for other in self.stated(near, prop)[:3]]
            other = next(filter(None, map(self._called, others)), "")
            if other:
                detail = wording % Truncator(other).chars(70)
                return f"{kind}, {when}, {detail}" if when else f"{kind} {detail}"
        return f"{kind}, {when}" if when else ""
