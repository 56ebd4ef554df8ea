"""The figures that a schedule may state, worked out from a route's timetable."""

import math
from collections.abc import Callable, Iterable, Iterator
from itertools import accumulate

from evaluator.model.cached import cached_property
from evaluator.model.lookup import attribute_for
from evaluator.model.model import Model
from evaluator.model.schedule import StatedCost
from evaluator.model.tasks import Job, Task, forms_of, pickups_of, tasks_of
from evaluator.report.records import FIXED_PARTS, CostPart, RouteReport, StopValues

_Tasks = dict[str, tuple[Task, Job]]
_RENAMED = {"start_value": "start", "end_value": "end"}


def tasks_by_id(model: Model) -> _Tasks:
    return {task.id: (task, job) for job in model.jobs for task in forms_of(*tasks_of(job))}


def rounded_up(route: RouteReport) -> float:
    """What a route that is priced in whole numbers would cost less, were its travel rounded down."""
    travel = sum(part.cost for part in route.costs if part.part == "travel")
    return math.floor(travel + 0.5 + 1e-9) - math.floor(travel + 1e-9)


def cost_among(parts: Iterable[CostPart], stated: StatedCost) -> float:
    return sum(
        each.cost for each in parts if each.part == stated.part and stated.dimension_id in (None, each.dimension)
    )


class Figures:
    """Of one route. ``violated`` says that it breaks a rule."""

    def __init__(self, route: RouteReport, tasks: _Tasks, break_ids: set[str], violated: bool) -> None:
        self.route, self._tasks, self._break_ids, self._violated = route, tasks, break_ids, violated

    @cached_property
    def _travel_so_far(self) -> dict[str, list[float]]:
        names = self.route.stops[0].dimensions
        return {name: list(accumulate(each.travel for each in self._values(name))) for name in names}

    def _values(self, dimension: str) -> list[StopValues]:
        return [stop.dimensions[dimension] for stop in self.route.stops]

    def at(self, position: int, subject: str, dimension: str) -> float:
        values = self.route.stops[position].dimensions[dimension]
        if subject == "travel_so_far":
            return self._travel_so_far[dimension][position]
        if subject == "service":
            return values.end - values.start
        if subject == "wait_cost":
            return values.wait_cost + values.early_cost
        return float(getattr(values, _RENAMED.get(subject, subject)))

    def total(self, subject: str, dimension: str) -> float:
        route = self.route
        totals: dict[str, Callable[[], float]] = {
            "cost": lambda: route.cost,
            "fixed_cost": lambda: sum(part.cost for part in route.costs if part.part in FIXED_PARTS),
            "duration": lambda: self._span(dimension),
            "listed_breaks": lambda: self._listed(dimension),
            "travel": lambda: self._travel_so_far[dimension][-1],
            "breaks": lambda: self._triggered(dimension),
            "service": lambda: self._service(dimension),
            "wait": lambda: self._wait(dimension),
            "delivery": lambda: sum(self._moved(dimension, -1)),
            "pickup": lambda: sum(self._moved(dimension, 1)),
            "priority": lambda: sum(job.priority for _, job in self._served()),
            "violation": lambda: self._violated,
        }
        return float(totals[subject]())

    def cost(self, stated: StatedCost) -> float:
        if stated.stops is None:
            return cost_among(self.route.costs, stated)
        stops = (stop for at, stop in enumerate(self.route.stops) if self._kind(at) == stated.stops)
        values = (stop.dimensions.get(stated.dimension_id or "") for stop in stops)
        return sum(getattr(each, f"{stated.part}_cost") for each in values if each)

    def _kind(self, position: int) -> str | None:
        name = self.route.stops[position].task
        if name not in self._tasks:
            return None if name else "end" if position else "start"
        task, job = self._tasks[name]
        return "pickup" if any(task is form for form in forms_of(*pickups_of(job))) else "dropoff"

    def _span(self, dimension: str) -> float:
        values = self._values(dimension)
        return values[-1].end - values[0].start

    def _listed(self, dimension: str) -> float:
        """The vehicle's own breaks, whether they are stops or are taken on the way."""
        on_the_way = [each for each in self.route.breaks if each.dimension == dimension and each.rule is None]
        stops = [stop.dimensions[dimension] for stop in self.route.stops if stop.task in self._break_ids]
        return sum(each.end - each.start for each in on_the_way) + sum(each.end - each.start for each in stops)

    def _triggered(self, dimension: str) -> float:
        taken = [each for each in self.route.breaks if each.dimension == dimension and each.rule is not None]
        return sum(each.end - each.start for each in taken)

    def _service(self, dimension: str) -> float:
        """With the vehicle's own breaks. One that pauses a stop is within that stop's span already."""
        values = self._values(dimension)
        own = [each for each in self.route.breaks if each.dimension == dimension and each.rule is None]
        apart = sum(each.end - each.start for each in own if each.end > values[each.after].end)
        return sum(each.end - each.start for each in values) + apart

    def _wait(self, dimension: str) -> float:
        """All that is left of the route's span, so idling for a listed break counts."""
        busy = self._travel_so_far[dimension][-1] + self._service(dimension) + self._triggered(dimension)
        slips = sum(max(0.0, each.arrival - each.start) for each in self._values(dimension)[1:])  # impossible starts
        return self._span(dimension) + slips - busy - sum(stop.delay for stop in self.route.stops)

    def _served(self) -> list[tuple[Task, Job]]:
        return [self._tasks[stop.task] for stop in self.route.stops if stop.task in self._tasks]

    def _moved(self, dimension: str, sign: int) -> Iterator[float]:
        """What each task takes aboard (1) or leaves behind (-1)."""
        for task, _ in self._served():
            attribute = attribute_for(task.attributes, dimension, self.route.vehicle)
            yield max(0.0, sign * (attribute.quantity or 0.0)) + (attribute.pickup if sign > 0 else attribute.delivery)
