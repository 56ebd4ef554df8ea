"""``score_instances`` gives what ``from_arrays`` does for each instance, and names the instance that it cannot read."""

import math
import re

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import evaluator as ev
from evaluator.model.floats import as_float64
from evaluator.model.network import ROUNDINGS
from tests.kernel.properties import examples
from tests.kernel.test_reuse import bits_of

TRIANGLE = [[0, 0], [3, 0], [3, 4]]


def grow(seed):
    """Four instances. The first two tours serve each client once; the others are any numbers, some of them unknown."""
    random = np.random.default_rng(seed)
    nodes, kind = random.integers(2, 9), random.choice([np.float64, np.float32, np.int32])
    tours = random.integers(0, nodes + 1, (4, 4 * nodes)) * (random.random((4, 4 * nodes)) < 0.6)
    tours[:2] = [random.permutation(np.append(np.arange(nodes), [0] * 3 * nodes)) for _ in range(2)]
    tours[0] = sorted(tours[0], key=lambda node: node == 0)
    parts = {"coordinates": random.uniform(-20, 20, (4, nodes, 2))}
    if random.random() < 0.7:
        parts |= {"demands": random.uniform(0, 9, (4, nodes)), "capacity": random.uniform(5, 20, 4)}
    if random.random() < 0.6:
        parts["windows"] = np.cumsum(random.uniform(0, 70, (4, nodes, 2)), axis=2)
    if random.random() < 0.6:
        parts["service_times"] = random.uniform(0, 9, (4, nodes))
    return {name: each.astype(kind) for name, each in parts.items()}, tours, str(random.choice(ROUNDINGS))


@examples(60)
@given(st.integers(0, 2**64), st.integers(1, 3))
def test_each_instance_scores_as_from_arrays_to_the_bit(seed, threads):
    parts, tours, rounding = grow(seed)
    scores = ev.score_instances(tours=tours, rounding=rounding, threads=threads, **parts)
    for at, tour in enumerate(tours):
        problem = ev.Problem.from_arrays(rounding=rounding, **{name: each[at] for name, each in parts.items()})
        assert bits_of(scores, at) == bits_of(problem.score(problem.encode_tours([tour])), 0)


def test_a_triangle_worked_by_hand():
    """Its sides are 3, 4 and 5. One route carries 11 and reaches node 2 at 3 + 2 + 4; two routes drive 6 and 10."""
    scores = ev.score_instances(
        [TRIANGLE] * 3,
        [[1, 2, 0], [1, 0, 2], [1, 1, 7]],
        demands=[[0, 6, 5]] * 3,
        capacity=[10, 10, math.inf],
        windows=[[[0, math.inf], [0, 9], [0, 8]]] * 3,
        service_times=2,
    )
    assert scores.objective.tolist() == [12, 16, 6]
    assert scores.feasible.tolist() == [False, True, False]
    assert (scores.excess["over_capacity"].tolist(), scores.excess["window_late"].tolist()) == ([1, 0, 0], [1, 0, 0])
    assert [scores.count[kind][2] for kind in ("duplicate_task", "unknown_task", "missing_task")] == [1, 1, 1]


def test_ten_narrow_loads_that_just_fill_the_vehicle_fit():
    """In 32 bits 1000.15 is 1000.1500244."""
    demands, points = np.array([[0] + [1000.15] * 10] * 2, np.float32), np.zeros((2, 11, 2))
    assert ev.score_instances(points, [range(11)] * 2, demands, [10001.5, 10001.49]).feasible.tolist() == [True, False]


@pytest.mark.parametrize("powers", [(-8.9, 5.9), (-30, 30)])
def test_a_narrow_float_is_the_shortest_decimal_with_its_bits(powers):
    """Each tour goes out along an axis and back. The second range is too wide for the kernel to widen."""
    points = np.zeros((400, 2, 2), np.float32)
    points[:, 1, 0] = -(10 ** np.random.default_rng(0).uniform(*powers, 400))
    points[:15, 1, 0] = 10.0 ** np.arange(-9, 6).clip(-8)
    points[15:30, 1, 0] = np.nextafter(points[:15, 1, 0], 0)
    points[30:79, 1, 0] = 2.0 ** np.arange(-29, 20)
    before, lengths = points.copy(), ev.score_instances(points, [[1]] * 400).objective / 2
    assert lengths.tolist() == abs(as_float64(points[:, 1, 0])).tolist()
    assert lengths[:30].tolist() == [float(str(each)) for each in points[:30, 1, 0]]
    assert np.array_equal(points, before)


def test_any_layout_in_memory_is_read():
    class Tensor:
        def __init__(self, array):
            self._array, self.__array_interface__ = array, array.__array_interface__

    points = np.array([TRIANGLE] * 2, float)
    layouts = np.asfortranarray(points), points.astype(">f8"), np.broadcast_to(points[0], points.shape), Tensor(points)
    for coordinates in layouts:
        tours = np.array([[1, 1], [2, 0], [0, 2]], np.float32).T
        assert ev.score_instances(coordinates, tours).objective.tolist() == [12, 16]


def test_no_instances_and_empty_tours():
    assert len(ev.score_instances(np.zeros((0, 3, 2)), np.zeros((0, 4), int), np.zeros((0, 3)), 1)) == 0
    assert ev.score_instances([TRIANGLE], np.zeros((1, 0), int)).count["missing_task"].tolist() == [2]


def test_a_demand_at_the_depot_is_named_as_not_applied(caplog):
    assert ev.score_instances([TRIANGLE] * 2, [[1, 2]] * 2, [[0, 1, 1], [9, 1, 1]], 2).feasible.all()
    assert "instance 1: demands[0] is the depot's, and is not applied" in caplog.text


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"coordinates": TRIANGLE}, "coordinates: expected shape (instances, nodes, 2)"),
        ({"coordinates": [TRIANGLE, TRIANGLE[:2]]}, "instance 1 has 2 nodes and instance 0 has 3"),
        ({"coordinates": [TRIANGLE, [[0, 0], [1, 1], [2, math.nan]]]}, "instance 1: coordinates[2, 1]: expected a"),
        ({"coordinates": [TRIANGLE, [[0, 0], [math.inf, 1], [2, 2]]]}, "instance 1: coordinates[1, 0]: expected a"),
        ({"coordinates": "text"}, "coordinates: expected an array of numbers"),
        ({"coordinates": np.array([TRIANGLE] * 2, object)}, "convert one of objects with astype(float)"),
        ({"tours": [[1, 2]]}, "a row for each of the 2 instances, found 1"),
        ({"tours": [[1, 2], [1, -1]]}, "tours: instance 1: entry [1]: -1 is no node"),
        ({"tours": [[1, 2], [1.5, 2]]}, "tours: instance 1: entry [0]: 1.5 is not a whole number"),
        ({"demands": [[1, 1]] * 2}, "demands: expected shape (2, 3)"),
        ({"demands": [[0, 1, 1], [0, -1, 1]]}, "instance 1: demands[1]: expected a number from 0"),
        ({"demands": np.ma.masked_equal([[0, 1, 1], [0, 1, 2]], 2)}, "instance 1: demands[2]: is masked"),
        ({"demands": None}, "give demands and capacity together"),
        ({"capacity": [1, 2, 3]}, "one for each of the 2 instances"),
        ({"capacity": [1, math.nan]}, "instance 1: capacity: expected a number"),
        ({"capacity": -1}, "capacity: expected a number"),
        ({"windows": [[[0, 9]] * 3, [[0, 9], [5, 4], [0, 9]]]}, "instance 1: windows[1]: ends before it starts"),
        ({"service_times": [1, 2, 3]}, "service_times: expected shape (2, 3)"),
        ({"rounding": "up"}, "rounding: expected one of"),
        ({"threads": 0}, "threads: expected a whole number"),
    ],
)
def test_bad_input_is_refused_with_its_place(change, message):
    sound = {"coordinates": [TRIANGLE] * 2, "tours": [[1, 2]] * 2, "demands": [[0, 1, 1]] * 2, "capacity": 2}
    with pytest.raises(ev.InputError, match=re.escape(message)):
        ev.score_instances(**(sound | change))
