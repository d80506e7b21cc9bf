"""What a killed `backup` or `export -o` leaves beside its output."""

import os
import stat
import subprocess
import sys
from contextlib import contextmanager

import pytest

from provenance_app.management.whole_file import whole_file
from provenance_app.vocabulary.refusal import Refusal

STALLING = """
import os, sys
from contextlib import contextmanager
from provenance_app import cli
from provenance_app.management import whole_file

@contextmanager
def stalling(path, real=whole_file.whole_file):
    with real(path) as file:
        yield file
        file.flush()
        print("written", flush=True)
        sys.stdin.read()

whole_file.whole_file = stalling
if sys.argv.pop(1) == "named":
    vars(os).pop("O_TMPFILE", None)
cli.main()
"""


@pytest.fixture
def output(tmp_path):
    (tmp_path / "out").mkdir()
    (path := tmp_path / "out" / "all [1].nt").write_text("earlier")
    return path


@contextmanager
def about_to_finish(installation, way, *arguments):
    """The real command, held just before its file takes its name, and then killed."""
    command, pipe = [sys.executable, "-c", STALLING, way, *map(str, arguments)], subprocess.PIPE
    with subprocess.Popen(command, env=installation.environment, stdin=pipe, stdout=pipe) as process:
        try:
            assert process.stdout.readline() == b"written\n"
            yield
        finally:
            process.kill()


def beside(output):
    return sorted(path.name for path in output.parent.iterdir() if path != output)


@pytest.mark.parametrize("command", [["backup"], ["export", "-o"]])
def test_a_killed_command_leaves_nothing(installation, output, command):
    try:
        os.close(os.open(output.parent, os.O_TMPFILE | os.O_WRONLY))
    except (AttributeError, OSError):
        pytest.skip("This file system has no nameless files")
    with about_to_finish(installation, "nameless", *command, output):
        pass
    assert (beside(output), output.read_text()) == ([], "earlier")


def test_without_nameless_files_the_next_run_clears_up_but_spares_the_living(installation, output):
    with about_to_finish(installation, "named", "backup", output):
        [partial] = beside(output)
        installation.run("backup", output)
        assert beside(output) == [partial]
    unrelated = [f".{output.name}.mine.part", ".other.nt.1.part"]
    for name in unrelated:
        (output.parent / name).touch()
    installation.run("backup", output)
    assert beside(output) == unrelated
    assert output.read_bytes().startswith(b"PK") and stat.S_IMODE(output.stat().st_mode) == 0o600


@pytest.mark.parametrize("is_named", [False, True])
def test_a_file_is_replaced_whole_or_not_at_all(output, monkeypatch, is_named):
    if is_named:
        monkeypatch.delattr(os, "O_TMPFILE", raising=False)
    with pytest.raises(Refusal, match=r"Cannot write .*: No room"), whole_file(output) as file:
        file.write(b"half")
        raise OSError(0, "No room")
    assert (beside(output), output.read_text()) == ([], "earlier")
    with whole_file(output) as file:
        file.write(b"whole")
    assert (beside(output), output.read_text()) == ([], "whole")
