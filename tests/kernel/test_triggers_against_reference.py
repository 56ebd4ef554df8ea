"""Among triggered breaks the search may miss a timing, but only when it says so."""

import math

import pytest
from hypothesis import given

from tests.kernel.agreement import findings, judged, starts_of
from tests.kernel.properties import examples
from tests.kernel.scenarios import scenarios
from tests.reference.judge import tour_of
from tests.reference.lookup import by_id
from tests.reference.timing import Grid
from tests.reference.tracks import track_of


@examples(120)
@given(scenarios("triggers"))
def test_a_verdict_is_true_unless_it_is_infeasible_and_flagged(scenario):
    """A feasible timetable can be driven as it stands, and an infeasible verdict is true or marked inexact."""
    problem, schedules, verdicts = judged(scenario)
    scores = problem.score(schedules)
    assert problem.is_feasible(schedules).tolist() == scores.feasible.tolist()
    for at, (schedule, verdict) in enumerate(zip(schedules, verdicts, strict=True)):
        report = problem.evaluate(schedule)
        assert (report.feasible, report.objective) == (scores.feasible[at], pytest.approx(scores.objective[at]))
        assert any("not exact" in warning for warning in report.warnings) == scores.inexact[at]
        assert report.feasible == verdict.feasible or (verdict.feasible and scores.inexact[at])
        for route in schedule.routes if report.feasible else ():
            if starts := starts_of(report).get(route.vehicle_id):
                assert _grid(scenario.model, route).admits(starts)


@examples(100)
@given(scenarios("triggers"))
def test_starts_match_where_being_early_never_hurts(scenario):
    """That is with free waiting, hard windows and breaks that may be taken standing. A departure need not be whole."""
    _lift_limits(scenario.model)
    problem, schedules, verdicts = judged(scenario)
    for schedule, verdict in zip(schedules, verdicts, strict=True):
        report = problem.evaluate(schedule)
        assert findings(report.violations) == findings(verdict.violations)
        whole = {name: [math.floor(start + 1e-7) for start in each] for name, each in starts_of(report).items()}
        assert whole == verdict.starts, (starts_of(report), verdict.starts)


def _grid(model, route):
    vehicle = by_id(model.vehicles, route.vehicle_id)
    return Grid(track_of(tour_of(model, vehicle, route, []), model.dimensions.time), vehicle.max_duration)


def _lift_limits(model):
    model.dimensions.time.slack_max, model.dimensions.time.tardy_max = math.inf, 0
    for rule in model.transit_rules:
        rule.use_standing_state = True
    holders = [task for job in model.jobs for task in (job.pickup, job.dropoff)]
    for vehicle in model.vehicles:
        vehicle.max_duration = None
        holders += [vehicle.start, vehicle.end]
    lists = [attribute.windows for holder in holders if holder for attribute in holder.attributes]
    lists += [[*a.arrival_windows, *a.departure_windows] for place in model.locations for a in place.attributes]
    for window in (window for each in lists for window in each):
        window.slack_max = window.tardy_max = None
