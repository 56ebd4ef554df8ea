"""Routes out of an OR-Tools assignment."""

from typing import Any

from evaluator.model.errors import InputError


def routes_from_ortools(manager: Any, routing: Any, assignment: Any) -> list[list[int]]:
    """The nodes that each vehicle visits, without its start and end, as ``Problem.evaluate`` takes them.

    Args:
        manager: The ``RoutingIndexManager``.
        routing: The ``RoutingModel``.
        assignment: What ``SolveWithParameters`` or ``ReadAssignmentFromRoutes`` returned.

    Raises:
        InputError: If ``assignment`` is None, as it is when OR-Tools has found no solution.
    """
    if assignment is None:
        raise InputError("OR-Tools gave no assignment; pass the routes that it refused to evaluate() to see why")
    routes: list[list[int]] = []
    for vehicle in range(routing.vehicles()):
        routes.append([])
        index = assignment.Value(routing.NextVar(routing.Start(vehicle)))
        while not routing.IsEnd(index):
            routes[-1].append(manager.IndexToNode(index))
            index = assignment.Value(routing.NextVar(index))
    return routes
