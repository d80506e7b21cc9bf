"""Runs a measurement in a process of its own, so that it starts cold and its memory is its own."""

import json
import os
import subprocess
import sys
from collections.abc import Mapping, Sequence
from importlib import import_module
from pathlib import Path
from time import perf_counter

from .measuring import Failure, Json, Peak

ROOT = Path(__file__).parents[1]


def run(command: Sequence[object], environment: Mapping[str, str] | None = None, stdin: str = "") -> tuple[str, Json]:
    """The last line that it prints, and its seconds and peak memory."""
    words, pipe, start = list(map(str, command)), subprocess.PIPE, perf_counter()
    with (
        subprocess.Popen(words, cwd=ROOT, env=environment, stdin=pipe, stdout=pipe, stderr=pipe, text=True) as process,
        Peak(process.pid) as peak,
    ):
        output, errors = process.communicate(stdin)
        seconds = perf_counter() - start
    if process.returncode:
        raise Failure(f"{' '.join(words[:6])} ended with status {process.returncode}:\n{output[-500:]}{errors[-3000:]}")
    return output.strip().rpartition("\n")[2], {"seconds": seconds, "memory": peak.bytes}


def call(function: str, *arguments: object, environment: Mapping[str, str] | None = None) -> Json:
    """What a function such as "peers.nemo.closure" returns, with the peak `memory`. Arguments travel as JSON."""
    line, cost = run([sys.executable, "-m", __name__, function], environment, json.dumps(arguments, default=str))
    return {"memory": cost["memory"], **json.loads(line)}


if __name__ == "__main__":
    module, _, name = sys.argv[1].rpartition(".")
    if module == "inside":
        os.environ["DJANGO_SETTINGS_MODULE"] = "provenance_app.settings"
        import_module("django").setup()
    print(json.dumps(getattr(import_module(f"benchmarks.{module}"), name)(*json.load(sys.stdin))))
