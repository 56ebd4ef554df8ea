"""Whatever is done to a file, the outcome is a report or an InputError. FUZZ_RUNS makes the run longer."""

import contextlib
import json
import os
import random
import re

import pytest

import evaluator as ev
from evaluator import output
from evaluator.intake.convert import convert
from evaluator.intake.models import Reading
from tests.formats.test_as_saved import PAIRS
from tests.support import EXAMPLES, LATE, errands

RUNS = int(os.environ.get("FUZZ_RUNS", "60"))
WORDS = [
    *b"-1 0 1 2.5 1e38 -1e38 1e400 1e-300 nan inf NaN Infinity 99999999999999999999".split(),
    *b'"" "x" null true [] {} [[]] [null] {"id":1}'.split(),
    *b'{ } [ ] , : ; # " \\ \xff \x00 EOF DEPOT_SECTION Route 08:00 \\ud800'.split(),
    b"\n",
    b"",
    "²".encode(),
]


def samples():
    pairs = {name: (model.encode(), schedule.encode()) for name, (model, schedule, _) in PAIRS.items()}
    for name in ("bakery", "two_racks"):
        path = EXAMPLES / f"{name}.textproto"
        report = ev.load(path).evaluate()
        for encoding in ("text", "json", "binary"):
            pairs[f"{name} {encoding}"] = (
                convert(path, encoding, Reading(), True)[0],
                output.to_solution_response(report, encoding),
            )
    pairs["timetable"] = (
        json.dumps(errands()).encode(),
        output.timetable_csv(ev.load(errands()).evaluate(LATE)).encode(),
    )
    return pairs


def mutated(data, chance):
    for _ in range(chance.choice((1, 1, 1, 2, 4))):
        tokens = list(re.finditer(rb'"[^"\n]*"|[\w.+-]+|\{[^{}]*\}|\[[^][]*\]', data))
        at = chance.randrange(len(data) + 1)
        how = chance.random()
        if how < 0.65 and tokens:
            token = chance.choice(tokens)
            data = (
                data[: token.start()]
                + chance.choice((chance.choice(WORDS), chance.choice(tokens)[0]))
                + data[token.end() :]
            )
        elif how < 0.8:
            data = data[:at] + bytes([chance.randrange(256)]) + data[at + 1 :]
        elif how < 0.95:
            lines = data.split(b"\n")
            lines[chance.randrange(len(lines))] = chance.choice((b"", chance.choice(lines)))
            data = b"\n".join(lines)
        else:
            data = data[:at]
    return data


def judge(model, schedule, **options):
    """Whether a report came of it. Every output of that report must work, and ``score`` must agree with it."""
    with contextlib.suppress(ev.InputError):
        problem = ev.load(model, **options)
        report = problem.evaluate(schedule)
        json.dumps(report.to_dict(), allow_nan=False)
        for write in (
            output.to_text,
            output.timetable_csv,
            output.violations_csv,
            output.to_solution_response,
            output.to_html,
        ):
            write(report)
        assert problem.score([schedule]).feasible[0] == report.feasible == (not report.violations)
        return True
    return False


@pytest.mark.filterwarnings("error")
def test_damaged_models_and_schedules():
    outcomes = set()
    for name, (model, schedule) in samples().items():
        chance = random.Random(name + os.environ.get("FUZZ_SEED", ""))
        for _ in range(RUNS):
            outcomes |= {judge(mutated(model, chance), schedule), judge(model, mutated(schedule, chance))}
    assert outcomes == {True, False}


@pytest.mark.filterwarnings("error")
def test_damaged_matrices():
    grid = (EXAMPLES / "two_racks.minutes.csv").read_bytes()
    table = json.dumps({"code": "Ok", "durations": [[0, 60, 60, 60]] * 4, "sources": [{"location": [5, 52]}]}).encode()
    model, routes = (EXAMPLES / "two_racks.textproto").read_bytes(), [["load_paint", "paint"]]
    chance = random.Random(os.environ.get("FUZZ_SEED", ""))
    outcomes = {
        judge(model, routes, matrices={"roadnetwork_time": mutated(each, chance)}) for each in [grid, table] * RUNS
    }
    assert outcomes == {True, False}


def test_a_digit_that_is_no_number_is_an_id_like_any_other():
    assert ev.load(errands()).evaluate({"²": []}).violations[0].vehicle == "²"
