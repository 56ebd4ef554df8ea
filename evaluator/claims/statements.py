"""Hold the further figures that a schedule states (loads, legs, costs, totals, what it leaves out) to the timetable."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import get_args

from evaluator.claims.timetable import agrees
from evaluator.claims.totals import Figures, cost_among, rounded_up, tasks_by_id
from evaluator.model.complete import all_breaks
from evaluator.model.errors import shown
from evaluator.model.schedule import Route, Schedule, StatedCost, Statement, Subject
from evaluator.model.tasks import forms_of, tasks_of
from evaluator.report.clock import NUMBERS, Clock
from evaluator.report.details import Details
from evaluator.report.records import Claim
from evaluator.report.words import task_name, vehicle_name

_Where = tuple[str | None, str | None, int | None]
_NOUNS = {
    **{subject: subject.replace("_", " ") for subject in get_args(Subject)},
    "start_value": "value at the start",
    "end_value": "value at the end",
    "tardy": "lateness",
    "tardy_cost": "cost of lateness",
    "wait_cost": "cost of waiting",
    "breaks": "length of the breaks",
    "listed_breaks": "length of the breaks",
    "routes": "number of routes",
    "unassigned": "number of unassigned tasks",
}
_COSTED = {"wait_cost": "wait", "tardy_cost": "tardy"}
_TIMED = {"arrival", "wait", "tardy", *_COSTED}  # these follow the timing
_MOMENTS = {"arrival", "start_value", "end_value"}
_OF_NO_DIMENSION = {"location", "job", "cost", "fixed_cost", "priority", "violation", "routes", "unassigned"}


def statement_claims(schedule: Schedule, ours: Details, tried: Details | None, precision: float) -> Iterator[Claim]:
    """``tried`` is the candidate under its stated starts, each kept within ``precision``. Either timing may agree."""
    stops = (stop for route in schedule.routes for stop in route.stated)
    if (
        schedule.statements
        or schedule.unassigned is not None
        or any(route.statements for route in schedule.routes)
        or any(stop.statements for stop in stops)
    ):
        yield from _Audit(schedule, ours, tried, precision).claims()


class _Audit:
    def __init__(self, schedule: Schedule, ours: Details, tried: Details | None, precision: float) -> None:
        self._schedule, self._ours = schedule, ours
        self._leeway = 2 * precision  # of a span between two stated starts
        self._tasks = tasks_by_id(ours.model)
        self._break_ids = {each.id for each in all_breaks(ours.model)}
        self._dimensions = {dimension.id for dimension in ours.dimensions}
        self._judged = [details for details in (ours, tried) if details is not None]
        self._timings = list(map(self._figures, self._judged))
        self._served = {stop.task for each in self._timings[0].values() for stop in each.route.stops}
        self._forms = {
            task.id: {form.id for form in forms_of(task)} for job in ours.model.jobs for task in tasks_of(job)
        }
        for forms in self._forms.values():  # a task that is served in one form is served
            self._served |= set() if forms.isdisjoint(self._served) else forms

    def _figures(self, details: Details) -> dict[int, Figures]:
        """By index in the schedule, for the routes that are judged."""
        violated = {finding.route for finding in details.findings}
        routes = zip(details.used_routes(), details.routes(), strict=True)
        return {index: Figures(route, self._tasks, self._break_ids, index in violated) for index, route in routes}

    def claims(self) -> Iterator[Claim]:
        for index in self._timings[0]:
            route = self._ours.listed(index) or Route(self._ours.vehicle(index), ())
            yield from self._stop_claims(index, route)
            for each in self._known(route.statements):
                yield self._total_claim(each, [index], route.vehicle_id)
        for each in self._known(self._schedule.statements):
            if each.subject in ("routes", "unassigned"):
                count = len(self._schedule.routes if each.subject == "routes" else self._forms.keys() - self._served)
                yield _claim(each, (None, None, None), "the schedule", [count], 0.0)
            else:
                yield self._total_claim(each, list(self._timings[0]), None)
        if self._schedule.unassigned is not None:
            yield from self._unassigned_claims(self._schedule.unassigned)

    def _known(self, statements: Sequence[Statement]) -> list[Statement]:
        """Of a dimension that the model lacks there is nothing to compare with."""
        return [s for s in statements if s.subject in _OF_NO_DIMENSION or s.dimension_id in self._dimensions]

    def _stop_claims(self, index: int, route: Route) -> Iterator[Claim]:
        ours, timings = self._ours, [timing[index] for timing in self._timings]
        stops = [each.stops_by_entry(index) for each in self._judged]
        for entry, at in stops[0].items() if route.stated else ():
            positions = [each.position(index, own[entry]) or 0 for each, own in zip(self._judged, stops, strict=True)]
            position = positions[0]
            where = route.vehicle_id, ours.stop_id(index, at), position
            name = f"{ours.stop_name(index, at)} on {vehicle_name(route.vehicle_id)}"
            for each in self._known(route.stated[entry].statements):
                if each.subject in ("location", "job"):
                    actual = getattr(timings[0].route.stops[position], each.subject)
                    fault = f"the {each.subject} of {name} is stated as {shown(each.name)}, but it is {shown(actual)}"
                    yield _fact(each.subject, where, actual in (None, each.name), fault)
                else:
                    yield self._figure_claim(each, where, name, timings, positions)

    def _figure_claim(self, each: Statement, where: _Where, name: str, timings: list[Figures], ats: list[int]) -> Claim:
        dimension = each.dimension_id or ""
        actuals = [timing.at(at, each.subject, dimension) for timing, at in zip(timings, ats, strict=True)]
        leeway = self._leeway * (each.subject in _TIMED)
        if each.subject in _COSTED:
            amount = timings[-1].at(ats[-1], _COSTED[each.subject], dimension)
            leeway *= abs(actuals[-1]) / amount if amount else 0.0
        if each.subject == "arrival":  # a vehicle may dawdle, but not hurry
            actuals = [actuals[-1], max(actuals[-1], each.value)]
        clock = self._ours.clock_in(self._ours.built.ids.dimensions[dimension]) if each.subject in _MOMENTS else NUMBERS
        return _claim(each, where, name, actuals, leeway + self._ours.built.options.tolerance, clock)

    def _total_claim(self, each: Statement, routes: list[int], vehicle: str | None) -> Claim:
        name, where = "the schedule" if vehicle is None else vehicle_name(vehicle), (vehicle, None, None)
        if isinstance(each, StatedCost):
            return self._cost_claim(each, routes, vehicle, name)
        dimension = each.dimension_id or ""
        actuals = [sum(timing[index].total(each.subject, dimension) for index in routes) for timing in self._timings]
        if each.subject == "violation":
            return _fact("violation", where, any(actuals), f"{name} is stated to break a rule, but it breaks none")
        if each.subject == "cost" and self._schedule.costs_round_down:
            actuals.append(actuals[0] - sum(rounded_up(self._timings[0][index].route) for index in routes))
        leeway = self._leeway * len(routes) * (each.subject in ("wait", "duration"))
        return _claim(each, where, name, actuals, leeway + self._ours.built.options.tolerance)

    def _cost_claim(self, each: StatedCost, routes: list[int], vehicle: str | None, name: str) -> Claim:
        actuals = []
        for details, timing in zip(self._judged, self._timings, strict=True):
            if each.stops is None and vehicle is None:
                actuals.append(cost_among(details.costs(), each))
            else:
                actuals.append(sum(timing[index].cost(each) for index in routes))
        holds = any(agrees(each.value, actual, each.precision) for actual in actuals)
        said, actual = NUMBERS.told_apart(each.value, actuals[-1])
        message = None if holds else f"for {name}, the cost {each.name} is stated as {said}, but it is {actual}"
        return Claim(each.name, vehicle, None, None, each.value, actuals[0], holds, message)

    def _unassigned_claims(self, listed: Sequence[str]) -> Iterator[Claim]:
        for task, times in Counter(listed).items():
            cause = "a route serves it" if task in self._tasks else "it is not a task of the model"
            is_left_out = task in self._tasks and task not in self._served
            fault = f"{task_name(task)} is listed as unassigned" + (
                f" {times} times" if is_left_out else f", but {cause}"
            )
            yield _fact("left_out", (None, task, None), is_left_out and times == 1, fault)
        accounted = self._served.union(listed)
        for task, forms in self._forms.items():
            if forms.isdisjoint(accounted):
                fault = f"{task_name(task)} is on no route, but it is not listed as unassigned"
                yield _fact("served", (None, task, None), False, fault)


def _claim(
    stated: Statement, where: _Where, name: str, actuals: Sequence[float], leeway: float, clock: Clock = NUMBERS
) -> Claim:
    """The first of ``actuals`` is shown, and any may agree."""
    holds = any(agrees(stated.value, actual, stated.precision + leeway) for actual in actuals)
    message = None
    if not holds:
        said, actual = clock.told_apart(stated.value, actuals[0])
        noun = _NOUNS[stated.subject] + f" ({stated.dimension_id})" * bool(stated.dimension_id)
        message = f"for {name}, the {noun} is stated as {said}, but it is {actual}"
    return Claim(stated.subject, *where, stated.value, float(actuals[0]), holds, message, stated.dimension_id)


def _fact(subject: str, where: _Where, holds: bool, fault: str) -> Claim:
    return Claim(subject, *where, 1.0, float(holds), holds, None if holds else fault)
