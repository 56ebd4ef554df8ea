"""A VROOM solution as the schedule to judge: its routes, and every figure that it states about them."""

import math
from collections.abc import Iterator
from itertools import pairwise, starmap
from typing import Any

from evaluator.formats.base.names import Names
from evaluator.formats.reading.fields import Fields
from evaluator.formats.reading.json_data import to_finite
from evaluator.formats.solvers.vroom.steps import NO_LIMIT, NO_TASK, StepIds, has_task, kind_of
from evaluator.model.complete import shift_stops
from evaluator.model.errors import InputError, number, shown
from evaluator.model.fleet import ShiftStop
from evaluator.model.model import Model, dimensions_of
from evaluator.model.schedule import Route, Schedule, StatedStop, Statement, Subject
from evaluator.model.tasks import Task

_WHOLE = 0.5  # the precision of a whole number
_SAME_POINT = 1e-5  # degrees: about a metre
_TRAVEL = {"time": "duration", "distance": "distance"}  # VROOM's key, by dimension


def read_vroom_solution(data: Any, names: Names) -> Schedule:
    solution = Fields(data, "", [])
    if solution.number("code"):
        raise InputError(f"holds no solution, but VROOM's error {shown(solution.raw('error'))}")
    if not solution.has("routes"):
        solution.fault("routes", "is missing")
    schedule = _Reader(names).schedule(solution)
    solution.raise_problems()
    return schedule


def _has_no_windows(names: Names) -> bool:
    """VROOM then solves by another path, which prices travel from unrounded figures and rounds down."""
    vehicles = names.model.vehicles
    stops: list[Task | ShiftStop] = [*names.task_by_id.values(), *(s for v in vehicles for s in shift_stops(v))]
    windows = (window for stop in stops for each in stop.attributes for window in each.windows)
    return not any(v.breaks for v in vehicles) and all(w.start == 0 and w.end >= NO_LIMIT for w in windows)


def _load_ids(model: Model) -> list[str]:
    """The dimensions that VROOM's lists of amounts stand for, in order."""
    capped = {name for vehicle in model.vehicles for name in vehicle.capacities}
    return [each.id for each in dimensions_of(model) if each.id in capped]


class _Reader:
    def __init__(self, names: Names) -> None:
        model = names.model
        self._names, self._ids, self._loads = names, StepIds(model), _load_ids(model)
        self._geocodes = {location.id: location.geocode for location in model.locations}
        self._has_setups = any(each.setup for task in names.task_by_id.values() for each in task.attributes)
        self._rounds_down = any(each.whole_numbers for each in model.vehicle_cost_classes) and _has_no_windows(names)
        self._travels = {each.id: {a.dimension_id for a in each.attributes} for each in model.vehicle_classes}
        self._warnings: list[str] = []
        self._idle_costs: list[float] = []  # of the routes with no task
        # VROOM cuts times to whole seconds, so with a speed factor they, and its cost, can differ from the true ones.
        coefs = {a.transit_coef or 1 for each in model.vehicle_classes for a in each.attributes} - {1}
        rates = [a.transit_cost_coef for each in model.vehicle_cost_classes for a in each.attributes[:1]]
        self._time_doubt = float(any(coef % 1 for coef in coefs))
        self._cost_doubt = self._time_doubt * max(rates, default=0.0)
        # Where it rounds down, it prices by the speed factor itself, which the model holds in hundredths.
        self._relative_doubt = self._rounds_down * 0.005 / max(0.005, min(coefs, default=math.inf) - 0.005)

    def schedule(self, solution: Fields) -> Schedule:
        routes = [self._route(route) for route in solution.objects("routes")]
        summary = solution.object("summary")
        cost, steps = summary.number("cost"), sum(len(route.stated) for route in routes)
        statements = [*_stated(summary, "routes", "routes"), *_stated(summary, "unassigned", "unassigned")]
        if cost is not None and (idle := sum(self._idle_costs)):
            less = f"less {number(idle)} for the routes with no task"
            self._warnings.append(f"the summary's cost of {number(cost)} is checked {less}")
            cost -= idle
        if not self._idle_costs:
            statements += self._totals(summary, [route.vehicle_id for route in routes], steps)
        return Schedule(
            routes,
            objective=cost,
            objective_precision=self._cost_precision(cost or 0.0, steps),
            time_precision=self._time_doubt,
            warnings=self._warnings,
            costs_round_down=self._rounds_down,
            unassigned=self._unassigned(solution),
            statements=statements,
        )

    def _cost_precision(self, cost: float, steps: int) -> float:
        return _WHOLE + self._cost_doubt * steps + self._relative_doubt * abs(cost)

    def _unassigned(self, solution: Fields) -> list[str] | None:
        """Early releases of VROOM give no types here."""
        entries = solution.objects("unassigned")
        if not solution.has("unassigned"):
            return None
        return [self._ids.of(kind_of(each), each) if each.has("type") else each.id("id") for each in entries]

    def _measured(self, vehicles: list[str]) -> list[str]:
        """Those of time and distance in which the model gives all these vehicles travel."""
        known = [self._names.vehicle_by_id[name] for name in vehicles if name in self._names.vehicle_by_id]
        return [d for d in _TRAVEL if all(not v.class_id or d in self._travels[v.class_id] for v in known)]

    def _totals(self, holder: Fields, vehicles: list[str], steps: int) -> Iterator[Statement]:
        """What a route and the summary both state."""
        doubt = _WHOLE + self._time_doubt * steps
        for dimension in self._measured(vehicles):
            yield from _stated(
                holder, _TRAVEL[dimension], "travel", dimension, doubt if dimension == "time" else _WHOLE
            )
        yield from self._service(holder)
        yield from _stated(holder, "waiting_time", "wait", "time", doubt)
        yield from _stated(holder, "priority", "priority")
        yield from self._amounts(holder, "delivery", "delivery")
        if holder.items("amount") != holder.items("delivery"):  # its older name, which VROOM writes too
            yield from self._amounts(holder, "amount", "delivery")
        yield from self._amounts(holder, "pickup", "pickup")
        if holder.items("violations"):
            yield Statement("violation")

    def _service(self, holder: Fields) -> Iterator[Statement]:
        service, setup = holder.number("service"), holder.number("setup")
        if service is not None and (setup is not None or not self._has_setups):
            yield Statement("service", service + (setup or 0.0), "time", _WHOLE)

    def _amounts(self, holder: Fields, name: str, subject: Subject) -> list[Statement]:
        """A load may be negative, in a plan that delivers before it picks up."""
        amounts = [to_finite(each) for each in holder.items(name)]
        if None in amounts:
            holder.fault(name, f"expected finite numbers, found {shown(holder.raw(name))}")
        elif amounts and len(amounts) != len(self._loads):
            warning = f"the solution's {name} is passed over: it has {len(amounts)} numbers, not {len(self._loads)}"
            self._warnings += [warning] * (warning not in self._warnings)
            return []
        return [Statement(subject, each or 0.0, load) for load, each in zip(self._loads, amounts, strict=False)]

    def _route(self, route: Fields) -> Route:
        vehicle, steps = route.id("vehicle"), route.objects("steps")
        kinds = list(map(kind_of, steps))
        ids = [None if k in ("start", "end") else self._ids.of(k, step) for k, step in zip(kinds, steps, strict=True)]
        measured = self._measured([vehicle])
        stops = [self._stop(steps[at], kind, ids[at], measured, at) for at, kind in enumerate(kinds)]
        moves = [(steps[at], ids[at], stops[at]) for at, kind in enumerate(kinds) if kind != "break"]
        edited = any(self._other_place(step, task) for step, task, _ in moves) or any(starmap(_jumps, pairwise(steps)))
        if edited or not _fill_legs(moves):
            self._warnings.append(
                f"{route.place}: its steps were changed after VROOM timed them, so their legs are not used as travel"
            )
        if steps and not has_task(kinds):
            self._idle_costs.append(0.0 if edited else route.number("cost") or 0.0)
            self._warnings.append(f"{NO_TASK}: {route.place}")
        statements = list(self._totals(route, [vehicle], len(steps)))
        if not route.items("violations") and any(step.items("violations") for step in steps):
            statements.append(Statement("violation"))
        if (cost := route.number("cost")) is not None:
            statements.insert(0, Statement("cost", cost, None, self._cost_precision(cost, len(steps))))
        ends = {kind: stop for kind, stop in zip(kinds, stops, strict=True) if kind in ("start", "end")}
        between = [stop for task, stop in zip(ids, stops, strict=True) if task is not None]
        stated = [ends.get("start", StatedStop()), *between, ends.get("end", StatedStop())]
        return Route(vehicle, [task for task in ids if task is not None], stated=stated, statements=statements)

    def _stop(self, step: Fields, kind: str, task_id: str | None, measured: list[str], index: int) -> StatedStop:
        arrival, wait = step.number("arrival"), step.number("waiting_time") or 0.0
        statements = self._amounts(step, "load", "start_value" if kind == "end" else "end_value")
        if place := self._other_place(step, task_id):
            statements.append(Statement("location", name=place))
        if step.has("id") and step.has("job") and step.id("job") != step.id("id"):
            self._warnings.append(f"{step.at('job')} differs from the step's id, and is passed over")
        if kind != "break":  # VROOM puts a break anywhere on its leg
            for dimension in measured:
                doubt = _WHOLE + self._time_doubt * (index + 1) * (dimension == "time")
                statements += _stated(step, _TRAVEL[dimension], "travel_so_far", dimension, doubt)
            statements += self._service(step)
            if arrival is not None and wait:
                statements.append(Statement("arrival", arrival, "time"))
        return StatedStop(None if arrival is None else arrival + wait, statements=statements)

    def _other_place(self, step: Fields, task_id: str | None) -> str | None:
        """The place that a step gives, if it is not its task's, as when only the ids of two steps were swapped."""
        task = self._names.task_by_id.get(task_id or "")
        index = step.id("location_index", "")
        if task is None or index == task.location_id:
            return None
        point, known = step.raw("location"), self._geocodes.get(task.location_id)
        if known is None:
            return index if index and task.location_id.isdigit() else None
        if not isinstance(point, list | tuple):
            return None
        stated = step.pair("location", point[:2])
        return str(list(stated)) if math.dist(stated, (known.longitude, known.latitude)) > _SAME_POINT else None


def _stated(
    holder: Fields, name: str, subject: Subject, dimension: str | None = None, precision: float = 0.0
) -> list[Statement]:
    value = holder.number(name)
    return [] if value is None else [Statement(subject, value, dimension, precision)]


def _jumps(before: Fields, step: Fields) -> bool:
    """Whether the clock and the travel so far disagree from one step to the next, as when one was moved or deleted."""
    spent = [before.number(name) for name in ("arrival", "waiting_time", "service")]
    so_far, arrival, then = before.number("duration"), step.number("arrival"), step.number("duration")
    if None in spent or so_far is None or arrival is None or then is None:
        return False
    leaves = sum(each or 0.0 for each in (*spent, before.number("setup")))
    return abs(arrival - leaves - (then - so_far)) > 2  # each is cut to whole seconds


def _fill_legs(moves: list[tuple[Fields, str | None, StatedStop]]) -> bool:
    """Steps give the travel so far, so a leg is a difference. If one is negative, none is filled in."""
    legs: list[dict[str, float]] = [{} for _ in moves]
    for dimension, name in _TRAVEL.items():
        totals = [(at, total) for at, move in enumerate(moves) if (total := move[0].number(name)) is not None]
        for (_, before), (at, total) in pairwise([(0, 0.0), *totals]):
            if total < before:
                return False
            legs[at][dimension] = total - before
    for (_, _, stop), leg in zip(moves, legs, strict=True):
        stop.travel = leg
    return True
