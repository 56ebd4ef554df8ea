"""Whole processes: a warm check, the first run ever, large models, and a long stream of candidates."""

import pytest

from benchmarks.instances import rich_model, write_binary, write_transit_model
from benchmarks.processes import Process, command
from benchmarks.targets import duration

ONE_FUNCTION = "import numba\n\n@numba.njit(cache=True)\ndef double(x):\n    return 2 * x\n\ndouble(1)\n"


def test_a_warm_check(record, race, table, tmp_path):
    (tmp_path / "floor.py").write_text(ONE_FUNCTION)
    check = command("check", record.instance, record.solution, "--rounding", "dimacs")
    ours, floor = race(check, Process(tmp_path / "floor.py"), rounds=8)
    detail = f"{duration(ours)} against {duration(floor)}"
    table.at_most(f"{record.instance.stem}: evaluator check, warm", ours / floor, 1.75, "x one cached function", detail)


def test_the_first_run_ever(race, table, tmp_path, pytestconfig):
    examples = pytestconfig.rootpath / "examples"
    first, later = (
        command("check", examples / name, NUMBA_CACHE_DIR=str(tmp_path))
        for name in ("bakery.textproto", "two_racks.textproto")
    )
    (seconds,) = race(first, rounds=1)
    later()
    assert "happens once" in first.errors
    assert "Compiling" not in later.errors
    table.at_most("the first run ever", seconds, 20, " s")


def test_validation_and_errors_leave_numba_out(race, table, pytestconfig):
    validate = command("validate", pytestconfig.rootpath / "examples/bakery.textproto", PYTHONPROFILEIMPORTTIME="1")
    (seconds,) = race(validate, rounds=3)
    table.at_most("modules of numba that validate imports", validate.errors.count("numba"), 0, "", duration(seconds))


def test_thirty_thousand_clients(huge_record, race, table):
    check = command("check", huge_record.instance, huge_record.solution)
    (seconds,) = race(check, rounds=4)
    table.at_most(f"{huge_record.instance.stem}: evaluator check", seconds, 2, " s")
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
        runs.append(
            command("batch", pytestconfig.rootpath / "examples/suite/square.vrp", tmp_path / f"{count}.jsonl", "--json")
        )
    seconds, _ = race(*runs, rounds=1)
    table.at_most(
        "batch: memory for a million against 10,000", runs[0].peak / runs[1].peak, 1.05, "x", duration(seconds)
    )
