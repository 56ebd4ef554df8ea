"""Hold the evaluator's answers to the reference's."""

from collections import Counter

import pytest

from evaluator import Problem, Schedule
from tests.reference import Finding, judge

_BREAKS = ("lunch", "tea")


def findings(violations):
    """Violations in a form that compares. The rules give a listed break no position, and no one set of jobs
    is the one that compartments cannot hold, nor one stop the one that breaks a sequence.
    """
    rows = []
    for each in violations:
        sizes = [None if size is None else round(float(size), 4) + 0.0 for size in (each.value, each.limit)]
        position = None if each.task in _BREAKS else each.position
        row = Finding(each.kind, each.vehicle, each.task, position, each.dimension, *sizes, tuple(each.related))
        if each.kind == "sequence":
            row = Finding(each.kind, each.vehicle)
        rows.append(row._replace(dimension=None, related=()) if each.kind == "compartment_unassignable" else row)
    return Counter(rows)


def starts_of(report):
    return {route.vehicle: [stop.dimensions["time"].start for stop in route.stops] for route in report.routes}


def assert_report_agrees(report, verdict):
    assert report.feasible == verdict.feasible, (report.violations, verdict.violations)
    starts = starts_of(report)
    assert starts == {name: pytest.approx(each, abs=1e-4) for name, each in verdict.starts.items()}, (
        starts,
        verdict.starts,
    )
    found, expected = findings(report.violations), findings(verdict.violations)
    assert found == expected, (found - expected, expected - found)
    assert report.objective == pytest.approx(verdict.objective, abs=1e-3), (report.objective, verdict.objective)
    assert sum(part.cost for part in report.costs) == pytest.approx(verdict.objective, abs=1e-3)
    assert report.unassigned == verdict.unassigned
    assert sorted(report.left_out) == sorted(job.id for job in verdict.left_out)


def assert_scores_agree(scores, verdicts):
    assert scores.feasible.tolist() == [each.feasible for each in verdicts]
    assert scores.objective.tolist() == pytest.approx([each.objective for each in verdicts], abs=1e-3), "objective"
    assert scores.left_out.tolist() == [len(each.left_out) for each in verdicts]
    assert scores.left_out_priority.tolist() == [sum(job.priority for job in each.left_out) for each in verdicts]
    for kind, counts in scores.count.items():
        found = [[each for each in verdict.violations if each.kind == kind] for verdict in verdicts]
        excess = [sum(abs(each.value - each.limit) for each in row if each.value is not None) for row in found]
        assert counts.tolist() == [len(row) for row in found], kind
        assert max(abs(scores.excess[kind] - excess)) < 1e-4, kind


def assert_agrees(scenario):
    """``evaluate``, ``score`` and ``is_feasible`` on each of a scenario's candidates."""
    problem, schedules, verdicts = judged(scenario)
    for schedule, verdict in zip(schedules, verdicts, strict=True):
        assert_report_agrees(problem.evaluate(schedule), verdict)
    assert_scores_agree(problem.score(schedules), verdicts)
    assert problem.is_feasible(schedules).tolist() == [each.feasible for each in verdicts]


def judged(scenario):
    model, candidates, scope = scenario
    verdicts = [judge(model, routes, scope) for routes in candidates]
    return Problem(model, relation_scope=scope), [Schedule(routes) for routes in candidates], verdicts
