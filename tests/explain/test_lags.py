"""Suggestions keep to lags, on one route and across several."""

import os
import random

import pytest

import evaluator as ev
from tests.explain.brute_force import BruteForce, faults
from tests.kernel.examples import minutes, model, task, van
from tests.kernel.scenarios.lags import grow_with_lags


def test_a_ride_goes_to_the_vehicle_that_its_lag_does_not_bind():
    job = ev.Job("ride", task("on", "a"), task("off", "c"), penalty=1)
    lags = [ev.Lag("on", "off", most=15, vehicle_ids=["one"])]
    (answer,) = ev.Problem(model(jobs=[job], vehicles=[van("one"), van("two")], lags=lags)).explain([[], []]).left_out
    assert answer.best.routes == {"two": ["on", "off"]}
    assert [(each.vehicles, each.kinds) for each in answer.reasons] == [(["one"], ["max_ride_time"])]
    assert "takes 20 minutes, 5 over its limit of 15" in answer.reasons[0].message


def test_a_job_that_a_lag_to_another_route_keeps_out_fits_nowhere():
    """y starts at 30 at the soonest, and x must follow it but start by 20."""
    jobs = [ev.Job("x", task("x", "a", minutes(None, (0, 20))), penalty=1), ev.Job("y", task("y", "c"))]
    built = model(jobs=jobs, vehicles=[van("one"), van("two")], lags=[ev.Lag("y", "x", least=0)])
    (answer,) = ev.Problem(built).explain([["y"], []]).left_out
    assert answer.best is None
    assert ["precedence"] in [each.kinds for each in answer.reasons if each.vehicle == "two"]


@pytest.mark.parametrize("theme", ["windows", "order"])
def test_a_sound_schedule_takes_a_job_just_where_trying_every_place_does(theme):
    checked = 0
    for seed in range(int(os.environ.get("EVALUATOR_EXAMPLES", 25))):
        built, (routes, *_), scope = grow_with_lags(seed, theme)
        job = random.Random(seed).choice(built.jobs).id
        routes = [ev.Route(each.vehicle_id, [name for name in each.task_ids if name[:-1] != job]) for each in routes]
        brute = BruteForce(ev.Problem(built, relation_scope=scope, engine="compiled"), routes)
        explanation = brute.problem.explain(ev.Schedule(routes))
        for answer in explanation.broken:
            for promise in (answer, *answer.moves):
                assert not faults(brute.judge(promise.routes), answer.vehicle), seed
        for answer in explanation.left_out if not explanation.broken and not built.groups else ():
            reports = [brute.judge(change) for name in brute.vehicles for change in brute.placements(answer.job, name)]
            sound = [each for each in reports if not any(faults(each, name) for name in brute.vehicles)]
            least = min((each.objective - brute.before.objective for each in sound), default=None)
            assert (answer.best and answer.best.cost_change) == pytest.approx(least), seed
            checked += 1
    assert checked > 2
