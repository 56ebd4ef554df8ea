"""The work to be done: tasks, their attributes and relations, jobs and groups."""

import math
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Literal

from evaluator.model.given import Id


@dataclass(slots=True)
class Window:
    """An inclusive range of a dimension, in its unit, in which a stop may start.

    ``slack_max`` (longest wait) and ``tardy_max`` (greatest lateness) replace the dimension's when they are 0 or
    more. The cost coefficients price a unit of waiting and of lateness, on top of the vehicle's cost class.
    A stop may start up to ``early_max`` before the window opens, at ``early_cost_coef`` a unit.
    A ``crossed`` window, alone in its list, may end before it starts: two demands on the stop contradict each other,
    so it waits for the start and is late. With ``may_leave_late``, a vehicle may choose to use the ``tardy_max`` of
    this window of its shift start.
    """

    start: float
    end: float = math.inf
    _: KW_ONLY
    slack_cost_coef: float = 0.0
    tardy_cost_coef: float = 0.0
    slack_max: float | None = None
    tardy_max: float | None = None
    crossed: bool = False
    early_max: float = 0.0
    early_cost_coef: float = 0.0
    may_leave_late: bool = False


@dataclass(slots=True)
class Attribute:
    """What a stop adds to one dimension, and the windows in which it may start.

    It applies to ``vehicle_ids``, or to every vehicle when that is empty; the last one that applies is used whole.
    ``setup`` is added only when the task is reached from another location. ``delivery`` is loaded at the trip's
    start and leaves the vehicle here; ``pickup`` comes aboard here and is unloaded at the trip's end.
    """

    dimension_id: Id
    quantity: float | None = None
    windows: Sequence[Window] = ()
    vehicle_ids: Sequence[Id] = ()
    _: KW_ONLY
    setup: float = 0.0
    delivery: float = 0.0
    pickup: float = 0.0


@dataclass(slots=True)
class Relation:
    """The only ids allowed (``"inclusive"``) or the ids ruled out (``"exclusive"``). No ids restricts nothing."""

    type: Literal["inclusive", "exclusive"]
    ids: Sequence[Id] = ()


@dataclass(slots=True)
class Task:
    """One activity at one location.

    The trip that serves it may not begin before ``release_time``. A ``backhaul`` may not open a trip, unless its
    vehicle has ``backhaul_only_trips``, and only other backhauls may follow it.
    Each of its ``alternatives`` is another form of it, whole and with an id of its own; a route lists exactly one form.
    Along a route ``rank`` never falls, and a task with none may stand anywhere. Leg rules pick their legs by ``tags``.
    A reload or a station that is ``once_per_route`` may not be listed twice by one route.
    """

    id: Id
    location_id: Id
    attributes: Sequence[Attribute] = ()
    _: KW_ONLY
    first_on_trip: bool = False
    last_on_trip: bool = False
    predecessors: Relation | None = None
    successors: Relation | None = None
    release_time: float | None = None
    backhaul: bool = False
    alternatives: Sequence["Task"] = ()
    rank: float | None = None
    tags: Sequence[Id] = ()
    once_per_route: bool = False


@dataclass(slots=True)
class Job:
    """A pickup, a dropoff, or both on one route. Leaving it out costs ``penalty``; with None it is required.

    ``priority`` ranks the jobs that are left out when schedules are compared. It constrains and costs nothing.
    Only a vehicle with all of its ``skills`` may serve it: completing a model narrows ``vehicle_relation`` to those.
    With ``extra_pickups`` or ``extra_dropoffs``, all its tasks share one route, every pickup before every dropoff.
    Its ``types`` are what incompatibilities and requirements name.
    """

    id: Id
    pickup: Task | None = None
    dropoff: Task | None = None
    _: KW_ONLY
    penalty: float | None = None
    vehicle_relation: Relation | None = None
    compartment_relation: Relation | None = None
    priority: float = 0.0
    skills: Sequence[Id] = ()
    extra_pickups: Sequence[Task] = ()
    extra_dropoffs: Sequence[Task] = ()
    types: Sequence[Id] = ()


@dataclass(slots=True)
class Group:
    """Jobs of which exactly one is served, or at most one when not ``required``. No member is required alone.

    Serving none costs ``penalty``, on top of the jobs' own.
    """

    id: Id
    job_ids: Sequence[Id] = ()
    _: KW_ONLY
    required: bool = True
    penalty: float = 0.0


def pickups_of(job: Job) -> list[Task]:
    return [*job.extra_pickups] if job.pickup is None else [job.pickup, *job.extra_pickups]


def dropoffs_of(job: Job) -> list[Task]:
    return [*job.extra_dropoffs] if job.dropoff is None else [job.dropoff, *job.extra_dropoffs]


def tasks_of(job: Job) -> list[Task]:
    """The tasks that serve a job, the pickups first. Their alternatives are not among them."""
    if job.extra_pickups or job.extra_dropoffs:
        return pickups_of(job) + dropoffs_of(job)
    if job.pickup is None or job.dropoff is None:
        only = job.pickup or job.dropoff
        return [] if only is None else [only]
    return [job.pickup, job.dropoff]


def forms_of(*tasks: Task) -> list[Task]:
    """Each task, followed by its alternatives."""
    return [form for task in tasks for form in (task, *task.alternatives)]
