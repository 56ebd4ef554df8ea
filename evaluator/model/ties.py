"""Rules that tie stops to each other, on one route or across several."""

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import Literal

from evaluator.model.given import Id
from evaluator.model.tasks import Relation


@dataclass(slots=True)
class Lag:
    """The time from one task's start, or with ``from_end`` its end, to another's start is from ``least`` to ``most``.

    Either bound may be negative, and None is no bound. It binds only if both tasks are served, on any vehicles.
    A task's id stands for the task in whichever form it is served, unless ``these_forms_only``; an alternative's id
    stands for that form. With ``vehicle_ids`` it binds only where one of those serves the first task.
    The bounds of an ``estimated`` lag rest on estimated travel, and so does any verdict on a route that it binds.
    If it has none, not even an estimate could be made, and such a route is refused.
    """

    from_task_id: Id
    to_task_id: Id
    _: KW_ONLY
    least: float | None = None
    most: float | None = None
    from_end: bool = False
    these_forms_only: bool = False
    vehicle_ids: Sequence[Id] = ()
    estimated: bool = False


@dataclass(slots=True)
class Together:
    """Jobs of which those that are served share one route.

    ``sequence`` names tasks, reloads, stations or breaks: those that are served come in this order, and their jobs
    are of the set too. If ``consecutive``, no other stop comes between them. With ``opens_route`` none comes before
    the first of them, and with ``closes_route`` none after the last. A break that is taken on the way is no stop.
    If it ``needs_reloads``, a route that serves one of its jobs must list each reload and station that it names.
    """

    id: Id
    job_ids: Sequence[Id] = ()
    _: KW_ONLY
    sequence: Sequence[Id] = ()
    consecutive: bool = False
    opens_route: bool = False
    closes_route: bool = False
    needs_reloads: bool = False


@dataclass(slots=True)
class Incompatibility:
    """Jobs of two different ones of these ``types`` never share a "route", or are never "aboard" at once.

    A job is aboard from its first pickup to its last dropoff. One with no pickup is aboard from its trip's start, and
    one with no dropoff until its trip's end.
    """

    types: Sequence[Id] = ()
    scope: Literal["route", "aboard"] = "route"


@dataclass(slots=True)
class Requirement:
    """A job of one of ``types`` needs another job, of one of ``required_types``.

    That job is on its "route", or is aboard at its "pickup" or at its "dropoff".
    """

    types: Sequence[Id] = ()
    required_types: Sequence[Id] = ()
    scope: Literal["route", "pickup", "dropoff"] = "route"


@dataclass(slots=True)
class Stock:
    """What all routes together load at these reloads is at most ``capacities``, by dimension id."""

    id: Id
    reload_ids: Sequence[Id] = ()
    capacities: Mapping[Id, float] = field(default_factory=dict)


@dataclass(slots=True)
class LegRule:
    """What a leg takes and costs besides its travel, by the tags of the stops at its ends. Rules that match add up.

    An inclusive relation matches a stop with one of its tags, an exclusive one a stop with none, and None any stop.
    The ``delay`` lies directly before the next stop's start. It is not travel, and no break overlaps it.
    The leg costs ``cost``, and ``distance_cost_coef`` for each unit of its distance beyond ``distance_threshold``.
    """

    from_tags: Relation | None = None
    to_tags: Relation | None = None
    _: KW_ONLY
    delay: float = 0.0
    cost: float = 0.0
    distance_cost_coef: float = 0.0
    distance_threshold: float = 0.0
