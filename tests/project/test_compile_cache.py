"""The compiled core is kept, also for an install that cannot be written to, and never outlives its sources."""

import os
import shutil
import subprocess
import sys

import pytest

from tests.support import EXAMPLES, ROOT


@pytest.fixture
def install(tmp_path):
    """A copy of the package. A file where each __pycache__ would go makes it unwritable, even for root."""
    shutil.copytree(ROOT / "evaluator", tmp_path / "evaluator", ignore=shutil.ignore_patterns("__pycache__"))
    for package in (tmp_path / "evaluator").rglob("__init__.py"):
        (package.parent / "__pycache__").touch()
    environment = {name: value for name, value in os.environ.items() if name != "NUMBA_CACHE_DIR"}
    environment.update(HOME=str(tmp_path / "home"), XDG_CACHE_HOME=str(tmp_path / "home/cache"))

    def python(*arguments):
        command = [sys.executable, *map(str, arguments)]
        return subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True, check=False)

    return python


def test_it_compiles_once_for_all_models_and_again_after_an_edit_to_a_rule(install, tmp_path):
    def check(name):
        done = install("-m", "evaluator", "check", EXAMPLES / name)
        return done.returncode, "This happens once" in done.stderr

    assert check("broken/first_on_trip.textproto") == (1, True)
    assert check("two_racks.textproto") == (0, False)
    rule = tmp_path / "evaluator/kernel/trips.py"
    rule.write_text(rule.read_text().replace("previous > 0", "previous > 9"))
    assert check("broken/first_on_trip.textproto") == (0, True)


def test_every_module_that_the_kernel_is_made_from_names_the_cache(install, tmp_path):
    """Constants are frozen into compiled code too, so whatever a rule imports from the package counts."""
    code = """
import pathlib, re
from evaluator.kernel.compiled import source_digest
rules = [path for path in pathlib.Path("evaluator/kernel").glob("*.py") if path.stem != "compiled"]
text = "".join(path.read_text() for path in rules)
modules = set(re.findall(r"from (evaluator[.]\\w+[.]\\w+) import", text))
for names in re.findall(r"from evaluator.tables import (.*)", text):
    modules |= {f"evaluator.tables.{name}" for name in names.split(", ")}
for path in {*rules, *(pathlib.Path(name.replace(".", "/") + ".py") for name in modules)}:
    before = source_digest()
    path.write_text(path.read_text() + "#")
    print(path.stem, source_digest() != before)
"""
    noticed = dict(line.split() for line in install("-c", code).stdout.splitlines())
    assert noticed.keys() >= {"walk", "bits", "layout", "limits"}
    assert set(noticed.values()) == {"True"}
