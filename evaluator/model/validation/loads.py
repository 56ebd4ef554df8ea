"""Faults in the loads at a route's ends, in preloaded dimensions, and in shared stocks."""

import math
from collections.abc import Iterator, Mapping

from evaluator.model.complete import all_tasks, refills, shift_stops
from evaluator.model.errors import number, shown
from evaluator.model.fleet import Vehicle
from evaluator.model.model import Dimensions, Model, dimensions_of
from evaluator.model.validation.checker import Checker


def check_loads(check: Checker, model: Model) -> None:
    config = model.dimensions or Dimensions()
    for vehicle in model.vehicles:
        if vehicle.min_start_load or vehicle.max_start_load or vehicle.min_end_load or vehicle.max_end_load:
            check.owner = ("vehicle", vehicle.id)
            _check_range(check, vehicle, "StartLoad", vehicle.min_start_load, vehicle.max_start_load, config)
            _check_range(check, vehicle, "EndLoad", vehicle.min_end_load, vehicle.max_end_load, config)
    for dimension in dimensions_of(model):
        if dimension.preloaded:
            check.owner = ("dimension", dimension.id)
            check_load_id(check, "preloaded", dimension.id, config)
            for what in dict.fromkeys(_upsets_preloading(model, dimension.id) if dimension in config.loads else ()):
                check.fault("preloaded", f"together with {what} in the same dimension cannot be checked")
    for stock in model.stocks:
        check.owner = ("stock", stock.id)
        check.references("reloadIds", "reload", stock.reload_ids)
        for name, capacity in stock.capacities.items():
            check_load_id(check, "capacities", name, config)
            check.limit(f"capacities for {shown(name)}", capacity)
        for field, given in (("reloadIds", stock.reload_ids), ("capacities", stock.capacities)):
            if not given:
                check.warn(field, "is empty, so the stock limits nothing")


def check_load_id(check: Checker, field: str, name: str, config: Dimensions) -> None:
    check.reference(field, "dimension", name)
    if any(each and each.id == name for each in (config.time, config.distance)):
        check.fault(field, f"{shown(name)} is not a load")


def _check_range(
    check: Checker,
    vehicle: Vehicle,
    end: str,
    least: Mapping[str, float],
    most: Mapping[str, float],
    config: Dimensions,
) -> None:
    for name, load in most.items():
        check_load_id(check, f"max{end}", name, config)
        check.limit(f"max{end} for {shown(name)}", load)
    for name, load in least.items():
        field = f"min{end} for {shown(name)}"
        check_load_id(check, f"min{end}", name, config)
        check.amount(field, load)
        if load > most.get(name, math.inf):
            check.fault(field, f"{number(load)} is above the max{end} of {number(most[name])}")
        elif load > vehicle.capacities.get(name, math.inf):
            check.warn(field, f"{number(load)} is above its capacity, so no route can meet both")


def _upsets_preloading(model: Model, name: str) -> Iterator[str]:
    """With these a load is no plain sum, or it matters whose the goods are."""
    ends = [stop for vehicle in model.vehicles for stop in shift_stops(vehicle)]
    for holders in (all_tasks(model), refills(model), ends):
        yield from ("windows" for stop in holders for a in stop.attributes if a.dimension_id == name and a.windows)
    for each in (attribute for location in model.locations for attribute in location.attributes):
        if each.dimension_id == name and (each.arrival_windows or each.departure_windows):
            yield "windows"
    yield from ("transit rules" for rule in model.transit_rules if rule.dimension_id == name)
    yield from ("compartments" for compartment in model.compartments if name in compartment.capacities)
    limits = (limit for each in model.compartment_sets for limit in each.group_limits)
    yield from ("compartments" for limit in limits if limit.dimension_id == name)
