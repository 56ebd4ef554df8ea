"""Whole processes, for what a user waits for and for peak memory."""

import os
import subprocess
import sys

# A child starts with its parent's peak memory, so a small process stands in between.
_STARTER = """
import os, sys
_, status, used = os.wait4(os.spawnv(os.P_NOWAIT, sys.argv[1], sys.argv[1:]), 0)
print(status, used.ru_maxrss, file=sys.stderr)
"""


class Process:
    """Python with these arguments. After each call, ``peak`` is its memory in MiB and ``errors`` its standard error."""

    def __init__(self, *arguments: object, **environment: str) -> None:
        self._command = [sys.executable, "-S", "-c", _STARTER, sys.executable, *map(str, arguments)]
        self._environment = {**os.environ, "EVALUATOR_ENGINE": "auto", **environment}
        self._environment.pop("PYTHONDONTWRITEBYTECODE", None)  # an installed package has its bytecode
        self.peak, self.errors = 0.0, ""

    def __call__(self) -> None:
        streams = {"stdout": subprocess.DEVNULL, "stderr": subprocess.PIPE}
        self.errors = subprocess.run(self._command, text=True, env=self._environment, check=True, **streams).stderr
        status, peak = map(int, self.errors.split()[-2:])
        assert status == 0, self.errors
        self.peak = peak / (2**20 if sys.platform == "darwin" else 2**10)


def command(*arguments: object, **environment: str) -> Process:
    return Process("-m", "evaluator", *arguments, **environment)
