"""The compiled core is kept, heals when it is damaged, and never outlives its sources."""

import ctypes
import os
import pickle
import re
import shutil
import subprocess
import sys
from types import SimpleNamespace

import pytest

from evaluator import Problem
from evaluator.kernel.engine import cache, choice, compiled, sources
from tests.kernel.engines import compiled_core
from tests.kernel.examples import minutes, model, task
from tests.support import ROOT


@pytest.fixture
def start(monkeypatch, tmp_path):
    """Judge as a new process would, with the cache in a scratch folder. Says whether it had to compile.

    Compiling hands back the core that this process already has, which saves each test many seconds.
    """
    entry, (_, saved) = compiled_core().entry, cache.read(compiled._target())
    result = SimpleNamespace(entry_point=entry, _reduce=lambda: pickle.loads(saved))
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "cache"))

    def start():
        runs = []
        monkeypatch.setattr(choice, "engines", choice.Engines())
        monkeypatch.setattr(compiled, "_compile", lambda run: runs.append(run) or result)
        scores = Problem(model(task("x", "a", minutes(0, (0, 7)))), engine="compiled").score([[["x"]]])
        assert scores.excess["window_late"].tolist() == [3]
        assert choice.engines.core.entry is not None
        return bool(runs)

    return start


def test_it_compiles_once(start):
    """An empty cache is known to be empty without numba."""
    assert [cache.seems_filled(), start(), cache.seems_filled(), start()] == [False, True, True, False]


@pytest.mark.parametrize(
    "damage",
    [lambda _: b"", lambda data: data[: len(data) // 2], lambda data: data[:9000] + bytes(500) + data[9500:]],
    ids=["emptied", "cut short", "overwritten"],
)
def test_a_damaged_file_is_replaced(start, damage):
    """Machine code with a few wrong bytes would still load, so the checksum has to catch it."""
    start()
    path = choice.engines.core.path
    path.write_bytes(damage(path.read_bytes()))
    assert [start(), start()] == [True, False]


def test_a_whole_file_that_numba_cannot_load_is_replaced(start):
    """Its checksum is right."""
    cache.write(compiled._target(), b"no core")
    assert [start(), start()] == [True, False]


def test_a_core_that_cannot_be_saved_is_still_used(start, tmp_path, caplog):
    """A file in the folder's place stops root too."""
    (tmp_path / "cache").touch()
    assert [start(), start()] == [True, True]
    assert "could not be saved" in caplog.text


def test_a_core_that_numba_cannot_write_out_is_still_used(start, monkeypatch, caplog):
    """The warning gives the cause."""
    monkeypatch.setattr(compiled, "serialize", None)
    assert start()
    assert "could not be saved ('NoneType' object has no attribute 'dumps')" in caplog.text


@pytest.mark.parametrize("step", ["_rebuilt", "_compile"])
def test_ctrl_c_in_a_callback_is_not_lost(start, monkeypatch, step):
    """The first Python that runs after LLVM has made the machine code is a callback from C."""

    @ctypes.CFUNCTYPE(None)
    def callback():
        raise KeyboardInterrupt

    if step == "_rebuilt":
        start()
    monkeypatch.setattr(choice, "engines", choice.Engines())
    monkeypatch.setattr(compiled, step, lambda _: callback())
    hook = sys.unraisablehook
    with pytest.raises(KeyboardInterrupt):
        Problem(model(task("x", "a")), engine="compiled").evaluate([["x"]])
    assert (choice.engines.core, sys.unraisablehook) == (None, hook)


def test_the_first_folder_that_takes_it_keeps_it(start, tmp_path, monkeypatch):
    """As for an install that cannot be written to."""
    (tmp_path / "install").touch()
    monkeypatch.setattr(cache, "folders", lambda: [tmp_path / "install", tmp_path / "home"])
    assert [start(), start(), choice.engines.core.path.parent] == [True, False, tmp_path / "home"]


def test_a_filled_cache_is_only_read(start, tmp_path):
    """Root ignores permissions, so the folder's time of change shows that nothing was made in it."""
    start()
    folder = choice.engines.core.path.parent
    folder.chmod(0o555)
    before = folder.stat().st_mtime_ns
    assert (start(), folder.stat().st_mtime_ns) == (False, before)
    folder.chmod(0o755)


def test_a_core_from_other_sources_or_another_numba_is_not_used(start, monkeypatch):
    """Each gets a file of its own."""
    start()
    monkeypatch.setattr(compiled.numba, "__version__", "0.0")
    assert start()
    monkeypatch.setattr(cache, "source_digest", lambda: "edited")
    assert start()


def test_every_module_that_the_kernel_is_made_from_names_the_cache(tmp_path, monkeypatch):
    """Constants are frozen into compiled code too, so whatever a rule imports from the package counts."""
    package = shutil.copytree(ROOT / "evaluator", tmp_path / "evaluator", ignore=shutil.ignore_patterns("__pycache__"))
    monkeypatch.setattr(sources, "_PACKAGE", package)
    kernel = list((package / "kernel").rglob("*.py"))
    text = "".join(path.read_text() for path in kernel if path.parent.name != "engine")
    modules = set(re.findall(r"from (evaluator(?:[.]\w+){2,}) import", text))
    for names in re.findall(r"from evaluator.arrays import (.*)", text):
        modules |= {f"evaluator.arrays.{name}" for name in names.split(", ")}
    paths = {*kernel, *(tmp_path / f"{name.replace('.', '/')}.py" for name in modules)}
    assert {path.stem for path in paths} >= {"walk", "reach", "bits", "layout", "limits"}
    digests = {cache.source_digest()}
    assert sources.read() == sources.AS_IMPORTED  # so a copy elsewhere shares the core
    for path in paths:
        path.write_text(path.read_text() + "#")
        monkeypatch.setattr(sources, "AS_IMPORTED", sources.read())
        digests.add(cache.source_digest())
    assert len(digests) == len(paths) + 1


def _printed(script, place, tmp_path):
    environment = {**os.environ, "PYTHONPATH": str(place), "NUMBA_CACHE_DIR": str(tmp_path / "cache")}
    script = f"import evaluator; evaluator.Problem; assert evaluator.__file__.startswith({str(place)!r})\n{script}"
    return subprocess.run([sys.executable, "-c", script], env=environment, cwd=tmp_path, capture_output=True, text=True)


def test_an_upgrade_under_a_running_process_neither_renames_nor_saves_its_core(tmp_path):
    shutil.copytree(ROOT / "evaluator", tmp_path / "evaluator")
    script = """
with open("evaluator/kernel/walk.py", "a") as file:
    file.write("# a later release")
from evaluator.kernel.engine import cache
print(cache.source_digest())
cache.write("machine", b"core")
"""
    done = _printed(script, tmp_path, tmp_path)
    assert done.stdout.strip() == cache.source_digest()
    assert "have changed since it was imported" in done.stderr
    assert not (tmp_path / "cache").exists()


def test_a_zipped_package_has_the_digest_of_its_sources(tmp_path):
    shutil.copytree(ROOT / "evaluator", tmp_path / "src/evaluator", ignore=shutil.ignore_patterns("__pycache__"))
    archive = shutil.make_archive(tmp_path / "package", "zip", tmp_path / "src")
    done = _printed("from evaluator.kernel.engine import cache; print(cache.source_digest())", archive, tmp_path)
    assert done.stdout.strip() == cache.source_digest()


def test_without_sources_no_core_is_saved(start, monkeypatch):
    monkeypatch.setattr(sources, "AS_IMPORTED", [])
    assert [start(), start()] == [True, True]


@pytest.mark.parametrize("change", ["group", "all", "owner", "renamed", "pipe"])
def test_a_file_that_another_user_could_have_put_there_is_passed_over(tmp_path, monkeypatch, change):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    path = cache.write("machine", b"core")
    assert cache.read("machine") == (path, b"core")
    if change == "owner":
        if os.geteuid():
            pytest.skip("only root can give a file away")
        os.chown(path, 54321, -1)
    elif change == "renamed":
        cache.write("another machine", b"core").replace(path)
    elif change == "pipe":
        path.unlink()
        os.mkfifo(path)
    else:
        path.chmod(0o664 if change == "group" else 0o646)
    assert cache.read("machine") is None


def test_no_folder_is_inside_the_package(monkeypatch, tmp_path):
    monkeypatch.delenv("NUMBA_CACHE_DIR", raising=False)
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    assert cache.folders()[0] == tmp_path / "schedule-evaluator"
    assert not any(folder.is_relative_to(ROOT / "evaluator") for folder in cache.folders())
