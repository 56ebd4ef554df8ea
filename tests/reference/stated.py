"""A timetable in which every start is stated."""

from tests.reference.judge import tour_of
from tests.reference.lookup import by_id, dimensions_of
from tests.reference.timing import Grid
from tests.reference.tracks import track_of


def is_kept(model, route, starts):
    """Whether a vehicle can keep to these starts without breaking a time limit."""
    vehicle = by_id(model.vehicles, route.vehicle_id)
    track = track_of(tour_of(model, vehicle, route, []), dimensions_of(model).time)
    return Grid(track, vehicle.max_duration, longer=int(max(starts))).admits(starts)
