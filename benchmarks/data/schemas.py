"""The synthetic hierarchies of Chabin and others, and every kind of update to them."""

from collections.abc import Iterator

from ..measuring import Json
from .terms import EX, RDF, RDFS, TYPE, Triple, operation

_CLASS, _PROPERTY = RDFS + "Class", RDF + "Property"
_SUBCLASS, _SUBPROPERTY, _DOMAIN, _RANGE = (RDFS + n for n in ("subClassOf", "subPropertyOf", "domain", "range"))
_OTHER, _NOTE, _LINK, _NEW = (EX + name for name in ("Other", "note", "link", "new"))


def _property(name: str, domain: str, values: str) -> list[Triple]:
    return [(name, TYPE, _PROPERTY), (name, _DOMAIN, domain), (name, _RANGE, values)]


def generate(instances: int, levels: int) -> Iterator[Triple]:
    """Chains of domain classes, range classes and properties, level 0 on top, each level with its own instances."""
    for level in range(levels):
        domain, values, prop = (f"{EX}{name}{level}" for name in "DRp")
        yield from [(domain, TYPE, _CLASS), (values, TYPE, _CLASS), *_property(prop, domain, values)]
        if level:
            for name, link in (("D", _SUBCLASS), ("R", _SUBCLASS), ("p", _SUBPROPERTY)):
                yield f"{EX}{name}{level}", link, f"{EX}{name}{level - 1}"
        for number in range(instances):
            subject, value = f"{EX}d{level}_{number}", f"{EX}r{level}_{number}"
            yield from [(subject, TYPE, domain), (value, TYPE, values), (subject, prop, value)]
    yield from [(_OTHER, TYPE, _CLASS), *_property(_LINK, _OTHER, _OTHER)]
    yield from [*_property(_NOTE, EX + "D0", RDFS + "Literal"), (EX + "d0_0", _NOTE, '"old"')]


def updates(levels: int) -> dict[str, list[Json]]:
    def add(*triples: Triple) -> list[Json]:
        return [operation("add", *triple) for triple in triples]

    def contract(*triple: str) -> list[Json]:
        return [operation("contract", *triple)]

    def delete(entity: str) -> list[Json]:
        return [{"op": "delete_entity", "entity": entity}]

    top, top_range, top_property = (f"{EX}{name}0" for name in "DRp")
    bottom, bottom_range, bottom_property = (f"{EX}{name}{levels - 1}" for name in "DRp")
    subject, value = f"{EX}d{levels - 1}_0", f"{EX}r{levels - 1}_0"
    links = {
        "delete a subclass link": contract(bottom, _SUBCLASS, top),
        "delete a subproperty link": contract(bottom_property, _SUBPROPERTY, top_property),
    }
    return {
        "insert a class": add((_NEW, TYPE, _CLASS)),
        "insert a class named as the top property": add((top_property, TYPE, _CLASS)),
        "insert a property with a class as range": add(*_property(_NEW, bottom, bottom_range)),
        "insert a property with literals as range": add(*_property(_NEW, bottom, RDFS + "Literal")),
        "insert an individual": add((_NEW, TYPE, bottom)),
        "insert a literal": add((subject, _NOTE, '"new"')),
        "insert a class instance": add((value, TYPE, bottom)),
        "insert an instance of an undeclared class": add((subject, TYPE, _NEW)),
        "insert a property instance": add((value, bottom_property, subject)),
        "insert a subclass link at the bottom": add((_OTHER, _SUBCLASS, bottom)),
        "insert a subclass link above the top": add((top, _SUBCLASS, _OTHER)),
        "insert a subproperty link at the bottom": add((_LINK, _SUBPROPERTY, bottom_property)),
        "insert a subproperty link above the top": add((top_property, _SUBPROPERTY, _LINK)),
        "insert a second domain": add((top_property, _DOMAIN, _OTHER)),
        "insert a second range": add((top_property, _RANGE, _OTHER)),
        "delete the bottom class": delete(bottom),
        "delete the top class": delete(top),
        "delete the bottom property": delete(bottom_property),
        "delete the top property": delete(top_property),
        "delete a property with literals as range": delete(_NOTE),
        "delete an individual": delete(subject),
        "delete a literal": contract(EX + "d0_0", _NOTE, '"old"'),
        "delete a class instance": contract(subject, TYPE, top),
        "delete a property instance": contract(subject, top_property, value),
        "delete a domain": contract(top_property, _DOMAIN, top),
        "delete a range": contract(top_property, _RANGE, top_range),
        **(links if levels > 1 else {}),
    }
