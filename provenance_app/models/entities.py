"""Entities of the knowledge base, in the style of Django models. They only read: to write, propose a change.

>>> activity = Activity.objects.get(label="MastCam-34 Assembly")
>>> activity.actors
[<Actor: NASA Laboratory>]
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import ClassVar, Generic, Self, TypeVar, overload

from django.core import exceptions

from ..vocabulary.crm import crm
from ..vocabulary.spelling import canonical_property
from ..vocabulary.terms import is_literal
from .finding import MOST_FOUND, by_name, find
from .knowledge import KnowledgeBase

_Entity = TypeVar("_Entity", bound="Entity")


@dataclass(frozen=True, repr=False)
class EntitySet(Sequence[_Entity]):
    """A lazy list of entities, like a QuerySet. It reads the current revision unless given one with `using`."""

    model: type[_Entity]
    base: KnowledgeBase | None = None
    iri: str = ""
    label: str = ""
    text: str = ""
    cls: str = ""
    most: int = MOST_FOUND

    def using(self, base: KnowledgeBase) -> "EntitySet[_Entity]":
        return replace(self, base=base)

    def all(self) -> "EntitySet[_Entity]":
        return replace(self)

    def filter(self, *, iri: str = "", label: str = "", cls: str = "") -> "EntitySet[_Entity]":
        return replace(self, iri=iri or self.iri, label=label or self.label, cls=cls or self.cls)

    def search(self, text: str, most: int = MOST_FOUND) -> "EntitySet[_Entity]":
        """The best matches among those with a name whose words start with these."""
        return replace(self, text=text, most=most)

    def get(self, iri: str = "", *, label: str = "") -> _Entity:
        found = self.filter(iri=iri, label=label)
        if len(found) == 1:
            return found[0]
        error = self.model.MultipleObjectsReturned if found else self.model.DoesNotExist
        raise error(f"{len(found)} of {self.model.__name__} match {iri or label!r}.")

    def first(self) -> _Entity | None:
        return self[0] if self else None

    def count(self) -> int:  # type: ignore[override]
        return len(self)

    @cached_property
    def _base(self) -> KnowledgeBase:
        return self.base or KnowledgeBase.current()

    @cached_property
    def _iris(self) -> list[str]:
        base, classes = self._base, [cls for cls in (self.cls, self.model.cls) if cls]
        if self.iri:
            found = [self.iri] if not is_literal(self.iri) and base.facts.stated.mentions(self.iri) else []
        else:
            found = find(base, self.label or self.text, classes.pop(0) if classes else "", self.most)
        if classes:
            found = [iri for iri in found if base.facts.classes(iri, frozenset(classes)) >= set(classes)]
        return [iri for iri in found if base.names(iri) == self.label] if self.label else found

    @overload
    def __getitem__(self, index: int) -> _Entity: ...
    @overload
    def __getitem__(self, index: slice) -> list[_Entity]: ...
    def __getitem__(self, index: int | slice) -> _Entity | list[_Entity]:
        if isinstance(index, slice):
            return [self.model(iri, self._base) for iri in self._iris[index]]
        return self.model(self._iris[index], self._base)

    def __iter__(self) -> Iterator[_Entity]:
        return (self.model(iri, self._base) for iri in self._iris)

    def __len__(self) -> int:
        return len(self._iris)

    def __repr__(self) -> str:
        return f"<EntitySet {self[:20]}{' and more' if len(self) > 20 else ''}>"


class _Objects:
    def __get__(self, instance: object, model: type[_Entity]) -> EntitySet[_Entity]:
        return EntitySet(model)


class Related(Generic[_Entity]):
    """The entities at the far end of a property, inferred ones included. `direct` leaves transitivity out."""

    def __init__(self, code: str, model: type[_Entity] | None = None, *, direct: bool = False) -> None:
        self._property, self._backwards = canonical_property(crm(code))
        self._model, self._direct = model, direct

    def __get__(self, entity: "Entity | None", owner: type) -> list[_Entity]:
        if entity is None:
            return self  # type: ignore[return-value]
        base = entity.base
        ends = (base.facts.links if self._direct else base.facts.ends)(self._property, entity.iri, self._backwards)
        iris = by_name(base, {end for end in ends if not is_literal(end)})
        return [(self._model or Entity.wrap)(iri, base) for iri in iris]  # type: ignore[misc]


class Entity:
    """Anything that a statement mentions, as it is at one revision."""

    cls: ClassVar[str] = ""
    kind: ClassVar[str] = "other"
    objects = _Objects()

    class DoesNotExist(exceptions.ObjectDoesNotExist):
        pass

    class MultipleObjectsReturned(exceptions.MultipleObjectsReturned):
        pass

    def __init__(self, iri: str, base: KnowledgeBase) -> None:
        self.iri, self.base = iri, base

    @staticmethod
    def wrap(iri: str, base: KnowledgeBase) -> "Entity":
        """As the wrapper that fits it best. Stated classes come first, since a wrong link infers a wrong class."""
        facts = base.facts
        stated = frozenset().union(*map(facts.schema.superclasses, facts.stated.classes(iri))) & _WRAPPED
        classes = stated or facts.classes(iri, _WRAPPED)
        return next((model for model in _WRAPPERS if model.cls in classes), Entity)(iri, base)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Entity) and other.iri == self.iri

    def __hash__(self) -> int:
        return hash(self.iri)

    def __str__(self) -> str:
        return self.label

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {self.label}>"

    def refreshed(self) -> Self:
        """The same entity at the current revision."""
        return type(self)(self.iri, KnowledgeBase.current())

    @property
    def label(self) -> str:
        return self.base.names(self.iri)

    @property
    def class_name(self) -> str:
        return self.base.names.kind(self.iri)

    @property
    def classes(self) -> set[str]:
        return self.base.facts.classes(self.iri)

    @property
    def notes(self) -> list[str]:
        return sorted(self.base.names(note) for note in self.base.facts.objects(self.iri, crm("P3")))

    types = Related["Entity"]("P2")


class Place(Entity):
    cls, kind = crm("E53"), "place"
    within = Related["Place"]("P89")
    events = Related["Event"]("P7i")


class Actor(Entity):
    cls, kind = crm("E39"), "actor"
    activities = Related["Activity"]("P14i")
    events = Related["Event"]("P12i")


class Event(Entity):
    cls, kind = crm("E5"), "event"
    parts = Related["Event"]("P9", direct=True)
    wholes = Related["Event"]("P9i", direct=True)
    all_parts = Related["Event"]("P9")
    all_wholes = Related["Event"]("P9i")
    participants = Related("P11", Actor)
    present = Related[Entity]("P12")
    places = Related("P7", Place)

    @property
    def when(self) -> str:
        return self.base.names.when(self.iri)


class Activity(Event):
    cls, kind = crm("E7"), "activity"
    actors = Related("P14", Actor)
    used = Related[Entity]("P16")


class InformationObject(Entity):
    cls, kind = crm("E73"), "information"
    carriers = Related["PhysicalThing"]("P128i")
    events = Related[Event]("P12i")


class PhysicalThing(Entity):
    cls, kind = crm("E18"), "thing"
    parts = Related["PhysicalThing"]("P46", direct=True)
    wholes = Related["PhysicalThing"]("P46i", direct=True)
    all_parts = Related["PhysicalThing"]("P46")
    all_wholes = Related["PhysicalThing"]("P46i")
    used_for = Related("P16i", Activity)
    events = Related[Event]("P12i")
    carries = Related("P128", InformationObject)
    materials = Related[Entity]("P45")


_WRAPPERS = (Activity, Event, Actor, PhysicalThing, InformationObject, Place)
_WRAPPED = frozenset(model.cls for model in _WRAPPERS)
