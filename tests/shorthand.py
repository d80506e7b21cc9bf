"""Triples written as `"scan P14 lab"`: CRM codes, `a`, prefixed names, quoted literals, and example names."""

from provenance_app.reasoning.facts import Facts
from provenance_app.reasoning.statements import in_memory
from provenance_app.vocabulary.crm import BY_CODE, BY_IRI
from provenance_app.vocabulary.namespaces import PREFIXES, TYPE
from provenance_app.vocabulary.sources import source_iri
from provenance_app.vocabulary.terms import Statement, Triple

EX = "https://example.org/"


def term(word):
    prefix, _, name = word.partition(":")
    if word.startswith(('"', "http", "urn:")):
        return word
    if word == "a":
        return TYPE
    if word in BY_CODE:
        return BY_CODE[word].iri
    return PREFIXES[prefix] + name if name else EX + word


def triple(text):
    return Triple(*map(term, text.split(" ", 2)))


def short(fact):
    def word(value):
        if value == TYPE:
            return "a"
        if value in BY_IRI:
            return BY_IRI[value].code
        for prefix, namespace in PREFIXES.items():
            if value.startswith(namespace):
                return f"{prefix}:{value.removeprefix(namespace)}"
        return value.removeprefix(EX)

    return " ".join(map(word, fact[:3]))


def shorts(facts):
    return sorted(map(short, facts))


def statements(*texts, source="test"):
    return [Statement(*triple(text), source_iri(source)) for text in texts]


def facts_of(*texts):
    return Facts(in_memory(statements(*texts)))
