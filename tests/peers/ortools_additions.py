"""What OR-Tools models hold beyond the rules that we state, each added to one small random model."""

import random

from ortools.constraint_solver import pywrapcp

NODES, VEHICLES, HORIZON = 7, 3, 400


class Small:
    """Node 0 is the depot, so the other nodes are their own indices. ``optional`` may be left out."""

    def __init__(self, seed, optional=(5, 6)):
        self.rng = random.Random(seed)
        self.manager = pywrapcp.RoutingIndexManager(NODES, VEHICLES, 0)
        self.routing = routing = pywrapcp.RoutingModel(self.manager)
        self.solver, self.add = routing.solver(), routing.solver().Add
        self.legs = self.matrix(5, 30)
        routing.SetArcCostEvaluatorOfAllVehicles(self.legs)
        self.time = self.dimension("Time", self.legs, 60, HORIZON, False)
        self.at, self.on, self.active = self.time.CumulVar, routing.VehicleVar, routing.ActiveVar
        self.at(1).SetRange(20, 150)
        self.at(4).SetRange(40, 170)
        for node in optional:
            routing.AddDisjunction([node], 100 + node)

    def matrix(self, least, most):
        rows = [[self.rng.randint(least, most) * (a != b) for a in range(NODES)] for b in range(NODES)]
        return self.routing.RegisterTransitMatrix(rows)

    def dimension(self, name, transits, *limits):
        callback = self.routing.RegisterUnaryTransitVector(transits) if isinstance(transits, list) else transits
        add = self.routing.AddDimension if isinstance(limits[1], int) else self.routing.AddDimensionWithVehicleCapacity
        add(callback, *limits, name)
        return self.routing.GetDimensionOrDie(name)

    def pair(self, pickup, delivery):
        self.routing.AddPickupAndDelivery(pickup, delivery)
        self.add(self.on(pickup) == self.on(delivery))
        self.add(self.at(pickup) <= self.at(delivery))

    def types(self, *nodes):
        for kind, node in enumerate(nodes):
            self.routing.SetVisitType(node, kind, self.routing.TYPE_ADDED_TO_VEHICLE)
        return self.routing


def _breaks(m):
    for vehicle in range(VEHICLES):
        m.at(m.routing.Start(vehicle)).SetValue(0)
        tea = m.solver.FixedDurationIntervalVar(15, 30, 50, False, f"tea {vehicle}")
        m.time.SetBreakIntervalsOfVehicle([tea], vehicle, [0] * m.routing.Size())
    m.at(2).SetMax(90)


def _slack_holes(m):
    m.at(2).SetRange(60, 70)
    m.at(3).SetRange(100, 105)
    for node in range(1, NODES):
        m.time.SlackVar(node).RemoveInterval(1, 55)


def _priced_ride(m):
    m.pair(1, 2)
    m.add(m.at(2) - m.at(1) <= 35)
    m.time.SetSpanCostCoefficientForAllVehicles(2)


def _delivery_limit(m):
    m.pair(1, 2)
    m.time.SetPickupToDeliveryLimitFunctionForPair(lambda *_: 30, 0)
    m.time.SetCumulVarSoftUpperBound(3, 50, 1)  # with these two, OR-Tools times routes by an LP, which has the limit
    m.time.SetSpanUpperBoundForVehicle(300, 0)


def _typed_pairs(m):
    for kind, (pickup, delivery) in enumerate([(1, 2), (3, 4)]):
        m.pair(pickup, delivery)
        m.routing.SetVisitType(pickup, kind, m.routing.TYPE_ADDED_TO_VEHICLE)
        m.routing.SetVisitType(delivery, kind, m.routing.ADDED_TYPE_REMOVED_FROM_VEHICLE)
    return m.routing


def _priced_meeting(m):
    m.add(m.at(2) == m.at(3))
    m.time.SetCumulVarSoftUpperBound(2, 10, 3)
    m.time.SetCumulVarSoftLowerBound(3, 90, 1)


def _second_clock(m):
    charge = m.dimension("Charge", m.matrix(1, 20), 5, 200, True)
    charge.CumulVar(2).SetRange(20, 45)


def _end_limit(m):
    load = m.dimension("Kg", [0, 4, -4, 3, -3, 2, 2], 0, [9, 9, 7], True)
    load.CumulVar(m.routing.End(0)).SetMax(2)


def _after_closing(m):
    m.routing.CloseModel()
    m.add(m.on(1) != m.on(2))


def _cost_limit(m):
    m.routing.CloseModel()
    m.routing.CostVar().SetMax(200)


def _quadratic(m):
    for vehicle in range(VEHICLES):
        m.time.SetQuadraticCostSoftSpanUpperBoundForVehicle(pywrapcp.BoundCost(40, 1), vehicle)


def _used_when_empty(m):
    m.routing.SetVehicleUsedWhenEmpty(True, 1)
    m.time.SetCumulVarSoftLowerBound(m.routing.End(1), 450, 1)


def _energy(m):
    m.dimension("Kg", [0, 1, 2, 3, 1, 2, 3], 0, 99, True)
    m.dimension("Km", m.legs, 0, 999, True)
    m.time.SetSlackCostCoefficientForAllVehicles(1)
    m.routing.SetPathEnergyCostOfVehicle("Kg", "Km", 2, 0)


# Those that make OR-Tools refuse some routes that keep our rules.
RULES = {
    "pickup-to-delivery limit": _delivery_limit,
    "a sum of times": lambda m: m.add(m.at(2) + m.at(3) == 100),
    "node precedence": lambda m: m.time.AddNodePrecedence(2, 3, 10),
    "dropped together": lambda m: m.add(m.active(5) == m.active(6)),
    "parked by a constraint": lambda m: m.add(m.routing.ActiveVehicleVar(1) == 0),
    "parked": lambda m: m.routing.ActiveVehicleVar(1).SetValue(0),
    "apart": lambda m: m.add(m.on(1) != m.on(2)),
    "together": lambda m: m.add(m.on(1) == m.on(2)),
    "breaks": _breaks,
    "holes in slack": _slack_holes,
    "least slack": lambda m: (m.time.SlackVar(2).SetMin(55), m.at(3).SetMax(70)),
    "transit limit": lambda m: m.time.TransitVar(2).SetMax(15),
    "limit on an expression": lambda m: (m.at(2) - m.at(3)).Var().SetMax(0),
    "depot in a disjunction": lambda m: m.routing.AddDisjunction([0, 5], 50),
    "two of three": lambda m: m.routing.AddDisjunction([1, 2, 3], 90, 2),
    "pairs that are not tied": lambda m: (m.routing.AddPickupAndDelivery(1, 2), m.routing.AddPickupAndDelivery(3, 4)),
    "one pickup for two": lambda m: (m.pair(1, 2), m.pair(1, 3)),
    "two clocks": _second_clock,
    "negative transits": lambda m: m.dimension("Kg", [0, -5, 3, 3, 3, 0, 0], 2, 5, True),
    "two reloads": lambda m: [
        m.dimension(n, [0, -5, *d, 0, 0], 5, 5, True) for n, d in (("A", [1] * 3), ("B", [3] * 3))
    ],
    "after closing": _after_closing,
    "cost limit": _cost_limit,
}
# Those that are stated, so that a report gives the cause, and are put to OR-Tools besides.
SHOWN = {
    "ride limit": lambda m: (m.pair(1, 2), m.add(m.at(2) - m.at(1) <= 30)),
    "priced ride limit": _priced_ride,
    "precedence": lambda m: m.add(m.at(2) + 10 <= m.at(3)),
    "one moment": lambda m: m.add(m.at(2) == m.at(3)),
    "priced moment": _priced_meeting,
    "incompatible types": lambda m: m.types(1, 2).AddHardTypeIncompatibility(0, 1),
    "types at once": lambda m: m.types(1, 2).AddTemporalTypeIncompatibility(0, 1),
    "strictly before": lambda m: m.add(m.at(2) + 3 > m.at(3) + 7),
    "least gap": lambda m: m.add(m.at(2) - m.at(3) >= 25),
    "ride limit, turned round": lambda m: (m.pair(1, 2), m.add(m.at(2) <= m.at(1) + 30)),
    "pairs at once": lambda m: _typed_pairs(m).AddTemporalTypeIncompatibility(0, 1),
    "incompatible pairs": lambda m: _typed_pairs(m).AddHardTypeIncompatibility(0, 1),
}
# Those that only change the cost.
COSTS = {
    "used when empty": _used_when_empty,
    "amortized": lambda m: m.routing.SetAmortizedCostFactorsOfAllVehicles(100, 2),
    "softly together": lambda m: m.routing.AddSoftSameVehicleConstraint([1, 2, 3], 40),
    "quadratic span": _quadratic,
    "energy": _energy,
    "soft start": lambda m: [m.time.SetCumulVarSoftUpperBound(m.routing.Start(v), -5, 2) for v in range(VEHICLES)],
}
# Those that are stated in full.
STATED = {
    "nothing": lambda m: None,
    "must be used": lambda m: m.routing.ActiveVehicleVar(1).SetValue(1),
    "must leave": lambda m: m.routing.NextVar(m.routing.Start(1)).RemoveValue(m.routing.End(1)),
    "vehicle limit": lambda m: m.routing.SetMaximumNumberOfActiveVehicles(2),
    "the guide's pairs": lambda m: (m.pair(1, 2), m.pair(3, 4)),
    "the depot alone in a disjunction": lambda m: m.routing.AddDisjunction([0], 50),
    "a limit on one end's load": _end_limit,
    "a node too large for some": lambda m: m.dimension("Kg", [0, 6, 1, 1, 1, 1, 1], 0, [5, 9, 7], True),
}


def small_model(addition, seed=0):
    model = Small(seed)
    {**RULES, **SHOWN, **COSTS, **STATED}[addition](model)
    return model


def random_routes(rng):
    routes = [[] for _ in range(VEHICLES)]
    used = rng.sample(routes, rng.randint(1, VEHICLES))
    for node in rng.sample(range(1, NODES), NODES - 1):
        if rng.random() < (0.7 if node >= 5 else 0.95):
            rng.choice(used).append(node)
    return routes


def twins_objective(addition, seed, routes):
    """What a fresh copy of the model makes of the routes. None if it refuses them."""
    model = small_model(addition, seed)
    assignment = model.routing.ReadAssignmentFromRoutes(routes, False)
    return assignment and assignment.ObjectiveValue()
