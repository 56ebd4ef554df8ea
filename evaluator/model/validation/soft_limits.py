"""Faults in a vehicle's soft limits."""

from evaluator.model.errors import shown
from evaluator.model.fleet import SoftLimit
from evaluator.model.model import Dimensions, Model
from evaluator.model.validation.checker import Checker
from evaluator.model.validation.loads import check_load_id


def check_soft_limits(check: Checker, model: Model) -> None:
    config = model.dimensions or Dimensions()
    for vehicle in model.vehicles:
        if vehicle.soft_limits and check.first_time("soft limits", vehicle.soft_limits):
            check.owner = ("vehicle", vehicle.id)
            for index, limit in enumerate(vehicle.soft_limits):
                _check_measure(check, f"softLimits[{index}]", limit, config)
                _check_prices(check, f"softLimits[{index}]", limit)


def _check_measure(check: Checker, place: str, limit: SoftLimit, config: Dimensions) -> None:
    for field, measure in (("measure", limit.measure), ("per", limit.per)):
        needs = "distance" if measure == "distance" else "time"
        if measure not in (None, "load") and getattr(config, needs) is None:
            check.fault(f"{place}.{field}", f"the model has no {needs} dimension")
    if limit.measure != "load":
        for field, value in (("dimensionId", limit.dimension_id), ("per", limit.per)):
            if value is not None:
                check.fault(f"{place}.{field}", f"is for a load only, and the measure is {shown(limit.measure)}")
    elif limit.dimension_id is None:
        check.fault(f"{place}.dimensionId", "is missing: a soft limit on a load names its dimension")
    else:
        check_load_id(check, f"{place}.dimensionId", limit.dimension_id, config)


def _check_prices(check: Checker, place: str, limit: SoftLimit) -> None:
    check.amount(f"{place}.threshold", limit.threshold)
    check.amount(f"{place}.fixedCost", limit.fixed_cost)
    (check.finite if limit.per else check.amount)(f"{place}.costCoef", limit.cost_coef)
    check.amount(f"{place}.squareCostCoef", limit.square_cost_coef)
    if not (limit.fixed_cost or limit.cost_coef or limit.square_cost_coef):
        check.warn(place, "has no price, so it is not used")
