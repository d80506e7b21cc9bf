"""Why a fact holds."""

from dataclasses import dataclass

from django.http import HttpRequest, HttpResponse

from ...models.notation import source_names
from ...models.provenance import statement_details
from ...reasoning.lineage import lineage
from ...reasoning.proofs import Proof, proofs
from ...vocabulary.sources import BUILT_IN
from ...vocabulary.terms import Triple
from ..access import readable
from ..addresses import fact_in
from ..origins import kept_from, origins_of
from ..paging import page_of
from ..reader import Reader, Sentence
from ..rule_words import rule_words


@dataclass(frozen=True)
class Premise:
    sentence: Sentence
    sources: list[str]
    is_built_in: bool


@dataclass(frozen=True)
class Step:
    conclusion: Sentence
    rule: str
    rule_text: str
    premises: list[Premise]


@readable
def why(request: HttpRequest) -> HttpResponse:
    reader = Reader(request)
    fact = fact_in(request.GET, reader.facts)
    ways = []
    for number, proof in enumerate(proofs(reader.facts, fact)):
        page = page_of(request, proof.in_order()[::-1], f"way{number}", 20)
        ways.append((page, [_step(reader, inner) for inner in page]))
    holds = reader.facts.holds(fact)
    context = {
        "fact": _premise(reader, fact),
        "holds": holds,
        "ways": ways,
        "lineage": lineage(reader.facts, fact) if ways else None,
        "details": statement_details(reader.facts, fact),
        "cite_href": reader.fact_href(fact, "cite"),
        "replace_href": reader.fact_href(fact, "replace"),
    }
    origins = [(origin, kept_from(reader, origin)) for origin in origins_of(reader, [fact])[fact]]
    return reader.render("why.html", {**context, "origins": origins})


def _premise(reader: Reader, fact: Triple) -> Premise:
    sources = reader.facts.stated.sources(fact)
    return Premise(reader.sentence(fact), source_names(sources), BUILT_IN in sources)


def _step(reader: Reader, proof: Proof) -> Step:
    rule, premises = proof.step.rule, [_premise(reader, premise) for premise in proof.step.premises]
    code = rule if any(listed.id == rule for listed in reader.facts.stated.rulebook) else ""
    return Step(reader.sentence(proof.fact), code, rule_words(reader, rule), premises)
