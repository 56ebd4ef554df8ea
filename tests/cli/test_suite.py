import json
from xml.etree import ElementTree

import pytest

from tests.support import EXAMPLES, GOOD, LATE, SHORT, errands, errands_request


@pytest.fixture
def put(write):
    """A suite whose two cases are a model with its schedule, and a request with its own routes."""

    def put(name, data):
        return write(f"suite/{name}", json.dumps(data))

    put("day.json", errands())
    put("day.routes.json", GOOD)
    put("more/request.json", errands_request())
    write("suite/README.md", "Not a case.")
    return put


def statuses(done):
    return done.returncode, {case["name"]: case["status"] for case in json.loads(done.stdout)["cases"]}


def test_without_a_baseline_every_model_needs_a_feasible_schedule(run, put):
    assert statuses(run("suite", "suite", "--json")) == (0, {"day.routes.json": "ok", "more/request.json": "ok"})
    put("day_late.json", LATE)
    put("night.json", errands())
    status, found = statuses(run("suite", "suite", "--json", "--jobs", 2))
    assert (status, found["day_late.json"], found["night.json"]) == (1, "failed", "failed")


def test_the_baseline_is_versioned_sorted_and_reproducible(run, put, tmp_path):
    put("day.late.json", LATE)
    assert run("suite", "suite", "--update").returncode == 0
    text = (tmp_path / "suite/baseline.json").read_text(encoding="utf-8")
    baseline = json.loads(text)
    assert (baseline["version"], list(baseline["cases"])) == (
        2,
        ["day.late.json", "day.routes.json", "more/request.json"],
    )
    assert '\n        {"kind": "window_late", "task": "café", "dimension": "time", "excess": 20.0}\n' in text
    assert run("suite", "suite").returncode == 0
    run("suite", "suite", "--update", "--jobs", 2)
    assert (tmp_path / "suite/baseline.json").read_text(encoding="utf-8") == text


@pytest.mark.parametrize(
    ("before", "after", "flags", "status", "words"),
    [
        (GOOD, LATE, [], 1, "became infeasible"),
        (LATE, {"van": [*LATE["van"], "ghost"]}, [], 1, "new violation: ghost"),
        (GOOD, SHORT, ["--cost-tolerance", "31%"], 1, "cost rose from 160 to 210"),
        (GOOD, SHORT, ["--cost-tolerance", "32%"], 0, "2 ok"),
        (GOOD, None, [], 1, "vanished"),
        (SHORT, GOOD, [], 0, "cost fell from 210 to 160"),
        (LATE, SHORT, [], 0, "became feasible"),
    ],
)
def test_a_later_run_fails_on_what_got_worse_and_lists_what_got_better(run, put, before, after, flags, status, words):
    schedule = put("day.routes.json", before)
    run("suite", "suite", "--update", "--baseline", "kept.json")
    put("day.routes.json", after) if after else schedule.unlink()
    done = run("suite", "suite", "--baseline", "kept.json", *flags)
    assert (done.returncode, words in done.stdout) == (status, True)


def test_a_changed_model_is_pointed_out_but_not_one_that_was_only_saved_differently(run, put, write):
    run("suite", "suite", "--update")
    write("suite/day.json", json.dumps(errands(), indent=3, sort_keys=True).encode("utf-16"))
    assert "model changed" not in run("suite", "suite").stdout
    changed = errands()
    changed["vehicles"][0]["capacities"][0]["capacity"] = 11
    put("day.json", changed)
    done = run("suite", "suite")
    assert (done.returncode, done.stdout.count("the model changed")) == (0, 1)


def test_an_error_or_a_foreign_file_keeps_the_baseline_from_being_written(run, put, write, tmp_path):
    precious = write("precious.json", json.dumps(GOOD))
    assert run("suite", "suite", "--update", "--baseline", precious).returncode == 2
    assert json.loads(precious.read_text()) == GOOD
    assert "version 3" in run("suite", "suite", "--baseline", write("new.json", '{"version": 3, "cases": {}}')).stderr
    write("suite/day.json", "")
    done = run("suite", "suite", "--update")
    assert (done.returncode, "day.json: is empty" in done.stdout) == (2, True)
    assert not (tmp_path / "suite/baseline.json").exists()


def test_junit_has_a_test_for_each_case_and_keeps_ids_as_text(run, put, write, tmp_path):
    put("day.<odd&>.json", {"van": ["]]>\x01<b>"]})
    write("suite/day.cut.json", "[[")
    run("suite", "suite", "--junit", "out.xml")
    suite = ElementTree.parse(tmp_path / "out.xml").getroot()[0]
    assert [suite.get(count) for count in ("tests", "failures", "errors")] == ["4", "1", "1"]
    assert suite[0].get("name") == "day.<odd&>.json"
    assert "]]>\\x01<b> on van is not a task" in suite[0].find("failure").text


def test_a_manifest_names_cases_with_their_options_and_expectations(run, write):
    files = {"model": str(EXAMPLES / "suite/square.vrp"), "schedule": "../a.sol"}
    write("a.sol", "Route #1: 1 2 3\nRoute #2: 4\n")
    cases = [
        {"name": "tenths", **files, "options": {"rounding": "dimacs"}, "objective": 168.2},
        {"name": "whole", **files, "objective": 168.2},
    ]
    for content in (json.dumps({"version": 1, "cases": cases}), "\n".join(map(json.dumps, cases))):
        assert statuses(run("suite", write("lists/all", content), "--json")) == (1, {"tenths": "ok", "whole": "failed"})
    assert "shedule: unknown field" in run("suite", write("typo", '[{"model": "a", "shedule": "b"}]')).stderr


def test_diff_shows_moves_costs_and_violations(run, write):
    files = [write(name, json.dumps(data)) for name, data in (("m", errands()), ("a", SHORT), ("b", LATE))]
    done = run("diff", *files, "--json")
    found = json.loads(done.stdout)
    assert (done.returncode, found["moved"]) == (
        1,
        [{"task": "007", "a": None, "b": {"vehicle": "van", "position": 2}}],
    )
    assert {each["part"]: each["change"] for each in found["cost_by_part"]} == {"travel (time)": 40, "penalty": -70}
    assert found["cost_by_vehicle"] == [{"vehicle": "van", "a": 140, "b": 180, "change": 40}]
    assert ([each["task"] for each in found["gained"]], found["cleared"]) == (["café"], [])
    back = run("diff", files[0], files[2], files[1])
    assert (back.returncode, "Violations cleared: 1" in back.stdout) == (0, True)


@pytest.mark.parametrize(("order", "moved"), [([3, 2, 1, 4], ["1", "3"]), ([2, 3, 4, 1], ["1"]), ([1, 2, 3, 4], [])])
def test_diff_names_the_fewest_tasks_that_explain_a_new_order(run, write, order, moved):
    done = run("diff", EXAMPLES / "suite/square.vrp", write("a", "[[1, 2, 3, 4]]"), write("b", str([order])), "--json")
    assert [each["task"] for each in json.loads(done.stdout)["moved"]] == moved
