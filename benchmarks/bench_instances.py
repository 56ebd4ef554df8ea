"""One tour on each of many small CVRP instances, beside vectorised numpy making the same checks."""

import numpy as np
import pytest

import evaluator
from benchmarks.targets import duration

INSTANCES, CLIENTS, CAPACITY = 10_000, 100, 50


def sampled_tours(random, demands):
    """As a neural solver decodes them: back to the depot when the next client does not fit. A few break a rule."""
    order = random.permuted(np.tile(np.arange(1, CLIENTS + 1), (INSTANCES, 1)), axis=1)
    order[::97, 0] = order[::97, 1]
    rows, room = np.arange(INSTANCES), CAPACITY + (np.arange(INSTANCES) % 89 == 0)
    tours, at, load = np.zeros((INSTANCES, 2 * CLIENTS), np.int64), np.zeros(INSTANCES, int), np.zeros(INSTANCES)
    for clients in order.T:
        returns = load + demands[rows, clients] > room
        load = np.where(returns, 0, load) + demands[rows, clients]
        tours[rows, at + returns] = clients
        at += returns + 1
    return tours[:, : at.max()].copy()


def by_numpy(coordinates, tours, demands):
    """Each tour's length, and whether it serves every client once and keeps the capacity."""
    rows, closed = np.arange(len(tours))[:, None], np.pad(tours, ((0, 0), (1, 1)))
    steps = np.diff(coordinates.reshape(-1, 2).take(rows * (CLIENTS + 1) + closed, axis=0), axis=1)
    lengths = np.sqrt(steps[..., 0] ** 2 + steps[..., 1] ** 2).sum(axis=1)
    ordered = np.sort(tours, axis=1)
    once = (ordered[:, -CLIENTS:] == np.arange(1, CLIENTS + 1)).all(axis=1) & ~ordered[:, :-CLIENTS].any(axis=1)
    total = np.cumsum(demands.take(rows * (CLIENTS + 1) + tours), axis=1)
    loads = total - np.maximum.accumulate(np.where(tours == 0, total, 0), axis=1)
    return lengths, once & (loads <= CAPACITY).all(axis=1)


@pytest.mark.headline
@pytest.mark.parametrize("kind", [np.float64, np.float32])
def test_many_small_instances(race, table, kind):
    random = np.random.default_rng(0)
    coordinates = random.random((INSTANCES, CLIENTS + 1, 2), kind)
    demands = np.pad(random.integers(1, 10, (INSTANCES, CLIENTS)), ((0, 0), (1, 0))).astype(kind)
    tours = sampled_tours(random, demands)

    def score():
        return evaluator.score_instances(coordinates, tours, demands, CAPACITY, threads=1)

    lengths, feasible = by_numpy(coordinates, tours, demands)
    assert score().objective == pytest.approx(lengths, rel=1e-5)
    assert score().feasible.tolist() == feasible.tolist()
    ours, peer = race(score, lambda: by_numpy(coordinates, tours, demands))
    work = f"score_instances, {INSTANCES:,} of {CLIENTS} clients, {kind.__name__}"
    table.at_least(work, peer / ours, 6, "x numpy", f"{duration(ours)} against {duration(peer)}")
