"""A dimension's domains and soft bounds as the windows and limits of tasks, locations and shifts."""

import math
from typing import NamedTuple

from evaluator.formats.solvers.ortools.dimensions import Cumuls, Soft
from evaluator.formats.solvers.ortools.view import UNLIMITED, Domain
from evaluator.model.errors import shown
from evaluator.model.network import LocationAttribute
from evaluator.model.tasks import Window


class Shift(NamedTuple):
    """One vehicle in one dimension. In time, ``span`` limits the duration; elsewhere ``capacity`` limits the cumul."""

    start: list[Window]
    end: list[Window]
    capacity: float = math.inf
    span: float | None = None


def _end(most: int) -> float:
    return math.inf if most >= UNLIMITED else float(most)


def _hard(domain: Domain) -> list[Window]:
    return [Window(float(lo), _end(hi)) for lo, hi in domain]


def _softened(domain: Domain, lower: Soft | None, upper: Soft | None) -> list[Window] | None:
    """The windows of a domain with soft bounds, if one list can say it."""
    (least, _), (_, most) = domain[0], domain[-1]
    lower, upper = lower if lower and lower.bound > least else None, upper if upper and upper.bound < most else None
    if lower is None and upper is None:
        return _hard(domain)
    opens, closes = lower.bound if lower else least, upper.bound if upper else most
    if len(domain) > 1 or opens > closes:
        return None
    window = Window(float(opens), _end(closes))
    if lower:
        window.early_max, window.early_cost_coef = float(opens - least), float(lower.cost)
    if upper:
        window.tardy_max, window.tardy_cost_coef = _end(most) - closes, float(upper.cost)
    return [window]


def task_windows(cumuls: Cumuls, index: int, quantity: float) -> tuple[list[Window], LocationAttribute | None]:
    """Where one list cannot say it, the soft bounds go to the node's location, as its arrival and departure windows."""
    domain, lower, upper = cumuls.domains[index], cumuls.lower.get(index), cumuls.upper.get(index)
    if domain == [(0, cumuls.ceiling)] and not lower and not upper:
        return [Window(0.0)] * cumuls.reloads, None  # the shift's limit says the rest
    if (windows := _softened(domain, lower, upper)) is not None:
        return windows, None
    place = LocationAttribute(cumuls.name)
    if lower:
        place.arrival_windows = [Window(float(lower.bound), early_max=math.inf, early_cost_coef=float(lower.cost))]
    if upper:
        bounds = min(0.0, upper.bound + quantity, quantity), upper.bound + quantity
        place.departure_windows = [Window(*bounds, tardy_max=math.inf, tardy_cost_coef=float(upper.cost))]
    return _hard(domain), place


def shift_of(cumuls: Cumuls, vehicle: int, is_time: bool, unstated: list[str]) -> Shift:
    first, last = cumuls.indexing.starts[vehicle], cumuls.indexing.ends[vehicle]
    begins, ends = cumuls.domains[first], cumuls.domains[last]
    upper, span = cumuls.upper.get(last), cumuls.span_limits[vehicle]

    def note(what: str) -> None:
        unstated.append(f"{what} in dimension {shown(cumuls.name)}")

    def windows(domain: Domain, lower: Soft | None, upper: Soft | None) -> list[Window]:
        if (found := _softened(domain, lower, upper)) is None:
            note("soft bounds on a vehicle's start or end that lie beside holes, or outside its range,")
        return found or _hard(domain)

    if (soft := cumuls.upper.get(first)) and soft.bound < begins[-1][1]:
        note("a soft upper bound on a vehicle's start")
    if is_time:
        start, end = windows(begins, cumuls.lower.get(first), None), windows(ends, cumuls.lower.get(last), upper)
        return Shift(start, end, span=None if span >= UNLIMITED else float(span))

    opening = begins[0][0]
    if soft_span := cumuls.soft_spans.get(vehicle):
        if upper:
            note("soft bounds on both a vehicle's span and its end")
        upper = Soft(opening + soft_span.bound, soft_span.cost)
    most = min(ends[-1][1], opening + span)
    if most < ends[0][0]:
        note("a span limit that leaves a vehicle's end no value")
        most = ends[-1][1]
    capacity = cumuls.capacities[vehicle] if cumuls.falls else most
    ends = [(lo, min(hi, most)) for lo, hi in ends if lo <= most]
    if most >= capacity:
        ends[-1] = ends[-1][0], UNLIMITED  # the capacity says as much
    start, end = (
        windows([(opening, opening)], cumuls.lower.get(first), None),
        windows(ends, cumuls.lower.get(last), upper),
    )
    return Shift(start * bool(opening), end * (cumuls.reloads or end != [Window(0.0)]), _end(capacity))
