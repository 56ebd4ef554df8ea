"""Random OR-Tools models, of the kinds in its routing guides."""

import random
from itertools import pairwise

from ortools.constraint_solver import pywrapcp

NODES, VEHICLES, HORIZON = 9, 3, 400
PAIRS = [(3, 4), (5, 6)]


def routing_model(seed, features):
    """The same seed gives the same model. Nodes 0, 1 and 2 are depots with "ends", and else only 0 is."""
    rng, on = random.Random(seed), set(features.split()).__contains__
    starts, ends = ([0, 1, 0], [2, 1, 0]) if on("ends") else ([0] * VEHICLES,) * 2
    manager = pywrapcp.RoutingIndexManager(NODES, VEHICLES, starts, ends)
    routing = pywrapcp.RoutingModel(manager)
    tasks = [manager.NodeToIndex(node) for node in range(NODES) if node not in starts + ends]

    def matrix(least, most):
        rows = [[rng.randint(least, most) * (a != b) for a in range(NODES)] for b in range(NODES)]
        return routing.RegisterTransitMatrix(rows)

    legs = matrix(5, 30)
    routing.SetArcCostEvaluatorOfAllVehicles(legs)
    if on("fleet"):
        routing.SetArcCostEvaluatorOfVehicle(matrix(1, 60), 1)
        for vehicle in range(VEHICLES):
            routing.SetFixedCostOfVehicle(rng.choice((0, 20, 55)), vehicle)
    if on("distance"):
        routing.AddDimension(legs, 0, 95, True, "Distance")
        distance = routing.GetDimensionOrDie("Distance")
        distance.SetGlobalSpanCostCoefficient(100)
        distance.SetSpanCostCoefficientForVehicle(2, 0)
        distance.SetCumulVarSoftUpperBound(routing.End(1), 50, 3)
        distance.SetSpanUpperBoundForVehicle(70, 2)
    if on("capacity"):
        demands = [0] * 3 + [rng.randint(1, 6) for _ in range(3, NODES)]
        for pickup, delivery in PAIRS * on("pairs"):
            demands[delivery] = -demands[pickup]
        routing.AddDimensionWithVehicleCapacity(routing.RegisterUnaryTransitVector(demands), 0, [8, 12, 10], True, "Kg")
    if on("reloads"):
        _add_reloads(rng, routing, manager, tasks)
    if on("windows"):
        _add_time(rng, on, routing, tasks, [matrix(5, 30), matrix(10, 40) if on("fleet") else None])
    _add_jobs(rng, on, routing, manager, tasks)
    return manager, routing


def _add_reloads(rng, routing, manager, tasks):
    """Node 7 empties any vehicle, and node 8 takes off up to 4."""
    demands = [0] + [rng.randint(3, 7) for _ in range(1, 7)] + [-12, -4]
    routing.AddDimensionWithVehicleCapacity(routing.RegisterUnaryTransitVector(demands), 12, [8, 12, 10], True, "Kg")
    load = routing.GetDimensionOrDie("Kg")
    load.SetCumulVarSoftUpperBound(routing.End(1), 5, 3)
    load.SetCumulVarSoftUpperBound(tasks[2], 1, 2)
    load.CumulVar(tasks[3]).SetMax(4)
    for index in tasks:
        if demands[manager.IndexToNode(index)] > 0:
            load.SlackVar(index).SetValue(0)


def _add_time(rng, on, routing, tasks, transits):
    by_vehicle = [transits[0], transits[1] or transits[0], transits[0]]
    routing.AddDimensionWithVehicleTransits(by_vehicle, 12 if on("slack") else HORIZON, HORIZON, False, "Time")
    time = routing.GetDimensionOrDie("Time")
    for index in tasks:
        opens = sorted(rng.sample(range(20, 260, 47), 3 if on("holes") else 1))
        windows = [(at, at + rng.randint(15, 45) * (1 if on("holes") else 3)) for at in opens]
        time.CumulVar(index).SetRange(windows[0][0], windows[-1][1])
        for (_, closes), (opening, _) in pairwise(windows):
            time.CumulVar(index).RemoveInterval(closes + 1, opening - 1)
        if on("soft"):
            time.SetCumulVarSoftUpperBound(index, rng.randint(30, 200), rng.randint(0, 4))
            time.SetCumulVarSoftLowerBound(index, rng.randint(30, 200), rng.randint(0, 4))
    for vehicle in range(VEHICLES):
        time.CumulVar(routing.Start(vehicle)).SetRange(rng.randint(0, 10), rng.randint(60, 180))
        if on("span_limit"):
            time.SetSpanUpperBoundForVehicle(rng.randint(90, 160), vehicle)
        if on("span_cost"):
            time.SetSpanCostCoefficientForVehicle(rng.randint(0, 3), vehicle)
            time.SetSlackCostCoefficientForVehicle(rng.randint(0, 2), vehicle)
        if on("overtime"):
            time.SetSoftSpanUpperBoundForVehicle(pywrapcp.BoundCost(rng.randint(40, 120), rng.randint(1, 5)), vehicle)
        if on("soft"):
            time.SetCumulVarSoftUpperBound(routing.End(vehicle), 200, 2)
            time.SetCumulVarSoftLowerBound(routing.Start(vehicle), 40, 1)
    if on("global_span"):
        time.SetGlobalSpanCostCoefficient(3)


def _add_jobs(rng, on, routing, manager, tasks):
    index, solver = manager.NodeToIndex, routing.solver()
    for pickup, delivery in PAIRS * on("pairs"):
        routing.AddPickupAndDelivery(index(pickup), index(delivery))
        solver.Add(routing.VehicleVar(index(pickup)) == routing.VehicleVar(index(delivery)))
    for policy in ("LIFO", "FIFO"):
        if on(policy):
            routing.SetPickupAndDeliveryPolicyOfAllVehicles(getattr(routing, f"PICKUP_AND_DELIVERY_{policy}"))
    either = [index(7), index(8)] * on("either")
    if either:
        routing.AddDisjunction(either, rng.choice((-1, 700)))
    for each in tasks * on("penalties"):
        if each not in either:
            routing.AddDisjunction([each], rng.randint(2000, 3000))
    for each in tasks * on("allowed"):
        routing.VehicleVar(each).SetValues([-1, *rng.sample(range(VEHICLES), 2)])
        routing.NextVar(each).RemoveValue(rng.choice([other for other in (*tasks, routing.End(0)) if other != each]))
