"""A model that can be read in several ways is judged in each, wherever it is used."""

import json
import pickle

import pytest

import evaluator as ev
from evaluator.formats.base.rivals import Rival
from evaluator.intake.convert import convert
from evaluator.intake.models import Reading
from evaluator.intake.rivals import rival_models
from tests.formats.ivr.test_road_network import ROUTE, model
from tests.formats.sheets.test_matrix_tables import DISTANCE, TIME
from tests.support import refusal

GRID = "Mihin/Mistä,a,b\na,0,30\nb,90,0\n".encode()  # the visit is reached at 30, or at 90 if it is turned
FLAG = "--column 'from=Mihin/Mistä'"


def closing(at):
    window = {"dimensionId": "time", "windows": [{"start": 0, "end": at}]}
    return model() | {"tasks": [{"taskId": "visit", "locationId": "b", "attributes": [window]}]}


def loaded(closes, grid=GRID, **options):
    return ev.load(closing(closes), matrices={TIME: grid}, **options)


@pytest.mark.parametrize("copy", [lambda problem: problem, lambda problem: pickle.loads(pickle.dumps(problem))])
def test_verdicts_that_differ_are_refused_by_every_door(copy):
    problem = copy(loaded(60))
    for call in (problem.evaluate, problem.explain):
        message = refusal(call, ROUTE)
        assert "feasible with legs from the side to the top, but infeasible with legs the other way" in message
        assert FLAG in message
    for call in (problem.score, problem.is_feasible):
        assert refusal(call, problem.encode([{}, ROUTE])).startswith("candidate 1: the matrix for")


@pytest.mark.parametrize(("closes", "feasible"), [(90, True), (29, False)])
def test_verdicts_that_agree_are_given_with_one_warning(closes, feasible):
    problem = loaded(closes)
    report = problem.evaluate(ROUTE)
    assert [report.feasible, *problem.is_feasible([ROUTE])] == [feasible, feasible]
    assert [sum(FLAG in line for line in each.warnings) for each in (problem, report)] == [1, 1]


def test_a_clock_time_may_be_minutes_and_seconds():
    grid = b",a,b\na,0,1:30\nb,1:30,0\n"
    assert f"--matrix-unit {TIME}=hours" in refusal(loaded(60, grid).evaluate, ROUTE)
    assert loaded(90, grid).evaluate(ROUTE).feasible
    settled = [loaded(60, grid, matrix_units={TIME: unit}).evaluate(ROUTE) for unit in ("hours", "minutes")]
    assert [report.feasible for report in settled] == [False, True]
    assert "minutes and seconds" in refusal(loaded(60, b"mm:ss,a,b\na,0,25:30:00\nb,9:10:00,0\n").evaluate, ROUTE)


def test_two_doubts_are_also_tested_together():
    """The leg is 300 minutes, or turned 120, or in minutes and seconds 5. Only with both is it 2."""
    problem = loaded(3, b"To,a,b\na,0,5:00\nb,2:00,0\n")
    assert "feasible with travel in minutes and seconds and with legs the other way" in refusal(problem.evaluate, ROUTE)


def test_one_file_for_time_and_distance_is_one_doubt():
    legs = b"mihin,mista,min,km\na,b,30,1\nb,a,90,2\n"
    assert len(ev.load(model(), matrices={TIME: legs, DISTANCE: legs}).warnings) == 1


def test_too_many_doubts_are_refused():
    doubts = [Rival(None, f"doubt {at}", "", "", f"flag {at}") for at in range(5)]
    assert "doubt 4; flag 4" in refusal(rival_models, None, doubts)


@pytest.mark.parametrize(("closes", "is_marked"), [(60, True), (90, False)])
def test_a_suggestion_that_holds_in_one_reading_only_says_so(closes, is_marked):
    explanation = loaded(closes).explain({})
    assert ("but this breaks a rule with legs the other way" in str(explanation)) == is_marked
    assert "may differ with legs the other way" in explanation.warnings[0]


def test_convert_does_not_settle_it_in_silence():
    reading = Reading(matrices={TIME: GRID})
    assert FLAG in refusal(convert, model(), "json", reading, False)
    assert "it is written with legs from the side to the top" in " ".join(convert(model(), "json", reading, True)[1])


@pytest.mark.parametrize("command", [["batch", "day.json", "day.plan.json"], ["suite", "."]])
def test_commands_give_an_error_for_that_plan(command, run, write):
    for name, content in (("day.json", json.dumps(closing(60))), ("day.plan.json", json.dumps(ROUTE)), ("g.csv", GRID)):
        write(name, content)
    done = run(*command, "--matrix", f"{TIME}=g.csv")
    assert (done.returncode, "but infeasible with legs the other way" in done.stdout + done.stderr) == (2, True)
