"""A report as the SolutionResponse that an IVR Evaluate request would bring."""

from itertools import pairwise
from typing import Any

from evaluator.model.errors import printable
from evaluator.report.records import BreakReport, RouteReport, StopReport, StopValues, Violation
from evaluator.report.report import Report

_Tree = dict[str, Any]


def to_solution_response(report: Report, encoding: str = "binary") -> bytes:
    """The message as "binary", "text" or "json", using Icepack's fields only.

    Its costs add up to its objective, less the penalties of the jobs left out, for which the schema has no field.
    """
    from evaluator.formats.ivr.response import ESTIMATE_MARK  # protobuf takes a while to import
    from evaluator.formats.ivr.writer import write_tree

    mark = f" ({ESTIMATE_MARK})" * report.estimated
    routes: list[_Tree] = []
    first_id = 0
    for route in report.routes:
        routes.append(_route(route, first_id, mark))
        first_id += len(route.stops)
    tree = {"objective": report.objective, "routes": routes, "infeasibilities": _infeasibilities(report.violations)}
    notes = "".join(f"# {printable(warning)}\n" for warning in report.warnings) * (encoding == "text")
    return notes.encode() + write_tree(
        {key: value for key, value in tree.items() if value != []}, "SolutionResponse", encoding
    )


def _shift_id(vehicle: str, position: int) -> str:
    return f"Shift-{'End' if position else 'Start'}_{vehicle}"


def _route(route: RouteReport, first_id: int, mark: str) -> _Tree:
    stops = []
    for position, stop in enumerate(route.stops):
        ids = {"taskId": stop.task, "jobId": stop.job or stop.task}
        if stop.task is None:
            ids = {"taskId": _shift_id(route.vehicle, position), "jobId": f"Shift_{route.vehicle}{mark}"}
        attributes = [_stop_attribute(name, values) for name, values in stop.dimensions.items()]
        stowed = {"compartmentId": stop.compartment} if stop.compartment else {}
        place = {"id": first_id + position, "sequence": position, "locationId": stop.location or ""}
        stops.append({**place, **ids, "attributes": attributes, **stowed})
    listed = {taken.after for taken in route.breaks if taken.rule is None}
    legs = [
        {"fromStopId": first_id + at, "toStopId": first_id + at + 1, "attributes": _leg(before, stop, at in listed)}
        for at, (before, stop) in enumerate(pairwise(route.stops))
    ]
    return {
        "vehicleId": route.vehicle,
        "stops": stops,
        "interStops": legs,
        "fixedCost": [sum(part.cost for part in route.costs if part.part in ("fixed", "rounding"))],
        "transitRuleAttributes": [_rule(taken, first_id, len(stops)) for taken in route.breaks],
    }


def _stop_attribute(dimension: str, values: StopValues) -> _Tree:
    return {
        "dimId": dimension,
        "startValue": values.start,
        "endValue": values.end,
        "cost": values.service_cost,
        "slackValue": values.wait,
        "slackCost": values.wait_cost,
        "tardyValue": values.tardy,
        "tardyCost": values.tardy_cost,
    }


def _leg(before: StopReport, stop: StopReport, has_listed_break: bool) -> list[_Tree]:
    """A leg spans the triggered breaks on it. A listed break may leave idle time, so then it spans its travel only."""
    return [
        {
            "dimId": name,
            "startValue": values.arrival - values.travel if has_listed_break else before.dimensions[name].end,
            "endValue": values.arrival,
            "cost": values.travel_cost,
        }
        for name, values in stop.dimensions.items()
    ]


def _rule(taken: BreakReport, first_id: int, stops: int) -> _Tree:
    between = {"fromStopId": first_id + taken.after, "toStopId": first_id + min(taken.after + 1, stops - 1)}
    span = {"startValue": taken.start, "endValue": taken.end}
    return {"ruleId": taken.id, "dimId": taken.dimension, **between, **span, "cost": 0.0}


def _infeasibilities(violations: list[Violation]) -> list[_Tree]:
    """By task. What concerns a whole route is laid to its shift end, and what concerns no route to the task ""."""
    by_task: dict[str, list[_Tree]] = {}
    for each in violations:
        shift = _shift_id(each.vehicle, 1 if each.position is None else each.position) if each.vehicle else ""
        info = {"message": each.message, "dimId": each.dimension, "limit": each.limit, "value": each.value, "count": 1}
        info = {key: value for key, value in info.items() if value is not None}
        culprits = each.related if each.kind == "compartment_unassignable" else []
        for task in culprits or [each.task or shift]:
            by_task.setdefault(task, []).append({**info, "constrainingTaskIds": each.related})
    return [{"taskId": task, "infeasibilityInfo": infos} for task, infos in by_task.items()]
