"""The forms that lead to a preview."""

import re
from typing import Any

from django import forms
from django.forms.utils import ErrorDict
from django.utils.translation import gettext_lazy as _

from ..formats.dates import read_date
from ..formats.written_dates import WrittenSpan, date_literal, read_written
from ..models import Entity
from ..reasoning.operations import Add, Mode
from ..reasoning.rules import End
from ..vocabulary import namespaces as ns
from ..vocabulary.crm import crm
from ..vocabulary.refusal import Refusal
from ..vocabulary.terms import Triple, iri, is_literal, literal, read_literal
from . import choices
from .minting import new_entity, new_iri
from .namesakes import captions
from .reader import Reader

NEW = "new"
_DATATYPES = [
    ("", _("Text")),
    (ns.XSD + "gYear", _("Year")),
    (ns.XSD + "date", _("Date")),
    (ns.XSD + "dateTime", _("Date and time")),
    (ns.XSD + "integer", _("Whole number")),
    (ns.XSD + "decimal", _("Decimal number")),
]
_NUMBERS = {
    ns.XSD + "integer": (r"[+-]?[0-9]+", _("Write a whole number in digits alone, such as 1200.")),
    ns.XSD + "decimal": (r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)", _("Write a number with a point, such as 43.5.")),
}


class LanguageField(forms.RegexField):
    def __init__(self) -> None:
        super().__init__(
            r"^[A-Za-z]{2,8}(-[A-Za-z0-9]{1,8})*(--(ltr|rtl))?$",
            label=_("Language"),
            required=False,
            strip=True,
            help_text=_("Optional: a code such as en, nl or en-GB."),
            error_messages={"invalid": _("Give a language code such as en, nl or en-GB.")},
        )


class WhenField(forms.CharField):
    def __init__(self) -> None:
        super().__init__(
            label=_("When"), help_text=_("Such as 1902, May 1934, c. 1620, 300 BCE, 1885–90 or before 1700.")
        )

    def clean(self, value: Any) -> WrittenSpan:
        try:
            return read_written(super().clean(value))
        except Refusal as refusal:
            raise forms.ValidationError("%(why)s", params={"why": refusal}) from refusal


class EntityForm(forms.Form):
    cls = forms.ChoiceField(label=_("What is it?"))
    name = forms.CharField(label=_("Name"), max_length=1000)
    language = LanguageField()

    def __init__(self, reader: Reader, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["cls"].choices = choices.classes(reader)  # type: ignore[attr-defined]


class FactForm(forms.Form):
    """One fact about `entity`. Which fields it has follows from the property that is chosen."""

    def __init__(self, reader: Reader, entity: str, data: dict[str, str], old: Triple | None = None) -> None:
        offered = choices.properties(reader, entity, data.get("property", "") if old else "")
        known = [value for _group, options in offered for value, _name in options]
        data = {**data, "property": data["property"] if data.get("property") in known else known[0]}
        super().__init__(data)
        self._reader, self._entity = reader, entity
        self.prop, self.backwards = choices.read_option(data["property"])
        self.fields["property"] = forms.ChoiceField(label=_("How is it related?"), choices=offered)
        was_text = old is not None and old.predicate == self.prop and is_literal(old.object)
        self.is_text = not self.backwards and (was_text or choices.takes_text(reader, self.prop))
        if self.is_text:
            self._add_text_fields(read_literal(old.object).datatype if old and was_text else "")
        elif self.prop == crm("P4") and not self.backwards:
            self.fields["when"] = WhenField()
        elif self.prop == ns.TYPE and not self.backwards:
            self.fields["value"] = forms.ChoiceField(label=_("Class"), choices=choices.classes(reader))
        else:
            self._add_picker(data.get("q", ""))
        if old and not self.is_text and "when" not in self.fields:
            modes = [
                (Mode.CONTRACT.value, _("Contract: keep the other conclusions that followed from the old fact")),
                (Mode.DISASSOCIATE.value, _("Disassociate: withdraw those too")),
            ]
            self.fields["mode"] = forms.ChoiceField(label=_("The old fact"), choices=modes, widget=forms.RadioSelect)

    def _add_text_fields(self, datatype: str) -> None:
        kinds = _DATATYPES if datatype in dict(_DATATYPES) else [*_DATATYPES, (datatype, self._reader.name(datatype))]
        self.fields["text"] = forms.CharField(label=_("Text"), widget=forms.Textarea({"rows": 4}), max_length=100_000)
        self.fields["language"] = LanguageField()
        self.fields["datatype"] = forms.ChoiceField(label=_("Kind of value"), choices=kinds, required=False)

    def _add_picker(self, text: str) -> None:
        wanted = self._reader.facts.schema.wanted_classes(self.prop, End.SUBJECT if self.backwards else End.OBJECT)
        self.wanted = min(wanted, default="")
        self.wanted_name = self._reader.name(self.wanted or crm("E1"))
        self.offered, count = choices.values(self._reader, self.wanted, text)
        self.more = count - len(self.offered)
        if picked := self.data.get("value"):  # It stays in the list, whatever is typed next.
            same = Entity.objects.using(self._reader.base).filter(iri=picked, cls=self.wanted)
            self.offered = [*(entity for entity in same if entity not in self.offered), *self.offered]
        described = captions(self._reader, (entity.iri for entity in self.offered))
        self.rows = [(entity, described[entity.iri]) for entity in self.offered]
        self.fields["q"] = forms.CharField(label=_("Find it by name"), required=False, max_length=500)
        self.fields["value"] = forms.CharField(error_messages={"required": _("Choose one from the list.")})

    def full_clean(self) -> None:
        """Choosing a property or typing a name sends the form too, but only asking for the preview checks it."""
        if "preview" in self.data:
            super().full_clean()
        else:
            self._errors = ErrorDict()

    def clean(self) -> None:
        data = self.cleaned_data
        if data.get("language") and data.get("datatype"):
            self.add_error("language", _("Only text can have a language."))
        pattern, advice = _NUMBERS.get(data.get("datatype", ""), ("", ""))
        if pattern and "text" in data and not re.fullmatch(pattern, data["text"]):
            self.add_error("text", advice)
        if data.get("value") == NEW and not data.get("q"):
            self.add_error("q", _("Give the new entity a name."))

    def _literal(self, text: str, language: str, datatype: str) -> str:
        """A date may be written in words, and takes the datatype of its precision."""
        value = literal(text, language, datatype)
        if not datatype.startswith((ns.XSD + "date", ns.XSD + "gYear")) or read_date(value):
            return value
        span = read_written(text)
        ends = (span.end, span.begin) if self.prop in (crm("P82b"), crm("P81b")) else (span.begin, span.end)
        return date_literal(next(filter(None, ends)))

    def stated(self) -> tuple[Triple, list[Add]]:
        """The fact, and what must be added before it where its value is new."""
        data, creation = self.cleaned_data, list[Add]()
        if self.is_text:
            value = self._literal(data["text"].replace("\r\n", "\n"), data["language"], data["datatype"])
        elif "when" in data:
            value = new_iri()
            creation = list(map(Add, data["when"].triples(value)))
        elif data["value"] == NEW:
            value, creation = new_entity(self.wanted or crm("E1"), data["q"])
        else:
            value = iri(data["value"])
        ends = (value, self._entity) if self.backwards else (self._entity, value)
        return Triple(ends[0], self.prop, ends[1]), creation


class JsonField(forms.JSONField):
    def to_python(self, value: Any) -> Any:
        try:
            return super().to_python(value)
        except (RecursionError, ValueError) as error:  # Django's lets deep nesting and very long numbers through.
            raise forms.ValidationError(self.error_messages["invalid"]) from error


class OfferForm(forms.Form):
    """What the button under a preview sends."""

    operations = JsonField()
    fingerprint = forms.CharField()
    form_key = forms.UUIDField()
    title = forms.CharField(max_length=200)
    reason = forms.CharField(required=False, max_length=20_000)
    next = forms.CharField(required=False)
    draft = forms.IntegerField(required=False, min_value=1, max_value=2**31)
    then = forms.ChoiceField(choices=[(step, step) for step in ("commit", "submit", "draft")])
