"""What a battery holds along a route."""

from typing import NamedTuple

from tests.reference.lookup import dimensions_of
from tests.reference.records import exceeds
from tests.reference.travel import travel


class Level(NamedTuple):
    on_arrival: float
    added: float


def distance_to(tour, position):
    """Of the leg to a stop. One that is unreachable is 0."""
    dimension, stops = dimensions_of(tour.model).distance, tour.stops
    return travel(tour.model, tour.vehicle, dimension, stops[position - 1].location, stops[position].location) or 0


def levels(tour):
    battery = tour.vehicle.battery
    found, held = [Level(battery.capacity, 0)], battery.capacity
    for position, stop in list(enumerate(tour.stops))[1:]:
        held -= battery.consumption * distance_to(tour, position)
        found.append(Level(held, battery.capacity - max(0, held) if stop.role == "station" else 0))
        held = battery.capacity if stop.role == "station" else held
    return found


def charging_time(tour, position):
    battery = tour.vehicle.battery
    return battery.charge_time * levels(tour)[position].added if battery else 0


def check_energy(tour):
    if not tour.vehicle.battery:
        return
    capacity, held, last = tour.vehicle.battery.capacity, levels(tour), len(tour.stops) - 1
    since = 0
    for until in [at for at, stop in enumerate(tour.stops) if stop.role == "station" or at == last]:
        empty = [at for at in range(since + 1, until + 1) if exceeds(0, held[at].on_arrival)]
        if empty:
            yield tour.finding("out_of_charge", empty[0], None, capacity - held[until].on_arrival, capacity)
        since = until
