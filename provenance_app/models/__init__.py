"""The Django models, and the wrappers that read the knowledge base in the same style."""

from .changes import Change
from .entities import Activity, Actor, Entity, Event, InformationObject, PhysicalThing, Place
from .journal import JournalChunk, JournalIndex, Revision, SourceVersion
from .knowledge import KnowledgeBase
from .users import Role, User

__all__ = [
    "Activity",
    "Actor",
    "Change",
    "Entity",
    "Event",
    "InformationObject",
    "JournalChunk",
    "JournalIndex",
    "KnowledgeBase",
    "PhysicalThing",
    "Place",
    "Revision",
    "Role",
    "SourceVersion",
    "User",
]
