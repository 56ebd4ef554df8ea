"""Run the benchmarks, on generated instances or on a folder given, and print the table of targets."""

import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import pytest

from benchmarks.instances import Record, write_vrplib
from benchmarks.targets import Table

_TABLE = Table()
_SECONDS = 1.5  # for each comparison


@pytest.fixture(scope="session", autouse=True)
def _compiled_core() -> Iterator[None]:
    """Work in this process is timed on the compiled core. Whole processes choose for themselves."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("EVALUATOR_ENGINE", "compiled")
        yield


def pytest_addoption(parser: Any) -> None:
    parser.addoption("--instances", type=Path, help="a folder of VRPLIB .vrp files with their .sol files")


def _records(config: Any, wanted: Callable[[str, int], bool]) -> list[Record]:
    folder = config.getoption("--instances")
    found = [Record(path, path.with_suffix(".sol")) for path in sorted(folder.rglob("*.vrp"))] if folder else []
    return [each for each in found if each.solution.exists() and wanted(*each.kind_and_size())]


def pytest_generate_tests(metafunc: Any) -> None:
    for name, wanted in (
        ("record", lambda kind, size: kind == "VRPTW" and size == 1001),
        ("huge_record", lambda kind, size: kind == "CVRP" and size > 20_000),
    ):
        if name in metafunc.fixturenames:
            records = _records(metafunc.config, wanted)
            names = [each.instance.stem for each in records] or ["generated"]
            metafunc.parametrize(name, records or [None], ids=names, indirect=True, scope="session")


@pytest.fixture(scope="session")
def record(request: Any, tmp_path_factory: Any) -> Record:
    """A VRPTW instance of 1,000 clients."""
    return request.param or write_vrplib(tmp_path_factory.mktemp("record"), 1000, 10, windows=True)


@pytest.fixture(scope="session")
def huge_record(request: Any, tmp_path_factory: Any) -> Record:
    return request.param or write_vrplib(tmp_path_factory.mktemp("huge"), 30_000, 120, windows=False)


@pytest.fixture
def table() -> Table:
    return _TABLE


@pytest.fixture
def race(benchmark: Any, request: Any) -> Callable[..., list[float]]:
    """The best time of each piece of work, in seconds.

    They take turns, so that a noisy moment falls on all alike. pytest-benchmark records the first. A headline runs
    on one thread, so it is timed by that thread's processor time, which leaves out other processes' turns.
    """
    clock = time.thread_time if request.node.get_closest_marker("headline") else time.perf_counter

    def race(ours: Callable[[], object], *others: Callable[[], object], rounds: int | None = None) -> list[float]:
        best = [float("inf")] * (1 + len(others))

        def timed(index: int, work: Callable[[], object]) -> None:
            start = clock()
            work()
            best[index] = min(best[index], clock() - start)

        def rivals() -> None:
            for index, work in enumerate(others, 1):
                timed(index, work)

        if rounds is None:
            rivals()
            timed(0, ours)
            rounds = min(200, max(5, round(_SECONDS / sum(best))))
        benchmark.pedantic(timed, (0, ours), setup=rivals, rounds=rounds)
        return best

    return race


def pytest_terminal_summary(terminalreporter: Any) -> None:
    terminalreporter.section("targets")
    terminalreporter.write_line(str(_TABLE))
