"""Breaks that are stops, pause tasks, may be left out or float, and stretches. Each leg here takes 10 minutes."""

import random
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

import evaluator as ev
from evaluator import Break, Stretch, Window
from evaluator.kernel.placing import search
from tests.kernel.examples import broken, drive, ends, kg, minutes, model, task, van
from tests.kernel.properties import examples
from tests.kernel.scenarios.breaks import HORIZON, grow_day
from tests.reference.breaks import can_be_timed
from tests.support import starts

HOURLY = [ev.SoftLimit("duration", cost_coef=1)]


def day(*breaks, a=(), b=(), leaves=((0, 0),), **vehicle):
    """x at a and y at b take 5 each, with these windows. With no break they start at 10 and 25, and it ends at 50."""
    tasks = task("x", "a", minutes(5, *a), kg(1)), task("y", "b", minutes(5, *b), kg(-1))
    return model(*tasks, vehicles=[van(leaves=leaves, breaks=breaks, **vehicle)])


def lunch(*windows, name="lunch", duration=30, **options):
    return Break(name, duration, [Window(*each) for each in windows], **options)


def taken(report, route=0):
    return [(each.id, each.start, each.end, each.after) for each in report.routes[route].breaks]


def test_a_break_with_a_location_is_a_stop_that_is_driven_to():
    report = drive(day(lunch(location_id="c"), max_stops=2), "x", "lunch", "y")
    assert (starts(report), ends(report, "distance")) == ([0, 10, 35, 75, 100], [0, 10, 30, 40, 60])
    assert [(stop.task, stop.location) for stop in report.routes[0].stops[1:3]] == [("x", "a"), ("lunch", "c")]
    assert broken(report) == [("max_tasks", None, 3, 2)]


def test_a_standing_break_lets_nothing_be_driven_before_it():
    on_the_way, standing = (drive(day(lunch((25, 40), standing=each)), "x", "lunch", "y") for each in (False, True))
    assert (starts(on_the_way), starts(standing)) == ([0, 10, 55, 80], [0, 10, 25, 65, 90])
    assert standing.routes[0].stops[2].location == "a"


def test_a_break_stop_neither_takes_nor_hides_a_locations_own_time():
    """The gate at b takes 3, for y alone. Leaving a is allowed only until 12, which x ends 3 after."""
    sites = {
        "a": [ev.LocationAttribute("time", departure_windows=[Window(0, 12)])],
        "b": [ev.LocationAttribute("time", 3)],
    }
    breaks = lunch(name="tea", duration=1, standing=True), lunch(location_id="b")
    tasks = task("x", "a", minutes(5)), task("y", "b", minutes(5))
    report = drive(model(*tasks, vehicles=[van(breaks=breaks)], sites=sites), "x", "tea", "lunch", "y")
    assert (ends(report, "time"), broken(report)) == ([0, 15, 16, 56, 64, 84], [("window_late", "x", 3, 0)])


def test_only_a_break_that_pauses_tasks_may_begin_inside_one():
    assert broken(drive(day(lunch((12, 12))), "x", "lunch", "y")) == [("window_late", "lunch", 3, 0)]
    report = drive(day(lunch((12, 12), pauses_tasks=True)), "x", "lunch", "y")
    assert (report.feasible, starts(report), ends(report, "time")[1]) == (True, [0, 10, 55, 80], 45)


@pytest.mark.parametrize(("longest", "feasible"), [(60, True), (59, False)])
def test_a_route_with_no_end_lasts_until_its_paused_task_is_over(longest, feasible):
    open_ended = day(lunch((27, 27), pauses_tasks=True), leaves=[(0, 2)], end=None, max_duration=longest)
    assert drive(open_ended, "x", "y", "lunch").feasible == feasible


def test_one_form_of_a_break_is_taken():
    either = day(lunch(location_id="c", alternatives=[lunch(name="picnic", standing=True)]))
    assert drive(either, "x", "picnic", "y").feasible
    assert broken(drive(either, "x", "y")) == [("missing_break", "lunch")]
    (twice,) = drive(either, "x", "picnic", "y", "lunch").violations
    assert twice.message == "break lunch is listed on van, which has already taken that break in one of its forms"


def test_a_break_is_waived_if_some_timing_keeps_the_route_clear_of_it():
    assert drive(day(lunch(optional=True)), "x", "y").feasible
    assert drive(day(lunch(waived_if_end_by=50)), "x", "y").feasible
    assert starts(drive(day(lunch(waived_if_start_from=70), leaves=[(0, 100)]), "x", "y"))[0] == 70
    (missing,) = drive(day(lunch(waived_if_start_from=70, waived_if_end_by=49)), "x", "y").violations
    assert (missing.kind, missing.cause) == (
        "missing_break",
        "it would be waived if the route left from 70 or ended by 49, but that runs from 0 to 50",
    )


def test_a_floating_break_fills_a_wait_if_it_can():
    report = drive(day(lunch((0, 100), floating=True), b=[(60, 100)], a=[(0, 15)]), "x", "y")
    assert (report.feasible, starts(report), taken(report)) == (True, [0, 10, 60, 85], [("lunch", 15, 45, 1)])


def test_a_floating_break_with_no_room_is_missing():
    (missing,) = drive(day(lunch((11, 14), floating=True), a=[(10, 10)]), "x", "y").violations
    assert missing.message == "van has no room for its break 'lunch' of 30 minutes, which starts in 11-14"
    assert drive(day(lunch((11, 15), floating=True), a=[(10, 10)]), "x", "y").feasible


def test_a_floating_break_that_makes_the_day_too_long_is_still_taken():
    assert broken(drive(day(lunch(floating=True), max_duration=70), "x", "y")) == [("max_duration", None, 80, 70)]


def test_a_floating_break_waits_for_an_empty_vehicle():
    assert taken(drive(day(lunch((12, 100), floating=True, max_load={"kg": 0}), a=[(0, 10)]), "x", "y")) == [
        ("lunch", 30, 60, 2)
    ]


def test_floating_breaks_keep_their_order():
    both = day(lunch(floating=True), lunch(name="tea", duration=5, floating=True))
    assert [each[0] for each in taken(drive(both, "tea", "x", "y"))] == ["lunch", "tea"]
    (turn,) = drive(both, "tea", "x", "lunch", "y").violations
    assert turn.message == "break lunch is listed out of turn: van takes its breaks in the order lunch, tea"


def test_a_repeat_is_reported_at_its_own_stop_after_a_floating_break():
    (repeat,) = drive(day(lunch((0, 0), floating=True, standing=True)), "x", "y", "x").violations
    assert (repeat.kind, repeat.position) == ("duplicate_task", 4)


def test_the_cheapest_timing_leaves_after_a_break_that_would_cost():
    late_start = day(lunch((0, 20), floating=True, waived_if_start_from=40), leaves=[(0, 100)], soft_limits=HOURLY)
    assert drive(late_start, "x", "y").objective == 80
    assert drive(late_start, "x", "y", timing="cheapest").objective == 50
    assert ev.Problem(late_start, timing="cheapest").score([[["x", "y"]]]).inexact[0]


def test_a_stretch_is_parted_by_a_break_that_is_made_long_enough():
    def judged(most):
        return drive(day(lunch(duration=5, floating=True), stretches=[Stretch(most, 15)]), "x", "y")

    assert (judged(25).feasible, [end - start for _, start, end, _ in taken(judged(25))]) == (True, [15])
    assert not judged(24).feasible


def test_a_stretch_with_no_break_is_the_whole_route():
    (long,) = drive(day(stretches=[Stretch(45, 15)]), "x", "y").violations
    assert (long.kind, long.task, long.value, long.limit) == ("missing_break", None, 50, 45)
    assert long.message == "van goes 50 minutes without a break of 15 or more, 5 over its longest stretch of 45"
    assert long.cause == "the stretch runs from 0 to 50"


@pytest.mark.parametrize(("closes", "feasible"), [(20, True), (19, False)])
def test_a_lengthened_break_still_leaves_time_to_drive(closes, feasible):
    """From y at 100 the day takes 25 more. So the break must last until 95, and half the leg be driven before it."""
    long_wait = day(
        lunch((0, closes), duration=5, floating=True), a=[(10, 10)], b=[(100, 100)], stretches=[Stretch(30)]
    )
    report = drive(long_wait, "x", "y")
    assert report.feasible == feasible
    assert not feasible or taken(report) == [("lunch", 20, 95, 1)]


def test_breaks_on_routes_that_a_lag_ties_are_placed_together():
    """z is at 10, so y starts by 30. Alone, van would take lunch first; now it must come after y."""
    tasks = task("x", "a", minutes(5)), task("y", "b", minutes(5)), task("z", "a", minutes(5, (10, 10)))
    vehicles = [van(leaves=[(0, 0)], breaks=[lunch((0, 50), duration=20, floating=True)]), van("bike")]
    tied = model(*tasks, vehicles=vehicles, lags=[ev.Lag("z", "y", most=20)])
    report = ev.Problem(tied).evaluate([["x", "y"], ["z"]])
    assert (report.feasible, taken(report)) == (True, [("lunch", 30, 50, 2)])
    tied.vehicles[0].breaks = [lunch((0, 29), duration=20, floating=True)]
    assert broken(ev.Problem(tied).evaluate([["x", "y"], ["z"]])) == [("precedence", "y", 35, 20)]


def test_a_floating_break_must_fit_between_stated_starts():
    def judged(*times, **options):
        route = ev.Route("van", ["x", "y"], stated=list(map(ev.StatedStop, times)))
        return ev.Problem(day(lunch((0, 60), floating=True)), **options).evaluate(ev.Schedule([route]))

    assert taken(judged(0, 10, 55, 80, timing="stated")) == [("lunch", 15, 45, 1)]
    report = judged(0, 10, 54, 80, timing="stated")
    assert (broken(report), report.feasible_at_other_times) == ([("missing_break", "lunch")], True)
    assert all(claim.holds for claim in judged(0, 10, 55, 80).claims)
    assert any("no room for its break" in warning for warning in judged(0, 10, 54, 80).warnings)


def test_a_search_that_runs_out_of_steps_says_so_and_is_not_feasible(engine, monkeypatch):
    if engine == "compiled":
        pytest.skip("the budget is frozen into the core")
    monkeypatch.setattr(search, "BREAK_STEPS", 0)
    problem = ev.Problem(day(lunch(floating=True)))
    report = problem.evaluate([["x", "y"]])
    assert (report.feasible, problem.score([[["x", "y"]]]).inexact[0]) == (False, True)
    assert "a timing that breaks no limit may exist" in report.warnings[0]


def assert_verdict(model, routes, timing):
    problem, schedule = ev.Problem(model, timing=timing), ev.Schedule(routes)
    report, scores = problem.evaluate(schedule), problem.score([schedule] * 3)
    expected = can_be_timed(model, routes, HORIZON)
    assert [report.feasible, *scores.feasible, *problem.is_feasible([schedule])] == [expected] * 5, report.violations
    assert scores.objective.tolist() == pytest.approx([report.objective] * 3)
    assert sum(counts[2] for counts in scores.count.values()) == len(report.violations)
    return report


def as_stated(rng, route, report):
    """Some of the route's own stops, stated to start when the report has them, or a moment off."""
    found = next(each for each in report.routes if each.vehicle == route.vehicle_id)
    times = {stop.task: stop.dimensions["time"].start for stop in found.stops[1:]}
    times |= {each.id: each.start for each in found.breaks}
    whole = [found.stops[0].dimensions["time"].start, *map(times.get, route.task_ids), times.get(None)]
    moved = [None if at is None or rng.random() < 0.3 else round(at) + rng.choice([0] * 7 + [1, -1]) for at in whole]
    return replace(route, stated=list(map(ev.StatedStop, moved)))


@examples(40)
@given(st.integers(0, 2**64), st.sampled_from(["earliest", "cheapest"]))
def test_the_verdict_is_that_of_trying_every_listing_moment_and_length(seed, timing):
    model, routes = grow_day(seed)
    report = assert_verdict(model, routes, timing)
    if report.feasible:
        rng = random.Random(seed)
        assert_verdict(model, [as_stated(rng, route, report) for route in routes], "stated")
