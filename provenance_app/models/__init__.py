"""The Django models, and the wrappers that read the knowledge base in the same style."""

from .changes import Change, Concern, Remark
from .closures import Closure, ClosurePart, ClosurePatch
from .entities import Activity, Actor, Entity, Event, InformationObject, PhysicalThing, Place
from .jobs import Job, JobFile, Worker
from .journal import JournalChunk, JournalIndex, Revision, SourceVersion
from .knowledge import KnowledgeBase
from .mappings import SavedMapping
from .refutations import Refutation
from .shapes import Shapes
from .text_index import TextIndex
from .uploads import Upload, UploadChunk, UploadPiece
from .users import Role, User

__all__ = [
    "Activity",
    "Actor",
    "Change",
    "Closure",
    "ClosurePart",
    "ClosurePatch",
    "Concern",
    "Entity",
    "Event",
    "InformationObject",
    "Job",
    "JobFile",
    "JournalChunk",
    "JournalIndex",
    "KnowledgeBase",
    "PhysicalThing",
    "Place",
    "Refutation",
    "Remark",
    "Revision",
    "Role",
    "SavedMapping",
    "Shapes",
    "SourceVersion",
    "TextIndex",
    "Upload",
    "UploadChunk",
    "UploadPiece",
    "User",
    "Worker",
]
