"""Ten times the input may take at most twelve times the time and memory. And the compartment search."""

import statistics
import tracemalloc

import pytest

import evaluator
from benchmarks.instances import compartment_model, rich_model
from benchmarks.targets import duration

SHAPES = {
    "stops": lambda n: ({"jobs": 500 * n, "vehicles": 10 * n}, 100),
    "stops of one route": lambda n: ({"jobs": 500 * n, "vehicles": 1}, 100),
    "candidates": lambda n: ({"jobs": 500, "vehicles": 10}, 200 * n),
    "windows": lambda n: ({"jobs": 500, "vehicles": 10, "windows": 10 * n}, 100),
    "relation ids": lambda n: ({"jobs": 500, "vehicles": 10, "relation_ids": 30 * n}, 100),
}


def whole_job(shape, count):
    """Prepare the model, score the candidates, and make one full report."""
    model, routes = rich_model(**shape, crew=5)

    def work():
        problem = evaluator.Problem(model)
        assert problem.score([routes] * count, threads=1).feasible.all()
        assert problem.evaluate(routes).routes

    return work


def peak_of(work):
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


@pytest.mark.parametrize("name", SHAPES)
def test_ten_times_the_input(race, table, name):
    large, small = (whole_job(*SHAPES[name](n)) for n in (10, 1))
    times = race(large, small)
    memory = peak_of(large) / peak_of(small)
    table.at_most(
        f"10x the {name}",
        max(times[0] / times[1], memory),
        12,
        "x",
        f"time {times[0] / times[1]:.1f}x, memory {memory:.1f}x",
    )


@pytest.mark.parametrize("fill", [0.9, 0.98, 1.0])
def test_twenty_jobs_in_eight_compartments(race, table, fill):
    cases = [compartment_model(seed, fill, balanced) for seed in range(20) for balanced in (False, True)]
    problems = [(evaluator.Problem(model), [routes, [[]]]) for model, routes in cases]  # no search is ever reused
    searches = [lambda problem=problem, batch=batch: problem.score(batch) for problem, batch in problems]
    undecided = sum(int(search().count["compartment_undecided"][0]) for search in searches)
    times = race(*searches, rounds=2)
    measured = f"median {duration(statistics.median(times))}, worst {duration(max(times))}, {undecided} of 40 undecided"
    table.note(f"20 jobs fill {fill:.0%} of 8 compartments", measured)
