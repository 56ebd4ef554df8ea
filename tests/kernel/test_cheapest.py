"""The cheapest timing, and the prices that make timing matter: worked by hand, then against brute force."""

import math
import random
from dataclasses import replace

import pytest

import evaluator as ev
from tests.kernel.agreement import findings, starts_of
from tests.kernel.examples import broken, drive, minutes, model, task, van
from tests.kernel.scenarios import grow
from tests.reference.cheapest import cheapest_objective
from tests.support import refusal, starts

CHEAPEST = {"timing": "cheapest"}


def priced(*tasks, wait=0, tardy=0, overtime=0, vehicles=None, **parts):
    prices = [ev.CostAttribute("time", slack_cost_coef=wait, tardy_cost_coef=tardy)]
    costs = [ev.VehicleCostClass("paid", 0, prices, overtime_cost_coef=overtime)]
    fleet = [replace(each, cost_class_id="paid") for each in vehicles or [van()]]
    return model(*tasks, vehicles=fleet, vehicle_cost_classes=costs, **parts)


def two_stops(**options):
    """a wants 10 to 20, and b opens at 100. Starting a on time leaves 70 to wait, and each minute late saves one."""
    stops = task("a", "a", minutes(None, (10, 20))), task("b", "b", minutes(None, (100, 200)))
    return priced(*stops, wait=3, tardy=1, tardy_max=math.inf, **options)


def test_lateness_is_bought_where_waiting_costs_more():
    usual, cheapest = drive(two_stops(), "a", "b"), drive(two_stops(), "a", "b", **CHEAPEST)
    assert (usual.objective, starts(usual)) == (3 * 70, [10, 20, 100, 120])
    assert (cheapest.objective, starts(cheapest), cheapest.cheapest_objective) == (70, [80, 90, 100, 120], None)


def test_the_usual_report_names_a_cheaper_timing_and_its_cost_holds_as_a_claim():
    problem = ev.Problem(two_stops())
    report = problem.evaluate(ev.Schedule([ev.Route("van", ["a", "b"])], objective=70), verify_claims=True)
    assert (report.feasible, report.objective, report.to_dict()["cheapest_objective"]) == (True, 210, 70)
    assert report.warnings[0].startswith("a cheaper timing exists, with an objective of 70: pass --timing cheapest")
    assert not problem.evaluate(ev.Schedule([ev.Route("van", ["a", "b"])], objective=71)).claims[0].holds


def test_a_later_window_is_taken_to_avoid_a_wait():
    """Leaving by 5, a would wait from 15 to 50 for b. In the later windows nothing waits."""
    stops = task("a", "a", minutes(None, (10, 15), (200, 210))), task("b", "b", minutes(None, (50, 60), (215, 230)))
    assert drive(priced(*stops, wait=1), "a", "b").objective == 25
    report = drive(priced(*stops, wait=1), "a", "b", **CHEAPEST)
    assert (report.objective, starts(report)) == (0, [195, 205, 215, 235])


def test_a_duration_limit_forces_a_dearer_timing():
    """Waiting is free. To be back by 60 after leaving, with b at 100, a starts at 70: 50 late."""
    stops = task("a", "a", minutes(None, (10, 20))), task("b", "b", minutes(None, (100, 200)))
    short = priced(*stops, tardy=2, tardy_max=math.inf, vehicles=[van(max_duration=60)])
    assert drive(short, "a", "b", **CHEAPEST).objective == 100


@pytest.mark.parametrize(("rate", "usual", "least"), [(1, 50, 50), (3, 150, 100)])
def test_overtime_is_weighed_against_lateness(rate, usual, least):
    """As above, with 60 as the nominal duration: each of the 50 minutes is either overtime, or late at 2."""
    stops = task("a", "a", minutes(None, (10, 20))), task("b", "b", minutes(None, (100, 200)))
    long = priced(*stops, tardy=2, overtime=rate, tardy_max=math.inf, vehicles=[van(nominal_duration=60)])
    report = drive(long, "a", "b")
    assert [(part.part, part.cost) for part in report.costs] == [("overtime", usual)]
    assert drive(long, "a", "b", **CHEAPEST).objective == least


def test_a_soft_opening():
    """The van leaves at 0 and arrives at 10, but may start from 50 - 15 on."""
    soft = task("a", "a", minutes(None, ev.Window(50, 60, early_max=15, early_cost_coef=2)))
    pinned = [van(leaves=[(0, 0)])]
    usual = drive(priced(soft, wait=1, vehicles=pinned), "a")
    assert (starts(usual)[1], [(p.part, p.cost) for p in usual.costs]) == (35, [("wait", 25), ("early", 30)])
    assert drive(priced(soft, wait=1, vehicles=pinned), "a", **CHEAPEST).objective == 40
    assert broken(drive(priced(soft, vehicles=pinned, slack_max=20), "a")) == [("window_early", "a", 25, 20)]


def test_a_global_span_draws_the_routes_together():
    """One van is out from 90 to 110. The other needs 40, which by the earliest timing are 0 to 40."""
    day = model(task("a", "a", minutes(None, (100, 100))), task("b", "b"), vehicles=[van(), van("other")])
    day.dimensions.time.global_span_cost_coef = 2
    day.dimensions.distance.global_span_cost_coef = 1
    usual = ev.Problem(day).evaluate([["a"], ["b"]])
    parts = [(part.part, part.dimension, part.cost) for part in usual.costs]
    assert parts == [("global_span", "time", 2 * 110), ("global_span", "distance", 40)]
    assert ev.Problem(day, **CHEAPEST).score([[["a"], ["b"]]]).objective.tolist() == [2 * 40 + 40]


def test_among_breaks_the_timing_is_sound_no_dearer_and_marked():
    lunch = van(breaks=[ev.Break("lunch", 5)])
    problem = ev.Problem(two_stops(vehicles=[lunch]), **CHEAPEST)
    report = problem.evaluate([["lunch", "a", "b"]])
    assert (report.feasible, report.objective) == (True, 70)
    assert "a cheaper one may exist for van" in report.warnings[0]
    assert problem.score([[["lunch", "a", "b"]]]).inexact.tolist() == [True]


def test_past_its_budget_the_search_gives_a_sound_timing_and_says_so(monkeypatch):
    monkeypatch.setattr("evaluator.kernel.timing.cheapest.PRICING_STEPS", 0)
    monkeypatch.setattr("evaluator.kernel.timing.cheapest.PRICING_STEPS_PER_STOP", 0)
    report = ev.Problem(two_stops(), engine="python", **CHEAPEST).evaluate([["a", "b"]])
    assert (report.feasible, report.objective) == (True, 210)
    assert "a cheaper one may exist for van" in report.warnings[0]


def test_a_reward_for_waiting_has_no_cheapest_timing():
    assert "negative" in refusal(ev.Problem, priced(task("a", "a"), wait=-1), **CHEAPEST)


@pytest.mark.parametrize(("theme", "seeds"), [("prices", range(120)), ("global_span", range(20, 32))])
def test_it_is_the_least_that_brute_force_finds(theme, seeds):
    """A start just before another window takes over is no whole moment, and may then cost less than any that is."""
    exact = cheaper = 0
    for seed in seeds:
        scenario, candidates, scope = grow(seed, theme)
        problem, usual = (ev.Problem(scenario, relation_scope=scope, timing=each) for each in ("cheapest", "earliest"))
        routes = random.Random(seed).choice(candidates[:2])
        report, plain = problem.evaluate(ev.Schedule(routes)), usual.evaluate(ev.Schedule(routes))
        assert findings(report.violations) == findings(plain.violations), seed
        assert sum(part.cost for part in report.costs) == pytest.approx(report.objective), seed
        least = cheapest_objective(scenario, routes, scope)
        assert report.objective <= least + 1e-6, seed
        if all(start == round(start) for each in starts_of(report).values() for start in each):
            assert report.objective == pytest.approx(least, abs=1e-6), seed
            exact += 1
        cheaper += least < plain.objective - 1e-6
    assert exact > 0.9 * len(seeds)
    assert cheaper > 0.2 * len(seeds)


@pytest.mark.parametrize("theme", ["listed_breaks", "triggers", "everything"])
def test_the_verdict_is_the_usual_one_and_the_cost_no_higher(theme):
    for seed in range(40):
        scenario, candidates, scope = grow(seed, theme)
        schedules = list(map(ev.Schedule, candidates))
        cheapest, usual = (
            ev.Problem(scenario, relation_scope=scope, timing=each).score(schedules)
            for each in ("cheapest", "earliest")
        )
        assert cheapest.feasible.tolist() == usual.feasible.tolist(), seed
        assert (cheapest.objective <= usual.objective + 1e-6).all(), seed
