"""The same model on another clock."""

import copy

from evaluator import Attribute, ShiftStop, Window
from tests.reference.lookup import class_of, tasks_of


def on_clock(model, scale, shift):
    """Every length of time is multiplied by ``scale``, and every moment is then moved by ``shift``."""
    model = copy.deepcopy(model)

    def length(value):
        return None if value is None else value * scale

    def moment(value):
        return None if value is None else value * scale + shift

    def windows(stated):
        return [
            Window(moment(w.start), moment(w.end), slack_max=length(w.slack_max), tardy_max=length(w.tardy_max))
            for w in stated
        ]

    time = model.dimensions.time
    tasks = [*(task for job in model.jobs for task in tasks_of(job)), *model.reloads]
    holders = list(tasks)
    for vehicle in model.vehicles:
        _state_the_start(model, vehicle)
        _give_own_class(model, vehicle, scale)
        holders += [stop for stop in (vehicle.start, vehicle.end) if stop]
        vehicle.max_duration, vehicle.max_travel_time = length(vehicle.max_duration), length(vehicle.max_travel_time)
        for each in vehicle.breaks:
            each.duration, each.windows = length(each.duration), windows(each.windows)
    for each in _on_time(attribute for holder in holders for attribute in holder.attributes):
        each.quantity, each.setup, each.windows = length(each.quantity), length(each.setup), windows(each.windows)
    for each in _on_time(attribute for location in model.locations for attribute in location.attributes):
        each.quantity = length(each.quantity)
        each.arrival_windows, each.departure_windows = windows(each.arrival_windows), windows(each.departure_windows)
    for each in (trigger for rule in _on_time(model.transit_rules) for trigger in rule.triggers):
        each.value, each.quantity = moment(each.value), length(each.quantity)
    for task in tasks:
        task.release_time = moment(task.release_time)
    for lag in model.lags:
        lag.least, lag.most = length(lag.least), length(lag.most)
    time.slack_max, time.tardy_max = length(time.slack_max), length(time.tardy_max)
    return model


def _on_time(things):
    return [each for each in things if each.dimension_id == "time"]


def _state_the_start(model, vehicle):
    """A shift start with no window begins at 0, which has to move with the clock."""
    vehicle.start = vehicle.start or ShiftStop(None, [Attribute("time")])
    for each in _on_time(vehicle.start.attributes):
        each.windows = each.windows or [Window(0)]


def _give_own_class(model, vehicle, scale):
    """Travel is scaled by the class, so that it keeps its rounding."""
    own = copy.deepcopy(class_of(model, vehicle))
    own.id = vehicle.class_id = f"class of {vehicle.id}"
    own.attributes = [each for each in own.attributes if each.dimension_id != "patch"]
    for each in _on_time(own.attributes):
        each.transit_coef = scale * (1 if each.transit_coef is None else each.transit_coef)
    model.vehicle_classes.append(own)
