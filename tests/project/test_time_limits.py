"""No test can hang the run, whether it is stuck in our code or in a peer's."""

import ctypes
import subprocess
import sys
from pathlib import Path

import pytest

from tests.peers.apart import Apart
from tests.support import ROOT

STUCK = "import ctypes\n\n\ndef test_stuck():\n    ctypes.PyDLL(None).pause()\n"


def test_a_test_stuck_in_native_code_that_holds_the_interpreter_lock_is_ended(write, pytestconfig):
    assert float(pytestconfig.getini("faulthandler_timeout")) > 0
    settings = ["-c", ROOT / "pyproject.toml", "-o", "faulthandler_timeout=1", "-p", "no:cacheprovider"]
    command = [sys.executable, "-m", "pytest", *settings, write("test_stuck.py", STUCK)]
    done = subprocess.run(command, capture_output=True, text=True, timeout=120, check=False)
    assert done.returncode != 0
    assert "in test_stuck" in done.stderr


def hangs_the_first_time(mark):
    if not Path(mark).exists():
        Path(mark).touch()
        ctypes.PyDLL(None).pause()
    return "answered"


@pytest.mark.parametrize("tries", [1, 9])
def test_a_peer_that_hangs_is_asked_again_and_then_given_up(tries, tmp_path):
    apart = Apart(seconds=4, tries=tries)
    try:
        answer = apart(hangs_the_first_time, tmp_path / "mark")
    except pytest.skip.Exception as skipped:
        answer = skipped.msg
    apart.close()
    assert answer == ("answered" if tries > 1 else "the peer hung 1 times in hangs_the_first_time")
