"""Terms, operations and effects as JSON: how the API takes and gives them, and how a change stores them."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import islice
from typing import Any

from ..reasoning import operations as ops
from ..reasoning.effects import Effects
from ..reasoning.rules import End, Rule
from ..vocabulary.namespaces import RDF, TYPE
from ..vocabulary.refusal import Refusal
from ..vocabulary.sources import source_name
from ..vocabulary.terms import Triple, iri, is_literal, literal, read_literal

Json = dict[str, Any]
LISTED = 1000
"""How many triples each list of the effects holds, unless more or fewer are asked for."""
LISTS = ("removed", "added", "lost", "gained")


@dataclass(frozen=True)
class Revert:
    revision: int


@dataclass(frozen=True)
class Restore:
    """Brings back what a revision removed of one entity."""

    entity: str
    revision: int


@dataclass(frozen=True)
class Import:
    upload: int


@dataclass(frozen=True)
class Withdraw:
    source: str


Reference = Revert | Restore | Import | Withdraw
Intent = ops.Operation | Reference
"""An operation, or a reference to stored statements that comes down to one."""


def read_term(data: object) -> str:
    if isinstance(data, str):
        return iri(data)
    if not isinstance(data, dict) or "@value" not in data or data.keys() - {"@value", "@language", "@type"}:
        raise Refusal('A term is an IRI as a string, or a literal as {"@value": "…"} with "@language" or "@type".')
    text, language, datatype = (data.get(key, "") for key in ("@value", "@language", "@type"))
    if not all(isinstance(part, str) for part in (text, language, datatype)):
        raise Refusal('"@value", "@language" and "@type" are strings.')
    if language and datatype:
        raise Refusal('A literal has "@language" or "@type", not both.')
    if datatype in (RDF + "langString", RDF + "dirLangString"):
        raise Refusal('Give such a literal a "@language" instead of a "@type".')
    return literal(text, language, datatype)


def write_term(term: str) -> str | Json:
    if not is_literal(term):
        return term
    parts = zip(("@value", "@language", "@type"), read_literal(term), strict=True)
    return {key: part for key, part in parts if part or key == "@value"}


def read_triple(data: object) -> Triple:
    if not isinstance(data, dict) or not data.keys() >= set(Triple._fields):
        raise Refusal('A triple has a "subject", a "predicate" and an "object".')
    triple = Triple(*(read_term(data[part]) for part in Triple._fields))
    if is_literal(triple.subject) or is_literal(triple.predicate):
        raise Refusal("Only the object of a triple can be a literal.")
    return triple


def write_triple(triple: Triple) -> Json:
    return {"subject": triple[0], "predicate": triple[1], "object": write_term(triple[2])}


OPERATION_FIELDS = {
    "add": ("statement",),
    "disassociate": ("statement", "keep_general"),
    "contract": ("statement", "keep_general"),
    "unstate": ("statement",),
    "replace": ("statement", "with", "mode", "keep_general"),
    "delete_entity": ("entity", "mode"),
    "merge": ("entity", "into"),
    "reduce": (),
    "add_rule": ("rule", "carried", "moves", "along", "backwards", "kept"),
    "switch_rule": ("rule", "on"),
    "drop_rule": ("rule",),
    "import": ("upload",),
    "withdraw": ("source",),
    "revert": ("revision",),
    "restore": ("entity", "revision"),
}


def read_operation(data: object) -> Intent:
    if not isinstance(data, dict) or not isinstance(kind := data.get("op"), str) or kind not in OPERATION_FIELDS:
        raise Refusal(f'An operation is an object whose "op" is one of: {", ".join(OPERATION_FIELDS)}.')
    if unknown := data.keys() - {"op", "force", *OPERATION_FIELDS[kind]}:
        raise Refusal(f'"{kind}" does not take {", ".join(map(repr, sorted(unknown)))}.')
    is_forced = _flag(data, "force")
    if kind == "import":
        return Import(_number(data, "upload"))
    if kind == "withdraw":
        return Withdraw(_name(data, "source"))
    if kind == "revert":
        return Revert(_number(data, "revision"))
    if kind == "restore":
        return Restore(_entity(data, "entity"), _number(data, "revision"))
    return ops.Forced(_editing(kind, data)) if is_forced else _editing(kind, data)


def _editing(kind: str, data: Json) -> ops.Editing:
    keep_general = _flag(data, "keep_general")
    if kind == "merge":
        return ops.Merge(_entity(data, "entity"), _entity(data, "into"))
    if kind == "reduce":
        return ops.Reduce()
    if kind == "add_rule":
        return ops.AddRule(_rule(data))
    if kind == "switch_rule":
        if _flag(data, "on") is None:
            raise Refusal('"on" is true or false.')
        return ops.SwitchRule(_name(data, "rule"), data["on"])
    if kind == "drop_rule":
        return ops.DropRule(_name(data, "rule"))
    if kind == "delete_entity":
        return ops.DeleteEntity(_entity(data, "entity"), _mode(data, ops.Mode.DISASSOCIATE))
    statement = _triple(data, "statement")
    if kind == "replace":
        return ops.Replace(statement, _triple(data, "with"), _mode(data, ops.Mode.CONTRACT), bool(keep_general))
    if kind == "contract":
        return ops.Contract(statement, keep_general)
    if kind == "unstate":
        return ops.Unstate(statement)
    return ops.Add(statement) if kind == "add" else ops.Disassociate(statement)


def write_operation(operation: Intent) -> Json:
    match operation:
        case ops.Forced(inner):
            return {**write_operation(inner), "force": True}
        case ops.Merge(entity, into):
            return {"op": "merge", "entity": entity, "into": into}
        case ops.Reduce():
            return {"op": "reduce"}
        case ops.AddRule(Rule(id, carried, end, along, kept, backwards)):
            path = {"carried": carried, "moves": end.name.lower(), "along": along, "backwards": backwards}
            return {"op": "add_rule", "rule": id, **path, "kept": kept}
        case ops.SwitchRule(id, on):
            return {"op": "switch_rule", "rule": id, "on": on}
        case ops.DropRule(id):
            return {"op": "drop_rule", "rule": id}
        case Import(upload):
            return {"op": "import", "upload": upload}
        case Withdraw(source):
            return {"op": "withdraw", "source": source}
        case Revert(revision):
            return {"op": "revert", "revision": revision}
        case Restore(entity, revision):
            return {"op": "restore", "entity": entity, "revision": revision}
        case ops.DeleteEntity(entity, mode):
            return {"op": "delete_entity", "entity": entity, "mode": mode.value}
        case ops.Replace(old, new, mode, keep_general):
            more = {"with": write_triple(new), "mode": mode.value, "keep_general": keep_general}
            return {"op": "replace", "statement": write_triple(old), **more}
        case ops.Contract(triple, keep_general) if keep_general is not None:
            return {"op": "contract", "statement": write_triple(triple), "keep_general": keep_general}
        case ops.Add(triple) | ops.Disassociate(triple) | ops.Contract(triple) | ops.Unstate(triple):
            return {"op": type(operation).__name__.lower(), "statement": write_triple(triple)}
    raise TypeError(f"{type(operation).__name__} has no notation")


def _triple(data: Json, field: str) -> Triple:
    try:
        return read_triple(data.get(field))
    except Refusal as error:
        raise Refusal(f'"{field}": {error}') from error


def _rule(data: Json) -> Rule:
    if (moves := data.get("moves", "subject")) not in ("subject", "object"):
        raise Refusal('"moves" is "subject" or "object".')
    carried, along, kept = _entity(data, "carried"), _entity(data, "along"), _flag(data, "kept") is not False
    return Rule(_name(data, "rule"), carried, End[moves.upper()], along, kept, bool(_flag(data, "backwards")))


def _name(data: Json, field: str) -> str:
    # Half a surrogate pair is valid JSON, but could not be stored or shown.
    if not isinstance(name := data.get(field), str) or name.encode(errors="replace").decode() != name:
        raise Refusal(f'"{field}" must be the name of a {field}.')
    return name


def _entity(data: Json, field: str) -> str:
    if not isinstance(data.get(field), str):
        raise Refusal(f'"{field}" must be an IRI.')
    return iri(data[field])


def _number(data: Json, field: str) -> int:
    value = data.get(field)
    if type(value) is not int or not 0 < value < 2**31:
        raise Refusal(f'"{field}" must be a whole number from 1 on.')
    return value


def _mode(data: Json, default: ops.Mode) -> ops.Mode:
    if data.get("mode", default) not in list(ops.Mode):
        raise Refusal('"mode" is "disassociate" or "contract".')
    return ops.Mode(data.get("mode", default))


def _flag(data: Json, field: str) -> bool | None:
    value = data.get(field)
    if value is not None and not isinstance(value, bool):
        raise Refusal(f'"{field}" is true or false.')
    return value


def source_names(sources: Iterable[str]) -> list[str]:
    return sorted(set(map(source_name, sources)))


def write_statements(side: Mapping[Triple, list[str]], reasons: Mapping[Triple, ops.Reason], limit: int) -> list[Json]:
    rows = []
    for triple, sources in islice(side.items(), limit):
        row = {**write_triple(triple), "sources": source_names(sources)}
        if reason := reasons.get(triple):
            target = write_triple(reason.target) if isinstance(reason.target, Triple) else reason.target
            row["reason"] = {"cause": reason.cause.value, "target": target}
        rows.append(row)
    return rows


def write_warning(warning: ops.Caution) -> Json:
    return {key: value for key, value in warning._asdict().items() if value is not None}


def write_effects(effects: Effects, revision: int, limit: int = LISTED) -> Json:
    return {
        "revision": revision,
        "removed": write_statements(effects.removed, effects.reasons, limit),
        "added": write_statements(effects.added, effects.reasons, limit),
        "lost": [{**write_triple(f), "explicit": effects.before.is_explicit(f)} for f in effects.lost[:limit]],
        "gained": [{**write_triple(f), "explicit": effects.after.is_explicit(f)} for f in effects.gained[:limit]],
        "counts": effects.counts,
        "warnings": list(map(write_warning, effects.warnings)),
        "fingerprint": effects.fingerprint,
    }


def cut_effects(effects: Json, limit: int) -> Json:
    return {key: value[:limit] if key in LISTS else value for key, value in effects.items()}


def entities_in(effects: Json) -> set[str]:
    """Those in the lists of written effects, without classes."""
    rows = [row for name in LISTS for row in effects[name]]
    objects = (row["object"] for row in rows if row["predicate"] != TYPE)
    return {row["subject"] for row in rows}.union(value for value in objects if isinstance(value, str))


def read_reasons(effects: Json) -> dict[Triple, ops.Reason]:
    """Those of the statements that written effects list."""
    reasons = {}
    for row in (*effects.get("removed", ()), *effects.get("added", ())):
        if reason := row.get("reason"):
            target = read_triple(reason["target"]) if isinstance(reason["target"], dict) else reason["target"]
            reasons[read_triple(row)] = ops.Reason(ops.Cause(reason["cause"]), target)
    return reasons
