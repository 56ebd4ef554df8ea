"""Lags, worked by hand."""

import math
from dataclasses import replace
from itertools import combinations, pairwise

import pytest

import evaluator as ev
from evaluator.formats.base.names import is_alike
from evaluator.model.complete import complete
from tests.kernel.agreement import starts_of
from tests.kernel.examples import broken, drive, minutes, model, task, van
from tests.support import refusal, starts

TWO = [van("one"), van("two")]


def ride(pickup_closes=math.inf, most=30, **parts):
    """Boarding at a takes 5, and b opens at 100."""
    job = ev.Job("ride", task("on", "a", minutes(5, (0, pickup_closes))), task("off", "b", minutes(None, (100, 200))))
    return model(jobs=[job], lags=[ev.Lag("on", "off", most=most, from_end=True)], **parts)


def judged(built, *routes, **options):
    problem = ev.Problem(built, **options)
    report, scores = problem.evaluate(routes), problem.score([routes])
    assert (scores.feasible[0], scores.objective[0]) == (report.feasible, pytest.approx(report.objective))
    return report


def said(report):
    (violation,) = report.violations
    return violation.message, violation.cause


def test_a_pickup_is_delayed_where_leaving_late_is_not_enough():
    report = drive(ride(vehicles=[van(leaves=[(0, 0)])]), "on", "off")
    assert (report.feasible, starts(report)) == (True, [0, 65, 100, 120])


def test_a_ride_that_is_too_long_is_as_short_as_it_can_be():
    report = drive(ride(pickup_closes=60), "on", "off")
    assert (broken(report), report.violations[0].related) == ([("max_ride_time", "off", 35, 30)], ["on"])
    assert said(report) == (
        "the ride from the end of on to off on van takes 35 minutes, 5 over its limit of 30",
        "off cannot start before 100; off must start at most 30 minutes after on ends; but on must start by 60",
    )


def test_two_vehicles_meet():
    """Two reaches c at 30, so one leaves at 20 for a."""
    lags = [ev.Lag("x", "y", least=0, most=0)]
    report = judged(model(task("x", "a"), task("y", "c"), vehicles=TWO, lags=lags), ["x"], ["y"])
    assert starts_of(report) == {"one": [20, 30, 40], "two": [0, 30, 60]}


def test_lags_that_contradict_each_other_end_at_once_and_name_their_cycle():
    """Raising times by the cycle's length would take 10**15 rounds to reach any horizon."""
    tasks = [task(name, "a", minutes(None, (0, 1e12))) for name in "wxyz"]
    lags = [ev.Lag("x", "y", least=0.001), ev.Lag("z", "w", least=0)]
    report = judged(model(*tasks, vehicles=TWO, lags=lags), ["w", "x"], ["y", "z"])
    assert said(report) == (
        "w on one starts 0.001 minutes before z on two starts, but must start no earlier than that",
        "these demands form a cycle that no timing meets: w must start no earlier than z starts; "
        "one needs 0 minutes from the start of w to x; y must start at least 0.001 minutes after x starts; "
        "two needs 0 minutes from the start of y to z",
    )


def test_a_lag_binds_only_if_both_tasks_are_served_and_on_its_vehicles():
    jobs = [ev.Job(name, task(name, place), penalty=1) for name, place in ("xa", "yb")]
    built = model(jobs=jobs, vehicles=TWO, lags=[ev.Lag("x", "y", least=0, vehicle_ids=["two"])])
    schedules = [[[], ["y"]], [["y", "x"], []], [[], ["y", "x"]]]
    assert ev.Problem(built).score(schedules).count["precedence"].tolist() == [0, 0, 1]


def test_a_later_window_is_taken_for_its_longer_wait():
    """Leaving at 0, x starts at 10. The lag wants y from 40 on, where only its second window allows the wait."""
    windows = ev.Window(20, 50, slack_max=5), ev.Window(60, 70, slack_max=45)
    tasks = task("x", "a", minutes(None, (10, 10))), task("y", "b", minutes(None, *windows))
    assert starts(drive(model(*tasks, lags=[ev.Lag("x", "y", least=30)]), "x", "y")) == [0, 10, 60, 80]
    report = drive(model(*tasks, lags=[ev.Lag("x", "y", least=30, most=45)]), "x", "y")
    assert [each.kind for each in report.violations] == ["precedence"]


def test_a_wait_limit_is_named_as_the_cause():
    report = drive(model(task("x", "a"), task("y", "b"), slack_max=5, lags=[ev.Lag("x", "y", least=20)]), "x", "y")
    assert broken(report) == [("precedence", "y", 15, 20)]
    assert "van may wait at most 5 minutes before y" in said(report)[1]


def test_a_longest_duration_gives_way_to_a_lag_and_names_it():
    built = model(task("x", "a"), task("y", "b"), vehicles=[van(max_duration=60)], lags=[ev.Lag("x", "y", least=40)])
    report = drive(built, "x", "y")
    assert broken(report) == [("max_duration", None, 70, 60)]
    assert "y must start at least 40 minutes after x starts" in said(report)[1]


def test_one_lag_that_cannot_be_met_does_not_condemn_the_others():
    tasks = task("x", "a"), task("y", "b"), task("z", "c", minutes(None, (100, 200)))
    lags = [ev.Lag("x", "y", most=5), ev.Lag("y", "z", most=20)]
    assert broken(drive(model(*tasks, lags=lags), "x", "y", "z")) == [("precedence", "y", 10, 5)]


def test_a_listed_break_lengthens_a_ride():
    fleet = [van(breaks=[ev.Break("lunch", 25)])]
    assert drive(ride(vehicles=fleet), "lunch", "on", "off").feasible
    assert broken(drive(ride(vehicles=fleet), "on", "lunch", "off")) == [("max_ride_time", "off", 35, 30)]


@pytest.mark.parametrize(("due", "feasible"), [(30, True), (80, False)])
def test_a_triggered_break_within_a_ride_leaves_the_verdict_in_doubt(due, feasible):
    rule = ev.TransitRule("rest", "time", [ev.Trigger(due, 25)], use_standing_state=True, use_transit_state=True)
    built = ride(pickup_closes=70, vehicles=[van(leaves=[(0, 0)], transit_rule_ids=["rest"])], transit_rules=[rule])
    scores = ev.Problem(built).score([[["on", "off"]]])
    assert (scores.feasible[0], scores.inexact[0]) == (feasible, not feasible)


def test_a_route_that_is_tied_to_another_is_judged_anew_when_only_the_other_changes():
    tasks = task("x", "a", minutes(None, (0, 35))), task("y", "c"), task("z", "b", minutes(20))
    problem = ev.Problem(model(*tasks, vehicles=TWO, lags=[ev.Lag("y", "x", least=0)]))
    good, bad = [["x"], ["y", "z"]], [["x"], ["z", "y"]]
    assert problem.score([good, good, bad, good]).feasible.tolist() == [True, True, False, True]


def test_the_cheapest_timing_weighs_one_route_against_another():
    """The two meet. Each minute before 50 costs x 3, and each after 30 costs y 1. The span is two's 60."""
    early = ev.Window(50, early_max=50, early_cost_coef=3)
    late = ev.Window(0, 30, tardy_max=100, tardy_cost_coef=1)
    tasks = task("x", "a", minutes(None, early)), task("y", "c", minutes(None, late))
    built = model(*tasks, vehicles=TWO, lags=[ev.Lag("x", "y", least=0, most=0)])
    built.dimensions.time.global_span_cost_coef = 2
    report = judged(built, ["x"], ["y"], timing="cheapest")
    assert (report.objective, starts_of(report)) == (20 + 2 * 60, {"one": [40, 50, 60], "two": [20, 50, 80]})
    assert not any("not exact" in each for each in report.warnings)


def test_a_stated_timetable_that_breaks_a_lag_is_a_false_claim():
    stated = [ev.StatedStop(start=at) for at in (0, 10, 100, 120)]
    report = ev.Problem(ride()).evaluate(ev.Schedule([ev.Route("van", ["on", "off"], stated=stated)]))
    assert report.feasible
    assert (
        "that timing breaks a limit: the ride from the end of on to off on van takes 85 minutes" in report.warnings[0]
    )


@pytest.mark.parametrize(
    ("lag", "words"),
    [
        (ev.Lag("on", "of", most=1), "lag 'on to of', toTaskId: unknown task 'of'"),
        (ev.Lag("on", "on", most=1), "toTaskId: is the task that the lag runs from"),
        (ev.Lag("fill", "on", most=1), "fromTaskId: 'fill' is no task of a job"),
        (ev.Lag("on", "off", least=2, most=1), "least: 2 is more than its most of 1"),
        (ev.Lag("on", "off", least=math.inf), "least: inf is not a finite number"),
        (ev.Lag("on", "off", most=math.nan), "most: nan is not a finite number"),
        (ev.Lag("on", "off", most=1, vehicle_ids=["bus"]), "vehicleIds: unknown vehicle 'bus'"),
    ],
)
def test_a_faulty_lag_is_refused(lag, words):
    assert words in refusal(ev.Problem, replace(ride(), lags=[lag], reloads=[task("fill", "depot")]))


def test_a_lag_needs_time_and_a_bound():
    timeless = ev.Model([task("x", "a"), task("y", "a")], [ev.Vehicle("van")], lags=[ev.Lag("x", "y", least=0)])
    timeless.dimensions = ev.Dimensions(distance=ev.Dimension("distance"))
    assert "lags: the model has no time dimension" in refusal(ev.Problem, timeless)
    report = drive(ride(most=None), "on", "off")
    assert any("the lag restricts nothing" in each for each in report.warnings)


@pytest.mark.parametrize(("boards", "faults"), [(65, []), (60, [("max_ride_time", "off", 35, 30)])])
def test_a_stated_timetable_is_held_to_lags_as_it_stands(boards, faults):
    stated = [ev.StatedStop(start=at) for at in (0, boards, 100, 120)]
    report = ev.Problem(ride(), timing="stated").evaluate(ev.Schedule([ev.Route("van", ["on", "off"], stated=stated)]))
    assert broken(report) == faults


def test_a_route_with_no_stated_times_fits_itself_to_one_that_has_them():
    built = model(task("x", "a"), task("y", "c"), vehicles=TWO, lags=[ev.Lag("x", "y", least=0, most=0)])
    routes = [ev.Route("one", ["x"], stated=[ev.StatedStop(at) for at in (0, 70, 80)]), ev.Route("two", ["y"])]
    report = ev.Problem(built, timing="stated").evaluate(ev.Schedule(routes))
    assert (report.feasible, starts_of(report)) == (True, {"one": [0, 70, 80], "two": [40, 70, 100]})


@pytest.mark.parametrize(
    ("first", "only", "counts"), [("on", False, [1, 1]), ("on", True, [1, 0]), ("round the corner", False, [0, 1])]
)
def test_a_lag_binds_the_forms_that_it_names(first, only, counts):
    job = ev.Job("ride", task("on", "a", alternatives=[task("round the corner", "b")]), task("off", "c"))
    problem = ev.Problem(model(jobs=[job], lags=[ev.Lag(first, "off", most=5, these_forms_only=only)]))
    schedules = [[[form, "off"]] for form in ("on", "round the corner")]
    assert problem.score(schedules).count["max_ride_time"].tolist() == counts
    related = [[each.related for each in problem.evaluate(routes).violations] for routes in schedules]
    assert related == [[["on"]] * counts[0], [["round the corner"]] * counts[1]]


def test_choices_of_windows_that_have_no_part_in_a_conflict_do_not_multiply():
    """A stop may wait 1 until 5000, and any time from 6000. Each of 30 tied routes must wait 2, and the last cannot."""
    windows = ev.Window(0, 5000, slack_max=1), ev.Window(6000, 9000, slack_max=math.inf)
    names = [f"t{at}" for at in range(60)]
    tasks = [task(name, "a", minutes(None, *windows)) for name in names]
    fleet = [van(name) for name in names[::2]]
    routes = [names[at : at + 2] for at in range(0, 60, 2)]
    lags = [ev.Lag(*route, least=2) for route in routes] + [
        ev.Lag(route[0], names[-2], least=-9000) for route in routes[:-1]
    ]
    assert judged(model(*tasks, vehicles=fleet, lags=lags), *routes).feasible
    tasks[-2].attributes = [minutes(None, (0, 100))]
    lags.append(ev.Lag(*routes[-1], most=1000))
    assert len(judged(model(*tasks, vehicles=fleet, lags=lags), *routes).violations) == 1


def test_the_search_gets_the_room_that_it_needs():
    """Many short routes, each a minute after the one before; and one route with a lag between every two stops."""
    names = [f"t{at}" for at in range(70)]
    tasks = [task(name, "a", minutes(1)) for name in names]
    chain = [ev.Lag(*pair, least=1) for pair in pairwise(names)]
    report = judged(model(*tasks, vehicles=list(map(van, names)), lags=chain), *([name] for name in names))
    assert starts_of(report)["t69"] == [69, 79, 90]
    dense = [ev.Lag(*pair, least=1, most=1000) for pair in combinations(names[:40], 2)]
    report = drive(model(*tasks[:40], lags=dense), *names[:38], "t39", "t38")
    assert broken(report) == [("precedence", "t39", -1, 1)]


def test_vehicles_that_a_lag_tells_apart_are_not_alike():
    built = ride(vehicles=TWO)
    assert is_alike(complete(built))
    built.lags[0].vehicle_ids = ["two"]
    assert not is_alike(complete(built))
