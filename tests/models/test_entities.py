import pytest

from provenance_app.models import Activity, Actor, Entity, Event, InformationObject, PhysicalThing
from tests.knowledge import op
from tests.shorthand import term


def labels(entities):
    return [entity.label for entity in entities]


def test_accessors_include_what_is_inferred(kb):
    kb.load("campaign P9 day", "day P9 scan10", "day P9 scan2", "campaign P14 lab", "scan2 P16 rig", "rig P46 lens")
    campaign, scan = Activity.objects.get(term("campaign")), Activity.objects.get(term("scan2"))
    assert scan.actors == [Actor.objects.get(term("lab"))]
    assert labels(scan.used) == ["lens", "rig"]
    assert (labels(campaign.parts), labels(campaign.all_parts)) == (["day"], ["day", "scan2", "scan10"])
    assert PhysicalThing.objects.get(term("lens")).used_for == [scan]

    kb.commit(op("contract", "scan2 P14 lab"))
    assert scan.actors and not scan.refreshed().actors


def test_finding_by_name_and_class(kb):
    kb.demo()
    assembly = Activity.objects.get(label="MastCam-34 Assembly")
    assert repr(assembly.actors) == "[<Actor: NASA Laboratory>]"
    assert assembly in Event.objects.search("assembly mastcam")
    assert type(Entity.wrap(assembly.iri, kb.base)) is Activity
    assert InformationObject.objects.count() > 0
    with pytest.raises(Actor.DoesNotExist):
        Actor.objects.get(assembly.iri)
    with pytest.raises(Activity.MultipleObjectsReturned):
        Activity.objects.get()
