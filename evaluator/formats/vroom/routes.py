"""Routes from lists of steps."""

from collections.abc import Container
from typing import Any

from evaluator.formats.reading.fields import Fields
from evaluator.formats.reading.json_data import to_finite
from evaluator.model.complete import all_tasks
from evaluator.model.errors import InputError, shown
from evaluator.model.model import Model
from evaluator.model.schedule import Route, Schedule, StatedStop
from evaluator.model.tasks import tasks_of

_TYPES = ("start", "end", "break", "job", "pickup", "delivery")


def break_id(number: str) -> str:
    return f"break {number}"


def typed_id(kind: str, number: str) -> str:
    """The id of a pickup or delivery whose number another task has too: VROOM keeps the three kinds apart."""
    return f"{kind} {number}"


class StepIds:
    """Finds the task that a step's type and number mean."""

    def __init__(self, model: Model) -> None:
        self._known: Container[str] = {task.id for task in all_tasks(model)}
        self._kinds = {
            task.id: "job" if len(tasks_of(job)) == 1 else "pickup" if task is job.pickup else "delivery"
            for job in model.jobs
            for task in tasks_of(job)
        }

    def of(self, kind: str, step: Fields) -> str:
        number = step.id("id" if step.has("id") or not step.has("job") else "job")
        if kind == "break":
            return break_id(number)
        typed = typed_id(kind, number)
        return typed if typed in self._known or self._kinds.get(number, kind) != kind else number


def _kind(step: Fields) -> str:
    kind = step.id("type").lower()
    if kind and kind not in _TYPES:
        step.fault("type", f"expected one of {', '.join(_TYPES)}, found {shown(kind)}")
    return kind


def planned_routes(vehicles: list[Fields], model: Model) -> list[Route]:
    """The steps of a problem's vehicles."""
    ids = StepIds(model)
    routes = []
    for vehicle in vehicles:
        if vehicle.has("steps"):
            tasks = []
            for step in vehicle.objects("steps"):
                kind = _kind(step)
                tasks += [] if kind in ("start", "end") else [ids.of(kind, step)]
                step.finish("id", "description")
            routes.append(Route(vehicle.id("id"), tasks))
    return routes


def read_planned(data: Any, model: Model) -> Schedule:
    problems: list[str] = []
    routes = planned_routes(Fields(data, "", problems).objects("vehicles"), model)
    if problems:
        raise InputError(problems)
    return Schedule(routes)


def read_vroom_solution(data: Any, model: Model) -> Schedule:
    problems: list[str] = []
    solution = Fields(data, "", problems)
    if solution.number("code"):
        raise InputError(f"holds no solution, but VROOM's error {shown(solution.raw('error'))}")
    if not solution.has("routes"):
        solution.fault("routes", "is missing")
    ids = StepIds(model)
    routes = [_solved_route(route, ids) for route in solution.objects("routes")]
    cost = to_finite(solution.object("summary").raw("cost"))
    if problems:
        raise InputError(problems)
    # VROOM cuts times to whole seconds, so with a speed factor they, and its cost, can differ from the true ones.
    scaled = any((a.transit_coef or 1) % 1 for each in model.vehicle_classes for a in each.attributes)
    rates = [a.transit_cost_coef for each in model.vehicle_cost_classes for a in each.attributes[:1]]
    doubt = scaled * max(rates, default=0.0) * sum(len(route.stated) for route in routes)
    return Schedule(routes, objective=cost, objective_precision=0.5 + doubt, time_precision=float(scaled))


def _solved_route(route: Fields, ids: StepIds) -> Route:
    """Steps give the travel so far, so a leg is the difference from the last step that was not a break."""
    tasks: list[str] = []
    stated = {"start": StatedStop(), "end": StatedStop()}
    between = []
    so_far = {"time": 0.0, "distance": 0.0}
    for step in route.objects("steps"):
        kind, arrival = _kind(step), step.number("arrival")
        legs = {}
        for dimension, name in (("time", "duration"), ("distance", "distance")):
            total = step.number(name)
            if total is not None and kind != "break":
                legs[dimension], so_far[dimension] = total - so_far[dimension], total
                if legs[dimension] < 0:
                    step.fault(name, "is less than at the step before, which would be negative travel")
        stop = StatedStop(None if arrival is None else arrival + (step.number("waiting_time") or 0.0), None, legs)
        if kind in stated:
            stated[kind] = stop
        else:
            tasks.append(ids.of(kind, step))
            between.append(stop)
    return Route(route.id("vehicle"), tasks, stated=[stated["start"], *between, stated["end"]])
