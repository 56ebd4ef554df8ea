"""A SolutionResponse as the schedule to judge: its routes, and its objective, times and legs as stated."""

from evaluator.formats.ivr.floats import resolution
from evaluator.formats.ivr.schema import Tree
from evaluator.model.complete import all_tasks
from evaluator.model.errors import InputError, shown
from evaluator.model.model import Model
from evaluator.model.schedule import Route, Schedule, StatedStop

# In the job id of the shift stops of a response whose travel we estimated. The schema has no field to say so.
ESTIMATE_MARK = "travel ESTIMATED from geocodes"

_OBJECTIVE_ERROR = 1e-6  # relative: it is a sum of 32-bit floats
_FINEST = 0.01  # text and JSON keep times whole, where 32 bits would not


def read_response(tree: Tree, model: Model, narrow: bool) -> Schedule:
    known = {task.id for task in (*all_tasks(model), *model.reloads)}
    time = model.dimensions.time.id if model.dimensions and model.dimensions.time else None
    breaks = {vehicle.id: {listed.id for listed in vehicle.breaks} for vehicle in model.vehicles if vehicle.breaks}
    trees = tree.get("routes", [])
    for index, route in enumerate(trees):
        if "vehicleId" not in route or any("taskId" not in stop for stop in route.get("stops", [])):
            raise InputError(f"routes[{index}]: needs a vehicleId, and a taskId for each of its stops")
    figures = [
        abs(each.get("endValue", 0.0))
        for r in trees
        for s in r.get("stops", [])
        for each in s.get("attributes", [])
        if each.get("dimId") == time
    ]
    precision = resolution(max(figures, default=0.0))
    precision = precision if narrow else min(precision, _FINEST)
    routes = [_route(route, known, breaks.get(route["vehicleId"], set()), time, precision) for route in trees]
    objective = tree.get("objective")
    within = _OBJECTIVE_ERROR * max(1.0, min(abs(objective or 0.0), 1e38))
    return Schedule(routes, objective=objective, objective_precision=within, time_precision=precision)


def _route(route: Tree, known: set[str], breaks: set[str], time: str | None, precision: float) -> Route:
    stops = route.get("stops", [])
    if all("sequence" in stop for stop in stops):
        stops = sorted(stops, key=lambda stop: stop["sequence"])
    is_shift = [stop["taskId"] not in known and "Shift" in stop["taskId"] for stop in stops]
    rules: dict[object, list[Tree]] = {}
    for rule in route.get("transitRuleAttributes", []):
        rules.setdefault(rule.get("fromStopId"), []).append(rule)
    estimated = any(ESTIMATE_MARK in stop.get("jobId", "") for stop in stops[:1])
    legs = (
        {} if estimated else {(leg.get("fromStopId"), leg.get("toStopId")): leg for leg in route.get("interStops", [])}
    )

    tasks, compartments = [], []
    stated = [StatedStop()]
    end = StatedStop()
    for index, stop in enumerate(stops):
        origin = stops[index - 1].get("id") if index else None
        taken = rules.get(origin, []) if index else []
        triggered = [rule for rule in taken if rule.get("ruleId") not in breaks]
        timing: Tree = next((each for each in stop.get("attributes", []) if each.get("dimId") == time), {})
        if time is not None and stop.get("attributes") and not timing:
            raise InputError(f"stop {shown(stop['taskId'])}: has attributes, but none with the dimId {shown(time)}")
        travel = _travel(legs.get((origin, stop.get("id")), {}), triggered, precision, route["vehicleId"])
        figures = StatedStop(timing.get("startValue"), timing.get("endValue"), travel)
        if is_shift[index] and index == 0:
            stated[0] = figures
        elif is_shift[index] and index == len(stops) - 1:
            end = figures
        else:
            tasks.append(stop["taskId"])
            compartments.append(stop.get("compartmentId", ""))
            stated.append(figures)
        for rule in rules.get(stop.get("id"), []):
            if rule.get("ruleId") in breaks:
                tasks.append(rule["ruleId"])
                compartments.append("")
                stated.append(StatedStop(rule.get("startValue"), rule.get("endValue")))
    return Route(route["vehicleId"], tasks, compartments if any(compartments) else (), stated=[*stated, end])


def _travel(leg: Tree, rules: list[Tree], precision: float, vehicle: str) -> dict[str, float]:
    """By dimension, a leg's length less the breaks inside it."""
    travel = {}
    for each in leg.get("attributes", []):
        if each.keys() >= {"dimId", "startValue", "endValue"}:
            start, end = each["startValue"], each["endValue"]
            if not end >= start:
                raise InputError(
                    f"route of {shown(vehicle)}: the leg to stop {leg.get('toStopId')} ends before it starts"
                )
            spans = [
                (r.get("startValue", 0.0), r.get("endValue", 0.0)) for r in rules if r.get("dimId") == each["dimId"]
            ]
            rested = sum(
                until - since for since, until in spans if start - precision <= since <= until <= end + precision
            )
            travel[each["dimId"]] = max(0.0, end - start - rested)
    return travel
