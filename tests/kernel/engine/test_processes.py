"""What a whole process does about the core, and how it ends when the evaluator itself fails."""

import os
import shutil
import subprocess
import sys

import pytest

from tests.kernel.engines import compiled_core
from tests.support import EXAMPLES

BAKERY = EXAMPLES / "bakery.textproto"


@pytest.fixture
def environment(tmp_path):
    """With an empty cache, and no engine forced."""
    usual = {name: value for name, value in os.environ.items() if name not in ("EVALUATOR_ENGINE", "NUMBA_DISABLE_JIT")}
    return {**usual, "NUMBA_CACHE_DIR": str(tmp_path / "cache")}


@pytest.fixture
def broken_numba(environment, write):
    path = write("site/numba.py", "raise AttributeError('moved')")
    return {**environment, "PYTHONPATH": os.pathsep.join([str(path.parent), *sys.path])}


@pytest.mark.parametrize("arguments", [["check", BAKERY], ["suite", EXAMPLES / "suite"]], ids=["check", "suite"])
def test_small_work_never_imports_numba(run, environment, arguments):
    done = run(*arguments, env={**environment, "PYTHONPROFILEIMPORTTIME": "1"})
    assert done.returncode == 0
    assert "evaluator.kernel.walk" in done.stderr
    assert "numba" not in done.stderr


def test_compile_names_the_core_that_later_runs_load(run, environment, tmp_path):
    """The cache is filled by copying, since any test that uses the core has already compiled and saved it."""
    folder = tmp_path / "cache/schedule-evaluator"
    folder.mkdir(parents=True)
    path = shutil.copy(compiled_core().path, folder)
    done = run("compile", env=environment)
    assert (done.returncode, done.stdout, done.stderr) == (0, f"The compiled core is in {path}\n", "")


def test_compile_refuses_when_numba_is_switched_off(run, environment):
    done = run("compile", env={**environment, "NUMBA_DISABLE_JIT": "1"})
    assert (done.returncode, "NUMBA_DISABLE_JIT" in done.stderr) == (2, True)


def test_a_broken_numba_fails_compile_but_not_a_verdict(run, broken_numba):
    done = run("check", BAKERY, "--engine", "compiled", env=broken_numba)
    assert (done.returncode, "AttributeError: moved" in done.stderr) == (0, True)
    command = [sys.executable, "-m", "evaluator", "compile"]
    assert subprocess.run(command, env=broken_numba, capture_output=True, check=False).returncode == 3


@pytest.mark.parametrize(
    "fault",
    [
        "Runner.judge = lambda *_: 1 / 0",
        "Runner.judge = lambda *_: pickle.loads(b'')",  # an EOFError, which click ends with 1
        "sys.modules['click'] = None",
        "Runner.judge = lambda *_: sys.exit('a library gives up')",
    ],
)
def test_an_internal_failure_has_a_status_of_its_own(fault):
    code = f"import pickle, sys\nfrom evaluator.kernel.engine.runner import Runner\n{fault}\n"
    command = [sys.executable, "-c", code + "from evaluator.__main__ import main\nmain()", "check", BAKERY]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    assert (done.returncode, done.stdout) == (3, "")
    assert "Traceback" in done.stderr
    assert done.stderr.endswith("so there is no verdict\n")


@pytest.mark.skipif(os.name != "posix", reason="needs pipes that break")
@pytest.mark.parametrize("arguments", [["--help"], ["check", "--nonsense"], ["check", "no-such-file"]], ids=" ".join)
def test_a_closed_pipe_never_reads_as_violations(run, environment, arguments):
    """Also outside a command, and on standard error."""
    reader, writer = os.pipe()
    os.close(reader)
    buffered = {**environment, "PYTHONUNBUFFERED": ""}
    done = run(*arguments, capture_output=False, stdout=writer, stderr=writer, env=buffered)
    os.close(writer)
    assert done.returncode == 141


def test_ctrl_c_outside_a_command_never_reads_as_violations():
    code = """
import click
from evaluator.__main__ import main
def interrupt(*_):
    raise KeyboardInterrupt
click.Group.parse_args = interrupt
main()
"""
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, check=False).returncode == 130


@pytest.mark.skipif(os.name != "posix", reason="closes descriptors")
@pytest.mark.parametrize(
    ("descriptor", "arguments", "status"),
    [
        (0, ["check", "-"], 2),
        (1, ["check", BAKERY, EXAMPLES / "bakery.rushed.csv"], 1),
        (2, ["suite", EXAMPLES / "suite"], 0),
    ],
)
def test_a_closed_stream_is_the_null_device(run, descriptor, arguments, status):
    assert run(*arguments, preexec_fn=lambda: os.close(descriptor)).returncode == status


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
def test_a_child_forked_while_a_thread_gets_the_core_has_it_too():
    """That thread logs, which takes a lock that a fork takes too. An alarm ends whichever process is stuck."""
    code = """
import os, signal, sys, threading, time
from evaluator.kernel.engine import choice
began = threading.Event()
def slowly(_):
    import logging
    began.set()
    time.sleep(0.3)
    logging.getLogger("evaluator")
    return choice.Core(None)
choice._get_core = slowly
threading.Thread(target=choice.engines.compiled, args=[None]).start()
began.wait()
signal.alarm(20)
if os.fork() == 0:
    signal.alarm(10)
    choice.engines.compiled(None)
    os._exit(0)
sys.exit(os.waitstatus_to_exitcode(os.wait()[1]))
"""
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, check=False).returncode == 0
