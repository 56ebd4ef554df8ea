"""Nothing in a folder is skipped in silence, and nothing is read twice."""

import builtins
import json
from collections import Counter

import pytest

from evaluator.regression import files
from tests.regression.street import ALL, street

LATE = [[2, 1, 3, 4]]


@pytest.fixture
def suite(put):
    put("suite/day.plan.json", ALL)
    return put("suite/day.json", street()).parent


def found(done):
    data = json.loads(done.stdout)
    return {each["name"]: each["status"] for each in data["cases"]}, {
        e["path"]: e["reason"] for e in data["passed_over"]
    }


@pytest.mark.parametrize(
    "answer",
    [
        {"version": "2.1", "feasible": True, "routes": LATE},
        {"version": 1, "feasible": True, "objective": 1, "violations": [], "unassigned": [], "routes": LATE},
        {"cases": 12, "routes": LATE},
        {"version": 1, "cases": LATE},
    ],
)
def test_an_answer_that_resembles_one_of_our_files_is_judged(call, put, suite, answer):
    put("suite/day.new.json", answer)
    statuses, passed_over = found(call("suite", "suite", "--json"))
    assert (statuses["day.new.json"] in ("failed", "error"), passed_over) == (True, {})


def test_what_is_passed_over_is_counted_and_can_be_listed(call, put, write, suite):
    day, plan = suite / "day.json", suite / "day.plan.json"
    call("suite", "suite", "--update", "--baseline", "suite/day.old.json")
    for command, *arguments in (
        ("check", day, plan),
        ("batch", day, plan),
        ("diff", day, plan, plan),
        ("suite", suite),
    ):
        write(f"suite/day.{command}.json", call(command, *arguments, "--json").stdout)
    put("suite/list.json", {"cases": [{"model": "day.json"}]})
    for name in (".hidden", ".git/day.json", "day.log", "notes.txt"):
        write(f"suite/{name}", "Some words")
    statuses, reasons = found(call("suite", "suite", "--json"))
    assert statuses == {"day.plan.json": "ok"}
    assert {path.removeprefix("suite/"): reason[:19] for path, reason in reasons.items()} == {
        **{f"day.{command}.json": f"a report of `{command}`" for command in ("check", "batch", "diff", "suite")},
        ".hidden": "hidden",
        ".git": "hidden",
        "day.log": "ends in .log",
        "notes.txt": "is neither a model ",
        "day.old.json": "a baseline",
        "list.json": "a manifest",
    }
    assert "1 ok\n10 passed over (" in call("suite", "suite").stdout
    assert "\n  suite/day.log: ends in .log\n" in call("suite", "suite", "--list-passed-over").stdout


def test_linked_folders_are_entered_once(call, put, suite, tmp_path):
    put("elsewhere/night.json", street())
    put("elsewhere/night.plan.json", LATE)
    put("suite/real/noon.json", street())
    put("suite/real/noon.plan.json", ALL)
    for link, target in {"linked": "../elsewhere", "alias": "real", "loop": ".", "up": "..", "broken": "gone"}.items():
        (suite / link).symlink_to(target)
    assert found(call("suite", "suite", "--json")) == (
        {"broken": "error", "day.plan.json": "ok", "linked/night.plan.json": "failed", "real/noon.plan.json": "ok"},
        {"suite/alias": "leads to suite/real", "suite/loop": "leads to suite", "suite/up": "leads to a folder above"},
    )


def test_batch_enters_links_and_says_what_it_passed_over(call, put, suite):
    put("elsewhere/late.json", {"routes": LATE, "depots": [3]})
    (suite / "linked").symlink_to("../elsewhere")
    arguments = "batch", "suite/day.json", "suite"
    done = call(*arguments, "--list-passed-over")
    for words in ("1 of 2 candidates", "suite/day.json: the model", "warning: ", "depots", "1 were read with warnings"):
        assert words in done.stdout
    assert all("depots" in call(*arguments, flag).stdout.splitlines()[-1] for flag in ("--json", "--csv"))


@pytest.mark.parametrize("command", [("suite", "suite"), ("batch", "suite/day.json", "suite")])
def test_each_file_is_opened_once(call, suite, monkeypatch, command):
    opened, real = Counter(), open
    monkeypatch.setattr(builtins, "open", lambda path, *a, **k: opened.update([str(path)]) or real(path, *a, **k))
    assert call(*command).exit_code == 0
    assert (opened["suite/day.json"], opened["suite/day.plan.json"]) == (1, 1)


def test_files_that_find_no_room_in_memory_are_still_judged(call, suite, monkeypatch):
    monkeypatch.setattr(files, "_KEPT_BYTES", 20)
    assert found(call("suite", "suite", "--json")) == ({"day.plan.json": "ok"}, {})


def test_a_candidate_longer_than_the_first_look_is_read_whole(call, write, suite):
    plan = write("long.json", "[\n[" + ",\n".join(f"{job}{' ' * 9000}\n\n\n" for job in ALL[0]) + "]]")
    assert json.loads(call("batch", suite / "day.json", plan, "--json").stdout)["objective"] == 40


def test_a_manifest_names_columns(call, put, write, suite):
    write("plan.csv", "Who,What,Else\n1,1,4\n1,2,3\n1,3,2\n1,4,1\n")
    case = {"model": "suite/day.json", "schedule": "plan.csv"}
    named = [
        {"name": task, **case, "options": {"columns": {"vehicle": "Who", "task": task, "order": None}}}
        for task in ("What", "Else")
    ]
    assert found(call("suite", put("all.json", named), "--json"))[0] == {"What": "ok", "Else": "failed"}
    assert "columns: expected an object" in call("suite", put("bad.json", [{**case, "options": {"columns": 3}}])).stderr
