"""Runs commands in forks of a process that has loaded the program, since loading takes longer than their work."""

import json
import os
import signal
import subprocess
import sys
import traceback
from importlib import import_module


class Preloaded:
    """One command at a time. Its process keeps its id until `wait`, even once it has ended."""

    def __init__(self, node):
        self._output = node.folder / "command.log"
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
        self._parent = subprocess.Popen(
            [sys.executable, "-P", __file__, self._output], cwd=node.folder, env=node.environment, **pipes
        )

    def _ask(self, question):
        print(json.dumps(question), file=self._parent.stdin, flush=True)
        return int(self._parent.stdout.readline())

    def start(self, *args):
        self._output.write_text("")
        return self._ask(list(map(str, args)))

    def wait(self):
        """Its exit status, and all that it printed."""
        return self._ask("wait"), self._output.read_text()

    def run(self, *args):
        self.start(*args)
        status, said = self.wait()
        assert status == 0, said
        return said

    def close(self):
        self._parent.communicate()


def _command(args, output):
    with open(output, "w") as file:  # noqa: PTH123
        os.dup2(file.fileno(), 1)
        os.dup2(file.fileno(), 2)
    signal.alarm(120)
    sys.argv = ["provenance-curator", *args]
    sys.stdout.reconfigure(line_buffering=True)
    try:
        import_module("provenance_app.cli").main()
    except BaseException:
        traceback.print_exc()
        os._exit(1)
    os._exit(0)


if __name__ == "__main__":
    os.environ["DJANGO_SETTINGS_MODULE"] = "provenance_app.settings"
    import_module("django").setup()
    for name in "import", "verify":
        import_module(f"provenance_app.management.commands.{name}")
    for line in sys.stdin:
        if (question := json.loads(line)) == "wait":
            print(os.waitstatus_to_exitcode(os.wait()[1]), flush=True)
        elif pid := os.fork():
            print(pid, flush=True)
        else:
            _command(question, sys.argv[1])
