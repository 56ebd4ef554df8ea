"""Loading an OR-Tools model of 1,000 nodes, 50 vehicles and 2 dimensions, and asking OR-Tools about its routes."""

import time

import numpy as np
import pytest

import evaluator as ev
from benchmarks.targets import duration

pywrapcp = pytest.importorskip("ortools.constraint_solver.pywrapcp")

ROUTES = [list(range(first, 1000, 50)) for first in range(1, 51)]


def model(unlike):
    points = np.random.default_rng(0).integers(0, 100, (1000, 2))
    manager = pywrapcp.RoutingIndexManager(1000, 50, 0)
    routing = pywrapcp.RoutingModel(manager)
    transit = routing.RegisterTransitMatrix(np.abs(points[:, None] - points).sum(axis=2).tolist())
    routing.SetArcCostEvaluatorOfAllVehicles(transit)
    routing.AddDimension(transit, 100, 10_000, False, "Time")
    capacities = [25 + vehicle * unlike for vehicle in range(50)]
    routing.AddDimensionWithVehicleCapacity(routing.RegisterUnaryTransitVector([1] * 1000), 0, capacities, True, "Load")
    for vehicle, capacity in enumerate(capacities):
        routing.SetFixedCostOfVehicle(capacity, vehicle)
    return manager, routing


def test_loading(table):
    seconds = []
    for unlike in (False, True):
        manager, routing = model(unlike)
        began = time.process_time()
        problem = ev.load(routing, manager=manager)
        seconds.append(time.process_time() - began)
        assert not problem.model.unstated
    table.note("load an OR-Tools model, like vehicles", duration(seconds[0]))
    table.at_most("the same, unlike vehicles against like", seconds[1] / seconds[0], 3, "x", duration(seconds[1]))


def test_asking(race, table):
    models = [model(False), model(False)]
    for _, routing in models:
        routing.solver().Add(routing.VehicleVar(1) != routing.VehicleVar(2))
    (manager, routing), (_, twin) = models
    problem = ev.load(routing, manager=manager)
    batch = problem.encode([ROUTES] * 10)
    assert problem.evaluate(ROUTES).objective == twin.ReadAssignmentFromRoutes(ROUTES, False).ObjectiveValue()
    one, ten, theirs = race(
        lambda: problem.evaluate(ROUTES),
        lambda: problem.score(batch),
        lambda: twin.ReadAssignmentFromRoutes(ROUTES, False),
    )
    for work, seconds in (("evaluate", one), ("score, each of 10", ten / 10)):
        table.note(f"{work}, asking OR-Tools", f"{duration(seconds)}, {seconds / theirs:.2g}x ReadAssignmentFromRoutes")
