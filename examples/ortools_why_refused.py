"""ReadAssignmentFromRoutes returned None: which constraint did my routes break?

OR-Tools does not say. State the same problem as an ``evaluator.Model``, and the report does.
Needs ``pip install ortools``.
"""

from typing import Any

import numpy as np
from ortools.constraint_solver import pywrapcp  # type: ignore[import-untyped]

import evaluator as ev

# Node 0 is the depot.
MINUTES = np.array([[0, 10, 15, 20], [10, 0, 12, 25], [15, 12, 0, 8], [20, 25, 8, 0]])
WINDOWS = [(0, 200), (0, 30), (80, 100), (20, 40)]
DEMANDS = [0, 6, 5, 4]
VEHICLES, CAPACITY, LONGEST_WAIT = 2, 10, 15


def ortools_model() -> Any:
    manager = pywrapcp.RoutingIndexManager(len(MINUTES), VEHICLES, 0)
    routing = pywrapcp.RoutingModel(manager)
    routing.AddDimension(routing.RegisterTransitMatrix(MINUTES.tolist()), LONGEST_WAIT, WINDOWS[0][1], False, "time")
    routing.AddDimension(routing.RegisterUnaryTransitVector(DEMANDS), 0, CAPACITY, True, "load")
    for node in range(1, len(MINUTES)):
        routing.GetDimensionOrDie("time").CumulVar(manager.NodeToIndex(node)).SetRange(*WINDOWS[node])
    return routing


def evaluator_model() -> ev.Model:
    def window(node: int) -> ev.Attribute:
        return ev.Attribute("time", windows=[ev.Window(*WINDOWS[node])])

    depot = ev.ShiftStop("0", [window(0)])
    return ev.Model(
        tasks=[ev.Task(str(n), str(n), [window(n), ev.Attribute("load", DEMANDS[n])]) for n in range(1, len(MINUTES))],
        vehicles=[ev.Vehicle(str(k), {"load": CAPACITY}, start=depot, end=depot) for k in range(VEHICLES)],
        dimensions=ev.Dimensions(ev.Dimension("time", "minutes", slack_max=LONGEST_WAIT), loads=[ev.Dimension("load")]),
        transit_generators=[ev.TransitGenerator("time", ev.Matrix(MINUTES))],
    )


def main() -> None:
    problem = ev.Problem(evaluator_model())
    routes = [[1, 2], [3]]
    print(f"OR-Tools reads {routes} as {ortools_model().ReadAssignmentFromRoutes(routes, True)}, because:")
    for violation in problem.evaluate(routes).violations:
        print(f"  {violation.kind}: {violation.message}")


if __name__ == "__main__":
    main()
