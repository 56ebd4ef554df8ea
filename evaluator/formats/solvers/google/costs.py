"""What each key of a response's costs adds up, in the parts of our objective."""

from evaluator.formats.reading.json_data import folded, to_finite
from evaluator.formats.solvers.google.ids import DISTANCE, TIME, VEHICLE_COST, VISIT_COST
from evaluator.formats.solvers.google.message import Message
from evaluator.model.errors import shown
from evaluator.model.schedule import StatedCost

_EARLY, _LATE = "cost_per_hour_before_soft_start_time", "cost_per_hour_after_soft_end_time"
_WINDOWS = {
    "shipments.pickups.time_windows": "pickup",
    "shipments.deliveries.time_windows": "dropoff",
    "vehicles.start_time_windows": "start",
    "vehicles.end_time_windows": "end",
}
_LIMITS = {"route_duration_limit": "excess_duration", "travel_duration_limit": "excess_travel_time"}
_SQUARED = "cost_per_square_hour_after_quadratic_soft_max"
# A part, its dimension where that matters, and the stops at which it arises.
_KEYS: dict[str, tuple[str, str | None, str | None]] = {
    "global_duration_cost_per_hour": ("global_span", None, None),
    "transition_attributes": ("leg_rule", None, None),
    "shipments.penalty_cost": ("penalty", None, None),
    "shipments.costs_per_vehicle": ("task", VEHICLE_COST, None),
    "shipments.pickups.cost": ("service", VISIT_COST, "pickup"),
    "shipments.deliveries.cost": ("service", VISIT_COST, "dropoff"),
    **{f"{owner}.{_EARLY}": ("early", TIME, stops) for owner, stops in _WINDOWS.items()},
    **{f"{owner}.{_LATE}": ("tardy", TIME, stops) for owner, stops in _WINDOWS.items()},
    "vehicles.fixed_cost": ("fixed", None, None),
    "vehicles.cost_per_hour": ("duration", None, None),
    "vehicles.cost_per_kilometer": ("travel", DISTANCE, None),
    "vehicles.cost_per_traveled_hour": ("travel", TIME, None),
    "vehicles.route_distance_limit.cost_per_kilometer_above_soft_max": ("excess_distance", None, None),
    **{f"vehicles.{limit}.cost_per_hour_after_soft_max": (part, None, None) for limit, part in _LIMITS.items()},
    **{f"vehicles.{limit}.{_SQUARED}": (f"{part}_squared", None, None) for limit, part in _LIMITS.items()},
    "vehicles.load_limits.cost_per_kilometer": ("load_per_distance", None, None),
    "vehicles.load_limits.cost_per_traveled_hour": ("load_per_travel_time", None, None),
    "vehicles.load_limits.cost_per_unit_above_soft_max": ("excess_load", None, None),
}
_BY_FOLDED = {folded(f"model.{key}"): each for key, each in _KEYS.items()}


def precision_of(cost: float) -> float:
    """Google works in scaled whole numbers, so its costs are close and not exact."""
    return 1e-4 + 1e-7 * abs(cost)


def stated_costs(owner: Message, name: str) -> list[StatedCost]:
    found = []
    for key, value in owner.entries(name).items():
        cost = to_finite(value)
        if cost is None:
            owner.fault(f"{name}.{key[:80]}", f"expected a finite number, found {shown(value)}")
        elif folded(key) in _BY_FOLDED:
            part, dimension, stops = _BY_FOLDED[folded(key)]
            found.append(StatedCost("cost", cost, dimension, precision_of(cost), key, part, stops))
        else:
            owner.remark(f"{name}.{key[:80]}", "not checked, since it is not known what this cost is made of")
    return found
