"""Reusing a vehicle's routes changes no bit of any score."""

import random
from itertools import permutations

import numpy as np
import pytest

import evaluator as ev
from evaluator.kernel import candidate
from tests.kernel.examples import minutes, model, task, van
from tests.kernel.scenarios import grow
from tests.kernel.scenarios.dice import THEMES


def bits_of(scores, at):
    columns = [scores.feasible, scores.objective, scores.inexact, scores.left_out, scores.left_out_priority]
    return [each[at].tobytes() for each in (*columns, *scores.count.values(), *scores.excess.values())]


def mixed(candidates, rng):
    """Each route from a candidate of its own, so that kept routes meet new ones, and share tasks with them."""
    routes = [[ev.Route(each.vehicle_id, each.task_ids) for each in routes] for routes in candidates]
    return [ev.Schedule([rng.choice(routes)[at] for at in range(min(map(len, routes)))]) for _ in range(5)]


@pytest.mark.parametrize("theme", THEMES)
def test_scores_do_not_depend_on_what_was_judged_before(theme):
    for seed in range(4):
        scenario, candidates, scope = grow(seed, theme)
        rng, timing = random.Random(seed), ("earliest", "cheapest")[seed % 2]
        schedules = mixed(candidates, rng)
        alone = [ev.Problem(scenario, relation_scope=scope, timing=timing).score([each]) for each in schedules]
        problem = ev.Problem(scenario, relation_scope=scope, timing=timing)
        for threads in (1, 2):
            order = rng.choices(range(len(schedules)), k=12)
            batch = problem.encode([schedules[at] for at in order])
            assert problem.is_feasible(batch).tolist() == [alone[at].feasible[0] for at in order]
            scores = problem.score(batch, threads)
            assert [bits_of(scores, row) for row in range(12)] == [bits_of(alone[at], 0) for at in order], seed
            assert problem.evaluate(schedules[0]).feasible == (not problem.evaluate(schedules[0]).violations)


def late_tasks(count):
    """Each is at a, 10 minutes away, and closes at 0.1 times its number."""
    return [task(str(number), "a", minutes(None, (0, 0.1 * number))) for number in range(count)]


@pytest.mark.parametrize("count", [3, 16, 17, 40])
def test_a_reused_route_counts_its_violations_again(count):
    scores = ev.Problem(model(*late_tasks(count))).score([[list(range(count))]] * 3)
    assert scores.count["window_late"].tolist() == [count] * 3
    assert scores.excess["window_late"].tolist() == [pytest.approx(10 * count - 0.05 * count * (count - 1))] * 3


def test_a_task_of_a_kept_route_that_an_earlier_route_takes_is_a_duplicate():
    problem = ev.Problem(model(task("x", "a"), task("y", "b"), vehicles=[van(), van("other")]))
    scores = problem.score([[["x"], ["y"]], [["x", "y"], ["y"]], [["x"], ["y"]], [[], ["y"]]])
    assert scores.count["duplicate_task"].tolist() == [0, 1, 0, 0]
    assert scores.count["missing_task"].tolist() == [0, 0, 0, 1]


def test_routes_that_outgrow_the_space_for_them_are_forgotten():
    """Unknown ids make routes of any length. There is room for 8 tokens for each of the 2 tasks and 2 vehicles."""
    problem = ev.Problem(model(task("x", "a"), task("y", "b"), vehicles=[van(), van("other")]))
    lengths = np.repeat([1, 3, 6, 10, 16, 2, 30], 2).tolist()
    scores = problem.score([[["x"] + ["?"] * length, ["y"]] for length in lengths])
    assert scores.count["unknown_task"].tolist() == lengths
    assert not scores.count["missing_task"].any()


@pytest.fixture
def walks(monkeypatch):
    """An entry for each route that plain Python judges afresh, all of them plain."""
    walked, walk = [], candidate.judge_plain_route
    monkeypatch.setattr(candidate, "judge_plain_route", lambda *arguments: walked.append(1) or walk(*arguments))
    return walked


def test_the_same_route_is_walked_once(walks):
    problem = ev.Problem(model(task("x", "a"), task("y", "b"), vehicles=[van(), van("other")]), engine="python")
    problem.score([[["x"], ["y"]]] * 3 + [[["y"], ["x"]]])
    problem.score([[["y"], ["x"]]])
    assert len(walks) == 4


@pytest.mark.parametrize("count", [15, 16, 17])
def test_a_route_with_more_violations_than_are_kept_counts_them_all(count):
    scores = ev.Problem(model(task("x", "a"))).score([[["x"] + ["?"] * count]] * 3)
    assert scores.count["unknown_task"].tolist() == [count] * 3


def test_a_kept_route_that_fails_on_its_last_task_leaves_the_others_undone():
    problem = ev.Problem(model(*(task(name, "a") for name in "wxyz"), vehicles=[van(), van("other")]))
    scores = problem.score([[["w"], list("xyz")], [["w", "z"], list("xyz")]])
    assert scores.count["duplicate_task"].tolist() == [0, 1]


def test_a_rejected_move_does_not_push_out_the_route_that_it_was_made_on(walks):
    problem = ev.Problem(model(*(task(name, "a") for name in "xyz")), engine="python")
    problem.score([[list(order)] for order in ("xyz", "xyz", "xzy", "xyz", "zyx", "yxz", "xyz")])
    assert len(walks) == 4


def test_reuse_comes_back_after_a_long_run_of_unlike_candidates(walks):
    """Of the 120 orders, each is walked. Then the last is repeated until candidates 256 and 257 try again."""
    problem = ev.Problem(model(*(task(name, "a") for name in "vwxyz")), engine="python")
    orders = [[list(order)] for order in permutations("vwxyz")]
    problem.score(orders + orders[-1:] * 180)
    assert len(walks) == 256
