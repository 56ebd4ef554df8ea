"""The load at a route's ends, and the stocks that routes share."""

from tests.reference.lookup import by_id, every_dimension
from tests.reference.records import Finding, exceeds
from tests.reference.tracks import track_of


def check_end_loads(tour, name, ends):
    """``ends`` is the load after each stop."""
    vehicle, last = tour.vehicle, len(tour.stops) - 1
    for position, load, least, most in (
        (0, ends[0], vehicle.min_start_load, vehicle.max_start_load),
        (last, ends[-2 if vehicle.end else -1], vehicle.min_end_load, vehicle.max_end_load),
    ):
        if exceeds(load, most.get(name)):
            yield tour.finding("over_capacity", position, name, load, most[name])
        if name in least and exceeds(least[name], load):
            yield tour.finding("negative_load", position, name, load, least[name])


def drawn(model, tours, stock, name):
    return sum(
        point.loaded + max(0, point.task)
        for tour in tours
        for stop, point in zip(tour.stops, track_of(tour, by_id(every_dimension(model), name)).points, strict=True)
        if stop.role == "reload" and stop.id in stock.reload_ids
    )


def check_stocks(model, tours):
    for stock in model.stocks:
        for name, capacity in stock.capacities.items():
            if exceeds(total := drawn(model, tours, stock, name), capacity):
                yield Finding("over_capacity", dimension=name, value=total, limit=capacity)
