"""Candidates and instances as solvers hold them: giant tours, lists of integers, and arrays by node."""

import json
import math
from itertools import groupby

import numpy as np
import pytest

import evaluator as ev
from tests.support import EXAMPLES, refusal

TRIANGLE = [[0, 0], [3, 0], [3, 4]]  # 3 out to node 1, 4 on to node 2, and 5 home


def triangle(**arguments):
    return ev.Problem.from_arrays(TRIANGLE, **arguments)


def scored(problem, tours, **arguments):
    return problem.score(problem.encode_tours(tours, **arguments))


def kinds(scores):
    return [[kind for kind, counts in scores.count.items() if counts[at]] for at in range(len(scores))]


def numbered(ids, capacities=(9, 9), depot="0"):
    stop = ev.ShiftStop(depot)
    tasks = [ev.Task(each, "there", [ev.Attribute("kg", 1)]) for each in ids]
    return ev.Problem(ev.Model(tasks, [ev.Vehicle(k, {"kg": c}, start=stop) for k, c in enumerate(capacities)]))


@pytest.mark.parametrize("dtype", ["i1", "u1", ">i2", "i4", "u8", "i8", "f4", "f8"])
def test_depots_part_and_pad_the_routes(dtype):
    tours = np.array([[0, 1, 2, 0, 0], [0, 0, 1, 0, 2], [2, 0, 0, 0, 1], [0, 0, 0, 0, 0], [1, 2, 7, 0, 0]], dtype)
    for given in (tours, np.asfortranarray(tours), np.repeat(tours, 2, axis=1)[:, ::2]):
        scores = scored(triangle(), given)
        assert scores.objective.tolist() == [12, 16, 16, 0, 12]
        assert kinds(scores) == [[], [], [], ["missing_task"], ["unknown_task"]]


def test_more_routes_than_vehicles():
    assert kinds(scored(triangle(vehicles=1), [[0, 0, 1, 2], [1, 0, 2, 0]])) == [
        [],
        ["missing_task", "unknown_vehicle"],
    ]


def test_where_vehicles_differ_each_depot_passes_on_to_the_next():
    """Only the second vehicle can carry both."""
    tours = [[1, 2, 0, 0, 0], [0, 1, 2, 0, 0], [0, 0, 1, 2, 0], [1, 0, 2, 0, 0], [0, 0, 0, 1, 2]]
    assert scored(numbered([1, 2], (1, 2)), tours).feasible.tolist() == [False, False, True, True, False]


@pytest.mark.parametrize("capacities", [(4,) * 9, range(1, 10)])
def test_many_random_tours_mean_what_their_routes_do(capacities):
    """Enough rows for several slices; those at their borders are compared."""
    problem, rng = numbered(range(1, 13), capacities), np.random.default_rng(0)
    tours = rng.permuted(np.tile([*range(1, 13), *[0] * 8], (7000, 1)), axis=1)
    batch = problem.encode_tours(tours)
    routes = [[list(map(int, part.split())) for part in f" {' '.join(map(str, row))} ".replace(" 0", " |").split("|")]
              for row in tours.tolist()]  # fmt: skip
    routes = [[r for r in each if r] if len(set(capacities)) == 1 else each[not each[0] :] for each in routes]
    expected = problem.encode([{at: route for at, route in enumerate(each) if route} for each in routes])
    assert all(map(np.array_equal, batch._candidates, expected._candidates))


def test_sparse_and_negative_ids():
    problem = numbered([-5, 10**15])
    assert kinds(scored(problem, [[-5, 10**15, 0], [-5, 10**15, 3]])) == [[], ["unknown_task"]]


def test_another_number_may_part_the_routes():
    problem = numbered([0, 1])
    assert "0 is a task's id" in refusal(problem.encode_tours, [[0, 1]])
    assert scored(problem, [[0, -1, 1, -1]], depot=-1).feasible.tolist() == [True]
    assert len(problem.encode_tours(np.zeros((0, 4), int), depot=-1)) == 0


@pytest.mark.parametrize(
    ("problem", "tours", "words"),
    [
        (triangle, [[1, 2, 0], [1, 2, -1]], "candidate 1: entry [2]: -1 is no id of the model; pad with the depot, 0"),
        (triangle, [[1, 2.5]], "candidate 0: entry [1]: 2.5 is not a whole number"),
        (triangle, [[1, math.nan]], "nan is not a whole number"),
        (triangle, np.array([[2**64 - 1]], np.uint64), "is not a whole number"),
        (triangle, np.ma.masked_equal([[1, 2, -1]], -1), "has masked entries"),
        (triangle, [1, 2], "expected two dimensions"),
        (triangle, [[True]], "expected two dimensions of numbers"),
        (triangle, [[1, 2], [1]], "rows of one length"),
        (lambda: numbered([1], depot="yard"), [[1]], "not at one numbered depot"),
        (lambda: numbered(["a"]), [[1]], "ids are not numbers"),
    ],
)
def test_tours_that_are_refused(problem, tours, words):
    assert words in refusal(problem().encode_tours, tours)


@pytest.mark.parametrize(
    ("last", "found"),
    [(300, []), (np.int16(300), []), (300.0, []), ("300", []), (301, 1), (-1, 1), (2**32 + 300, 1), ("0300", 1)],
)
def test_long_lists_of_integers_mean_what_short_ones_do(last, found):
    problem = numbered(range(1, 301), (999,))
    assert kinds(problem.score([[[*range(1, 300), last]]])) == [["missing_task", "unknown_task"] if found else []]


def test_windows_service_and_several_loads():
    """Node 2 is reached at 3 + 2 + 4, which is 1 late, and the second load is 1 over."""
    windows, demands = [[0, math.inf], [0, 5], [0, 8]], [[0, 0], [1, 2], [1, 2]]
    report = triangle(windows=windows, service_times=2, demands=demands, capacity=[2, 3]).evaluate([[1, 2]])
    found = sorted((each.kind, each.value) for each in report.violations)
    assert found == [("over_capacity", 4), ("window_late", 1)]


def test_a_matrix_its_rounding_and_options():
    problem = ev.Problem.from_arrays(matrix=[[0, 1.4], [2.4, 0]], rounding="round", windows=[[0, 2.5]] * 2, tolerance=1)
    assert (problem.evaluate([[1]]).objective, problem.evaluate([[1]]).feasible) == (3, True)


def test_narrow_floats_are_their_decimals():
    demands = np.array([0] + [100.1] * 10, np.float32)
    problem = ev.Problem.from_arrays(np.zeros((11, 2)), demands=demands, capacity=1001, tolerance=1e-9)
    assert problem.evaluate([list(range(1, 11))]).routes[0].stops[0].dimensions["load"].end == pytest.approx(
        1001, 1e-12
    )


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"demands": [1, 2], "capacity": 3}, "demands: expected shape (3,) or shape (3, 1), found shape (2,)"),
        ({"demands": [0, -1, 2], "capacity": 3}, "demands[1]: expected a number from 0"),
        ({"demands": [0, 1, 2]}, "demands and capacity together"),
        ({"windows": [[0, 9], [5, 4], [0, 9]]}, "windows[1]: ends before it starts"),
        ({"matrix": np.full((3, 3), np.nan)}, "matrix[0, 0]"),
        ({"matrix": np.zeros((2, 2))}, "matrix: expected shape (3, 3)"),
        ({"service_times": "5"}, "service_times: expected an array of numbers"),
        ({"vehicles": 0}, "vehicles: expected a whole number"),
        ({"rounding": "up"}, "rounding: expected one of"),
    ],
)
def test_arrays_that_are_refused(arguments, words):
    assert words in refusal(triangle, **arguments)


def test_batch_reads_tours_beside_other_candidates(run, write, tmp_path):
    np.save(tmp_path / "tours.npy", [[1, 2, 3, 0, 4], [1, 2, 3, 4, -1], [1, 3, 2, 0, 4]])
    cut = write("cut.npy", (tmp_path / "tours.npy").read_bytes()[:-8])
    done = run("batch", EXAMPLES / "suite/square.vrp", "tours.npy", write("one.json", "[[1,2,3],[4]]"), cut, "--json")
    rows = list(map(json.loads, done.stdout.splitlines()))
    assert ([row["feasible"] for row in rows], done.returncode) == ([True, None, False, True, None], 2)
    assert rows[1]["error"].startswith("tours.npy:2: entry [4]: -1 is no id")
    assert "cut short" in rows[4]["error"]
    twice = write("twice.npy", (tmp_path / "tours.npy").read_bytes() * 2)
    assert "save one array in each file" in run("batch", EXAMPLES / "suite/square.vrp", twice).stdout


def test_batch_is_told_the_number_that_parts_the_routes(run, write, tmp_path):
    np.save(tmp_path / "tours.npy", [[1, 2, 3, -1, 4, -1]])
    done = run("batch", EXAMPLES / "suite/square.vrp", "tours.npy", "--depot", "-1")
    assert (done.returncode, done.stderr) == (0, "")
    done = run("batch", EXAMPLES / "suite/square.vrp", write("one.json", "[[1,2,3],[4]]"), "--depot", "-1")
    assert (done.returncode, "--depot is not used" in done.stderr) == (0, True)
    done = run("batch", EXAMPLES / "suite/square.vrp", "tours.npy", "--depot", "1")
    assert (done.returncode, done.stdout, "1 is a task's id" in done.stderr) == (2, "", True)


def test_a_depot_that_was_surely_meant_to_part_routes_is_warned_of():
    batch = triangle().encode_tours([[0, 1, 2, 0, -1], [1, 0, 2, -1, -1], [1, 0, -1, 0, 2]], depot=-1)
    assert batch.warnings == {1: ["depot 0 is read as a reload, since only -1 parts the routes"]}


def test_tours_given_for_schedules_are_pointed_to_their_call():
    assert "use encode_tours" in refusal(triangle().score, np.array([[1, 2, 0]]))


def test_pyvrp_judges_random_tours_of_the_same_arrays_alike():
    pyvrp, rng, verdicts = pytest.importorskip("pyvrp"), np.random.default_rng(0), set()
    legs, demands, opens = rng.integers(1, 30, (7, 7)) * (1 - np.eye(7, dtype=int)), [0, 3, 4, 5, 2, 6, 1], [0] * 4
    windows = [[0, 200]] + [[each, each + 60] for each in [*opens, 30, 50]]
    problem = ev.Problem.from_arrays(matrix=legs, demands=demands, capacity=10, windows=windows, service_times=5)
    clients = [pyvrp.Client(at, [demands[at]], [0], 5, *windows[at]) for at in range(1, 7)]
    parts = [pyvrp.Location(0, 0)] * 7, clients, [pyvrp.Depot(0)], [pyvrp.VehicleType(6, [10], tw_late=200)]
    data = pyvrp.ProblemData(*parts, [legs], [legs])
    tours = rng.permuted(np.tile([*range(1, 7), 0, 0, 0, 0], (200, 1)), axis=1)
    scores = scored(problem, tours)
    for tour, feasible, objective in zip(tours.tolist(), scores.feasible, scores.objective, strict=True):
        solution = pyvrp.Solution(data, [[n - 1 for n in nodes] for stop, nodes in groupby(tour, bool) if stop])
        assert (feasible, objective) == (solution.is_feasible(), solution.distance())
        verdicts.add(feasible)
    assert verdicts == {True, False}
