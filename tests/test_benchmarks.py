"""The benchmarks still run against the product, and refuse wrong answers. Nothing here looks at a time."""

import json
import subprocess
import sys
from xml.etree import ElementTree

import pytest

from benchmarks import document
from benchmarks.chart import Chart
from benchmarks.child import ROOT
from benchmarks.data.hierarchies import Hierarchies
from benchmarks.measuring import Failure
from benchmarks.probes import who_over_http
from benchmarks.sections import SECTIONS
from benchmarks.wording import at_most, faster


def test_a_trial_measures_a_real_server_and_writes_its_own_page(tmp_path):
    command = [sys.executable, "-m", "benchmarks", "--only", "crowd", "--scale", "0.002", "--output", tmp_path]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert json.loads((tmp_path / "crowd.json").read_text())["figures"]["requests"]["commit"][0] > 0
    page = (tmp_path / "performance.md").read_text()
    assert "0 errors" in page and "A trial at 0.002" in page and "Not measured yet" in page


def test_a_wrong_answer_fails(tmp_path):
    class Forgetful:
        def who(self, activity):
            return []

    data = Hierarchies(tmp_path / "data.nt", 2000, 6)
    with pytest.raises(Failure, match="who over HTTP"):
        who_over_http(Forgetful(), data, data.activities(2000))


def test_verdicts_follow_the_figures():
    assert [at_most("", 3, "", theirs, 2)[-1] for theirs in (2, 1, None)] == ["met", "**missed**", "not run"]
    assert [faster("", 1, "", theirs, 5)[-1] for theirs in (6, 4, None)] == ["met", "**missed**", "not run"]


def test_rewriting_keeps_the_prose(tmp_path):
    page = tmp_path / "page.md"
    page.write_text("".join(f"Prose.\n<!-- generated: {name} -->stale<!-- end: {name} -->\n" for name in SECTIONS))
    document.rewrite(page, page, tmp_path)
    assert page.read_text().count("Prose.") == len(SECTIONS) and "stale" not in page.read_text()


def test_a_chart_has_a_dot_for_each_figure():
    svg = Chart("name", "A & B", {"one": [(1, 0.2), (2, 0.4)], "other": [(1, 3), (2, 5)]}).svg()
    assert len(ElementTree.fromstring(svg).findall("{*}circle")) == 4
