import pytest

from provenance_app.actions import closing
from provenance_app.reasoning.closure import parts


@pytest.fixture
def assemblies(kb):
    """Six hierarchies, each of three activities, which share an actor."""
    shape = "whole{0} P14 nasa", "whole{0} P9 part{0}", "piece{0} P9i part{0}", "whole{0} P16 tool{0}"
    kb.load(*(text.format(number) for number in range(6) for text in shape))


@pytest.fixture
def in_small_parts(monkeypatch):
    def shrink():
        for module in (closing, parts):
            monkeypatch.setattr(module, "PART_SIZE", 7)

    return shrink
