from uuid import uuid4

from django.conf import settings

from ..reasoning.operations import Add
from ..vocabulary.namespaces import LABEL, TYPE
from ..vocabulary.terms import Triple, literal


def new_iri() -> str:
    return settings.BASE_IRI + str(uuid4())


def new_entity(cls: str, name: str, language: str = "") -> tuple[str, list[Add]]:
    """A newly minted IRI, and the operations that give it a class and a label."""
    entity = new_iri()
    return entity, [Add(Triple(entity, TYPE, cls)), Add(Triple(entity, LABEL, literal(name, language)))]
