import json
from pathlib import Path

import pytest

from provenance_app.reasoning.effects import effects_of
from provenance_app.reasoning.operations import Contract, DeleteEntity, Disassociate, Mode
from tests.shorthand import facts_of, shorts, term, triple

CASES = json.loads(Path(__file__).with_name("operations.json").read_text())
LISTED = {term(code) for code in ("P9", "P11", "P12", "P14", "P16", "P22", "P46", "P128")}


@pytest.mark.parametrize("mode", Mode)
@pytest.mark.parametrize("case", CASES, ids=lambda case: case["name"])
def test_worked_removal(case, mode):
    if " " in case["remove"]:
        operation = (Contract if mode == Mode.CONTRACT else Disassociate)(triple(case["remove"]))
    else:
        operation = DeleteEntity(term(case["remove"]), mode)

    effects = effects_of(facts_of(*case["statements"]), [operation])

    assert {
        "removed": shorts(effects.removed),
        "added": shorts(effects.added),
        "lost": shorts(fact for fact in effects.lost if fact.predicate in LISTED),
    } == case[mode]
    assert effects.gained == []
