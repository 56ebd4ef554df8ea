"""The jobs and limits that a report blames when no assignment to compartments exists."""

import json
import random
from itertools import product

import pytest

from evaluator import Attribute, Dimension, GroupLimit, Problem, Relation, Route, Schedule
from evaluator.output import to_solution_response
from tests.kernel.examples import tanker


def blame(problem, compartments=()):
    ids = [job.pickup.id for job in problem.jobs]
    (violation,) = Problem(problem).evaluate(Schedule([Route("van", ids, compartments)])).violations
    assert (violation.kind, violation.value, violation.limit) == ("compartment_unassignable", None, None)
    return violation.related, violation.dimension, violation.message.split(": ", 1)[1]


def test_one_job_that_fits_nowhere_is_named_alone():
    """With its amount, and the capacities that it exceeds."""
    words = "job j1 (400 kg) cannot be placed within the capacities (c0 350 kg, c1 300 kg)"
    assert blame(tanker([10, 400, 20], [350, 300])) == (["t1"], "kg", words)


def test_jobs_that_only_fail_together_are_named_without_the_bystanders():
    """Any two of the 4s fit, and the 1s fit beside them."""
    related, _, words = blame(tanker([1, 4, 4, 1, 4], [6, 6]))
    assert related == ["t1", "t2", "t4"]
    assert "job j1 (4 kg), job j2 (4 kg), job j4 (4 kg) cannot be placed together" in words


def test_what_confines_a_job_is_said():
    """Its relation, or the compartment that the schedule gives it."""
    assert "(5 kg; only in c1)" in blame(tanker([5], [9, 4], relation=Relation("inclusive", ["c1"])))[2]
    assert "j0 (2 kg; which the schedule puts in c0)" in blame(tanker([2, 8], [9, 4]), ["c0", ""])[2]
    nowhere = tanker([1, 1], [9], relation=Relation("exclusive", ["c0"]))
    assert blame(nowhere) == (["t0"], None, "job j0 (not in c0) may use none of them")


def test_a_group_limit_is_blamed_with_the_capacities_only_if_they_matter():
    """The 5 tips the vehicle wherever it goes in the first, and in the second only c0 is large enough for it."""
    total, tilt = GroupLimit("kg", ["c0", "c1"], [1, 1], 4), GroupLimit("kg", ["c0", "c1"], [1, -1], 4)
    assert blame(tanker([5], [9, 9], total))[2].endswith("within the group limit of 4 kg on 1 x c0 + 1 x c1")
    assert blame(tanker([5], [9, 3], tilt))[2].endswith("c1 3 kg) and the group limit of 4 kg on 1 x c0 - 1 x c1")


def test_group_limits_may_fail_only_together_or_with_no_load_at_all():
    """Each of two limits leaves the other's side open. A negative one cannot be met by an empty vehicle."""
    sides = [GroupLimit("kg", [name], [1], 4) for name in ("c0", "c1")]
    assert blame(tanker([5], [9, 9], *sides))[2].endswith("and the group limits")
    words = "no load meets the group limit of -1 kg on 1 x c0"
    assert blame(tanker([5], [9], GroupLimit("kg", ["c0"], [1], -1))) == ([], "kg", words)


@pytest.mark.parametrize("limits", [(), [GroupLimit("kg", ["c0"], [1], 99)]])
def test_two_dimensions_may_fail_only_together(limits):
    """The weight fits only c0, and the volume only c1."""
    problem = tanker([5], [9, 1], *limits)
    problem.dimensions.loads.append(Dimension("litres", "litres"))
    problem.jobs[0].pickup.attributes += (Attribute("litres", 7),)
    problem.compartments[0].capacities["litres"] = 2
    words = "job j0 (5 kg; 7 litres) cannot be placed within the capacities (c0 9 kg, c1 1 kg; c0 2 litres)"
    assert blame(problem) == (["t0"], None, words)


def test_the_jobs_named_cannot_be_placed_and_none_is_needless():
    """Held to trying every assignment, on random loads a little over the room that there is."""

    def fits(amounts, capacities):
        return any(
            all(sum(a for a, at in zip(amounts, choice, strict=True) if at == c) <= capacities[c] for c in range(3))
            for choice in product(range(3), repeat=len(amounts))
        )

    dice, blamed = random.Random(0), 0
    for _ in range(30):
        amounts, capacities = dice.choices(range(1, 9), k=6), dice.choices(range(5, 12), k=3)
        if not fits(amounts, capacities):
            named = [amounts[int(name[1:])] for name in blame(tanker(amounts, capacities))[0]]
            assert not fits(named, capacities)
            assert all(fits(named[:at] + named[at + 1 :], capacities) for at in range(len(named)))
            blamed += 1
    assert blamed >= 10


def test_a_response_lists_it_under_the_tasks_of_those_jobs():
    """It is still one violation."""
    report = Problem(tanker([4, 1, 4], [6])).evaluate([["t0", "t1", "t2"]])
    listed = json.loads(to_solution_response(report, "json"))["infeasibilities"]
    assert ([each["taskId"] for each in listed], len(report.violations)) == (["t0", "t2"], 1)
