"""Faults in batteries, and in the stations that fill them."""

from evaluator.model.model import Dimensions, Model
from evaluator.model.validation.checker import Checker


def check_energy(check: Checker, model: Model) -> None:
    config = model.dimensions or Dimensions()
    for vehicle in model.vehicles:
        battery = vehicle.battery
        if battery is None and not vehicle.station_ids:
            continue
        check.owner = ("vehicle", vehicle.id)
        check.references("stationIds", "station", vehicle.station_ids or ())
        if battery is None:
            check.warn("stationIds", "names stations, but the vehicle has no battery to fill")
            continue
        check.amount("battery.capacity", battery.capacity)
        check.amount("battery.consumption", battery.consumption)
        check.amount("battery.chargeTime", battery.charge_time)
        if config.distance is None:
            check.fault("battery", "runs down with distance, and the model has no distance dimension")
        if battery.charge_time and config.time is None:
            check.fault("battery.chargeTime", "the model has no time dimension")
    if model.stations and not any(vehicle.battery for vehicle in model.vehicles):
        check.warnings.append("no vehicle has a battery, so the stations fill none")
