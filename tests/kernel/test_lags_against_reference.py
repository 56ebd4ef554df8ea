"""On random small models with lags, the verdict is that of trying every timing, and the timetable bears it out."""

import os
from dataclasses import replace

import pytest

from evaluator import Problem, Schedule
from tests.kernel.agreement import findings, starts_of
from tests.kernel.scenarios.clocks import on_clock
from tests.kernel.scenarios.lags import grow_with_lags
from tests.reference import judge
from tests.reference.lags import Timings

SEEDS = range(int(os.environ.get("EVALUATOR_EXAMPLES", 6)))
ON_TIME = {"window_late", "window_early", "max_duration", "max_ride_time", "precedence"}
_KNOWN = {}


def cases(theme):
    """Each model, with routes that list nothing twice, their timings, and whether one of those breaks no limit."""
    if theme not in _KNOWN:
        _KNOWN[theme] = []
        for seed in SEEDS:
            model, candidates, _ = grow_with_lags(seed, theme)
            for routes in candidates[:2]:
                if not any(
                    "duplicate" in each.kind or "unknown" in each.kind for each in judge(model, routes).violations
                ):
                    timings = Timings(model, routes)
                    _KNOWN[theme].append((model, routes, timings, theme == "triggers" or timings.exist()))
    return _KNOWN[theme]


def is_in_time(report):
    return not any(each.kind in ON_TIME and each.dimension == "time" for each in report.violations)


def assert_timetable_bears_out(report, timings):
    starts = starts_of(report)
    lags = [each for each in report.violations if each.kind in ("max_ride_time", "precedence")]
    assert findings(lags) == findings(timings.broken(starts))
    if is_in_time(report):
        assert all(
            grid.admits(starts[tour.vehicle.id]) for tour, grid in zip(timings.tours, timings.grids, strict=True)
        )


def assert_scores_agree(problem, routes, report):
    scores = problem.score([Schedule(routes)] * 2)
    assert scores.objective.tolist() == pytest.approx([report.objective] * 2, abs=1e-3)
    for kind in ON_TIME:
        found = [abs(each.value - each.limit) for each in report.violations if each.kind == kind]
        assert scores.count[kind].tolist() == [len(found)] * 2
        assert scores.excess[kind].tolist() == pytest.approx([sum(found)] * 2, abs=1e-4)
    assert problem.is_feasible([Schedule(routes)] * 2).tolist() == [report.feasible] * 2


@pytest.mark.parametrize(
    "theme", ["waits", "windows", "listed_breaks", "prices", "global_span", "forms", "extras", "everything"]
)
def test_the_verdict_is_exact(theme):
    for model, routes, timings, exists in cases(theme):
        for timing in ("earliest", "cheapest"):
            problem = Problem(model, timing=timing)
            report = problem.evaluate(Schedule(routes))
            assert is_in_time(report) == exists, (model.lags, routes, timing)
            assert_timetable_bears_out(report, timings)
            assert_scores_agree(problem, routes, report)


def test_the_timing_is_the_earliest_and_then_leaves_late():
    """Where every window allows the same wait, so that one timing is the earliest."""
    for model, routes, timings, exists in (*cases("waits"), *cases("prices"), *cases("global_span")):
        lists = (windows for track in timings.tracks for point in track.points for windows, _ in point.lists)
        if exists and all(window.slack_max is None for windows in lists for window in windows):
            expected = {name: pytest.approx(starts, abs=1e-4) for name, starts in timings.chosen().items()}
            assert starts_of(Problem(model).evaluate(Schedule(routes))) == expected, (model.lags, routes)


def test_repeated_tasks_and_unknown_ids_score_as_they_are_reported():
    for seed in SEEDS:
        model, candidates, _ = grow_with_lags(seed, "parts" if seed % 2 else "order")
        problem = Problem(model)
        for routes in candidates:
            assert_scores_agree(problem, routes, problem.evaluate(Schedule(routes)))


def test_among_triggered_breaks_a_timing_is_sound_or_the_verdict_is_in_doubt():
    for model, routes, timings, _ in cases("triggers"):
        problem = Problem(model)
        report = problem.evaluate(Schedule(routes))
        assert_timetable_bears_out(report, timings)
        assert_scores_agree(problem, routes, report)


@pytest.mark.parametrize("theme", ["waits", "windows"])
def test_the_verdict_survives_tenths_at_timestamp_scale(theme):
    for model, routes, _, exists in cases(theme):
        assert is_in_time(Problem(on_clock(model, 0.1, 1_700_000_000)).evaluate(Schedule(routes))) == exists


def test_the_cases_reach_timings_that_only_a_search_finds_and_lags_that_none_meets():
    moved = hopeless = 0
    for model, routes, timings, exists in (*cases("waits"), *cases("windows"), *cases("prices")):
        without = judge(replace(model, lags=()), routes)
        moved += exists and any(timings.broken(without.starts))
        hopeless += is_in_time(without) and not exists
    assert min(moved, hopeless) >= len(SEEDS) // 3, (moved, hopeless)
