"""A candidate: the tasks of each vehicle in order, and what its author claims about it."""

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import Literal

from evaluator.model.given import Id

StopSubject = Literal[
    "arrival",
    "start_value",
    "end_value",
    "travel",
    "travel_so_far",
    "service",
    "wait",
    "tardy",
    "travel_cost",
    "service_cost",
    "wait_cost",
    "tardy_cost",
    "location",
    "job",
]
TotalSubject = Literal[
    "cost",
    "fixed_cost",
    "duration",
    "travel",
    "service",
    "wait",
    "breaks",
    "listed_breaks",
    "delivery",
    "pickup",
    "priority",
    "violation",
]
Subject = Literal[StopSubject, TotalSubject, "routes", "unassigned"]


@dataclass(slots=True)
class Statement:
    """A figure that a schedule states of a stop, a route or itself. It holds within ``precision`` of the truth.

    A stop's "location" and "job" are stated by ``name``; "violation" says that a route breaks some rule.
    """

    subject: Subject
    value: float = 1.0
    dimension_id: Id | None = None
    precision: float = 0.0
    name: Id = ""


@dataclass(slots=True)
class StatedCost(Statement):
    """One ``part`` of a cost, in its dimension or in all, under the ``name`` that the schedule has for it.

    With ``stops`` it is what arises at each "pickup", "dropoff", shift "start" or shift "end".
    """

    part: str = ""
    stops: str | None = None


@dataclass(slots=True)
class StatedStop:
    """What a schedule says about one stop: when it starts and ends, and the travel to it by dimension id."""

    start: float | None = None
    end: float | None = None
    travel: Mapping[Id, float] = field(default_factory=dict)
    _: KW_ONLY
    statements: Sequence[Statement] = ()


@dataclass(slots=True)
class Route:
    """One vehicle's tasks, reloads and listed breaks, without its shift stops.

    ``compartment_ids`` is empty or has one entry per task; "" leaves that job to the search. ``stated`` is empty
    or has one entry for the shift start, each task, and the shift end (ignored if the vehicle has none).
    """

    vehicle_id: Id
    task_ids: Sequence[Id] = ()
    compartment_ids: Sequence[Id] = ()
    _: KW_ONLY
    stated: Sequence[StatedStop] = ()
    statements: Sequence[Statement] = ()


@dataclass(slots=True)
class Schedule:
    """Routes, with the objective that their author claims.

    A claim holds when it is within its precision of the truth: half a unit of the last digit written, say.
    ``objective_scale`` is how many times the real objective the stated one is, where the format says so, as LKH's does.
    With ``costs_round_down``, a cost holds too if each route's travel is priced rounding down, as VROOM's solver may.
    ``unassigned`` claims to list the tasks that no route serves.
    ``warnings`` say what was passed over or decided in reading it, and the report repeats them.
    """

    routes: Sequence[Route] = ()
    _: KW_ONLY
    objective: float | None = None
    objective_precision: float = 0.0
    objective_scale: float = 1.0
    time_precision: float = 0.0
    warnings: Sequence[str] = ()
    costs_round_down: bool = False
    unassigned: Sequence[Id] | None = None
    statements: Sequence[Statement] = ()
