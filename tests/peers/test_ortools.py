"""OR-Tools as the referee of timing: finite waits, several windows and limits on a route's span."""

import random
import runpy
from collections import Counter
from itertools import pairwise
from pathlib import Path

import numpy as np
import pytest

import evaluator as ev
from tests.peers.alter import altered

pywrapcp = pytest.importorskip("ortools.constraint_solver.pywrapcp")

SEEDS, CHANGES = 25, 20
NODES, VEHICLES, HORIZON = 8, 3, 400


class Timed:
    """One random problem, stated to both. Node 0 is the depot, and its windows are for leaving."""

    def __init__(self, rng, slack, windows, span):
        self.slack, self.span = slack, span
        self.legs = np.array([[rng.randint(5, 30) * (a != b) for a in range(NODES)] for b in range(NODES)])
        self.service = [0] + [rng.randint(0, 10) for _ in range(1, NODES)]
        self.windows = [[(0, 60), (100, 180)]] + [
            [(at, at + rng.randint(5, 45)) for at in sorted(rng.sample(range(20, 260, 47), windows))]
            for _ in range(1, NODES)
        ]

    def ortools(self):
        manager = pywrapcp.RoutingIndexManager(NODES, VEHICLES, 0)
        routing = pywrapcp.RoutingModel(manager)
        routing.SetArcCostEvaluatorOfAllVehicles(routing.RegisterTransitMatrix(self.legs.tolist()))
        transits = routing.RegisterTransitMatrix((self.legs + np.array(self.service)[:, None]).tolist())
        routing.AddDimension(transits, self.slack, HORIZON, False, "time")
        time = routing.GetDimensionOrDie("time")
        for index in range(routing.Size()):
            windows = self.windows[manager.IndexToNode(index)]
            time.CumulVar(index).SetRange(windows[0][0], windows[-1][1])
            for (_, closes), (opens, _) in pairwise(windows):
                time.CumulVar(index).RemoveInterval(closes + 1, opens - 1)
        for node in range(1, NODES):
            routing.AddDisjunction([manager.NodeToIndex(node)], 1000)
        for vehicle in range(VEHICLES):
            time.SetSpanUpperBoundForVehicle(self.span, vehicle)
        return manager, routing

    def ours(self):
        def timing(node):
            return [ev.Attribute("time", self.service[node], [ev.Window(*each) for each in self.windows[node]])]

        start = ev.ShiftStop(0, timing(0))
        end = ev.ShiftStop(0, [ev.Attribute("time", windows=[ev.Window(0, HORIZON)])])
        model = ev.Model(
            jobs=[ev.Job(node, ev.Task(node, node, timing(node)), penalty=1000) for node in range(1, NODES)],
            vehicles=[
                ev.Vehicle(k, start=start, end=end, max_duration=self.span, cost_class_id="legs")
                for k in range(VEHICLES)
            ],
            dimensions=ev.Dimensions(ev.Dimension("time", slack_max=self.slack)),
            transit_generators=[ev.TransitGenerator("time", ev.Matrix(self.legs))],
            vehicle_cost_classes=[ev.VehicleCostClass("legs", 0, [ev.CostAttribute("time", transit_cost_coef=1)])],
        )
        return ev.Problem(model)


@pytest.mark.parametrize(
    ("slack", "windows", "span", "expected"),
    [
        (0, 3, HORIZON, "window_early"),
        (8, 1, HORIZON, "window_early"),
        (12, 3, HORIZON, "window_early"),
        (12, 3, 90, "max_duration"),
        (HORIZON, 2, 100, "max_duration"),
    ],
)
def test_timing(slack, windows, span, expected):
    """Routes are feasible just when ReadAssignmentFromRoutes accepts them, and then cost what it says."""
    seen = Counter()
    search = pywrapcp.DefaultRoutingSearchParameters()
    search.solution_limit = 20
    for seed in range(SEEDS):
        rng = random.Random(seed)
        timed = Timed(rng, slack, windows, span)
        problem, (manager, routing) = timed.ours(), timed.ortools()
        best = ev.routes_from_ortools(manager, routing, routing.SolveWithParameters(search))
        for routes in altered(best, rng, CHANGES):
            manager, routing = timed.ortools()
            assignment = routing.ReadAssignmentFromRoutes([list(map(manager.NodeToIndex, r)) for r in routes], False)
            report = problem.evaluate(routes)
            assert report.feasible == (assignment is not None), (seed, routes, report.violations)
            if report.feasible:
                assert report.objective == assignment.ObjectiveValue()
                assert ev.routes_from_ortools(manager, routing, assignment) == routes
            seen.update(["feasible"] * report.feasible + [violation.kind for violation in report.violations])
    assert seen.keys() >= {"feasible", "window_late", expected}


def test_routes_are_nodes_not_indices():
    """With ends apart from the starts OR-Tools' indices differ from its nodes, and the helper gives nodes."""
    manager = pywrapcp.RoutingIndexManager(5, 2, [0, 0], [1, 1])
    routing = pywrapcp.RoutingModel(manager)
    indices = [manager.NodeToIndex(node) for node in (4, 2, 3)]
    assert indices != [4, 2, 3]
    assignment = routing.ReadAssignmentFromRoutes([[], indices], True)
    assert ev.routes_from_ortools(manager, routing, assignment) == [[], [4, 2, 3]]


def test_no_assignment():
    """The None that OR-Tools gives for no solution is an input error that says what to do."""
    with pytest.raises(ev.InputError, match="pass the routes that it refused"):
        ev.routes_from_ortools(None, None, None)


def test_example(capsys):
    """The example names both constraints that its routes break."""
    runpy.run_path(str(Path(__file__).parents[2] / "examples" / "ortools_why_refused.py"), run_name="__main__")
    first, *causes = capsys.readouterr().out.splitlines()
    assert "as None" in first
    # Node 1 starts by 30, so node 2 is reached by 42 and waits 38 > 15 for 80. The two load 6 + 5 > 10.
    found = dict(cause.strip().split(": ", 1) for cause in causes)
    assert found.keys() == {"window_early", "over_capacity"}
    assert "38" in found["window_early"]
    assert "11" in found["over_capacity"]
