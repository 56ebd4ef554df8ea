"""Soft limits, worked by hand, and the cheapest timing under them against brute force."""

import math

import pytest

import evaluator as ev
from tests.kernel.agreement import findings
from tests.kernel.examples import drive, kg, minutes, model, task, van
from tests.kernel.scenarios import grow
from tests.reference.cheapest import cheapest_objective
from tests.support import starts


def parts(report):
    return {(part.part, part.dimension): part.cost for part in report.costs}


def round_trip(*limits):
    """60 kilometres and minutes of travel, and 15 minutes of work. It carries 7 kg to a, and 4 on to c."""
    stops = task("a", "a", minutes(5), kg(delivery=3)), task("c", "c", minutes(10), kg(delivery=4))
    return drive(model(*stops, vehicles=[van(soft_limits=limits)]), "a", "c")


@pytest.mark.parametrize(
    ("measure", "dimension", "total"),
    [("duration", "time", 75), ("travel_time", "time", 60), ("distance", "distance", 60), ("load", "kg", 7)],
)
def test_each_measure_has_three_prices_and_a_part_for_each(measure, dimension, total):
    named = {"dimension_id": "kg"} if measure == "load" else {}
    over, at = (
        ev.SoftLimit(measure, threshold, fixed_cost=100, cost_coef=2, square_cost_coef=0.5, **named)
        for threshold in (total - 3, total)
    )
    report, name = round_trip(over, at), f"excess_{measure}"
    assert parts(report) == {
        (f"{name}_fixed", dimension): 100,
        (name, dimension): 6,
        (f"{name}_squared", dimension): 4.5,
    }
    assert (report.feasible, report.objective) == (True, 110.5)


def test_a_price_on_the_whole_duration_is_a_part_of_its_own():
    report = round_trip(ev.SoftLimit("duration", cost_coef=2), ev.SoftLimit("duration", 70, cost_coef=1))
    assert parts(report) == {("duration", "time"): 150, ("excess_duration", "time"): 5}


def test_a_load_is_priced_on_each_leg_and_may_be_cheaper_beyond_a_threshold():
    """10 x 7 + 20 x 4 at 2 is 300, less 1.5 on 10 x 2."""
    limits = [ev.SoftLimit("load", at, dimension_id="kg", cost_coef=c, per="distance") for at, c in ((0, 2), (5, -1.5))]
    assert parts(round_trip(*limits)) == {("load_per_distance", "kg"): 270}


def pulled_apart(*limits, windows=((10, 10),), **parts):
    """a is due at 10, and each minute later costs 3; b opens at 100. Leaving at t, the route takes 120 - t."""
    due = [ev.Window(*each, tardy_cost_coef=3, tardy_max=math.inf) for each in windows]
    stops = task("a", "a", minutes(None, *due)), task("b", "b", minutes(None, (100, 200)))
    problem = ev.Problem(model(*stops, vehicles=[van(soft_limits=limits)], **parts), timing="cheapest")
    return problem.evaluate([["a", "b"]]), bool(problem.score([[["a", "b"]]]).inexact[0])


@pytest.mark.parametrize("lags", [[], [ev.Lag("a", "b", most=85)]])
def test_the_cheapest_timing_stops_at_the_tier_that_no_longer_pays(lags):
    """Down to 90 a minute saves 2 + 2, and below it 2. So t is 30: 90 for lateness and 2 x 30."""
    report, inexact = pulled_apart(*(ev.SoftLimit("duration", at, cost_coef=2) for at in (60, 90)), lags=lags)
    assert (starts(report)[0], report.objective, inexact) == (30, 150, False)


def test_the_cheapest_timing_finds_the_trough_of_a_square():
    """3 t + 0.2 (60 - t)^2 is least at t = 52.5."""
    report, inexact = pulled_apart(ev.SoftLimit("duration", 60, square_cost_coef=0.2))
    assert (report.objective, inexact) == (pytest.approx(168.75, abs=1e-8), False)
    assert starts(report)[0] == pytest.approx(52.5, abs=1e-4)


@pytest.mark.parametrize(("fixed", "leaves", "cost"), [(61, 20, 60), (59, 0, 59)])
def test_a_fixed_cost_is_avoided_where_that_pays(fixed, leaves, cost):
    report, inexact = pulled_apart(ev.SoftLimit("duration", 100, fixed_cost=fixed))
    assert (starts(report)[0], report.objective, inexact) == (leaves, cost, False)


@pytest.mark.parametrize(
    ("other", "cost"), [({"windows": ((10, 10), (300, 300))}, 168.75), ({"lags": [ev.Lag("a", "b", most=30)]}, 180)]
)
def test_a_square_among_several_windows_or_lags_is_not_sure_to_be_least(other, cost):
    """The second window is too late for b, and changes nothing. With the lag t is at least 60."""
    report, inexact = pulled_apart(ev.SoftLimit("duration", 60, square_cost_coef=0.2), **other)
    assert (report.feasible, report.objective, inexact) == (True, pytest.approx(cost), True)


def test_under_a_lag_a_fixed_cost_that_is_not_due_stays_so():
    """b must start 110 after a, so the route takes 140, whatever else is priced."""
    limits = ev.SoftLimit("duration", 150, fixed_cost=9), ev.SoftLimit("distance", 30, cost_coef=1)
    report, inexact = pulled_apart(*limits, lags=[ev.Lag("a", "b", least=110)])
    assert (starts(report), report.objective, inexact) == ([0, 10, 120, 140], 10, True)


def test_no_whole_timing_costs_less_than_the_cheapest_unless_it_is_called_inexact():
    cheaper = curved = 0
    for seed in range(40):
        scenario, (routes, *_), scope = grow(seed, "soft_limits")
        problem, usual = (ev.Problem(scenario, relation_scope=scope, timing=each) for each in ("cheapest", "earliest"))
        report, plain = problem.evaluate(ev.Schedule(routes)), usual.evaluate(ev.Schedule(routes))
        assert findings(report.violations) == findings(plain.violations), seed
        assert report.objective <= plain.objective + 1e-6, seed
        if not problem.score([ev.Schedule(routes)]).inexact[0]:
            assert report.objective <= cheapest_objective(scenario, routes, scope) + 1e-6, seed
            cheaper += report.objective < plain.objective - 1e-6
            curved += ("excess_duration_squared", "time") in parts(report)
    assert min(cheaper, curved) >= 3
