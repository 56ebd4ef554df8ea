"""The same instance as the bare loop, OR-Tools and VROOM take it. All of them start from PyVRP's reading of it."""

from collections.abc import Callable
from typing import Any

import numpy as np

from benchmarks.bare_loop import bare_loop
from benchmarks.instances import Routes


def _nodes(data: Any) -> np.ndarray:
    shift = data.vehicle_type(0)
    clients = [(c.tw_early, c.tw_late, c.service_duration, c.delivery[0]) for c in data.clients()]
    return np.array([(shift.tw_early, shift.tw_late, 0, 0), *clients])


def bare_scorer(data: Any, candidates: list[Routes]) -> Callable[[], np.ndarray]:
    clients = np.array([[client for route in routes for client in route] for routes in candidates], np.uint32)
    ends = np.cumsum([len(route) for route in candidates[0]])
    instance = (
        data.distance_matrix(0).astype(float),
        _nodes(data).astype(float),
        float(data.vehicle_type(0).capacity[0]),
    )
    costs, feasible = np.zeros(len(clients)), np.zeros(len(clients), bool)

    def score() -> np.ndarray:
        bare_loop(clients, ends, *instance, costs, feasible)
        return costs

    return score


def ortools_scorer(data: Any, routes: Routes) -> Callable[[], int]:
    from ortools.constraint_solver import pywrapcp

    nodes, matrix = _nodes(data), data.distance_matrix(0)
    manager = pywrapcp.RoutingIndexManager(len(nodes), len(routes), 0)
    routing = pywrapcp.RoutingModel(manager)
    routing.SetArcCostEvaluatorOfAllVehicles(routing.RegisterTransitMatrix(matrix.tolist()))
    demands = routing.RegisterUnaryTransitVector(nodes[:, 3].tolist())
    routing.AddDimension(demands, 0, data.vehicle_type(0).capacity[0], True, "load")
    horizon = int(nodes[0, 1])
    routing.AddDimension(
        routing.RegisterTransitMatrix((matrix + nodes[:, 2:3]).tolist()), horizon, horizon, False, "time"
    )
    for node, (opens, closes) in enumerate(nodes[1:, :2].tolist(), 1):
        routing.GetDimensionOrDie("time").CumulVar(manager.NodeToIndex(node)).SetRange(opens, closes)
    indices = [[manager.NodeToIndex(node) for node in route] for route in routes]
    routing.CloseModel()
    return lambda _=manager: routing.ReadAssignmentFromRoutes(indices, True).ObjectiveValue()


def vroom_scorer(data: Any, routes: Routes) -> Callable[[], int]:
    import vroom

    nodes = _nodes(data).tolist()
    plan = vroom.Input()
    plan.set_durations_matrix("car", data.distance_matrix(0).astype(np.uint32))
    for node, (opens, closes, service, demand) in enumerate(nodes[1:], 1):
        window = vroom.TimeWindow(opens, closes)
        plan.add_job(vroom.Job(node, node, default_service=service, delivery=[demand], time_windows=[window]))
    shift = {
        "start": 0,
        "end": 0,
        "capacity": data.vehicle_type(0).capacity,
        "time_window": vroom.TimeWindow(*nodes[0][:2]),
    }
    for number, route in enumerate(routes):
        steps = [
            vroom.VehicleStep("start"),
            *(vroom.VehicleStep("single", node) for node in route),
            vroom.VehicleStep("end"),
        ]
        plan.add_vehicle(vroom.Vehicle(number, steps=steps, **shift))
    return lambda: plan.check().summary.cost
