"""Windows and limits that a planned schedule only just keeps, or only just breaks."""

import math

import evaluator as ev
from tests.kernel.scenarios.models import LOADS
from tests.reference.judge import tour_of
from tests.reference.lookup import by_id, every_dimension, location_of
from tests.reference.tracks import track_of


def fit_limits(dice, model, routes):
    for vehicle, route in zip(model.vehicles, routes, strict=True):
        tour = tour_of(model, vehicle, route, [])
        tracks = {each.id: track_of(tour, each) for each in every_dimension(model)}
        _fit_time(dice, tour, tracks["time"])
        for name in ("distance", *LOADS):
            _fit_amounts(dice, tour, tracks[name])
        if dice.has("route_limits"):
            vehicle.max_travel_time = _near(dice, sum(point.travel for point in tracks["time"].points))
            vehicle.max_tasks = _near(dice, len(tour.task_positions()))
            vehicle.max_trips = dice.pick(None, 1, 2)
        if dice.has("compartments") and vehicle is model.vehicles[0]:
            _fit_compartments(dice, tour, tracks)


def _near(dice, value):
    return dice.pick(None, value, value, value + 1, max(0, value - 1))


def _windows(dice, moment, alternatives=0.6):
    """A window on or just beside a moment, and perhaps others."""
    end = moment + (-1 if dice.chance(0.06) else dice.pick(0, 0, 1, 2, 6, math.inf))
    windows = [_window(dice, moment - dice.pick(0, 0, 1, 2, 6), end)]
    while len(windows) < 4 and dice.has("alternatives", alternatives):
        start = moment + dice.number(-9, 9)
        other = _window(dice, start, start + dice.pick(0, 1, 2, 4))
        if dice.has("overlaps") or all(other.end < each.start or each.end < other.start for each in windows):
            windows.insert(dice.number(0, len(windows)), other)
    return windows


def _window(dice, start, end):
    early_max = dice.pick(1, 3, 6) if dice.has("soft", 0.5) else 0
    return ev.Window(
        min(start, end),
        end,
        early_max=early_max,
        early_cost_coef=dice.pick(0, 0.5, 4) if early_max else 0,
        slack_max=dice.pick(-1, 0, 1, 3, 8, math.inf) if dice.has("window_limits", 0.5) else None,
        tardy_max=dice.pick(-1, 0, 1, 3) if dice.has("window_limits", 0.3) else None,
        slack_cost_coef=dice.pick(2, 0.5) if dice.has("prices", 0.2) else 0,
        tardy_cost_coef=dice.pick(3, 0.25) if dice.has("prices", 0.2) else 0,
    )


def _fit_time(dice, tour, track):
    now = departure = dice.number(0, 12)
    longest_wait = min(3, track.dimension.slack_max)
    rests = [dice.number(1, 3) for _ in range(dice.number(1, 3)) if dice.has("triggers")]
    triggers = []
    for position, (stop, point) in enumerate(zip(tour.stops, track.points, strict=True)):
        now = _fit_breaks(dice, point.breaks, now) + int(point.travel + point.delay)
        if position and rests and dice.chance(0.5):
            triggers.append(ev.Trigger(now + dice.number(-4, 2), rests.pop()))
            now += triggers[-1].quantity
        if position:
            now += longest_wait if dice.has("pinned", 0.7) else dice.number(0, longest_wait)
        for attribute in stop.attributes:
            if attribute.dimension_id == "time" and dice.has("windows", 0.7):
                attribute.windows = _windows(dice, now)
            if attribute.dimension_id == "time" and dice.has("pinned", 0.3 if position else 0.7):
                attribute.windows = [_window(dice, now, now), _window(dice, now + 9, now + 9)][: dice.number(1, 2)]
        for attribute in location_of(tour.model, stop.location).attributes if stop.task else ():
            if attribute.dimension_id == "time" and dice.has("windows", 0.4):
                attribute.arrival_windows = [*attribute.arrival_windows, *_windows(dice, now, 0.3)]
            if attribute.dimension_id == "time" and dice.has("windows", 0.4):
                attribute.departure_windows = [*attribute.departure_windows, *_windows(dice, now + point.quantity, 0.3)]
        if stop.role == "task" and dice.has("releases", 0.3):
            stop.task.release_time = dice.number(0, dice.pick(departure + 1, int(now)))
        now += int(point.quantity)
    now = _fit_breaks(dice, track.last_breaks, now)
    if dice.has("max_duration"):
        tour.vehicle.max_duration = max(0, now - departure - dice.pick(0, 0, 0, 1, 2, 4))
    if dice.has("overtime"):
        tour.vehicle.nominal_duration = max(0, now - departure - dice.pick(0, 2, 4, 8))
    _add_rules(dice, tour, "time", triggers + [ev.Trigger(dice.number(0, now + 4), rest) for rest in rests])


def _fit_breaks(dice, breaks, now):
    for each in breaks:
        each.windows = _windows(dice, now + dice.number(0, 3)) if dice.has("windows", 0.8) else ()
        each.max_load = {"kg": dice.number(0, 8)} if dice.chance(0.2) else {}
        now += each.duration + dice.number(0, 1)
    return now


def _add_rules(dice, tour, dimension, triggers):
    for share in (triggers[::2], triggers[1::2]) if triggers else ():
        standing, moving = dice.pick((True, False), (True, True), (False, True))
        name = f"rule{len(tour.model.transit_rules)}"
        rule = ev.TransitRule(name, dimension, share, use_standing_state=standing, use_transit_state=moving)
        tour.model.transit_rules = [*tour.model.transit_rules, rule]
        for owner in dice.some([tour.vehicle, by_id(tour.model.vehicle_classes, tour.vehicle.class_id or "light")]):
            owner.transit_rule_ids = [*owner.transit_rule_ids, name]


def _fit_amounts(dice, tour, track):
    name, vehicle, level, peak = track.dimension.id, tour.vehicle, 0, 0
    for stop, point in zip(tour.stops, track.points, strict=True):
        level += point.travel
        if dice.has("other_windows", 0.15) and stop.attributes:
            own = [each for each in stop.attributes if each.dimension_id == name]
            if not own:
                stop.attributes.append(ev.Attribute(name))
            (own or stop.attributes)[-1].windows = _windows(dice, round(level) + dice.pick(0, 0, 2, 4))
        level += point.quantity
        peak = max(peak, level)
    if name in LOADS or dice.has("other_capacities"):
        capacity = _near(dice, peak)
        vehicle.capacities = {**vehicle.capacities, **({} if capacity is None else {name: capacity})}
    if name == "distance" and dice.has("route_limits"):
        vehicle.max_distance = _near(dice, level)
    if dice.has("triggers", 0.15) and name == "distance":
        _add_rules(dice, tour, name, [ev.Trigger(dice.number(0, int(level)), dice.number(1, 3)) for _ in range(2)])


def _fit_compartments(dice, tour, tracks):
    """Share out each load's peak, so that few assignments fit. Equal sizes let the search prune by symmetry."""
    for name in LOADS:
        points = tracks[name].points
        peak = max(1, *(sum(point.quantity for point in points[: at + 1]) for at in range(len(points))))
        size = math.ceil(peak / dice.pick(2, 2, 3)) + dice.number(0, 2)
        for compartment in tour.model.compartments:
            if dice.chance(0.95):
                compartment.capacities = {**compartment.capacities, name: max(0, size + dice.pick(0, 0, 0, -1, 2))}
    for compartment_set in tour.model.compartment_sets:
        while len(compartment_set.group_limits) < 3 and dice.has("group_limits", 0.7):
            members = dice.some(compartment_set.compartment_ids, 2)
            coefficients = [dice.pick(-1, -1, 1, 1, 2, 0.5) for _ in members]
            limit = ev.GroupLimit("kg", members, coefficients, dice.number(0, 6), check_standing_state=dice.chance(0.4))
            compartment_set.group_limits = [*compartment_set.group_limits, limit]
