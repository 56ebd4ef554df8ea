"""On random small models, an explanation is what trying everything through ``evaluate`` finds."""

import os
import random
from collections import Counter
from dataclasses import replace

import pytest

from evaluator import Problem, Route, Schedule
from tests.explain.brute_force import BruteForce, faults
from tests.kernel.scenarios import grow
from tests.kernel.scenarios.dice import THEMES
from tests.kernel.scenarios.lags import grow_with_lags


def spare(vehicle, name):
    return replace(vehicle, id=name, breaks=[replace(each, id=f"{name} {each.id}") for each in vehicle.breaks])


def cases(theme, count, grow=grow):
    """A scenario's candidates, often with a job dropped and with spare vehicles that are like one of the fleet."""
    for seed in range(int(os.environ.get("EVALUATOR_EXAMPLES", count))):
        (model, candidates, scope), dice = grow(seed, theme), random.Random(seed)
        model.vehicles += [spare(model.vehicles[0], f"spare{number}") for number in range(seed % 3)]
        problem = Problem(model, relation_scope=scope, timing=("earliest", "cheapest")[seed % 2], engine="compiled")
        for routes in dice.sample(candidates, 2):
            if dice.random() < 0.5:
                job = dice.choice(model.jobs).id
                routes = [Route(r.vehicle_id, [t for t in r.task_ids if t[:4] != job]) for r in routes]
            if (brute := BruteForce(problem, routes)).is_small():
                yield brute


def assert_kept(brute, promise, sound):
    report = brute.judge(promise.routes)
    assert report.objective - brute.before.objective == pytest.approx(promise.cost_change, abs=1e-9)
    assert brute.fits(report, sound)
    return report


def takers(brute, job, routes):
    return [vehicle for vehicle, ids in routes.items() if job in brute.jobs_on(ids)]


def assert_left_out_agrees(brute, answer):
    offers = {vehicle: brute.offers(answer.job, vehicle) for vehicle in brute.vehicles}
    costs = [cost for each in offers.values() for cost in each.values()]
    assert (answer.best and answer.best.cost_change) == (pytest.approx(min(costs)) if costs else None)
    if answer.best:
        assert (
            answer.job not in assert_kept(brute, answer.best, takers(brute, answer.job, answer.best.routes)).unassigned
        )
    refused = [vehicle for reason in answer.reasons for vehicle in reason.vehicles]
    assert sorted(refused) == sorted(vehicle for vehicle, found in offers.items() if not found)
    for reason in answer.reasons:
        assert reason.vehicle in reason.vehicles
        assert "does not list its break" not in reason.message or "missing_break" in reason.kinds
        if "no vehicle" not in reason.message and "no other vehicle" not in reason.message:
            for vehicle in reason.vehicles:
                assert_reason_agrees(brute, answer.job, vehicle, reason)


def kinds_by_place(brute, job, vehicle):
    """Those of the route, and those across routes. A stock is looked at only where the route breaks no rule."""
    for report in map(brute.judge, brute.placements(job, vehicle)):
        own = {kind for kind, *_ in faults(report, vehicle)}
        yield own, brute.broken_anew(report) - ({"over_capacity"} if own else set())


def assert_reason_agrees(brute, job, vehicle, reason):
    alone = [own for own, _ in kinds_by_place(BruteForce(brute.problem, []), job, vehicle)]
    assert reason.even_empty == all(alone)
    places = (
        alone
        if "could not take it even when empty" in reason.message
        else [own | across for own, across in kinds_by_place(brute, job, vehicle)]
    )
    assert set(reason.kinds) in places
    assert len(reason.kinds) == min(map(len, places))


def assert_broken_agrees(brute, answer, budget):
    ids = brute.lists[answer.vehicle][::-1]
    for stray in answer.strays:
        ids.remove(stray)
    removals, without = brute.removals(answer.vehicle, ids[::-1]), set(answer.without)
    if "breaks a rule then too" in answer.message:
        assert not removals or not answer.exact
        return
    assert answer.routes == {answer.vehicle: brute.without(answer.vehicle, ids[::-1], without)}
    assert without in removals
    assert not any(without - {job} in removals for job in without)
    assert len(without) == len(removals[0]) or not answer.exact
    assert_kept(brute, answer, [answer.vehicle])
    if (
        budget is None
        and not answer.strays
        and not any(each.kind == "duplicate_task" for each in brute.before.violations)
    ):
        assert_no_cheaper_removal(brute, answer, [each for each in removals if len(each) == len(without)])
    for move in answer.moves:
        report = assert_kept(brute, move, [answer.vehicle, *takers(brute, move.job, move.routes)])
        assert not brute.broken_anew(report)
    if answer.breaks:
        assert_kept(brute, answer.breaks, [answer.vehicle])
    if answer.stations:
        assert_kept(brute, answer.stations, [answer.vehicle])
    if budget is None and without:
        costs = brute.relistings(answer.vehicle, ids[::-1])
        assert (answer.breaks and answer.breaks.cost_change) == (pytest.approx(min(costs)) if costs else None)
        costs = moves_of(brute, answer.vehicle)
        assert [move.cost_change for move in answer.moves][:1] == pytest.approx(costs[:1])
        if sum(not brute.jobs_on(brute.lists.get(each, [])) for each in brute.vehicles) < 2:  # none stands for another
            assert [move.cost_change for move in answer.moves] == pytest.approx(costs[:3])


def assert_no_cheaper_removal(brute, answer, equally_few):
    def rank(jobs):
        report = brute.judge({answer.vehicle: brute.without(answer.vehicle, brute.lists[answer.vehicle], jobs)})
        return len({each.task[:4] for each in report.violations if each.kind == "missing_task"}), round(
            report.objective, 6
        )

    assert rank(answer.without) == min(map(rank, equally_few))


def moves_of(brute, vehicle):
    offers = {}
    for job in brute.jobs_on(brute.lists[vehicle]):
        for target in brute.vehicles:
            offers.update(brute.offers(job, target, mend=vehicle))
    return sorted(offers.values())


def assert_agrees(brute, budget=None):
    """Gives what kinds of answer were checked."""
    explanation = brute.problem.explain(Schedule(brute.routes), **({} if budget is None else {"budget": budget}))
    assert [each.job for each in explanation.left_out] == brute.before.unassigned
    assert {each.vehicle for each in explanation.broken} == {v for v in brute.vehicles if faults(brute.before, v)}
    for answer in explanation.left_out if budget is None else ():
        assert_left_out_agrees(brute, answer)
        yield "fits" if answer.best else "fits nowhere"
    for answer in explanation.broken:
        assert_broken_agrees(brute, answer, budget)
        yield "moves" if answer.moves else "no move"
        yield "exact" if answer.exact else "minimal"


@pytest.mark.parametrize("theme", THEMES)
def test_every_answer_is_the_best_there_is_and_keeps_its_promise(theme):
    """The cheapest place, the vehicles that refuse and why, the fewest jobs, and the cheapest moves."""
    seen = Counter(kind for brute in cases(theme, 12) for kind in assert_agrees(brute))
    assert min(seen[kind] for kind in ("fits", "fits nowhere", "moves", "exact")) > 0, seen


def test_with_lags_between_routes_the_best_place_is_found_and_every_move_keeps_its_promise():
    seen = Counter()
    for brute in cases("global_span", 15, grow_with_lags):
        explanation = brute.problem.explain(Schedule(brute.routes))
        for answer in explanation.left_out if not explanation.broken else ():
            costs = [cost for vehicle in brute.vehicles for cost in brute.offers(answer.job, vehicle).values()]
            assert (answer.best and answer.best.cost_change) == (pytest.approx(min(costs)) if costs else None)
            seen["places"] += 1
        for answer in explanation.broken:
            for move in answer.moves:
                assert_kept(brute, move, [answer.vehicle, *takers(brute, move.job, move.routes)])
                seen["moves"] += 1
    assert min(seen["places"], seen["moves"]) >= 3, seen


def test_past_the_budget_no_job_can_be_put_back():
    """What is then still marked exact is the fewest all the same."""
    themes = ("waits", "loads", "order")
    seen = Counter(kind for theme in themes for brute in cases(theme, 20) for kind in assert_agrees(brute, budget=3))
    assert min(seen["exact"], seen["minimal"]) >= 5, seen
