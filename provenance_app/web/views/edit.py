"""Adding a fact, replacing one, and creating an entity. Each form ends in a preview."""

from collections.abc import Sequence

from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext as _

from ...models import Role
from ...reasoning.operations import Add, DeleteEntity, Mode, Operation, Replace
from ...vocabulary.refusal import Refusal
from ...vocabulary.terms import Triple, iri, is_literal, read_literal
from .. import choices
from ..access import needs
from ..addresses import fact_in
from ..forms import EntityForm, FactForm
from ..minting import new_entity
from ..outcome import offer
from ..reader import Reader


@needs(Role.CURATOR)
def add(request: HttpRequest) -> HttpResponse:
    return _fact_form(
        Reader.writing(request), iri(request.GET.get("iri", "")), {"property": request.GET.get("property", "")}
    )


@needs(Role.CURATOR)
def replace(request: HttpRequest) -> HttpResponse:
    reader = Reader.writing(request)
    old = fact_in(request.GET, reader.facts)
    backwards = request.GET.get("backwards") == "1" and not is_literal(old.object)
    entity, value = (old.object, old.subject) if backwards else (old.subject, old.object)
    initial = {"property": choices.option(old.predicate, backwards), "mode": Mode.CONTRACT.value}
    initial |= (
        read_literal(value)._asdict() if is_literal(value) else {"value": value, "when": reader.names.dates(value)}
    )
    return _fact_form(reader, entity, initial, old)


@needs(Role.CURATOR)
def create(request: HttpRequest) -> HttpResponse:
    reader = Reader.writing(request)
    form = EntityForm(reader, request.POST or None, initial={"cls": request.GET.get("class")})
    if not form.is_valid():
        return reader.render("create.html", {"form": form})
    entity, operations = new_entity(*(form.cleaned_data[field] for field in ("cls", "name", "language")))
    title = _("Create %(name)s") % {"name": form.cleaned_data["name"]}
    return _preview(reader, operations, title, entity)


def _fact_form(reader: Reader, entity: str, initial: dict[str, str], old: Triple | None = None) -> HttpResponse:
    request = reader.request
    form = FactForm(reader, entity, {**initial, **request.POST.dict()}, old)
    context: dict[str, object] = {"form": form, "entity": reader.term(entity), "old": old and reader.sentence(old)}
    if "preview" in request.POST and form.is_valid():
        try:
            fact, creation = form.stated()
            last = Replace(old, fact, Mode(form.cleaned_data.get("mode", Mode.CONTRACT))) if old else Add(fact)
            operations: list[Operation] = [*creation, last]
            if (
                old
                and "when" in form.fields
                and old.predicate == fact.predicate
                and reader.facts.subjects(old.predicate, old.object) == {entity}
            ):
                operations = [DeleteEntity(old.object), *creation, Add(fact)]  # Or the old span would be left adrift.
            return _preview(reader, operations, "", entity)
        except Refusal as refusal:
            context["refusal"] = refusal
    return reader.render("fact_form.html", context, 400 if "refusal" in context else 200)


def _preview(reader: Reader, operations: Sequence[Operation], title: str, entity: str) -> HttpResponse:
    return reader.render("preview.html", {"offer": offer(reader, operations, title, reader.entity_href(entity))})
