"""A timetable as stated. From the depot, a is 10 minutes away and b is 20."""

import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

import evaluator as ev
from tests.kernel.examples import broken, minutes, model, task, van
from tests.kernel.properties import examples
from tests.kernel.scenarios import grow
from tests.reference.stated import is_kept
from tests.support import starts

HOURLY = ev.VehicleCostClass(
    "hourly", attributes=[ev.CostAttribute("time", transit_cost_coef=1, task_cost_coef=1, slack_cost_coef=1)]
)


def day(*windows, slack_max=1000, tardy_max=0, **vehicle):
    """Two tasks of 5 minutes, at a and b. The windows are b's. The cost is the duration."""
    tasks = task("a", "a", minutes(5)), task("b", "b", minutes(5, *windows))
    vehicles = [van(cost_class_id="hourly", **vehicle)]
    return model(*tasks, vehicles=vehicles, slack_max=slack_max, tardy_max=tardy_max, vehicle_cost_classes=[HOURLY])


def timetable(*times, ids=("a", "b"), precision=0.0):
    stated = [ev.StatedStop(*time) if isinstance(time, tuple) else ev.StatedStop(time) for time in times]
    return ev.Schedule([ev.Route("van", ids, stated=stated)], time_precision=precision)


def judged(model, schedule):
    problem = ev.Problem(model, timing="stated")
    report, scores = problem.evaluate(schedule), problem.score([schedule])
    assert (scores.feasible[0], scores.objective[0]) == (report.feasible, report.objective)
    assert problem.is_feasible([schedule])[0] == report.feasible
    return report


def test_idle_waits_and_a_wait_before_the_end_are_kept_and_priced():
    report = judged(day(), timetable(100, 115, 140, 180))
    assert (report.feasible, report.objective, starts(report)) == (True, 80, [100, 115, 140, 180])
    assert report.feasible_at_other_times is None
    assert ev.Problem(day()).evaluate(timetable(100, 115, 140, 180)).objective == 50


def test_one_slip_is_reported_once_and_the_cost_is_the_timetables_own():
    report = judged(day(), timetable(100, 107, 122, 147))
    assert (broken(report), report.objective) == ([("impossible_start", "a", 3, 0)], 47)
    (slip,) = report.violations
    assert slip.message == "a on van is stated to start at 107, 3 minutes too soon: van cannot be there before 110"
    assert slip.cause == "the shift start is at 100; then come 10 minutes of travel"
    assert report.feasible_at_other_times
    assert report.warnings[0].startswith("other times would do")


@pytest.mark.parametrize(
    ("start", "found", "cause"),
    [
        (45, ("impossible_start", "b", 5, 0), "b cannot start until its window opens at 50"),
        (70, ("window_late", "b", 10, 0), "b is stated to be at 70"),
    ],
)
def test_a_start_before_every_window_is_impossible_and_one_between_two_is_late(start, found, cause):
    report = judged(day((50, 60), (90, 100)), timetable(0, 10, start, None))
    assert (broken(report), report.violations[0].cause) == ([found], cause)
    assert starts(report) == [0, 10, start, start + 25]


def test_the_report_says_when_no_other_times_would_do():
    report = judged(day((0, 20)), timetable(0, 10, 25, 50))
    assert (broken(report), report.feasible_at_other_times) == ([("window_late", "b", 5, 0)], False)


def test_stops_with_no_stated_start_keep_the_limits_around_those_with_one():
    assert starts(judged(day(slack_max=0), timetable(None, None, 200, None))) == [175, 185, 200, 225]
    report = judged(day(slack_max=0), timetable(None, 100, 112, None))
    assert (broken(report), starts(report)) == ([("impossible_start", "b", 3, 0)], [90, 100, 112, 137])


def test_stated_times_may_break_the_wait_and_duration_limits():
    report = judged(day(slack_max=10, max_duration=60), timetable(0, 10, 40, 65))
    assert broken(report) == [("window_early", "b", 15, 10), ("max_duration", None, 65, 60)]


def test_a_departure_is_held_to_the_shift_and_may_not_use_tardy_max():
    early, late = (judged(day(leaves=[(10, 20)], tardy_max=30), timetable(at, None, None, None)) for at in (6, 25))
    assert (broken(early), broken(late)) == ([("impossible_start", None, 4, 0)], [("window_late", None, 5, 0)])


def test_a_start_moves_within_its_precision_only_where_a_rule_needs_it():
    report = judged(day((0, 25.75)), timetable(0, 10, 26, 60, precision=0.5))
    assert (report.feasible, starts(report)) == (True, [0, 10, 25.75, 60])
    assert not judged(day((0, 25.75)), timetable(0, 10, 26, 60)).feasible
    report = judged(day((0, 25.75)), timetable(0, 10, 26, 45, precision=0.5))
    assert broken(report) == [("impossible_start", None, 5.75, 0)]


def test_precision_does_not_add_up_along_a_route():
    """Each leg is 1 too short, which a precision of 1 hides twice but not three times."""
    assert judged(day(), timetable(100, 109, 123, 148, precision=1)).feasible
    assert not judged(day(), timetable(100, 109, 123, 147, precision=1)).feasible


def test_rounding_is_no_wait():
    assert judged(day(slack_max=0), timetable(100, 110.4, 125, 150.3, precision=0.5)).feasible
    report = judged(day(slack_max=0), timetable(100, 110.4, 135.4, 160.4, precision=0.5))
    assert broken(report) == [("window_early", "b", pytest.approx(10), 0)]
    assert not judged(day(slack_max=0), timetable(100, 110.9, 126.8, 152.7, precision=0.5)).feasible


@pytest.mark.parametrize(
    ("lunch", "found"),
    [
        ((18, 48), []),
        ((18, 58), []),
        ((18, 63), [("impossible_start", "b", 5, 0)]),
        ((18, 40), [("missing_break", "lunch", 22, 30)]),
        ((12, 42), [("impossible_start", "lunch", 3, 0)]),
    ],
)
def test_a_listed_break_lasts_as_stated(lunch, found):
    """a ends at 15, and the leg to b takes 10."""
    schedule = timetable(0, 10, lunch, 65, 90, ids=("a", "lunch", "b"))
    report = judged(day(breaks=[ev.Break("lunch", 30)]), schedule)
    assert broken(report) == found
    assert [(each.start, each.end) for each in report.routes[0].breaks] == [lunch]


@pytest.mark.parametrize(("precision", "found"), [(0, [("precedence", "b", 21, 20)]), (0.5, [])])
def test_a_lag_is_held_to_the_stated_starts(precision, found):
    tied = day()
    tied.lags = [ev.Lag("a", "b", most=20)]
    assert broken(judged(tied, timetable(0, 10, 31, 56, precision=precision))) == found
    assert starts(judged(tied, timetable(0, None, 50, None))) == [0, 30, 50, 75]


def test_a_schedule_with_no_times_is_judged_as_by_earliest_with_a_warning():
    problem, warning = ev.Problem(day(), timing="stated"), "the schedule states no times"
    report = problem.evaluate([["a", "b"]])
    assert (report.objective, report.warnings[0]) == (50, f"{warning}, so it is judged as by --timing earliest")
    assert list(problem.encode([timetable(0, 10, 25, 50), [["a", "b"]]]).warnings) == [1]


def test_a_batch_keeps_its_times_for_whichever_problem_judges_them():
    batch = ev.Problem(day()).encode([timetable(100, 107, 122, 147)])
    assert ev.Problem(day()).score(batch).feasible[0]
    assert ev.Problem(day(), timing="stated").score(batch).excess["impossible_start"].tolist() == [3]


def test_explain_says_that_the_times_alone_are_at_fault():
    (route,) = ev.Problem(day(), timing="stated").explain(timetable(100, 107, 122, 147)).broken
    assert route.message.startswith("it breaks no rule without the times that the schedule states")
    assert (route.without, route.cost_change) == ([], 3)


@examples(30)
@given(st.integers(0, 2**64), st.sampled_from(["waits", "windows", "soft_limits"]))
def test_a_whole_timetable_is_feasible_just_if_the_reference_keeps_it(seed, theme):
    model, candidates, _ = grow(seed, theme)
    rng, usual, stated = random.Random(seed), ev.Problem(model), ev.Problem(model, timing="stated")
    for routes in candidates:
        report = usual.evaluate(ev.Schedule(routes))
        if not report.feasible or len(routes) != 1 or not report.routes:
            continue
        for moves in ([0], [0, 0, 1, -1], [0, 0, 0, 3]):
            shift, times = 0, []
            for start in starts(report):
                shift += rng.choice(moves)
                times.append(start + shift)
            stops = [ev.StatedStop(each) for each in (*times, None)][: len(routes[0].task_ids) + 2]
            found = stated.evaluate(ev.Schedule([ev.Route(routes[0].vehicle_id, routes[0].task_ids, stated=stops)]))
            assert (found.feasible, starts(found)) == (is_kept(model, routes[0], times), times), found.violations
