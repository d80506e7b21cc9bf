"""The timeline of a thing or an actor."""

from django.http import HttpRequest
from django.http.response import HttpResponseBase
from django.utils.translation import gettext_lazy as _

from ...models.story import MOST_ENTRIES, Entry, Story
from ...vocabulary.crm import crm
from ...vocabulary.terms import Triple, iri
from ..access import readable
from ..downloads import is_download, sheet
from ..reader import Reader, Sentence

_KINDS = {
    "making": _("Made"),
    "owner": _("Acquired"),
    "keeper": _("Kept"),
    "move": _("Moved"),
    "exhibition": _("Exhibition"),
    "treatment": _("Treated"),
    "digitisation": _("Digitised"),
    "examination": _("Examined"),
    "end": _("Ended"),
}


def told(reader: Reader, entity: str, most: int = MOST_ENTRIES) -> dict[str, object]:
    story = Story(reader.base, entity)
    owners = sorted(reader.facts.objects(entity, crm("P52")))
    return {
        "entries": [_entry(reader, entry, story.is_of_actor) for entry in story.entries(most)],
        "count": story.count,
        "is_of_actor": story.is_of_actor,
        "owners": [reader.sentence(Triple(entity, crm("P52"), owner)) for owner in owners],
        "href": reader.address("story", iri=entity),
    }


def _entry(reader: Reader, entry: Entry, is_of_actor: bool) -> dict[str, object]:
    roles: dict[tuple[str, bool], list[Sentence]] = {}
    for fact in dict.fromkeys([entry.fact, *entry.sellers, *entry.actors]):
        if is_of_actor or fact != entry.fact:
            sentence = reader.sentence(fact)
            roles.setdefault((fact.predicate, sentence.stated), []).append(sentence)
    return {
        "when": entry.when,
        "kind": _KINDS.get(entry.kind, ""),
        "link": reader.sentence(entry.fact),
        "roles": list(roles.values()),
        "places": list(map(reader.term, entry.places)),
        "gap": entry.gap and [name and reader.name(name) for name in entry.gap],
    }


@readable
def story(request: HttpRequest) -> HttpResponseBase:
    reader, entity = Reader(request), iri(request.GET.get("iri", ""))
    if is_download(request):
        rows = (
            (
                *(e.when, e.kind, reader.name(e.event)),
                *("; ".join(map(reader.name, names)) for names in ([fact.object for fact in e.actors], e.places)),
                "stated" if reader.facts.is_explicit(e.fact) else "inferred",
            )
            for e in Story(reader.base, entity).entries()
        )
        return sheet(request, reader.name(entity), ["when", "kind", "event", "who", "where", "stated"], rows)
    return reader.render("story.html", {"entity": reader.term(entity), "story": told(reader, entity)})
