"""Vehicles, with their shifts, classes, costs, breaks and compartments."""

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import Literal

from evaluator.model.given import Id
from evaluator.model.tasks import Attribute, Window


@dataclass(slots=True)
class ShiftStop:
    """The start or end of a shift. With no location there is no travel to or from it. Leg rules read ``tags``."""

    location_id: Id | None = None
    attributes: Sequence[Attribute] = ()
    _: KW_ONLY
    tags: Sequence[Id] = ()


@dataclass(slots=True)
class Break:
    """A break that the schedule lists among a route's tasks. It is taken anywhere along its leg.

    ``duration`` and ``windows`` are in the time dimension; ``max_load`` caps the load, by dimension id, during it.
    With a ``location_id`` it is a stop there. If ``standing`` it is a stop where the one before it was. One that
    ``pauses_tasks`` may also interrupt the task that it is listed after. A route takes at most one of a break and its
    ``alternatives``.

    A route may leave out an ``optional`` break. It may leave out any break if it starts at ``waived_if_start_from`` or
    later, or ends by ``waived_if_end_by``: the break then lies outside it. A ``floating`` break that a route does not
    list is taken wherever that breaks no rule. Floating breaks keep the vehicle's order, also outside the route.
    """

    id: Id
    duration: float = 0.0
    windows: Sequence[Window] = ()
    _: KW_ONLY
    max_load: Mapping[Id, float] = field(default_factory=dict)
    location_id: Id | None = None
    standing: bool = False
    pauses_tasks: bool = False
    alternatives: Sequence["Break"] = ()
    optional: bool = False
    waived_if_start_from: float | None = None
    waived_if_end_by: float | None = None
    floating: bool = False


def break_forms(*breaks: Break) -> list[Break]:
    """Each break, followed by its alternatives."""
    return [form for each in breaks for form in (each, *each.alternatives)]


@dataclass(slots=True)
class Stretch:
    """No part of a route lasts longer than ``most`` without a break of ``least_break`` or more.

    The vehicle's breaks may be lengthened to keep it, but none is added.
    """

    most: float
    least_break: float = 0.0


@dataclass(slots=True)
class SoftLimit:
    """A price on a route's duration, travel time, distance or highest load, beyond a ``threshold``.

    Passing it costs ``fixed_cost`` once, ``cost_coef`` for each unit beyond, and ``square_cost_coef`` times the square
    of those units. A load names its ``dimension_id``. With ``per`` a load is priced on every leg instead, and the price
    is multiplied by the leg's distance or travel time; ``cost_coef`` may then be negative.
    """

    measure: Literal["duration", "travel_time", "distance", "load"]
    threshold: float = 0.0
    _: KW_ONLY
    dimension_id: Id | None = None
    fixed_cost: float = 0.0
    cost_coef: float = 0.0
    square_cost_coef: float = 0.0
    per: Literal["distance", "travel_time"] | None = None


@dataclass(slots=True)
class Battery:
    """The energy that a vehicle holds. It starts full, and uses ``consumption`` for each unit of distance.

    A station fills it. That takes the station's own time, and ``charge_time`` more for each unit of energy.
    """

    capacity: float
    _: KW_ONLY
    consumption: float = 1.0
    charge_time: float = 0.0


@dataclass(slots=True)
class Vehicle:
    """One vehicle. ``capacities`` maps dimension ids to upper limits; None means no limit throughout.

    With no class it travels by the generator whose id is the dimension's. With no cost class it costs nothing.
    ``reload_ids`` names the reloads it may use (None: all). ``max_duration`` includes waiting. With
    ``backhaul_only_trips`` a backhaul may open a trip. ``skills`` are those that jobs may ask for.
    Duration beyond ``nominal_duration`` is overtime, which its cost class prices. With an ``unloading_order`` each
    dropoff is that of the job aboard that was picked up last ("lifo") or first ("fifo").

    ``station_ids`` names the stations at which it may fill its ``battery`` (None: all). ``max_stops`` counts its tasks,
    reloads, stations, and the breaks that are stops. The four mappings from ``min_start_load`` on bound the load on its
    first and its last leg, by dimension id. One that ``must_be_used`` serves a task. One that ``drives_when_empty`` is
    checked and priced from its shift start to its end even with no task.
    """

    id: Id
    capacities: Mapping[Id, float] = field(default_factory=dict)
    _: KW_ONLY
    start: ShiftStop | None = None
    end: ShiftStop | None = None
    class_id: Id | None = None
    cost_class_id: Id | None = None
    transit_rule_ids: Sequence[Id] = ()
    compartment_set_id: Id | None = None
    breaks: Sequence[Break] = ()
    reload_ids: Sequence[Id] | None = None
    max_duration: float | None = None
    max_travel_time: float | None = None
    max_distance: float | None = None
    max_tasks: int | None = None
    max_trips: int | None = None
    backhaul_only_trips: bool = False
    skills: Sequence[Id] = ()
    nominal_duration: float | None = None
    unloading_order: Literal["lifo", "fifo"] | None = None
    soft_limits: Sequence[SoftLimit] = ()
    stretches: Sequence[Stretch] = ()
    battery: Battery | None = None
    station_ids: Sequence[Id] | None = None
    max_stops: int | None = None
    min_start_load: Mapping[Id, float] = field(default_factory=dict)
    max_start_load: Mapping[Id, float] = field(default_factory=dict)
    min_end_load: Mapping[Id, float] = field(default_factory=dict)
    max_end_load: Mapping[Id, float] = field(default_factory=dict)
    must_be_used: bool = False
    drives_when_empty: bool = False


@dataclass(slots=True)
class ClassAttribute:
    """How a vehicle class travels in one dimension, and how it scales quantities. A coefficient left out is 1."""

    dimension_id: Id
    transit_generator_id: Id | None = None
    _: KW_ONLY
    transit_coef: float | None = None
    task_coef: float | None = None
    location_coef: float | None = None


@dataclass(slots=True)
class VehicleClass:
    """What vehicles share. Attributes for one dimension lay their generators over each other, the last on top."""

    id: Id
    attributes: Sequence[ClassAttribute] = ()
    _: KW_ONLY
    transit_rule_ids: Sequence[Id] = ()
    compartment_set_id: Id | None = None


@dataclass(slots=True)
class CostAttribute:
    """The price of one unit of travel, task quantity, location quantity, waiting and lateness in a dimension."""

    dimension_id: Id
    _: KW_ONLY
    transit_cost_coef: float = 0.0
    task_cost_coef: float = 0.0
    location_cost_coef: float = 0.0
    slack_cost_coef: float = 0.0
    tardy_cost_coef: float = 0.0


@dataclass(slots=True)
class VehicleCostClass:
    """What a used vehicle costs.

    With ``whole_numbers`` each route is priced as VROOM does it: travel totals are cut to whole units, their cost
    is rounded to the nearest whole number, and the cost of the tasks is rounded down. ``overtime_cost_coef``
    prices a unit of time beyond a vehicle's ``nominal_duration``.
    """

    id: Id
    fixed_cost: float = 0.0
    attributes: Sequence[CostAttribute] = ()
    _: KW_ONLY
    whole_numbers: bool = False
    overtime_cost_coef: float = 0.0


@dataclass(slots=True)
class Trigger:
    """Add ``quantity`` to the dimension once it has reached ``value``."""

    value: float
    quantity: float


@dataclass(slots=True)
class TransitRule:
    """Breaks that the evaluator places itself: at a stop (standing), during travel (transit), or either."""

    id: Id
    dimension_id: Id
    triggers: Sequence[Trigger] = ()
    _: KW_ONLY
    use_standing_state: bool = True
    use_transit_state: bool = False
    rule_id_prefix: str = ""


@dataclass(slots=True)
class Compartment:
    """Part of a vehicle. ``capacities`` maps dimension ids to upper limits."""

    id: Id
    capacities: Mapping[Id, float] = field(default_factory=dict)


@dataclass(slots=True)
class GroupLimit:
    """The sum of each coefficient times its compartment's load may not exceed ``limit``.

    It is checked whenever the vehicle leaves a location, and after every task with ``check_standing_state``.
    """

    dimension_id: Id
    compartment_ids: Sequence[Id] = ()
    coefficients: Sequence[float] = ()
    limit: float = 0.0
    _: KW_ONLY
    check_standing_state: bool = False


@dataclass(slots=True)
class CompartmentSet:
    """The compartments of a vehicle, and the limits between them."""

    id: Id
    compartment_ids: Sequence[Id] = ()
    group_limits: Sequence[GroupLimit] = ()
