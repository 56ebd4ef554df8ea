"""Whole processes: a check with and without a cache, compiling, large models, and a long stream of candidates."""

import timeit

import pytest

from benchmarks.instances import rich_model, write_binary, write_transit_model
from benchmarks.processes import Process, command
from benchmarks.targets import duration

PYVRP = """
import sys, pyvrp
solution = pyvrp.read_solution(sys.argv[2], pyvrp.read(sys.argv[1], round_func="dimacs"))
print(solution.is_feasible(), solution.distance())
"""


def test_a_check_with_an_empty_cache(record, race, table, tmp_path):
    pytest.importorskip("pyvrp")
    check = command("check", record.instance, record.solution, "--rounding", "dimacs", NUMBA_CACHE_DIR=str(tmp_path))
    ours, peer = race(check, Process("-c", PYVRP, record.instance, record.solution), rounds=8)
    assert not list(tmp_path.iterdir())
    detail = f"{duration(ours)} against {duration(peer)}"
    table.at_most(f"{record.instance.stem}: evaluator check, empty cache", ours / peer, 1.25, "x PyVRP", detail)


@pytest.mark.parametrize(("name", "example"), [("check", "bakery.textproto"), ("suite", "suite")])
def test_small_work_with_an_empty_cache(race, table, tmp_path, pytestconfig, name, example):
    work = command(name, pytestconfig.rootpath / "examples" / example, NUMBA_CACHE_DIR=str(tmp_path))
    (seconds,) = race(work, rounds=3)
    table.at_most(f"{name} examples/{example}: cores compiled", len(list(tmp_path.iterdir())), 0, "", duration(seconds))


def test_compiling_ahead(race, table, tmp_path):
    first, later = (command("compile", NUMBA_CACHE_DIR=str(tmp_path)) for _ in range(2))
    compiling, loading = race(first, rounds=1)[0], min(timeit.repeat(later, number=1, repeat=3))
    assert "Compiling" in first.errors
    assert "Compiling" not in later.errors
    table.at_most("evaluator compile", compiling, 25, " s", f"{duration(loading)} once it is kept")


def test_validation_and_errors_leave_numba_out(race, table, pytestconfig):
    validate = command("validate", pytestconfig.rootpath / "examples/bakery.textproto", PYTHONPROFILEIMPORTTIME="1")
    (seconds,) = race(validate, rounds=3)
    table.at_most("modules of numba that validate imports", validate.errors.count("numba"), 0, "", duration(seconds))


@pytest.mark.parametrize("cache", ["empty", "filled"])
def test_thirty_thousand_clients(huge_record, race, table, tmp_path, cache):
    environment = {"NUMBA_CACHE_DIR": str(tmp_path)} if cache == "empty" else {}
    if cache == "filled":
        command("compile")()
    check = command("check", huge_record.instance, huge_record.solution, **environment)
    (seconds,) = race(check, rounds=4)
    assert "Compiling" not in check.errors
    assert not list(tmp_path.iterdir())
    table.at_most(f"{huge_record.instance.stem}: evaluator check, {cache} cache", seconds, 2, " s")
    table.at_most("  its memory", check.peak, 400, " MiB")


@pytest.mark.parametrize("work", ["10,000 tasks x 1,000 vehicles", "1,000,000 transit values"])
def test_loading_a_large_binary_model(race, table, tmp_path, work):
    path = tmp_path / "model.pb"
    if "transit" in work:
        write_transit_model(path, 1000)
    else:
        write_binary(path, rich_model(jobs=5000, vehicles=1000)[0])
    load = Process("-c", f"import evaluator; evaluator.load({str(path)!r})")
    (seconds,) = race(load, rounds=3)
    table.at_most(f"load {work}", seconds, 3, " s")
    table.at_most("  its memory", load.peak, 1024, " MiB")


def test_streaming_a_million_candidates(race, table, tmp_path, pytestconfig):
    runs = []
    for count in (1_000_000, 10_000):
        (tmp_path / f"{count}.jsonl").write_text("[[1, 2, 3], [4]]\n" * count)
        model = pytestconfig.rootpath / "examples/suite/square.vrp"
        runs.append(command("batch", model, tmp_path / f"{count}.jsonl", "--json", "--engine", "compiled"))
    seconds, _ = race(*runs, rounds=1)
    table.at_most(
        "batch: memory for a million against 10,000", runs[0].peak / runs[1].peak, 1.05, "x", duration(seconds)
    )
