"""Each rule in a sentence."""

from django.utils.translation import gettext_lazy as _

from .reader import Reader

_WORDS = {
    "R1": _("Whoever carried out an activity carried out its parts."),
    "R2": _("The parts of a thing that was used were used."),
    "R3": _("What a carrier carries was present wherever the carrier was."),
    "place-down": _("The parts of an activity took place where it did."),
    "keeper-down": _("Whoever keeps a thing keeps its parts."),
    "transitive": _("Two such links in a row make a third."),
    "subproperty": _("A more specific link implies the general one."),
    "subclass": _("A member of a class is a member of every class above it."),
    "domain": _("Whatever has such a link is of this class."),
    "range": _("Whatever such a link points to is of this class."),
    "hierarchy": _("What is under a term is under every term above it."),
}


def rule_words(reader: Reader, id: str) -> str:
    for rule in reader.facts.stated.rulebook if id not in _WORDS else ():
        if rule.id == id:
            carried, along = reader.property(rule.carried, bool(rule.end)), reader.property(rule.along, rule.backwards)
            wording = _("“%(carried)s” passes from a thing along its “%(along)s” links.")
            return wording % {"carried": carried.text, "along": along.text}
    return str(_WORDS.get(id, ""))
