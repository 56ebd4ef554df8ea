"""Lay out a vehicle's soft limits, and its overtime, as the prices of each dimension."""

from collections.abc import Iterator
from typing import Any

from evaluator.arrays import bits
from evaluator.arrays.cost_parts import SOFT_PARTS, soft_part
from evaluator.model.fleet import Vehicle, VehicleCostClass
from evaluator.model.model import Dimension, Dimensions

_MEASURES = {"duration": bits.SPAN, "travel_time": bits.TRAVELLED, "distance": bits.SPAN, "load": bits.PEAK}
_PER = {"distance": bits.PER_DISTANCE, "travel_time": bits.PER_TRAVEL_TIME}


def prices_in(
    dimension: Dimension, vehicle: Vehicle, costs: VehicleCostClass, config: Dimensions
) -> Iterator[dict[str, Any]]:
    """Rows of ``prices``. None has a coefficient of 0."""
    if dimension is config.time and vehicle.nominal_duration is not None and costs.overtime_cost_coef:
        overtime = {"threshold": vehicle.nominal_duration, "coef": costs.overtime_cost_coef}
        yield {**overtime, "power": 1, "measure": bits.SPAN, "part": SOFT_PARTS.index("overtime")}
    for limit in vehicle.soft_limits:
        measured = config.distance if limit.measure == "distance" else config.time
        if not (dimension.id == limit.dimension_id if limit.measure == "load" else dimension is measured):
            continue
        measure = _PER[limit.per] if limit.per else _MEASURES[limit.measure]
        for power, coef in enumerate((limit.fixed_cost, limit.cost_coef, limit.square_cost_coef)):
            if coef:
                part = soft_part(limit.measure, limit.threshold, power, limit.per)
                yield {"threshold": limit.threshold, "coef": coef, "power": power, "measure": measure, "part": part}


def has_steps(vehicle: Vehicle) -> bool:
    """Whether the price of its duration jumps."""
    return any(limit.measure == "duration" and limit.fixed_cost for limit in vehicle.soft_limits)
