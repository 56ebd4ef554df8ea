"""Vehicles, with their shifts, classes, costs, breaks and compartments."""

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import Literal

from evaluator.model.given import Id
from evaluator.model.tasks import Attribute, Window


@dataclass(slots=True)
class ShiftStop:
    """The start or end of a shift. With no location there is no travel to or from it."""

    location_id: Id | None = None
    attributes: Sequence[Attribute] = ()


@dataclass(slots=True)
class Break:
    """A break that the schedule lists among a route's tasks. It is taken anywhere along its leg.

    ``duration`` and ``windows`` are in the time dimension; ``max_load`` caps the load, by dimension id, during it.
    """

    id: Id
    duration: float = 0.0
    windows: Sequence[Window] = ()
    _: KW_ONLY
    max_load: Mapping[Id, float] = field(default_factory=dict)


@dataclass(slots=True)
class Vehicle:
    """One vehicle. ``capacities`` maps dimension ids to upper limits; None means no limit throughout.

    With no class it travels by the generator whose id is the dimension's. With no cost class it costs nothing.
    ``reload_ids`` names the reloads it may use (None: all). ``max_duration`` includes waiting. With
    ``backhaul_only_trips`` a backhaul may open a trip. ``skills`` are those that jobs may ask for.
    Duration beyond ``nominal_duration`` is overtime, which its cost class prices. With an ``unloading_order`` each
    dropoff is that of the job aboard that was picked up last ("lifo") or first ("fifo").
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
