"""A report as the SolutionResponse that an IVR Evaluate request would bring."""

from typing import Any

from evaluator.model.errors import printable
from evaluator.model.fleet import TransitRule
from evaluator.report.records import FIXED_PARTS, BreakReport, RouteReport, StopReport, StopValues, Violation
from evaluator.report.report import Report

_Tree = dict[str, Any]
_NOISE = 1e-6
_IVR7, _IVR8 = "ivr7-kt461v8eoaif", "ivr8-yni1c9k2swof"


def to_solution_response(report: Report, encoding: str = "binary", *, envelope: bool = False) -> bytes:
    """The message as "binary", "text" or "json", using Icepack's fields only.

    Its costs add up to its objective, less penalties and global spans, for which the schema has no field. Soft limits
    and leg rules are part of ``fixedCost``, and an early start's cost of ``slackCost``.
    With ``envelope`` it comes as Icepack's clients receive it: in a SolverResponse, in an OUTPUT ProblemEnvelope.
    """
    from evaluator.formats.ivr.response import ESTIMATE_MARK  # protobuf takes a while to import
    from evaluator.formats.ivr.writer import write_tree

    mark = f" ({ESTIMATE_MARK})" * report.estimated
    rules = {rule.id: rule for rule in report.model.transit_rules}
    routes: list[_Tree] = []
    first_id = 0
    for route in report.routes:
        routes.append(_route(route, first_id, mark, rules))
        first_id += len(route.stops)
    tree = {"objective": report.objective, "routes": routes, "infeasibilities": _infeasibilities(report.violations)}
    notes = "".join(f"# {printable(warning)}\n" for warning in report.warnings) * (encoding == "text")
    tree = {key: value for key, value in tree.items() if value != []}
    if envelope:
        return write_tree(_envelope(tree, report), "ProblemEnvelope", encoding)
    return notes.encode() + write_tree(tree, "SolutionResponse", encoding)


def _envelope(solution: _Tree, report: Report) -> _Tree:
    """The log holds the warnings. It is dated 0, so that one report always gives the same bytes."""
    logs = [{"unixDateTime": 0, "infoMessage": warning, "type": "WARNING"} for warning in report.warnings]
    content = {"logs": logs, "state": "COMPLETED", "solution": solution}
    return {"type": _IVR8 if report.model.compartments else _IVR7, "subType": "OUTPUT", "content": content}


def _shift_id(vehicle: str, position: int) -> str:
    return f"Shift-{'End' if position else 'Start'}_{vehicle}"


def _route(route: RouteReport, first_id: int, mark: str, rules: dict[str, TransitRule]) -> _Tree:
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
    leaves = [{name: values.end for name, values in stop.dimensions.items()} for stop in route.stops]
    pauses = []
    for taken, cost in zip(route.breaks, _break_costs(route), strict=True):
        since, until = _place(taken, route.stops, leaves[taken.after], rules.get(taken.rule or ""))
        if until == taken.after:
            leaves[until][taken.dimension] = max(leaves[until][taken.dimension], taken.end)
        between = {"fromStopId": first_id + since, "toStopId": first_id + until}
        span = {"startValue": taken.start, "endValue": taken.end}
        pauses.append({"ruleId": taken.id, "dimId": taken.dimension, **between, **span, "cost": cost})
    legs = [
        {"fromStopId": first_id + at, "toStopId": first_id + at + 1, "attributes": _leg(leaves[at], stop, at in listed)}
        for at, stop in enumerate(route.stops[1:])
    ]
    return {
        "vehicleId": route.vehicle,
        "stops": stops,
        "interStops": legs,
        "fixedCost": [sum(part.cost for part in route.costs if part.part in FIXED_PARTS)],
        "transitRuleAttributes": pauses,
    }


def _stop_attribute(dimension: str, values: StopValues) -> _Tree:
    return {
        "dimId": dimension,
        "startValue": values.start,
        "endValue": values.end,
        "cost": values.service_cost,
        "slackValue": values.wait,
        "slackCost": values.wait_cost + values.early_cost,
        "tardyValue": values.tardy,
        "tardyCost": values.tardy_cost,
    }


def _leg(leaves: dict[str, float], stop: StopReport, has_listed_break: bool) -> list[_Tree]:
    """A leg spans the triggered breaks on the road. A listed break may leave idle time, so then it is travel only."""
    return [
        {
            "dimId": name,
            "startValue": values.arrival - values.travel if has_listed_break else leaves[name],
            "endValue": values.arrival,
            "cost": values.travel_cost,
        }
        for name, values in stop.dimensions.items()
    ]


def _place(
    taken: BreakReport, stops: list[StopReport], leaves: dict[str, float], rule: TransitRule | None
) -> tuple[int, int]:
    """The stops that a break lies between: twice the same for one at a stop. A listed one keeps the stop before it."""
    before, after = taken.after, min(taken.after + 1, len(stops) - 1)
    if rule is not None and not rule.use_standing_state:
        return before, after
    if taken.start <= leaves[taken.dimension] + _NOISE:
        return before, before
    arrived = taken.start >= stops[after].dimensions[taken.dimension].arrival - _NOISE
    return (after, after) if rule is not None and (arrived or not rule.use_transit_state) else (before, after)


def _break_costs(route: RouteReport) -> list[float]:
    """Listed breaks are priced as task time, so they share what the stops leave of that part by their lengths."""
    lengths = [(taken.end - taken.start) * (taken.rule is None) for taken in route.breaks]
    if not any(lengths):
        return lengths
    rest = sum(part.cost for part in route.costs if part.part in ("task", "location"))
    rest -= sum(values.service_cost for stop in route.stops for values in stop.dimensions.values())
    return [round(rest * length / sum(lengths), 9) for length in lengths]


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
