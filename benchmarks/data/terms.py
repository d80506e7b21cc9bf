"""The terms of the synthetic data, and how it is written."""

from collections.abc import Iterable
from pathlib import Path

from ..measuring import Json

CRM = "http://www.cidoc-crm.org/cidoc-crm/"
RDF = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"
RDFS = "http://www.w3.org/2000/01/rdf-schema#"
EX = "https://example.org/synthetic/"
TYPE, LABEL = RDF + "type", RDFS + "label"
PART_OF, CONSISTS_OF, CARRIED_OUT_BY = CRM + "P9i_forms_part_of", CRM + "P9_consists_of", CRM + "P14_carried_out_by"

Triple = tuple[str, str, str]


def write(path: Path, triples: Iterable[Triple]) -> Path:
    with path.open("w") as file:
        file.writelines(f"<{s}> <{p}> {o} .\n" if o[0] == '"' else f"<{s}> <{p}> <{o}> .\n" for s, p, o in triples)
    return path


def operation(kind: str, subject: str, predicate: str, value: str) -> Json:
    term = {"@value": value[1:-1]} if value[0] == '"' else value
    return {"op": kind, "statement": {"subject": subject, "predicate": predicate, "object": term}}
