"""Scoring candidates of a 1,000-client VRPTW instance, beside the peers. Every peer's cost must equal ours."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import evaluator
from benchmarks.bare_loop import count_to
from benchmarks.instances import all_altered, altered, rich_model, with_task_rules, write_vrplib
from benchmarks.peers import bare_scorer, ortools_scorer, vroom_scorer
from benchmarks.targets import duration

pyvrp = pytest.importorskip("pyvrp")

COUNT = 2000
PEER_COUNT = 100  # of the same candidates: PyVRP is slower, and its time for each does not depend on how many
SWAPS = 3
STEPS = 60_000_000  # of the loop that shows how well this machine runs two threads
TENTHS = 10  # the peers count in whole tenths


@pytest.fixture(scope="session")
def problem(record):
    return evaluator.load(record.instance, rounding="dimacs")


@pytest.fixture(scope="session")
def data(record):
    return pyvrp.read(record.instance, round_func="dimacs")


def pyvrp_scorer(data, problem, candidates):
    """Also checks that PyVRP's costs and verdicts are ours."""
    theirs = [[[client - 1 for client in route] for route in routes] for routes in candidates[:PEER_COUNT]]
    solutions, scores = [pyvrp.Solution(data, routes) for routes in theirs], problem.score(candidates[:PEER_COUNT])
    assert [each.distance() for each in solutions] == np.rint(TENTHS * scores.objective).tolist()
    assert [each.is_feasible() for each in solutions] == scores.feasible.tolist()

    def score():
        for routes in theirs:
            pyvrp.Solution(data, routes)

    return score


def has_short_routes(record):
    return len(record.routes) >= 50


@pytest.mark.parametrize(
    ("name", "targets"),  # for many short routes, and for few long ones
    [
        pytest.param("every route altered", (35, 20), marks=pytest.mark.headline),
        pytest.param("a few swaps", (35, 35), marks=pytest.mark.headline),
        ("shuffled", (20, 20)),
    ],
)
def test_an_encoded_batch_on_one_thread(record, problem, data, race, table, name, targets):
    target = targets[0] if has_short_routes(record) else targets[1]
    if name == "every route altered":
        candidates = all_altered(record.routes, COUNT)
    else:
        candidates = altered(record.routes, COUNT, SWAPS if name == "a few swaps" else None)
    batch, bare = problem.encode(candidates), bare_scorer(data, candidates)
    assert bare().tolist() == np.rint(TENTHS * problem.score(batch).objective).tolist()
    by_matrix = evaluator.load(data)
    same = by_matrix.encode([[client - 1 for client in route] for route in routes] for routes in candidates)
    times = race(
        lambda: problem.score(batch, threads=1),
        lambda: by_matrix.score(same, threads=1),
        lambda: problem.is_feasible(batch, threads=1),
        bare,
        pyvrp_scorer(data, problem, candidates),
    )
    ours, matrix, early, floor, peer = np.array(times) / ([COUNT] * 4 + [PEER_COUNT])
    work = f"{record.instance.stem}: score, {name}"
    table.at_least(work, peer / ours, target, "x PyVRP", f"{duration(ours)} against {duration(peer)}")
    for other, time in (("from a matrix", matrix), ("feasibility only", early), ("the bare loop", floor)):
        table.note(f"  {other}", f"{peer / time:.3g}x PyVRP ({duration(time)})")


@pytest.mark.headline
def test_windows_overrides_relations_and_trip_rules(record, problem, data, race, table):
    """PyVRP has no such rules, so it judges the same candidates on the plain instance."""
    if not has_short_routes(record):
        pytest.skip("few routes have too few ends for a trip rule on one task in ten")
    ruled, candidates = (
        evaluator.Problem(with_task_rules(problem.model, record.routes)),
        all_altered(record.routes, COUNT),
    )
    batch = ruled.encode(candidates)
    assert ruled.evaluate(record.routes).feasible
    assert ruled.score(batch).objective.tolist() == problem.score(candidates).objective.tolist()
    ours, peer = race(lambda: ruled.score(batch, threads=1), pyvrp_scorer(data, problem, candidates))
    ours, peer = ours / COUNT, peer / PEER_COUNT
    work = f"{record.instance.stem}: score, every route altered, with the task rules"
    table.at_least(work, peer / ours, 8, "x PyVRP", f"{duration(ours)} against {duration(peer)}")


def test_two_threads(record, problem, race, table):
    batch = problem.encode(altered(record.routes, COUNT, SWAPS) * 10)

    def split_count():
        with ThreadPoolExecutor(2) as pool:
            list(pool.map(count_to, [STEPS // 2] * 2))

    ours = lambda: problem.score(batch, threads=2), lambda: problem.score(batch, threads=1)
    two, one, halves, whole = race(*ours, split_count, lambda: count_to(STEPS), rounds=30)
    gains = f"{one / two:.2f}x against {whole / halves:.2f}x"
    table.at_least("2 threads", 100 * (one / two) / (whole / halves), 90, "% of a loop that shares nothing", gains)


@pytest.mark.headline
def test_python_lists_tours_and_single_reports(record, problem, data, race, table):
    candidates = altered(record.routes, PEER_COUNT, SWAPS)
    tours = np.array([[node for route in routes for node in (0, *route)] + [0] * 10 for routes in candidates])
    assert problem.score(problem.encode_tours(tours)).objective.tolist() == problem.score(candidates).objective.tolist()

    def one_by_one():
        for routes in candidates:
            report = problem.evaluate(routes)
            _ = report.feasible, report.objective

    lists, rows, single, peer = race(
        lambda: problem.score(candidates, 1),
        lambda: problem.score(problem.encode_tours(tours), 1),
        one_by_one,
        pyvrp_scorer(data, problem, candidates),
    )
    table.at_least(
        f"{record.instance.stem}: score from Python lists", peer / lists, 4, "x PyVRP", duration(lists / PEER_COUNT)
    )
    table.at_least("  from giant tours", peer / rows, 12, "x PyVRP", duration(rows / PEER_COUNT))
    table.at_least("  one evaluate", peer / single, 3, "x PyVRP", duration(single / PEER_COUNT))


def test_a_small_file(race, table, tmp_path):
    small = write_vrplib(tmp_path, 100, 10, windows=True)

    def theirs():
        data = pyvrp.read(small.instance, round_func="dimacs")
        assert pyvrp.Solution(data, [[client - 1 for client in route] for route in small.routes]).is_feasible()

    def judge():
        assert evaluator.load(small.instance, rounding="dimacs").evaluate(small.solution).feasible

    points, demands = np.random.default_rng(0).random((101, 2)), np.arange(101) % 9
    ours, peer, arrays = race(
        judge, theirs, lambda: evaluator.Problem.from_arrays(points, demands=demands, capacity=50)
    )
    table.at_least("load and judge a 100-client file", peer / ours, 1, "x PyVRP", duration(ours))
    table.note("a 100-client problem from arrays", duration(arrays))


def test_plain_python(record, problem, race, table):
    plain, routes = evaluator.load(record.instance, rounding="dimacs", engine="python"), record.routes
    two, batch = plain.encode(all_altered(routes, 2)), problem.encode(all_altered(routes, COUNT))
    slow, quick = race(lambda: plain.score(two), lambda: problem.score(batch, threads=1))
    table.note("score in plain Python", f"{slow / 2 / quick * COUNT:,.0f}x the compiled time ({duration(slow / 2)})")


def test_a_model_that_uses_every_task_rule(record, problem, data, race, table):
    model, routes = rich_model(jobs=500, vehicles=100)
    rich = evaluator.Problem(model)
    assert rich.evaluate(routes).feasible
    batch = rich.encode(all_altered(routes, COUNT))
    near = rich.encode(altered(routes, COUNT, SWAPS))
    plain = pyvrp_scorer(data, problem, all_altered(record.routes, PEER_COUNT))
    ours, reused, peer = race(lambda: rich.score(batch, 1), lambda: rich.score(near, 1), plain)
    ratio = peer / PEER_COUNT / (ours / COUNT)
    table.note("every task rule on every task", f"{ratio:.3g}x PyVRP on plain VRPTW ({duration(ours / COUNT)})")
    table.note("  a few swaps", f"{ours / reused:.2g}x as fast ({duration(reused / COUNT)})")


@pytest.mark.parametrize(
    ("module", "name", "scorer"), [("ortools", "OR-Tools", ortools_scorer), ("vroom", "VROOM", vroom_scorer)]
)
def test_the_record_in_other_solvers(record, problem, data, race, table, module, name, scorer):
    pytest.importorskip(module)
    routes = record.routes
    check, batch = scorer(data, routes), problem.encode(all_altered(routes, COUNT))
    assert check() == round(TENTHS * problem.evaluate(routes).objective)
    ours, theirs = race(lambda: problem.score(batch, threads=1), check)
    table.note(f"{name}, checking the record", f"{theirs / ours * COUNT:,.0f}x our time ({duration(theirs)})")
