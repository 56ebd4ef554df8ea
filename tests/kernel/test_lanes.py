"""The plain lane gives the general walk's scores to the bit, and takes no route with a rule that it does not know."""

import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import evaluator as ev
from evaluator.arrays import build, plain
from evaluator.arrays.layout import Arrays
from evaluator.kernel import candidate
from tests.kernel.examples import kg, minutes, model, task, van
from tests.kernel.properties import examples
from tests.kernel.scenarios import scenarios
from tests.kernel.scenarios.dice import THEMES
from tests.kernel.scenarios.plain import fleet_scenarios, plain_scenarios
from tests.kernel.test_reuse import bits_of


def assert_lanes_agree(scenario):
    problem, walker = (ev.Problem(scenario.model, relation_scope=scenario.relation_scope) for _ in range(2))
    arrays = walker._runner.arrays
    walker._runner.arrays = arrays._replace(plain_profiles=arrays.plain_profiles[:0], goes_abreast=False)
    batch = problem.encode(ev.Schedule(routes) for routes in scenario.candidates)
    ours, walked = problem.score(batch), walker.score(batch)
    assert [bits_of(ours, at) for at in range(len(batch))] == [bits_of(walked, at) for at in range(len(batch))]
    assert problem.is_feasible(batch).tolist() == walked.feasible.tolist()
    return problem


@examples(60)
@given(plain_scenarios())
def test_the_lanes_agree_on_plain_models_whose_figures_round(scenario):
    assert assert_lanes_agree(scenario)._runner.arrays.plain_profiles["is_plain"].tolist() == [True] * 3


@examples(20)
@given(fleet_scenarios())
def test_the_lanes_agree_where_routes_go_abreast(scenario):
    assert assert_lanes_agree(scenario)._runner.arrays.goes_abreast


def test_four_like_routes_go_abreast_once_nothing_is_reused(monkeypatch):
    """Client n lies n along an axis, closes at n and takes n. Each turn moves every client to the next vehicle."""
    alone, judge = [], candidate.judge_plain_route
    monkeypatch.setattr(
        candidate,
        "judge_plain_route",
        lambda run, *ends: alone.append((run.work.state[0].candidate, run.work.state[0].vehicle)) or judge(run, *ends),
    )
    points, windows = [[n, 0] for n in range(8)], [[0, n or 99] for n in range(8)]
    problem = ev.Problem.from_arrays(points, demands=range(8), capacity=7, windows=windows, engine="python")
    routes = [[1], [7, 2], [3], [5, 4], [6]]
    scores = problem.score([routes[turn % 5 :] + routes[: turn % 5] for turn in range(20)])
    assert [vehicle for number, vehicle in alone if number == 19] == [4]
    assert set(scores.objective) == {2 + 14 + 6 + 10 + 12}
    assert (set(scores.count["window_late"]), set(scores.excess["window_late"])) == ({2}, {(12 - 2) + (6 - 4)})
    assert (set(scores.count["over_capacity"]), set(scores.excess["over_capacity"])) == ({2}, {2 + 2})


@examples(100)
@given(st.sampled_from(list(THEMES)).flatmap(scenarios))
def test_the_lanes_agree_on_models_with_any_rules(scenario):
    assert_lanes_agree(scenario)


def test_only_the_routes_that_are_not_plain_are_walked(monkeypatch):
    walked, walk = [], candidate.judge_route
    monkeypatch.setattr(
        candidate, "judge_route", lambda run, *ends: walked.append(run.work.state[0].vehicle) or walk(run, *ends)
    )
    tasks = [task(name, "a", minutes(1, (0, 5)), kg(delivery=2), first_on_trip=name == "z") for name in "vwxyz"]
    fleet = [van("plain", capacity=1), van("limited", max_distance=99), van("with a trip rule"), van("repeats")]
    scores = ev.Problem(model(*tasks, vehicles=fleet), engine="python").score([[["v"], ["w"], ["x", "z"], ["y", "v"]]])
    assert walked == [1, 2, 3]
    found = {kind: count[0] for kind, count in scores.count.items() if count[0]}
    assert found == {"window_late": 6, "over_capacity": 1, "first_on_trip": 1, "duplicate_task": 1}


def _plain_arrays():
    return ev.Problem(model(task("x", "a"), task("y", "b")))._runner.arrays


def _lane(arrays, bare=None):
    """Whether the vehicle is plain, and whether each task is."""
    arrays = arrays._replace(plain_stops=arrays.plain_stops[:0], plain_profiles=arrays.plain_profiles[:0])
    laid = plain.with_plain_lane(arrays, bare or build._bare_arrays())
    return laid.plain_profiles["is_plain"].any(), laid.plain_stops["is_plain"][:2].tolist()


def _with_column(rows, value):
    wider = np.zeros(len(rows), [*((name, rows.dtype[name]) for name in rows.dtype.names), ("new", "f8")])
    wider[list(rows.dtype.names)], wider["new"] = rows, value
    return wider


@pytest.mark.parametrize("field", ["profiles", "settings", "links", "attributes", "pieces", "layers", "jobs"])
def test_a_new_column_closes_the_lane_where_it_is_set(field):
    """Here it is a limit: infinite in a bare model, and set to 0."""
    arrays, bare = _plain_arrays(), build._bare_arrays()
    bare = bare._replace(**{field: _with_column(getattr(bare, field), math.inf)})
    for value, is_open in ((math.inf, True), (0, False)):
        assert _lane(arrays._replace(**{field: _with_column(getattr(arrays, field), value)}), bare)[0] == is_open


def test_a_new_flag_or_bit_closes_the_lane():
    arrays = _plain_arrays()
    arrays.sites["flags"][1] |= 1 << 30
    assert _lane(arrays) == (True, [True, False])
    for dimension in range(3):
        arrays = _plain_arrays()
        arrays.settings["uses"][dimension] |= 1 << 30
        assert not _lane(arrays)[0]


def test_the_lane_is_told_only_of_fields_and_columns_that_exist():
    arrays = _plain_arrays()
    assert set(plain._FIELDS.split()) <= set(Arrays._fields)
    for field, columns in plain._COLUMNS.items():
        assert set(columns.split()) <= set(getattr(arrays, field).dtype.names)


def test_a_rule_of_the_whole_model_closes_the_lane():
    spanned = model(task("x", "a"))
    spanned.dimensions.time = replace(spanned.dimensions.time, global_span_cost_coef=1)
    assert not len(ev.Problem(spanned)._runner.arrays.plain_profiles)


def test_a_benchmark_instance_is_plain():
    problem = ev.Problem.from_arrays(np.eye(2), demands=[0, 1], capacity=1, windows=[[0, 9]] * 2, service_times=1)
    assert _lane(problem._runner.arrays)[0]
