"""Steps: the tasks that they name, and the routes that a problem's vehicles plan with them."""

import math
from collections.abc import Container, Iterable

from evaluator.formats.reading.fields import Fields
from evaluator.formats.solvers.vroom.bounds import Bound
from evaluator.formats.solvers.vroom.keys import Keys
from evaluator.model.complete import all_tasks
from evaluator.model.errors import shown
from evaluator.model.model import Model
from evaluator.model.schedule import Route
from evaluator.model.tasks import tasks_of

NO_LIMIT = 2**32 - 1
NO_TASK = "VROOM's plan mode drives and prices a route with no task, but here its vehicle is unused and is not checked"

_TYPES = ("start", "end", "break", "job", "pickup", "delivery")
_BOUNDED = "VROOM ignores these bounds outside its plan mode; here they narrow the windows of their steps"
_OF_A_SOLUTION = ("arrival", "duration", "distance", "setup", "service", "waiting_time", "load", "violations")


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


def kind_of(step: Fields) -> str:
    kind = step.id("type").lower()
    if step.has("type") and kind not in _TYPES:
        step.fault("type", f"expected one of {', '.join(_TYPES)}, found {shown(kind)}")
    return kind


def has_task(kinds: Iterable[str]) -> bool:
    return not {"job", "pickup", "delivery"}.isdisjoint(kinds)


def read_plan(vehicles: list[Keys], model: Model) -> tuple[list[Route], list[Bound]]:
    """The steps of a problem's vehicles, and the bounds that they put on their starts."""
    ids = StepIds(model)
    routes: list[Route] = []
    bounds: list[Bound] = []
    for vehicle in vehicles:
        if not vehicle.has("steps"):
            continue
        name, steps = vehicle.id("id"), vehicle.objects("steps")
        kinds = list(map(kind_of, steps))
        tasks = []
        for kind, step in zip(kinds, steps, strict=True):
            task = "" if kind in ("start", "end") else ids.of(kind, step)
            tasks += [task] * (kind not in ("start", "end"))
            if limits := _limits(step):
                bounds.append(Bound(step.place, name, kind, task, *limits))
            step.finish("id", "job", "description", ignored=_OF_A_SOLUTION)
        if steps and not has_task(kinds):
            vehicle.remark(NO_TASK, "steps")
        routes.append(Route(name, tasks))
    return routes, bounds


def _limits(step: Keys) -> tuple[float, float] | None:
    """The earliest and the latest start that a step allows, if it bounds either."""
    stated = {name: step.number(name) for name in ("service_at", "service_after", "service_before")}
    given = {name: value for name, value in stated.items() if value is not None}
    if not given:
        return None
    for name in given:
        step.remark(_BOUNDED, name)
    earliest = max(given.get(name, 0.0) for name in ("service_at", "service_after"))
    return earliest, min(given.get(name, math.inf) for name in ("service_at", "service_before"))
