"""The parts of a report. Their fields are the keys of ``Report.to_dict()``."""

from dataclasses import dataclass

from evaluator.arrays.cost_parts import SOFT_PARTS

FIXED_PARTS = ("fixed", "rounding", "leg_rule", *SOFT_PARTS)  # the parts of a route's cost that no StopValues holds


@dataclass(slots=True)
class Violation:
    """One broken rule. A field that does not apply is None.

    ``position`` indexes the route's stops, and ``related`` names the other tasks concerned. ``cost`` is the part of
    the objective that this lateness or wait causes; nothing is added for a violation as such. ``cause`` says what
    holds a late stop back, or names the largest loads of an overload.
    """

    kind: str
    vehicle: str | None
    task: str | None
    position: int | None
    dimension: str | None
    value: float | None
    limit: float | None
    related: list[str]
    message: str
    cost: float = 0.0
    cause: str | None = None


@dataclass(slots=True)
class StopValues:
    """One stop in one dimension, in its unit. ``travel`` is the leg to the stop.

    ``window`` is the [start, end] used, with None for no end. ``cost`` is the sum of the costs that follow it,
    of which ``early_cost`` is that of starting before a soft opening.
    """

    arrival: float
    start: float
    end: float
    wait: float
    tardy: float
    travel: float
    window: list[float | None] | None
    cost: float
    travel_cost: float
    service_cost: float
    wait_cost: float
    tardy_cost: float
    early_cost: float = 0.0


@dataclass(slots=True)
class StopReport:
    """A task, a reload, a station, a break that is a stop, or a shift stop, whose ``task`` is None.

    ``dimensions`` is by dimension id.
    ``charge`` is what the battery holds on arrival, or None with no battery, and ``charged`` is what a station adds.
    The ``delay`` of leg rules lies between the wait and the start, and is priced as service.
    """

    task: str | None
    location: str | None
    job: str | None
    compartment: str | None
    dimensions: dict[str, StopValues]
    charge: float | None = None
    charged: float = 0.0
    delay: float = 0.0


@dataclass(slots=True)
class BreakReport:
    """A break taken after stop ``after`` starts and before the next does. ``rule`` is None for a vehicle's own."""

    id: str
    rule: str | None
    dimension: str
    start: float
    end: float
    after: int


@dataclass(slots=True)
class CostPart:
    """Part of a cost: fixed, travel, task, location, wait, tardy, early, overtime, global_span, rounding or penalty.

    Leg rules add leg_rule. Soft limits add duration, load_per_distance, load_per_travel_time, and ``excess_`` with the
    measure, which ends in ``_fixed`` or ``_squared`` for those prices.
    What a live solver's objective has beyond all those is the part solver.
    """

    part: str
    dimension: str | None
    cost: float


@dataclass(slots=True)
class RouteReport:
    """A used vehicle's timetable. Its ``costs`` add up to ``cost``."""

    vehicle: str
    cost: float
    costs: list[CostPart]
    stops: list[StopReport]
    breaks: list[BreakReport]


@dataclass(slots=True)
class Claim:
    """A figure that the schedule states beside ours.

    A stated "start" or "end" holds if it is possible and breaks no limit that our timing keeps; it need not equal
    ours. A part of the cost has as its subject the schedule's own key for it, with dots. Where the subject is a fact
    and no number, 1 stands for true and 0 for false.
    """

    subject: str
    vehicle: str | None
    task: str | None
    position: int | None
    stated: float
    actual: float
    holds: bool
    message: str | None
    dimension: str | None = None
