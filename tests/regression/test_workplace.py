"""The folders of a CI job hold more than models and schedules, and sometimes less."""

import json
import os
from xml.etree import ElementTree

import pytest

from evaluator.regression.manifest import read_manifest
from tests.regression.street import ALL, street

SUITE, BATCH = ("suite", "suite"), ("batch", "suite/day.json", "suite")


@pytest.fixture(autouse=True)
def suite(put):
    put("suite/day.plan.json", ALL)
    return put("suite/day.json", street()).parent


def passes_over(call, command, *lines):
    done = call(*command, "--list-passed-over")
    assert done.exit_code == 0, done.output
    assert [line for line in lines if f"  suite/{line}\n" not in done.stdout] == []


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs named pipes")
@pytest.mark.parametrize("command", [SUITE, BATCH])
def test_a_pipe_is_not_waited_for(call, suite, command):
    os.mkfifo(suite / "day.progress")
    passes_over(call, command, "day.progress: a pipe or socket")


@pytest.mark.parametrize("command", [SUITE, BATCH])
def test_output_that_is_redirected_into_the_folder_is_not_read(call, suite, command):
    saved = os.dup(1)
    try:
        with open(suite / "results.json", "w") as file:
            os.dup2(file.fileno(), 1)
            passes_over(call, command, "results.json: this run's output")
    finally:
        os.dup2(saved, 1)
        os.close(saved)


@pytest.mark.parametrize("command", [SUITE, BATCH])
def test_our_outputs_and_notes_are_not_taken_for_schedules(call, put, write, command):
    pair = "suite/day.json", "suite/day.plan.json"
    call(*SUITE, "--update", "--baseline", "suite/day.old", "--junit", "suite/day.junit", "--markdown", "suite/day.txt")
    call("check", *pair, "--violations-csv", "suite/day.violations.csv")
    write("suite/day.csv", call("batch", *pair, "--csv").stdout)
    write("suite/day.jsonl", call("batch", *pair, pair[1], "--json").stdout)
    case = {"model": "day.json", "schedule": "day.plan.json"}
    put("suite/list.json", [case])
    write("suite/lines.json", f"{json.dumps(case)}\n{json.dumps({**case, 'name': 'again'})}\n")
    write("suite/README.md", "Some words")
    write("suite/day.stderr", "")
    passes_over(
        call,
        command,
        "day.old: a baseline",
        "day.junit: a report of `suite`",
        "day.txt: a report of `suite`",
        "day.violations.csv: a report of `check`",
        "day.csv: a report of `batch`",
        "day.jsonl: a report of `batch`",
        "list.json: a manifest",
        "lines.json: a manifest",
        "README.md: ends in .md",
        "day.stderr: ends in .stderr",
    )


@pytest.mark.parametrize("command", [SUITE, BATCH])
@pytest.mark.parametrize("answer", [{"model": "day.json", "schedule": [[2, 1]]}, {"model": "day.json"}, [], {}])
def test_an_answer_is_not_taken_for_a_manifest(call, put, command, answer):
    put("suite/day.new.json", answer)
    rows = call(*command, "--list-passed-over").stdout.partition("passed over:")[0]
    assert "day.new.json" in rows


def test_a_run_can_be_repeated_with_its_pages_in_the_folder(call):
    pages = "--junit", "suite/day.junit", "--markdown", "suite/day.txt"
    assert [call(*SUITE, *pages).exit_code for _ in range(2)] == [0, 0]
    assert "will not be overwritten" in call(*SUITE, "--junit", "suite/day.plan.json").stderr


def test_batch_reads_a_log_that_holds_routes(call, write):
    write("suite/run.log", "Route #1: 2 1 3 4\n")
    assert "1 of 2 candidates" in call(*BATCH).stdout


@pytest.mark.parametrize("given", ["runs/none.jsonl", "runs", "empty"])
def test_batch_notices_one_solver_that_wrote_nothing(call, write, tmp_path, given):
    write("runs/none.jsonl", "\n")
    (tmp_path / "empty").mkdir()
    done = call(*BATCH, given)
    assert (done.exit_code, "holds no candidates" in done.stdout, "1 of 2" in done.stdout) == (2, True, True)


def test_a_broken_link_to_the_baseline_does_not_switch_the_comparison_off(call, suite):
    (suite / "baseline.json").symlink_to("../stored.json")
    done = call(*SUITE)
    assert (done.exit_code, "baseline.json" in done.stderr) == (2, True)
    assert call(*SUITE, "--update").exit_code == 0
    assert json.loads((suite.parent / "stored.json").read_text())["cases"]["day.plan.json"]["objective"] == 40


def test_accents_pair_however_they_are_stored(call, put):
    put("suite/caf\u00e9.json", street())
    put("suite/cafe\u0301.plan.json", ALL)
    put("suite/cafe.json", street(closes=5))
    put("suite/cafe.plan.json", [[2, 3, 4]])
    assert "\n3 ok\n" in call(*SUITE).stdout


def test_a_page_on_standard_output_stands_alone(call):
    done = call(*SUITE, "--junit", "-", "--update")
    assert ElementTree.fromstring(done.stdout).get("tests") == "1"
    assert ("1 ok" in done.stderr, "Wrote" in done.stderr) == (True, True)
    for other in (["--json"], ["--markdown", "-"]):
        assert "only one output" in call(*SUITE, "--junit", "-", *other).stderr


def test_a_manifest_states_the_timing(put):
    path = put("all.json", [{"model": "day.json", "options": {"timing": "Cheapest"}}])
    assert read_manifest(str(path), [])[0].options == {"timing": "cheapest"}


@pytest.mark.parametrize("encoding", ["cp1251", "utf-8", "utf-16"])
def test_a_guess_at_a_manifests_encoding_is_pointed_out(call, suite, encoding):
    case = {"name": "\u0434\u0435\u043d\u044c", "model": "day.json", "schedule": "day.plan.json"}
    (suite / "all.json").write_text(json.dumps([case], ensure_ascii=False), encoding)
    done = call("suite", "suite/all.json")
    assert (done.exit_code, "read as Windows-1252" in done.stderr) == (0, encoding == "cp1251")
    passes_over(call, SUITE, "all.json: a manifest")


@pytest.mark.parametrize("key", ["feasible", "objective"])
def test_a_fault_in_a_baseline_is_placed(call, put, suite, key):
    call(*SUITE, "--update")
    stored = json.loads((suite / "baseline.json").read_text())
    stored["cases"]["day.plan.json"][key] = "n/a"
    put("suite/baseline.json", stored)
    assert f".{key}: expected" in call(*SUITE).stderr
