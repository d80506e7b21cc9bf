"""The manual's examples run, its links lead somewhere, and it names everything that the product offers.

Every `sh` and `pycon` block runs on one real installation with the demo, and a `text` block is output that its page
must print. The one exception: a `sh` block is skipped if it installs, builds or starts something, which is to say that
it has one of the commands in NOT_HERE.
"""

import argparse
import gzip
import json
import os
import re
import shutil
import subprocess
from pathlib import Path
from urllib.parse import unquote, urlsplit

import openpyxl
import pytest
from django.core.management import get_commands, load_command_class
from markdown_it import MarkdownIt

from provenance_app.api import urls
from provenance_app.models.notation import OPERATION_FIELDS
from tests.needs import missing

ROOT = Path(__file__).parents[1]
DOCS = ROOT / "docs"
PAGES = [ROOT / "README.md", *sorted(DOCS.glob("*.md"))]
NOT_HERE = re.compile(r"\b(docker|make|pip|provenance-curator (serve|worker))\b(?!-)")
DOCTEST = """
import doctest, sys
examples = doctest.testfile("session.txt", module_relative=False, globs=globals())
sys.exit(examples.failed or not examples.attempted)
"""


def tokens(page):
    return MarkdownIt().enable("table").parse(page.read_text())


def blocks(page, language):
    return [token.content for token in tokens(page) if token.type == "fence" and token.info == language]


def runnable(page):
    return [block for block in blocks(page, "sh") if not NOT_HERE.search(re.sub(r"(^|\s)#.*", "", block))]


def inline(page):
    return [child for token in tokens(page) for child in token.children or ()]


def spans(page):
    return [token.content for token in inline(page) if token.type == "code_inline"]


def links(page):
    targets = (token.attrs.get("href") or token.attrs.get("src") for token in inline(page))
    return [link for link in map(urlsplit, filter(None, targets)) if not link.scheme]


def anchors(page):
    """As GitHub makes them."""
    parsed = tokens(page)
    headings = (parsed[at + 1].content for at, token in enumerate(parsed) if token.type == "heading_open")
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def write_named_files(folder):
    """The reader's own files, as the examples call them."""

    def record(name):
        return f"<https://example.org/{name}> a <http://www.cidoc-crm.org/cidoc-crm/E22_Human-Made_Object> ."

    for name in "collection", "linked-art":
        (folder / name).mkdir()
    (folder / "collection/vases.ttl").write_text(record("vase"))
    (folder / "objects.ttl").write_text(record("bust"))
    (folder / "events.trig.gz").write_bytes(gzip.compress(f"<urn:graph> {{ {record('bell')} }}".encode()))
    context = "https://linked.art/ns/v1/linked-art.json"
    painting = {"@context": context, "id": "https://example.org/painting", "type": "HumanMadeObject"}
    (folder / "linked-art/painting.json").write_text(json.dumps(painting))
    shutil.copy(DOCS / "restoration.csv", folder / "work.csv")
    (folder / "mapping.json").write_text(blocks(DOCS / "spreadsheets.md", "json")[0])
    workbook = openpyxl.Workbook()
    workbook.active.title = "Sheet1"
    workbook.active.append(["ExhibitionID", "ExhTitle", "Curator", "Opened"])
    workbook.active.append([1, "Portraits", "A. Jones", "03/04/1799"])
    workbook.save(folder / "exhibitions.xlsx")


def test_the_examples_run(installation):
    for tool in "bash", "curl", "jq":
        shutil.which(tool) or missing(f"{tool} is not installed")
    folder = installation.folder
    write_named_files(folder)
    address = urlsplit(installation.serve("--demo")).netloc
    # Whatever address an example gives, curl reaches this server alone, and an error status is a failure.
    (folder / ".curlrc").write_text(f'connect-to = "::{address}"\nnoproxy = "*"\nfail-with-body\n')
    environment = installation.environment | {
        "PATH": f"{installation.command.parent}{os.pathsep}{os.environ['PATH']}",
        "CURL_HOME": str(folder),
        "TOKEN": installation.add_user("reader", "viewer"),
    }

    def run(page, *command):
        done = subprocess.run(
            command, cwd=folder, env=environment, input="", capture_output=True, text=True, timeout=300
        )
        assert done.returncode == 0, f"{page.name}:\n{done.stdout}\n{done.stderr}"
        return done.stdout

    ran = set()
    for page in PAGES:
        if script := "\n".join(runnable(page)):
            printed = run(page, "bash", "-euxo", "pipefail", "-c", script)
            for expected in blocks(page, "text"):
                assert expected in printed, page.name
            ran.add(page.name)
        if session := "\n".join(blocks(page, "pycon")):
            (folder / "session.txt").write_text(session)
            run(page, "provenance-curator", "shell", "-c", DOCTEST)
            ran.add(page.name)
    assert ran >= {"README.md", "api.md", "backup.md", "importing.md", "shell.md", "sparql.md", "spreadsheets.md"}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for link in links(page):
        target = page.parent / unquote(link.path) if link.path else page
        assert target.exists(), link.geturl()
        assert not link.fragment or link.fragment in anchors(target), link.geturl()


def test_the_readme_lists_every_page():
    assert set(DOCS.glob("*.md")) - {ROOT / link.path for link in links(ROOT / "README.md")} == set()


def test_the_documented_settings_are_those_that_are_read():
    sources = "".join(path.read_text() for path in (ROOT / "provenance_app").rglob("*.py"))
    read = set(re.findall(r'"(PROVENANCE_[A-Z_]+)"', sources))
    assert read == set(re.findall(r"`(PROVENANCE_[A-Z_]+)`", (DOCS / "settings.md").read_text()))


@pytest.mark.parametrize("name", [name for name, app in get_commands().items() if app == "provenance_app"])
def test_each_command_is_documented_with_its_flags(name):
    usages = [span for span in spans(DOCS / "settings.md") if span.split()[0] == name]
    assert usages
    command = load_command_class("provenance_app", name)
    # Django's own flags are its own to document.
    if "add_arguments" in vars(type(command)):
        command.add_arguments(parser := argparse.ArgumentParser(add_help=False))
        flags = [set(action.option_strings) for action in parser._actions if action.option_strings]
        documented = set(re.findall(r"(?<![\w-])--?[a-z][\w-]*", " ".join(usages)))
        assert [spellings for spellings in flags if not spellings & documented] == []
        assert documented.difference(*flags) == set()


def test_each_api_route_is_documented():
    routes = [one for one in (*urls.v1, *urls.urlpatterns) if getattr(one, "callback", None)]
    offered = {re.sub(r"<.*?>", "ID", str(one.pattern)) for one in routes if one.callback is not urls.no_such_route}
    words = {word.split("?")[0] for span in spans(DOCS / "api.md") for word in span.split()}
    documented = {word.removeprefix("/api/v1").removeprefix("/").replace("/N/", "/ID/") for word in words}
    assert "changes/ID/approve/" in offered
    assert offered - documented == set()


def test_the_documented_operations_are_those_that_are_read():
    manual = "\n".join(block for page in PAGES for block in blocks(page, "json"))
    examples = re.findall(r'\{"op": "(\w+)"(.*)', manual)
    assert {name for name, _ in examples} == set(OPERATION_FIELDS)
    for name, rest in examples:
        assert set(re.findall(r'"(\w+)":', rest)) <= {"force", *OPERATION_FIELDS[name]}, name
