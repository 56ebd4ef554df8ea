"""Routes out of an OR-Tools Assignment."""

from collections.abc import Callable
from typing import Any

from evaluator.formats.solvers.ortools.view import Indexing, indexing_of
from evaluator.model.errors import InputError
from evaluator.model.model import Dimension
from evaluator.model.schedule import Route, Schedule, StatedStop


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
        raise InputError(
            "OR-Tools gave no assignment; to see why it refused some routes, pass them to evaluate() as nodes: "
            "ReadAssignmentFromRoutes takes indices, which manager.IndexToNode turns into nodes"
        )
    indexing = indexing_of(routing, manager)
    routes = _followed(indexing, lambda index: assignment.Value(routing.NextVar(index)))
    return [[indexing.nodes[index] for index in route] for route in routes]


def read_assignment(assignment: Any, indexing: Indexing | None, time: Dimension | None = None) -> Schedule:
    """With ``time``, each of that dimension's values that the Assignment fixes is a stated start.

    Asking an Assignment for another model's variable crashes the interpreter, so its own are found by name.
    """
    if indexing is None:
        raise InputError("an OR-Tools Assignment is judged against its RoutingModel: pass that to evaluator.load")
    held = assignment.IntVarContainer()
    elements = [held.Element(at) for at in range(held.Size())]
    nexts = {name: each for each in elements if (name := each.Var().Name()).startswith("Nexts")}
    count = len(indexing.nodes) - len(indexing.ends)
    if nexts.keys() != {f"Nexts{index}" for index in range(count)} or not all(each.Bound() for each in nexts.values()):
        raise InputError("this Assignment is not a whole solution of the RoutingModel that was loaded")
    fixed = {each.Var().Name(): float(each.Value()) for each in elements if each.Bound()} if time else {}
    routes = []
    for vehicle, route in enumerate(_followed(indexing, lambda index: nexts[f"Nexts{index}"].Value())):
        stops = indexing.starts[vehicle], *route, indexing.ends[vehicle]
        times = [StatedStop(fixed.get(f"{time.id}{index}")) for index in stops] if time else []
        routes.append(Route(str(vehicle), [str(indexing.nodes[index]) for index in route], stated=times))
    stated = float(assignment.ObjectiveValue()) if assignment.HasObjective() else None
    return Schedule(routes, objective=stated)


def _followed(indexing: Indexing, following: Callable[[int], int]) -> list[list[int]]:
    """The indices that each vehicle visits."""
    routes: list[list[int]] = []
    tasks = set(indexing.tasks)
    for vehicle, (start, end) in enumerate(zip(indexing.starts, indexing.ends, strict=True)):
        routes.append([])
        index = following(start)
        while index in tasks:
            tasks.remove(index)
            routes[-1].append(index)
            index = following(index)
        if index != end:
            raise InputError(f"the Assignment's route of vehicle {vehicle} does not lead to that vehicle's end")
    return routes
