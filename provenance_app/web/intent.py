"""Operations in sentences."""

from django.utils.translation import gettext as _

from ..models import Upload
from ..models.notation import Import, Intent, Restore, Revert, Withdraw
from ..reasoning import operations as ops
from ..vocabulary.spelling import canonical
from ..vocabulary.terms import Triple
from .reader import Reader


def intent(reader: Reader, operation: Intent) -> str:
    def words(triple: Triple) -> str:
        return reader.sentence(canonical(triple), True).text

    match operation:
        case ops.Add(triple):
            return _("State that “%s”") % words(triple)
        case ops.Unstate(triple):
            return _("Remove only the statement “%s”") % words(triple)
        case ops.Disassociate(triple):
            return _("Disassociate “%s”") % words(triple)
        case ops.Contract(triple):
            return _("Contract “%s”") % words(triple)
        case ops.Replace(old, new):
            return _("Replace “%(old)s” with “%(new)s”") % {"old": words(old), "new": words(new)}
        case ops.DeleteEntity(entity, ops.Mode.CONTRACT):
            return _("Delete “%s”, keeping what it passed on") % reader.name(entity)
        case ops.DeleteEntity(entity):
            return _("Delete “%s”") % reader.name(entity)
        case ops.Forced(inner):
            return _("%s, by force") % intent(reader, inner)
        case ops.Merge(entity, into):
            return _("Merge “%(one)s” into “%(other)s”") % {"one": reader.name(entity), "other": reader.name(into)}
        case ops.Reduce():
            return _("Remove redundant statements")
        case ops.AddRule(rule):
            return _("Add the rule “%s”") % rule.id
        case ops.SwitchRule(id, on):
            return (_("Switch on the rule “%s”") if on else _("Switch off the rule “%s”")) % id
        case ops.DropRule(id):
            return _("Delete the rule “%s”") % id
        case Import(upload):
            return _("Import %s") % (Upload.objects.filter(pk=upload).only("names").first() or upload)
        case Withdraw(source):
            return _("Withdraw the source “%s”") % source
        case Revert(revision):
            return _("Revert revision %s") % revision
        case Restore(entity, revision):
            return _("Restore “%(name)s” as it was before revision %(number)s") % {
                "name": reader.name(entity),
                "number": revision,
            }
    raise TypeError(operation)


def named_facts(operation: Intent) -> list[Triple]:
    if isinstance(operation, ops.Forced):
        return named_facts(operation.operation)
    if isinstance(operation, ops.Replace):
        return [canonical(operation.statement), canonical(operation.replacement)]
    return [canonical(operation.statement)] if hasattr(operation, "statement") else []
