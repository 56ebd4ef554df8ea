"""ReadAssignmentFromRoutes returned None: which constraint did my routes break? Needs ``pip install ortools``."""

from ortools.constraint_solver import pywrapcp  # type: ignore[import-untyped]

import evaluator

manager = pywrapcp.RoutingIndexManager(4, 2, 0)
routing = pywrapcp.RoutingModel(manager)
minutes = routing.RegisterTransitMatrix([[0, 10, 15, 20], [10, 0, 12, 25], [15, 12, 0, 8], [20, 25, 8, 0]])
routing.AddDimension(minutes, 15, 200, False, "time")
routing.AddVectorDimension([0, 6, 5, 4], 10, True, "load")
for node, window in {1: (0, 30), 2: (80, 100), 3: (20, 40)}.items():
    routing.GetDimensionOrDie("time").CumulVar(manager.NodeToIndex(node)).SetRange(*window)

for violation in evaluator.load(routing, manager=manager).evaluate([[1, 2], [3]]).violations:
    print(f"{violation.kind}: {violation.message}")
