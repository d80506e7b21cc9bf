from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext_lazy as _

from ...models import Activity, Actor, InformationObject, PhysicalThing, Place
from ...vocabulary.crm import crm
from ...vocabulary.terms import Triple
from ..access import readable
from ..reader import Reader

_DEMO = "https://example.org/demo/"
_INVITATION = Triple(_DEMO + "mastcam-34-assembly", crm("P14"), _DEMO + "nasa-laboratory")
_STORIES = [
    ("cameras-assembly", _("Whoever carried out an activity carried out its parts.")),
    ("mars-exploration", _("The parts of a thing that was used were used.")),
    ("reconstruction", _("What a carrier carries was present where it was.")),
    ("scanning-campaign", _("All three rules at work in a digitisation campaign.")),
]
_KINDS = [
    (Activity, _("Activities")),
    (Actor, _("Actors")),
    (PhysicalThing, _("Physical things")),
    (InformationObject, _("Information objects")),
    (Place, _("Places")),
]
_LARGEST_COUNTED = 150_000
"""Counting a class reads all its members, which the first page of a larger store should not wait for."""


@readable
def home(request: HttpRequest) -> HttpResponse:
    reader = Reader(request)
    base, facts = reader.base, reader.facts
    counts: list[int | None] = [None] * len(_KINDS)
    if base.size <= _LARGEST_COUNTED:
        counts = base.derived("kinds", lambda: [len(facts.members(model.cls)) for model, _name in _KINDS])
    context = {
        "kinds": [
            (name, reader.cls(model.cls).href, count) for (model, name), count in zip(_KINDS, counts, strict=True)
        ],
        "sources": sorted(facts.statements.tally.sources.items()),
        "invitation": reader.sentence(_INVITATION) if facts.holds(_INVITATION) else None,
        "stories": [(reader.term(_DEMO + key), rule) for key, rule in _STORIES if facts.stated.classes(_DEMO + key)],
    }
    return reader.render("home.html", context)
