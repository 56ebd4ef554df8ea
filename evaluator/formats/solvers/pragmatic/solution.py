"""A pragmatic solution as the schedule to judge: its tours, and every figure that it states about them."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from evaluator.formats.base.names import Names
from evaluator.formats.base.rivals import DoubtedSchedule, Rival
from evaluator.formats.reading.fields import Fields
from evaluator.formats.solvers.pragmatic.matching import Matcher
from evaluator.formats.solvers.pragmatic.tour import Tour
from evaluator.model.complete import all_breaks
from evaluator.model.errors import number
from evaluator.model.model import Model
from evaluator.model.schedule import Route, Schedule, Statement, Subject
from evaluator.model.tasks import Task, tasks_of

_MOST_RIVALS = 20
_COST_PRECISION = 1e-6


def read_pragmatic_solution(data: Any, names: Names) -> Schedule:
    solution = Fields(data, "", [])
    if not solution.has("tours"):
        solution.fault("tours", "is missing")
    schedule = _Reader(names).schedule(solution)
    solution.raise_problems()
    return schedule


def _has_fractions(names: Names) -> bool:
    """Whether some time may fall between whole seconds, to which the solver cuts all that it writes."""
    model = names.model
    figures = [each.transit_coef or 0.0 for kind in model.vehicle_classes for each in kind.attributes]
    figures += [each.duration for each in all_breaks(model)]
    timings = [each for task in names.task_by_id.values() for each in task.attributes if each.dimension_id == "time"]
    windows = [window for each in (*timings, *_other_timings(model)) for window in each.windows]
    figures += [each.quantity or 0.0 for each in timings] + [window.start for window in windows]
    return any(each % 1 for each in figures)


def _other_timings(model: Model) -> list[Any]:
    starts = [each for vehicle in model.vehicles if vehicle.start for each in vehicle.start.attributes]
    return [*starts, *all_breaks(model)]


class _Reader:
    def __init__(self, names: Names) -> None:
        self._names, model = names, names.model
        self._jobs = {job.id: job for job in model.jobs}
        self._matcher = Matcher({each.id: each for each in model.locations})
        self._doubt = float(_has_fractions(names))  # in seconds, of each time

    def schedule(self, solution: Fields) -> Schedule:
        tours = [Tour(each, self._names, self._jobs, self._matcher) for each in solution.objects("tours")]
        if solution.problems:
            return Schedule()
        routes = [self._route(tour) for tour in tours]
        warnings = list(dict.fromkeys(each for tour in tours for each in tour.warnings))
        statistic, idle = solution.object("statistic"), [tour.fields for tour in tours if not tour.has_job]
        cost = statistic.number("cost")
        for tour in idle:
            own = tour.object("statistic").number("cost") or 0.0
            less = f"; the total cost is checked less its {number(own)}" * bool(own and cost)
            warnings.append(f"{tour.place}: serves no job, so its vehicle is unused and is not checked{less}")
            cost = cost and cost - own
        return DoubtedSchedule(
            routes,
            objective=cost,
            objective_precision=sum(map(self._cost_precision, tours), _COST_PRECISION),
            time_precision=self._doubt,
            warnings=warnings,
            unassigned=list(self._unassigned(solution)),
            statements=[] if idle else list(self._totals(statistic, sum(tour.legs for tour in tours))),
            rivals=self._rivals(tours, routes),
        )

    def _route(self, tour: Tour) -> Route:
        route, statistic = tour.route(tour.forms), tour.fields.object("statistic")
        cost = statistic.number("cost")
        priced = [] if cost is None else [Statement("cost", cost, None, self._cost_precision(tour))]
        return replace(route, statements=[*priced, *self._totals(statistic, tour.legs)])

    def _cost_precision(self, tour: Tour) -> float:
        """The cost is not cut, but the times from which it is worked out here are."""
        vehicle = self._names.vehicle_by_id.get(tour.vehicle_id)
        wage = sum(each.cost_coef for each in vehicle.soft_limits) if vehicle else 0.0
        return _COST_PRECISION + 2 * self._doubt * wage

    def _totals(self, statistic: Fields, legs: int) -> Iterator[Statement]:
        times, doubt = statistic.object("times"), self._doubt * legs
        for name in ("commuting", "parking"):
            if times.number(name):
                times.fault(name, "belongs to clustering, which cannot be checked")
        serving, resting = times.number("serving"), times.number("break")
        stated: list[tuple[Subject, float | None]] = [
            ("duration", statistic.number("duration")),
            ("travel", times.number("driving")),
            ("service", None if serving is None or resting is None else serving + resting),
            ("listed_breaks", resting),
            ("wait", times.number("waiting")),
        ]
        if (distance := statistic.number("distance")) is not None:
            yield Statement("travel", distance, "distance", 0.5)
        yield from (Statement(subject, value, "time", doubt) for subject, value in stated if value is not None)

    def _unassigned(self, solution: Fields) -> Iterator[str]:
        """The solver leaves the list out when it is empty."""
        for entry in solution.objects("unassigned"):
            name = entry.id("jobId")
            yield from (task.id for task in tasks_of(self._jobs[name])) if name in self._jobs else [name]

    def _rivals(self, tours: list[Tour], routes: list[Route]) -> list[Rival[Schedule]]:
        found: list[Rival[Schedule]] = []
        for at, tour in enumerate(tours):
            for activity, forms in tour.rivals:
                own, other = tour.forms[activity], forms[activity]
                if own and other and len(found) < _MOST_RIVALS and self._differ(own.id, other.id):
                    changed = [*routes[:at], tour.route(tour.forms | forms), *routes[at + 1 :]]
                    doubt = f"{activity.fields.place}: nothing tells whether this is {own.id} or {other.id}"
                    remedy = "give each place a tag, and the activity its jobTag"
                    reading = Schedule(changed, time_precision=self._doubt)
                    found.append(Rival(reading, doubt, f"with {own.id}", f"with {other.id}", remedy))
        return found

    def _differ(self, *pair: str) -> bool:
        """Whether some rule tells apart two stops that have the same location and times.

        Their ranks do not, since they are matched in the order that keeps those.
        """
        model = self._names.model
        if any(name in each.sequence for each in model.together for name in pair):
            return True
        tasks: list[Task] = [self._names.task_by_id[name] for name in pair if name in self._names.task_by_id]
        traits = [(task.attributes, [task.id in each.reload_ids for each in model.stocks]) for task in tasks]
        return traits[:1] != traits[1:]
