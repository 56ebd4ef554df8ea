"""Faults and doubts in alternatives, jobs kept together, types and the size of the fleet."""

import math

import pytest

from evaluator import Attribute, Incompatibility, InputError, Job, Model, Problem, Requirement, Task, Together, Vehicle

_JOBS = [
    Job("j", Task("x", "a", alternatives=[Task("x2", "b")]), types=["food"]),
    Job("k", Task("y", "a", [Attribute("kg", delivery=1)]), types=["paint"]),
]


def load(*tasks, **parts):
    return Problem(Model(tasks, [Vehicle("van", must_be_used=True)], jobs=_JOBS, **parts))


@pytest.mark.parametrize(
    ("tasks", "parts", "fault"),
    [
        ([Task("z", "a", rank=math.nan)], {}, "task 'z', rank: nan is not a finite number"),
        ([Task("z", "a", alternatives=[Task("x", "a")])], {}, "task 'x', id: is used 2 times"),
        ([Task("z", "a", alternatives=[Task("z2", "a", alternatives=[Task("z3", "a")])])], {}, "list these under 'z'"),
        ([], {"reloads": [Task("r", "a", rank=1)]}, "a reload has"),
        ([], {"together": [Together("t", ["x"])]}, "together 't', jobIds: unknown job 'x'"),
        ([], {"together": [Together("t", sequence=["x", "w"])]}, "sequence: unknown stop 'w'"),
        ([], {"together": [Together("t", sequence=["x", "y", "x"])]}, "names the task 'x' 2 times"),
        ([], {"together": [Together("t", sequence=["x", "x2"])]}, "names 'x2' twice: 'x' stands for it too"),
        ([], {"together": [Together("t")]}, "the set has no jobs"),
        ([], {"incompatibilities": [Incompatibility(["food", "food"])]}, "needs at least two different types"),
        ([], {"requirements": [Requirement(["food"])]}, "requiredTypes: lists no types"),
        ([], {"max_vehicles": -1}, "maxVehicles: -1 is negative"),
    ],
)
def test_faults_are_named(tasks, parts, fault):
    with pytest.raises(InputError, match=fault):
        load(*tasks, **parts)


@pytest.mark.parametrize(
    ("parts", "doubt"),
    [
        ({}, "no incompatibility or requirement names the type 'food', 'paint'"),
        ({"together": [Together("t", ["j"], opens_route=True)]}, "opensRoute: is not used"),
        (
            {"incompatibilities": [Incompatibility(["food", "piant"])]},
            "no job has the type 'piant'; the nearest known is 'paint'",
        ),
        ({"requirements": [Requirement(["food"], ["paint"], "dropoff")]}, "no job of its types has a dropoff"),
        ({"incompatibilities": [Incompatibility(["food", "paint"], "aboard")]}, "job 'k', types: it delivers"),
        ({"max_vehicles": 0}, "1 must be used, so nothing is feasible"),
    ],
)
def test_what_would_have_no_effect_is_warned_of(parts, doubt):
    assert doubt in "\n".join(load(**parts).warnings)
