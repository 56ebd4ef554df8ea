"""stored/suite/baseline.json was written by release 79ec9ba: never write it anew."""

import json
import shutil
from pathlib import Path

import pytest

from tests.regression.street import ALL, street


@pytest.fixture
def stored(tmp_path):
    return shutil.copytree(Path(__file__).parent / "stored/suite", tmp_path / "suite")


def cases(done):
    return {case["name"]: case for case in json.loads(done.stdout)["cases"]}


def test_a_version_1_baseline_holds_an_unchanged_suite_without_remark(call, stored):
    done = call("suite", stored, "--json", "--excess-tolerance", 0)
    assert (done.exit_code, [(each["status"], each["notes"]) for each in cases(done).values()]) == (0, [("ok", [])] * 3)


def test_version_1_can_only_warn_of_dropped_work_and_its_update_fails_it(call, put, stored):
    served = (stored / "depot.all.json").read_text()
    put("suite/depot.all.json", [])
    done = call("suite", stored)
    assert (done.exit_code, "depot.all.json: the cost fell with 3 jobs left out" in done.stderr) == (0, True)
    (stored / "depot.all.json").write_text(served)
    assert call("suite", stored, "--update").exit_code == 0
    assert json.loads((stored / "baseline.json").read_text())["version"] == 2
    put("suite/depot.all.json", [])
    assert call("suite", stored).exit_code == 1


def test_only_version_2_notices_a_changed_priority(call, stored):
    model = stored / "depot.json"
    original = model.read_text()
    model.write_text(original.replace('"priority": 10', '"priority": 11'))
    assert "model changed" not in call("suite", stored, "--update").stdout
    model.write_text(original)
    assert call("suite", stored).stdout.count("model changed") == 2


def test_a_baseline_records_the_jobs_left_out_and_each_excess(call, put, tmp_path):
    put("suite/day.json", street((0, 0, 2, 5)))
    put("suite/day.plan.json", [[2, 1]])
    call("suite", "suite", "--update")
    baseline = json.loads((tmp_path / "suite/baseline.json").read_text())
    case = baseline["cases"]["day.plan.json"]
    assert (case["left_out"], case["left_out_priority"], case["violations"][0]["excess"]) == (["3", "4"], 7, 20)
    del case["left_out"]
    put("suite/baseline.json", baseline)
    assert "left_out: expected a list" in call("suite", "suite").stderr


@pytest.fixture
def kept(call, put, tmp_path):
    """The baseline of two feasible cases."""
    for day in ("monday", "tuesday"):
        put(f"suite/{day}.json", street())
        put(f"suite/{day}.plan.json", ALL)
    call("suite", "suite", "--update")
    return tmp_path / "suite/baseline.json"


def test_an_update_shows_what_it_accepts(call, put, kept):
    put("suite/monday.plan.json", [[2, 1, 3, 4]])
    for path in kept.parent.glob("tuesday*"):
        path.unlink()
    done = call("suite", "suite", "--update")
    for words in (
        "ACCEPTED  monday.plan.json",
        "became infeasible",
        "ACCEPTED  tuesday.plan.json",
        "vanished",
        "Wrote",
    ):
        assert words in done.stdout
    assert (done.exit_code, call("suite", "suite").exit_code) == (0, 0)


@pytest.mark.parametrize("fault", ["no schedule", "no model", "empty", "output"])
def test_an_update_that_exits_with_a_fault_writes_nothing(call, put, kept, fault):
    before = kept.read_bytes()
    put("suite/monday.plan.json", [[1]])
    if fault == "empty":
        (kept.parent / "tuesday.plan.json").write_text("")
    elif fault != "output":
        (kept.parent / ("tuesday.json" if fault == "no model" else "tuesday.plan.json")).unlink()
    done = call("suite", "suite", "--update", "--markdown", "no/such.md" if fault == "output" else "page.md")
    assert (done.exit_code > 0, kept.read_bytes(), "ACCEPTED" in done.stdout) == (True, before, False)
    assert fault == "output" or "left as it is, because of tuesday" in done.stdout


def test_an_update_does_not_accept_what_a_manifest_rules_out(call, put, tmp_path):
    manifest = put("all.json", [{"name": "day", "model": street(), "schedule": ALL, "objective": 39}])
    assert call("suite", manifest, "--update").exit_code == 1
    assert not (tmp_path / "all.baseline.json").exists()


def test_markdown_lists_what_changed_with_the_total_and_the_mean(call, put, kept, tmp_path):
    call("suite", "suite", "--markdown", "page.md")
    assert "Nothing changed." in (tmp_path / "page.md").read_text()
    put("suite/monday.short.json", [[1, 2]])
    call("suite", "suite", "--update")
    put("suite/monday.short.json", [[1, 3]])
    put("suite/tuesday.plan.json", [[1, 2, 4, 3]])
    put("suite/monday_[a](b)&.json", [[1, "<b>|\n"]])
    call("suite", "suite", "--markdown", "page.md")
    lines = (tmp_path / "page.md").read_text().splitlines()
    assert lines[6] == "| monday.short.json | failed | 20 | 30 | +10 | cost rose from 20 to 30 (+50%) |"
    assert lines[7].startswith(r"| monday\_\[a\](b)\&.json | failed |  | 10 |  | is infeasible; \<b\>\|")
    # 0, 10 and 10 on 40, 20 and 40
    assert lines[9:] == ["", "Change in cost over 3 cases: total +20 (+20.00%), mean +6.6667 (+25.00%)"]
    assert call("suite", "suite", "--markdown", "suite/monday.json").exit_code == 2
