import json
import os
import signal
import subprocess
import sys

import pytest

import evaluator as ev
from tests.support import COMMAND, EXAMPLES, GOOD, LATE, errands, errands_request


@pytest.fixture
def day(write):
    return write("day.json", json.dumps(errands_request()))


def test_the_exit_status_tells_feasible_from_infeasible_from_bad_input(run, day, write):
    good, late = run("check", day), run("check", day, "-", "--json", input=json.dumps(LATE))
    assert (good.returncode, good.stdout.split("\n")[0], good.stderr.count("warning")) == (0, "FEASIBLE", 0)
    assert (late.returncode, json.loads(late.stdout)) == (1, ev.load(day).evaluate(LATE).to_dict())
    bad = run("check", day, write("cut.json", '{"van": ["load"'))
    assert (bad.returncode, bad.stdout) == (2, "")
    assert bad.stderr.startswith(f"error: {day.parent / 'cut.json'}: line 1")
    assert run("check").returncode == 2


def test_warnings_go_to_standard_error_and_claims_are_verified_on_request(run):
    model, solution = EXAMPLES / "suite/square.vrp", EXAMPLES / "square.tenths.sol"
    warned = run("check", model, solution)  # 140 + 2 x 14.1 is 168.2
    assert (warned.returncode, "warning" in warned.stdout) == (0, False)
    assert "would hold with --rounding dimacs --claim-scale 10" in warned.stderr
    assert run("check", model, solution, "--verify-claims").returncode == 1
    assert run("check", model, solution, "--verify-claims", "--rounding", "dimacs", "--claim-scale", 10).returncode == 0


def test_each_output_file_is_written_and_nothing_else_is_left(run, day, tmp_path):
    outputs = {"--html": "r.html", "--timetable-csv": "t.csv", "--violations-csv": "v.csv", "--response": "r.pb"}
    done = run("check", day, "--timetable", *(word for pair in outputs.items() for word in pair))
    assert "Timetable of van, cost 160" in done.stdout
    assert sorted(os.listdir(tmp_path)) == sorted(["day.json", *outputs.values()])
    for schedule in ("t.csv", "r.pb"):
        assert run("check", day, schedule, "--verify-claims").returncode == 0


def test_an_output_never_replaces_an_input_under_any_name(run, day, tmp_path):
    before = day.read_bytes()
    (tmp_path / "link.json").symlink_to(day)
    for arguments in (("check", day, "--html", "link.json"), ("convert", "day.json", "./day.json")):
        done = run(*arguments)
        assert (done.returncode, "will not be overwritten" in done.stderr) == (2, True)
    assert day.read_bytes() == before


def test_a_write_that_fails_halfway_leaves_the_old_file(run, day, write, tmp_path):
    resource = pytest.importorskip("resource")
    run("check", day)
    old = write("report.html", "yesterday")
    done = run("check", day, "--html", old, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (999, 999)))
    assert (done.returncode, "cannot be written" in done.stderr) == (2, True)
    assert (old.read_text(), sorted(os.listdir(tmp_path))) == ("yesterday", ["day.json", "report.html"])


def test_travel_is_supplied_by_flags(run, write):
    table = {"code": "Ok", "durations": [[600] * 4] * 4, "distances": [[10_000] * 4] * 4}
    done = run("check", EXAMPLES / "two_racks.textproto", "--json", "--matrix", write("osrm.json", json.dumps(table)))
    assert json.loads(done.stdout).items() >= {"estimated": False, "objective": 120 + 4 * 10 * 1.5}.items()


def test_validate_lists_every_fault(run, day, write):
    assert run("validate", day).stdout.endswith("is valid: 2 jobs, 1 vehicle, 3 locations\n")
    assert (
        "unknown task 'lod'"
        in run("validate", write("typo.json", json.dumps(errands_request({"van": ["lod"]})))).stderr
    )
    model = errands()
    model["vehicles"][0].update(classId="smal", costClassId="chep")
    done = run("validate", write("bad.json", json.dumps(model)), "--json")
    assert (done.returncode, done.stderr.count("error: "), len(json.loads(done.stdout)["problems"])) == (2, 2, 2)


@pytest.mark.parametrize("arguments", [["--help"], ["validate", "day.json"], ["check", "day.json", "none.sol"]])
def test_help_validation_and_input_errors_never_import_numba(run, day, arguments):
    imports = run(*arguments, env={**os.environ, "PYTHONPROFILEIMPORTTIME": "1"}).stderr
    assert "evaluator.cli" in imports
    assert "numba" not in imports


def test_the_library_leaves_the_command_line_packages_unimported():
    code = "import sys, evaluator.testing; print(sorted({'click', 'rich', 'numba', 'jinja2'} & set(sys.modules)))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "[]\n"


def test_version_and_module_entry(run):
    as_module = subprocess.check_output([sys.executable, "-m", "evaluator", "--version"], text=True)
    assert run("--version").stdout == as_module == f"evaluator {ev.__version__}\n"


@pytest.mark.skipif(os.name != "posix", reason="needs signals")
@pytest.mark.parametrize(("stop", "status"), [("interrupt", 130), ("close", 141)])
def test_ctrl_c_and_a_closed_pipe_end_quietly(run, day, write, stop, status):
    run("check", day)
    many = write("many.jsonl", (json.dumps(GOOD) + "\n") * 50_000)
    with subprocess.Popen(
        [COMMAND, "batch", day, many],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # a shell's background job ignores Ctrl-C
    ) as process:
        process.stdout.readline()
        if stop == "interrupt":
            process.send_signal(signal.SIGINT)
            process.stdout.read()
        process.stdout.close()
        assert (process.wait(60), process.stderr.read()) == (status, b"")


@pytest.mark.parametrize("flags", [["--violations-csv", "-"], ["--violations-csv", "/dev/stdout"]])
def test_csv_on_a_terminal_cannot_steer_it(flags, run, write):
    pty = pytest.importorskip("pty")
    plan = write("plan.json", '{"van_1": ["\\u001b[2J"]}')
    reader, terminal = pty.openpty()
    run("check", EXAMPLES / "bakery.textproto", plan, *flags, capture_output=False, stdout=terminal)
    shown = os.read(reader, 2**16)
    os.close(reader), os.close(terminal)
    assert b"unknown_task,van_1,\\x1b[2J" in shown
    assert b"\x1b" not in shown
