"""A dimension's domains and soft bounds as the windows and limits of tasks, locations and shifts."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from evaluator.formats.solvers.ortools.dimensions import Cumuls, Soft
from evaluator.formats.solvers.ortools.view import UNLIMITED, Domain
from evaluator.model.errors import InputError, shown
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


def shift_of(cumuls: Cumuls, vehicle: int, is_time: bool) -> Shift:
    first, last = cumuls.indexing.starts[vehicle], cumuls.indexing.ends[vehicle]
    begins, ends = cumuls.domains[first], cumuls.domains[last]
    upper, span = cumuls.upper.get(last), cumuls.span_limits[vehicle]
    if (soft := cumuls.upper.get(first)) and soft.bound < begins[-1][1]:
        raise InputError(f"a soft upper bound on the start of vehicle {vehicle} cannot be checked")
    if is_time:
        start = _shift_windows(begins, cumuls.lower.get(first), None, f"start of vehicle {vehicle}")
        end = _shift_windows(ends, cumuls.lower.get(last), upper, f"end of vehicle {vehicle}")
        return Shift(start, end, span=None if span >= UNLIMITED else float(span))

    opening = begins[0][0]
    if soft_span := cumuls.soft_spans.get(vehicle):
        if upper:
            raise InputError(f"soft bounds on both the span and the end of vehicle {vehicle} cannot be checked")
        upper = Soft(opening + soft_span.bound, soft_span.cost)
    capacity = _capacity(cumuls, vehicle)
    most = min(ends[-1][1], opening + span)
    if not cumuls.falls:
        capacity = min(capacity, most)
    ends = [(lo, min(hi, most)) for lo, hi in ends if lo <= most]
    if not ends:
        raise InputError(f"the span limit of vehicle {vehicle} leaves its end no value")
    if most >= capacity:
        ends[-1] = ends[-1][0], UNLIMITED  # the capacity says as much
    end = _shift_windows(ends, cumuls.lower.get(last), upper, f"end of vehicle {vehicle}")
    start = _shift_windows([(opening, opening)], cumuls.lower.get(first), None, f"start of vehicle {vehicle}")
    return Shift(start * bool(opening), end * (cumuls.reloads or end != [Window(0.0)]), _end(capacity))


def _shift_windows(domain: Domain, lower: Soft | None, upper: Soft | None, what: str) -> list[Window]:
    windows = _softened(domain, lower, upper)
    if windows is None:
        raise InputError(f"the soft bounds on the {what} cannot be checked beside holes, or outside its range")
    return windows


def _capacity(cumuls: Cumuls, vehicle: int) -> int:
    """OR-Tools shows a vehicle's capacity only in the domain of its end. If none there is the largest, all were cut."""
    ends = [cumuls.domains[index][-1][1] for index in cumuls.indexing.ends]
    own = max(ends[vehicle], cumuls.domains[cumuls.indexing.starts[vehicle]][-1][1])
    return own if max(ends) == cumuls.ceiling or not cumuls.falls else cumuls.ceiling


def capacity_doubts(cumuls: Cumuls) -> Iterator[str]:
    """Where a cumul may fall, a capacity is not the same as a limit on the end alone, yet they look alike."""
    if not cumuls.falls:
        return
    limits = [cumuls.domains[index][-1][1] for index in cumuls.indexing.ends]
    if max(limits) < cumuls.ceiling:
        yield "the limits on the vehicles' ends hide their capacities, so each has the largest"
    elif doubted := [at for at, most in enumerate(limits) if _capacity(cumuls, at) == most < cumuls.ceiling]:
        yield (
            f"the limits on the ends of the vehicles {shown(doubted)} are taken as their capacities, and so hold "
            "along their routes; OR-Tools does not show whether they were set on the ends alone"
        )
