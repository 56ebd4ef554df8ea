import contextlib
import csv
import io
import json
import os
import subprocess

import pytest

from tests.support import COMMAND, GOOD, LATE, errands

LINES = [json.dumps(LATE), "", json.dumps([GOOD["van"]]), '{"van": [true]}', "{broken", '{"van": ["load", "café"]}']


@pytest.fixture
def day(write):
    return write("day.json", json.dumps(errands()))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("source", ["many.jsonl", "-"])
def test_an_unreadable_line_gets_an_error_row_and_the_rest_run_in_order(run, day, write, source, encoding):
    content = "\r\n".join(LINES).encode(encoding)
    write("many.jsonl", content)
    done = run("batch", day, source, "--json", input=content, text=False)
    rows = [json.loads(line) for line in done.stdout.splitlines()]
    assert [(row["candidate"].split(":")[1], row["feasible"], row["objective"]) for row in rows] == [
        ("1", False, 180),
        ("3", True, 160),
        ("4", None, None),
        ("5", None, None),
        ("6", True, 210),
    ]
    assert (done.returncode, rows[0]["violations"]) == (2, {"window_late": 1})
    assert "found True" in rows[2]["error"]


def test_files_and_folders_give_a_table_and_a_summary(run, day, write):
    write("plans/b.csv", "vehicle,task\nvan,load\nvan,café\nvan,007\n")
    write("plans/a.json", json.dumps(LATE, indent=1))
    write("plans/.hidden", "junk")
    done = run("batch", day, "plans", "plans/a.json")
    assert done.returncode == 1
    assert [line.split()[:3] for line in done.stdout.splitlines()[1:4]] == [
        ["infeasible", "180", "plans/a.json"],
        ["feasible", "160", "plans/b.csv"],
        ["infeasible", "180", "plans/a.json"],
    ]
    assert "1 of 3 candidates are feasible (33.3%)\nBest feasible: plans/b.csv, objective 160\n" in done.stdout
    assert done.stdout.split()[-3:] == ["window_late", "2", "2"]


def test_csv_has_a_row_for_each_candidate_and_no_formula(run, day, write):
    write("=plan.json", json.dumps(GOOD))
    done = run("batch", day, "=plan.json", "--csv")
    (row,) = csv.DictReader(io.StringIO(done.stdout))
    assert (done.returncode, row["candidate"], row["feasible"], row["objective"]) == (0, "'=plan.json", "true", "160")


def test_no_candidates_is_an_error(run, day, write):
    assert run("batch", day, write("none.jsonl", "\n")).returncode == 2


def test_results_come_out_while_the_input_is_still_open(day):
    with subprocess.Popen(
        [COMMAND, "batch", day, "-", "--json"], stdin=subprocess.PIPE, stdout=subprocess.PIPE
    ) as process:
        process.stdin.write(b"[[]]\n" * 5000)
        process.stdin.flush()
        assert json.loads(process.stdout.readline())["objective"] == 1070
        process.kill()


def test_a_terminal_gets_a_progress_bar(day, write):
    pty = pytest.importorskip("pty")
    screen, terminal = pty.openpty()
    arguments = [COMMAND, "batch", day, write("one.json", json.dumps(GOOD)), "--json"]
    environment, shown = {**os.environ, "TERM": "xterm"}, b""
    with subprocess.Popen(arguments, stdout=subprocess.PIPE, stderr=terminal, env=environment) as process:
        os.close(terminal)
        with contextlib.suppress(OSError):  # a terminal that nobody reads fills up, and blocks its writer
            while more := os.read(screen, 65536):
                shown += more
        assert json.loads(process.stdout.read())["objective"] == 160
    assert "━" in shown.decode(errors="ignore")
