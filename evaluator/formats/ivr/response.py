"""A SolutionResponse as the schedule to judge: its routes, and every figure that it states about them."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from evaluator.formats.ivr.legs import FINEST, Call, Legs
from evaluator.formats.ivr.schema import Tree
from evaluator.model.complete import all_tasks, refills
from evaluator.model.errors import InputError, shown
from evaluator.model.fleet import ShiftStop, Vehicle
from evaluator.model.floats import resolution
from evaluator.model.model import Model, dimensions_of
from evaluator.model.network import TransitGenerator, is_hosted
from evaluator.model.schedule import Route, Schedule, StatedStop, Statement, Subject
from evaluator.model.tasks import Task

# In the job id of the shift stops of a response whose travel we estimated. The schema has no field to say so.
ESTIMATE_MARK = "travel ESTIMATED from geocodes"

_COST_ERROR = 1e-6  # relative: a cost is a sum of 32-bit floats
_STOP_FIGURES: dict[str, Subject] = {"slackValue": "wait", "tardyValue": "tardy"}
_VALUES: dict[str, Subject] = {"startValue": "start_value", "endValue": "end_value"}
_STOP_COSTS: dict[str, Subject] = {"cost": "service_cost", "slackCost": "wait_cost", "tardyCost": "tardy_cost"}


class _Stop(NamedTuple):
    """With its ``figures`` and the ``leg`` to it by dimension, and the breaks since the stop before."""

    tree: Tree
    figures: dict[str, Tree]
    leg: dict[str, Tree]
    breaks: list[Tree]


def read_response(tree: Tree, model: Model, narrow: bool) -> Schedule:
    for index, route in enumerate(tree.get("routes", [])):
        if "vehicleId" not in route or any("taskId" not in stop for stop in route.get("stops", [])):
            raise InputError(f"routes[{index}]: needs a vehicleId, and a taskId for each of its stops")
    return _Reader(tree, model, narrow).schedule()


def _cost_precision(cost: float) -> float:
    return _COST_ERROR * max(1.0, min(abs(cost), 1e38))


def _by_dimension(holder: Tree) -> dict[str, Tree]:
    return {each["dimId"]: each for each in holder.get("attributes", []) if "dimId" in each}


def _road_rates(model: Model) -> dict[str, float]:
    """For each dimension in which some vehicle takes its travel from the response, the highest price of travel."""
    generators = {each.id: each for each in model.transit_generators}
    links = [(a.dimension_id, a.transit_generator_id) for each in model.vehicle_classes for a in each.attributes]
    roads = {dimension for dimension, name in links if name and is_hosted(generators.get(name, TransitGenerator(name)))}
    rates = [(a.dimension_id, abs(a.transit_cost_coef)) for each in model.vehicle_cost_classes for a in each.attributes]
    return {road: max((rate for dimension, rate in rates if dimension == road), default=0.0) for road in roads}


class _Reader:
    def __init__(self, tree: Tree, model: Model, narrow: bool) -> None:
        self._tree, self._narrow, self._legs = tree, narrow, Legs(model, narrow)
        self._tasks = {task.id: task for task in (*all_tasks(model), *refills(model))}
        self._vehicles = {vehicle.id: vehicle for vehicle in model.vehicles}
        self._time = model.dimensions.time.id if model.dimensions and model.dimensions.time else None
        self._known, self._road_rates = {each.id for each in dimensions_of(model)}, _road_rates(model)
        self._faulted = {each.get("taskId") for each in tree.get("infeasibilities", [])}
        self._cost_doubt = 0.0  # what rounding may have added to the price of legs that are taken as stated
        self._largest: dict[str, float] = {}
        for stop in (stop for route in tree.get("routes", []) for stop in route.get("stops", [])):
            for name, figures in _by_dimension(stop).items():
                self._largest[name] = max(self._largest.get(name, 0.0), abs(figures.get("endValue", 0.0)))

    def schedule(self) -> Schedule:
        routes = [self._route(route) for route in self._tree.get("routes", [])]
        objective = self._tree.get("objective")
        return Schedule(
            routes,
            objective=objective,
            objective_precision=_cost_precision(objective or 0.0) + self._cost_doubt,
            time_precision=self._precision(self._time or ""),
            warnings=list(dict.fromkeys(self._passed_over())),
        )

    def _passed_over(self) -> Iterator[str]:
        for route in self._tree.get("routes", []):
            legs = route.get("interStops", [])
            names = [name for holder in (*route.get("stops", []), *legs) for name in _by_dimension(holder)]
            names += [rule["dimId"] for rule in route.get("transitRuleAttributes", []) if "dimId" in rule]
            for name in (name for name in names if name not in self._known):
                yield f"the response's figures for {shown(name)} are passed over: the model has no such dimension"
            driven = set(pairwise(stop.get("id") for stop in _in_order(route)))
            if strays := [at for at, leg in enumerate(legs) if _ends(leg) not in driven]:
                which = f"{len(strays)} of the legs of {shown(route['vehicleId'])}, first interStops[{strays[0]}]"
                yield f"the response's legs that join no two consecutive stops are passed over: {which}"

    def _precision(self, dimension: str) -> float:
        precision = resolution(self._largest.get(dimension, 0.0))
        return precision if self._narrow else min(precision, FINEST)

    def _route(self, route: Tree) -> Route:
        name, stops = route["vehicleId"], _stops(route)
        vehicle = self._vehicles.get(name, Vehicle(name))
        listed = {each.id for each in vehicle.breaks}
        owners = [self._owner(stop.tree["taskId"], at, len(stops), vehicle) for at, stop in enumerate(stops)]
        legs = [_travel(stop, listed, name) for stop in stops]
        figures = [self._stated(stop, leg) for stop, leg in zip(stops, legs, strict=True)]
        if not any(ESTIMATE_MARK in stop.tree.get("jobId", "") for stop in stops[:1]):
            for stated, leg in zip(figures, self._recovered(vehicle, stops, owners, legs), strict=True):
                stated.travel = leg

        rules = route.get("transitRuleAttributes", [])
        own: dict[object, list[Tree]] = {}
        for rule in (rule for rule in rules if rule.get("ruleId") in listed):
            own.setdefault(rule.get("fromStopId"), []).append(rule)
        entries: list[tuple[str, str, StatedStop]] = []
        ends = [StatedStop(), StatedStop()]
        for at, (stop, owner, stated) in enumerate(zip(stops, owners, figures, strict=True)):
            if isinstance(owner, ShiftStop):
                ends[at > 0] = stated
            else:
                entries.append((stop.tree["taskId"], stop.tree.get("compartmentId", ""), stated))
            for rule in own.get(stop.tree.get("id"), []):
                entries.append((rule["ruleId"], "", StatedStop(rule.get("startValue"), rule.get("endValue"))))
        compartments = [compartment for _, compartment, _ in entries]
        return Route(
            name,
            [task for task, _, _ in entries],
            compartments if any(compartments) else (),
            stated=[ends[0], *(stated for _, _, stated in entries), ends[1]],
            statements=list(self._totals(route, [rule for rule in rules if rule.get("ruleId") not in listed])),
        )

    def _owner(self, task_id: str, at: int, count: int, vehicle: Vehicle) -> Task | ShiftStop | None:
        if task_id not in self._tasks and "Shift" in task_id and at in (0, count - 1):
            return (vehicle.end if at else vehicle.start) or ShiftStop()
        return self._tasks.get(task_id)

    def _recovered(
        self, vehicle: Vehicle, stops: list[_Stop], owners: list[Task | ShiftStop | None], legs: list[dict[str, float]]
    ) -> list[dict[str, float]]:
        """The legs without their rounding, in the dimensions where they are used and the response is complete."""
        for dimension in self._road_rates:
            calls = [
                Call(owner, stop.figures[dimension], leg.get(dimension, 0.0), _lengths(stop.breaks, dimension))
                for at, (stop, owner, leg) in enumerate(zip(stops, owners, legs, strict=True))
                if owner and "startValue" in stop.figures.get(dimension, {}) and (dimension in leg or not at)
            ]
            if calls and len(calls) == len(stops):
                for leg, length in list(zip(legs, self._legs.of(vehicle, dimension, calls), strict=True))[1:]:
                    leg[dimension] = length
        return legs

    def _stated(self, stop: _Stop, leg: dict[str, float]) -> StatedStop:
        timing = stop.figures.get(self._time or "", {})
        if self._time is not None and stop.tree.get("attributes") and not timing:
            name = shown(stop.tree["taskId"])
            raise InputError(f"stop {name}: has attributes, but none with the dimId {shown(self._time)}")
        statements = [*self._names(stop.tree), *self._stop_figures(stop), *self._leg_figures(stop, leg)]
        return StatedStop(timing.get("startValue"), timing.get("endValue"), statements=statements)

    def _names(self, stop: Tree) -> Iterator[Statement]:
        if stop.get("locationId"):
            yield Statement("location", name=stop["locationId"])
        if stop.get("jobId") and stop["taskId"] in self._tasks:
            yield Statement("job", name=stop["jobId"])

    def _stop_figures(self, stop: _Stop) -> Iterator[Statement]:
        for dimension, figures in stop.figures.items():
            subjects = _STOP_FIGURES if dimension == self._time else _VALUES | _STOP_FIGURES
            for key in (key for key in subjects if key in figures):
                precision = max(2 * self._precision(dimension), resolution(figures[key]))
                yield Statement(subjects[key], figures[key], dimension, precision)
            for key in (key for key in _STOP_COSTS if key in figures):
                yield Statement(_STOP_COSTS[key], figures[key], dimension, _cost_precision(figures[key]))

    def _leg_figures(self, stop: _Stop, leg: dict[str, float]) -> Iterator[Statement]:
        for dimension, length in leg.items():
            precision = 4 * self._precision(dimension) * (1 + len(stop.breaks))
            yield Statement("travel", length, dimension, precision)
            if (cost := stop.leg[dimension].get("cost")) is not None:
                doubt = self._road_rates.get(dimension, 0.0) * precision
                self._cost_doubt += doubt
                yield Statement("travel_cost", cost, dimension, _cost_precision(cost) + doubt)

    def _totals(self, route: Tree, triggered: list[Tree]) -> Iterator[Statement]:
        if fixed := route.get("fixedCost"):
            yield Statement("fixed_cost", sum(fixed), None, _cost_precision(sum(fixed)))
        for dimension in dict.fromkeys(rule["dimId"] for rule in triggered if "dimId" in rule):
            lengths = _lengths(triggered, dimension)
            yield Statement("breaks", sum(lengths), dimension, 2 * self._precision(dimension) * len(lengths))
        if any(stop["taskId"] in self._faulted for stop in route.get("stops", [])):
            yield Statement("violation")


def _in_order(route: Tree) -> list[Tree]:
    stops: list[Tree] = route.get("stops", [])
    return sorted(stops, key=lambda stop: stop["sequence"]) if all("sequence" in stop for stop in stops) else stops


def _ends(leg: Tree) -> tuple[object, object]:
    return leg.get("fromStopId"), leg.get("toStopId")


def _stops(route: Tree) -> list[_Stop]:
    trees = _in_order(route)
    legs = {_ends(leg): leg for leg in route.get("interStops", [])}
    ids = [stop.get("id") for stop in trees]
    stops = [
        _Stop(stop, _by_dimension(stop), _by_dimension(legs.get((ids[at - 1], ids[at]), {}) if at else {}), [])
        for at, stop in enumerate(trees)
    ]
    places = {name: at for at, name in enumerate(ids)}
    for rule in route.get("transitRuleAttributes", []):
        if (at := places.get(rule.get("fromStopId"))) is not None:
            at += not _precedes(rule, stops[at])
            if at < len(stops):
                stops[at].breaks.append(rule)
    return stops


def _precedes(rule: Tree, stop: _Stop) -> bool:
    """Whether a break is taken at this stop, before its task."""
    start = stop.figures.get(rule.get("dimId", ""), {}).get("startValue")
    return rule.get("fromStopId") == rule.get("toStopId") and start is not None and rule.get("startValue", 0) < start


def _lengths(rules: list[Tree], dimension: str) -> list[float]:
    return [rule.get("endValue", 0.0) - rule.get("startValue", 0.0) for rule in rules if rule.get("dimId") == dimension]


def _travel(stop: _Stop, listed: set[str], vehicle: str) -> dict[str, float]:
    """By dimension, the length of the leg to a stop, less the triggered breaks that it spans."""
    travel = {}
    for dimension, each in stop.leg.items():
        if each.keys() >= {"startValue", "endValue"}:
            start, end = each["startValue"], each["endValue"]
            if not end >= start:
                target = stop.tree.get("id")
                raise InputError(f"route of {shown(vehicle)}: the leg to stop {target} ends before it starts")
            rested = sum(
                max(0.0, min(end, rule.get("endValue", 0.0)) - max(start, rule.get("startValue", 0.0)))
                for rule in stop.breaks
                if rule.get("dimId") == dimension and rule.get("ruleId") not in listed
            )
            travel[dimension] = max(0.0, end - start - rested)
    return travel
