"""How a sheet is to be read: what its rows and columns are, and a curator's answers where it was unclear."""

import json
from dataclasses import asdict, dataclass, field, replace
from typing import Any

from ...vocabulary.refusal import Refusal
from ..code_pages import CODE_PAGES, code_page_called
from .columns import DATED, IGNORE, KINDS, ROLES, SINGLE, TEMPLATE, key, plain, suggested
from .table import Table

NEW = "new"
"""The answer that a name means none of the entities that exist."""


@dataclass(frozen=True)
class Mapping:
    columns: dict[str, str] = field(default_factory=dict)
    """Each heading's role. Without any, the template's or the saved ones apply."""
    rows: str = "activity"
    worksheet: str = ""
    day_first: bool | None = None
    dates: dict[str, str] = field(default_factory=dict)
    """What each unclear date means."""
    names: dict[str, str] = field(default_factory=dict)
    """From "family: name" to an IRI, or NEW."""
    encoding: str = ""
    """The code page of a CSV file that is not Unicode."""

    def as_json(self) -> dict[str, Any]:
        return asdict(self)

    def roles(self, table: Table) -> dict[int, str]:
        known = {key(heading): role for heading, role in self.columns.items()}
        return {at: known[key(heading)] for at, heading in table.headings.items() if key(heading) in known}

    def misfits(self, table: Table) -> list[str]:
        """Why it cannot be applied to this table."""
        kind, roles, present = KINDS[self.rows], self.roles(table), set(map(key, table.headings.values()))
        found = [f"The mapping does not say what {table.column(at)} is." for at in table.headings if at not in roles]
        found += [
            f"The mapping reads the column “{heading}”, which the sheet lacks."
            for heading, role in self.columns.items()
            if role != IGNORE and key(heading) not in present
        ]
        found += [
            f"“{ROLES[role]}” in {table.column(at)} does not fit a row that is {kind.label}."
            for at, role in roles.items()
            if role not in kind.roles
        ]
        taken = list(roles.values())
        found += [f"Only one column can be “{ROLES[role]}”." for role in SINGLE if taken.count(role) > 1]
        if "dates" in taken and {"begin", "end"} & set(taken):
            found.append("Take the dates from one column, or from a begin and an end column, but not from both.")
        if not {"name", "identifier", "object"} & set(taken):
            found.append("One column must give each row a name or an identifier.")
        return found


def parse_mapping(text: str | bytes) -> Mapping:
    try:
        data = json.loads(text)
        json.dumps(data, ensure_ascii=False).encode()  # Half a surrogate pair is valid JSON, but is not text.
        return read_mapping(data)
    except (ValueError, RecursionError) as error:
        raise Refusal(f"The mapping is not JSON: {error}.") from error


def read_mapping(data: object) -> Mapping:
    if not isinstance(data, dict) or not data:
        raise Refusal('A mapping is a JSON object with "columns". The mapping page offers one to download.')
    if unknown := sorted(data.keys() - Mapping().as_json().keys()):
        raise Refusal(f"A mapping has no key “{unknown[0]}”.")
    mapping = Mapping(**data)
    for name in ("columns", "dates", "names"):
        part = getattr(mapping, name)
        if not isinstance(part, dict) or not all(isinstance(value, str) for value in part.values()):
            raise Refusal(f'In a mapping, "{name}" is an object whose values are text.')
    if not isinstance(mapping.worksheet, str) or not isinstance(mapping.day_first, bool | None):
        raise Refusal('In a mapping, "worksheet" is text, and "day_first" is true, false or null.')
    if not isinstance(mapping.rows, str) or mapping.rows not in KINDS:
        raise Refusal(f'In a mapping, "rows" is one of: {", ".join(KINDS)}.')
    for heading, role in mapping.columns.items():
        if role not in ROLES:
            raise Refusal(f"The mapping calls the column “{heading}” “{role}”. Choose from: {', '.join(ROLES)}.")
    if not data.keys() <= {"encoding", "worksheet"} and "columns" not in data:
        raise Refusal('A mapping without "columns" can give only "encoding" and "worksheet".')
    if not isinstance(mapping.encoding, str) or (mapping.encoding and not code_page_called(mapping.encoding)):
        raise Refusal(f'In a mapping, "encoding" is one of: {", ".join(CODE_PAGES)}. Unicode files need none.')
    return replace(mapping, encoding=code_page_called(mapping.encoding))


def follows_template(table: Table) -> bool:
    """Its columns may be in any order, and all but the first may be missing."""
    keys = set(map(key, table.headings.values()))
    return TEMPLATE[0] in keys and keys <= set(map(key, TEMPLATE))


def guess(table: Table) -> Mapping:
    template = {key(heading): suggested(heading) for heading in TEMPLATE}
    columns = {heading: template.get(key(heading)) or suggested(heading) for heading in table.headings.values()}
    rows, taken = _guess_kind(columns), set[str]()
    for heading, role in columns.items():
        if role == "object" and role not in KINDS[rows].roles:
            role = "name" if rows == "object" else "used"
        rivals = {"dates": DATED, "begin": ("dates", role), "end": ("dates", role)}.get(role, (role,))
        if role not in KINDS[rows].roles or (role in SINGLE and taken.intersection(rivals)):
            role = IGNORE
        columns[heading] = role
        taken.add(role)
    if not taken & {"name", "identifier", "object"}:
        columns[next((h for h, role in columns.items() if role == IGNORE), next(iter(columns)))] = "name"
    return Mapping(columns, rows, table.worksheet)


def _guess_kind(columns: dict[str, str]) -> str:
    words = {word for heading in columns for word in plain(heading).split()}
    if "object" in columns.values() and {"from", "to"} & set(columns.values()):
        return "acquisition"
    if words & {"activity", "event", "exhibition"}:
        return "activity"
    return "object" if words & {"object", "artwork", "artist", "maker", "accession", "inventory"} else "activity"
