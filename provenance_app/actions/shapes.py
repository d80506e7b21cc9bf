"""Uploading and removing SHACL shapes, and warning of a change that would newly fail them."""

from collections.abc import Iterator
from itertools import chain, islice
from pathlib import Path
from tempfile import NamedTemporaryFile

from django.conf import settings
from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from django.utils.translation import gettext as _

from ..formats.rdf.reading import read_rdf
from ..models import Role, Shapes, User
from ..reasoning.checks.shapes import check_shapes, failures, shapes_graph
from ..reasoning.effects import Effects
from ..reasoning.operations import Caution, Namer
from ..vocabulary.namespaces import TYPE
from ..vocabulary.refusal import Refusal
from ..vocabulary.terms import is_literal
from .permission import require

LARGEST = 2 * 2**20
_MOST_CHECKED, _MOST_WARNINGS = 200, 10


def add_shapes(user: User, file: UploadedFile) -> Shapes:
    """They take the place of an earlier file of the same name."""
    require(user, Role.ADMIN)
    name = (file.name or "shapes")[-200:]
    if (file.size or 0) > LARGEST:
        raise Refusal(_("A file of shapes holds at most %(most)s MB.") % {"most": LARGEST >> 20})
    with NamedTemporaryFile() as copy:
        copy.writelines(file.chunks())
        copy.flush()
        triples = [s.triple for s in read_rdf(Path(copy.name), source=name, base_iri=settings.BASE_IRI, name=name)]
    check_shapes(shapes_graph(triples))
    with transaction.atomic():
        Shapes.objects.filter(name=name).delete()
        return Shapes.objects.create(name=name, triples=triples, user=user)


def remove_shapes(user: User, shapes: Shapes) -> None:
    require(user, Role.ADMIN)
    shapes.delete()


def warnings(effects: Effects, name: Namer) -> Iterator[Caution]:
    if effects.is_bulk or not effects.delta or not Shapes.objects.exists():
        return
    triples = chain(effects.removed, effects.added, effects.lost, effects.gained)
    ends = dict.fromkeys(end for s, p, o in triples for end in (s, s if p == TYPE else o) if not is_literal(end))
    touched, shapes = set(islice(ends, _MOST_CHECKED)), Shapes.graph()
    new = failures(effects.after, shapes, name, touched) - failures(effects.before, shapes, name, touched)
    yield from (Caution("shape", problem.message(name)) for problem in sorted(new)[:_MOST_WARNINGS])
    if len(new) > _MOST_WARNINGS:
        yield Caution("shape", _("Shapes fail in %(count)s more places.") % {"count": len(new) - _MOST_WARNINGS})
    if len(ends) > _MOST_CHECKED:
        yield Caution("shape", _("Shapes were checked on the first %(count)s entities only.") % {"count": len(touched)})
