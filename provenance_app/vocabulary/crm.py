"""The built-in classes and properties, read from `crm.tsv`."""

import csv
from collections.abc import Iterator
from dataclasses import dataclass
from importlib.resources import files

from .namespaces import CRM, CRMDIG, DOMAIN, RANGE, RDFS, SUBCLASS_OF, SUBPROPERTY_OF
from .terms import Triple


@dataclass(frozen=True)
class Term:
    """A class or one direction of a property. Parents, domain and range are codes."""

    code: str
    name: str
    parents: tuple[str, ...]
    domain: str
    range: str
    former_names: tuple[str, ...]
    defined_in: str

    @property
    def iri(self) -> str:
        return (CRM if self.code[0] in "EP" else CRMDIG) + self.name

    @property
    def label(self) -> str:
        return self.name.removeprefix(self.code + "_").replace("_", " ")

    @property
    def is_class(self) -> bool:
        return self.code[0] in "ED"

    @property
    def is_dropped(self) -> bool:
        """Whether only an older CRM version has it."""
        return self.defined_in.startswith(("CRM 5", "CRM 6"))


def _read_table() -> Iterator[Term]:
    lines = files(__package__).joinpath("crm.tsv").read_text("utf-8").splitlines()
    _, *rows = csv.reader((line for line in lines if not line.startswith("#")), delimiter="\t")
    for code, name, parents, domain, range_, former_names, defined_in in rows:
        yield Term(code, name, tuple(parents.split()), domain, range_, tuple(former_names.split()), defined_in)


BY_CODE = {term.code: term for term in _read_table()}
BY_IRI = {term.iri: term for term in BY_CODE.values()}


def crm(code: str) -> str:
    """The IRI of a built-in term, such as `crm("P14")` or `crm("P9i")`."""
    return RDFS + code.removeprefix("rdfs:") if code.startswith("rdfs:") else BY_CODE[code].iri


FORWARD = {term.iri: crm(code[:-1]) for code, term in BY_CODE.items() if code[-1] == "i" and code[:-1] in BY_CODE}
"""Each inverse name with the property that it reads backwards."""

INVERSE = {forward: backward for backward, forward in FORWARD.items()} | FORWARD
"""The other direction's name, for every built-in property that has one."""


def _axioms() -> Iterator[Triple]:
    for term in BY_CODE.values():
        for parent in term.parents:
            yield Triple(term.iri, SUBCLASS_OF if term.is_class else SUBPROPERTY_OF, crm(parent))
        if term.domain:
            yield Triple(term.iri, DOMAIN, crm(term.domain))
        if term.range:
            yield Triple(term.iri, RANGE, crm(term.range))


AXIOMS = frozenset(_axioms())
