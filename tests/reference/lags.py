"""Lags: which a timetable breaks, and every timing of whole moments that meets them. It knows no triggered breaks."""

import math
from functools import cache
from itertools import product

from tests.reference.judge import tour_of
from tests.reference.legs import arrive
from tests.reference.lookup import by_id, dimensions_of, jobs_of, tasks_of
from tests.reference.records import Finding, exceeds
from tests.reference.timing import Grid, Step
from tests.reference.tracks import track_of
from tests.reference.windows import tardiness


class Timings:
    """Of routes that list no vehicle or task twice. A stop is (route, position)."""

    def __init__(self, model, routes):
        self.model, self.time = model, dimensions_of(model).time
        tours = [tour_of(model, by_id(model.vehicles, route.vehicle_id), route, []) for route in routes]
        self.tours = [tour for tour in tours if tour.task_positions()]
        self.tracks = [track_of(tour, self.time) for tour in self.tours]
        self.bindings = list(self._bindings())
        grids = list(map(Grid, self.tracks, (tour.vehicle.max_duration for tour in self.tours)))
        horizon = self._horizon(grids)
        self.grids = [Grid(grid.track, grid.max_duration, horizon - grid.horizon) for grid in grids]
        self._demands = cache(self._list_demands)

    def _bindings(self):
        """(lag, its first stop, its second, and how long after the first's start it counts from)."""
        stops = {tour.stops[at].id: (n, at) for n, tour in enumerate(self.tours) for at in tour.task_positions()}
        for lag in self.model.lags:
            firsts, seconds = (self._forms(name, lag) & stops.keys() for name in (lag.from_task_id, lag.to_task_id))
            for first, second in product(map(stops.get, firsts), map(stops.get, seconds)):
                if not lag.vehicle_ids or self.tours[first[0]].vehicle.id in lag.vehicle_ids:
                    yield lag, first, second, self.tracks[first[0]].points[first[1]].quantity * lag.from_end

    def _forms(self, name, lag):
        tasks = [task for job in jobs_of(self.model) for task in tasks_of(job)]
        task = None if lag.these_forms_only else by_id(tasks, name)
        return {name, *(form.id for form in (task.alternatives if task else ()))}

    def broken(self, starts):
        """The violations of lags, given each vehicle's starts."""
        for lag, (one, first), (other, second), offset in self.bindings:
            tour, stop = self.tours[other], self.tours[one].stops[first]
            value = starts[tour.vehicle.id][second] - starts[self.tours[one].vehicle.id][first] - offset
            where = tour.vehicle.id, tour.stops[second].id, second, self.time.id
            if exceeds(value, lag.most):
                kind = "max_ride_time" if stop.job.id == tour.stops[second].job.id else "precedence"
                yield Finding(kind, *where, value, lag.most, (stop.id,))
            if lag.least is not None and exceeds(lag.least, value):
                yield Finding("precedence", *where, value, lag.least, (stop.id,))

    def exist(self):
        return _solution(*self._demands()) is not None

    def chosen(self):
        """Each vehicle's starts: the earliest, and then leaving late. There must be one timing that is earliest."""
        options, rules = self._demands()
        earliest, harmless = _solution(options, rules), {}
        for (n, position), start in earliest.items():
            grid = self.grids[n]
            tardy, is_last = tardiness(grid.used(position, start)), position == len(grid.track.points) - 1
            moments = [start] if is_last else options[n, position]
            harmless[n, position] = [at for at in moments if tardiness(grid.used(position, at)) <= tardy]
        left = _narrowed(harmless, rules)
        starts = _solution({stop: moments if stop[1] else moments[-1:] for stop, moments in left.items()}, rules)
        return {tour.vehicle.id: [starts[n, at] for at in range(len(tour.stops))] for n, tour in enumerate(self.tours)}

    def _list_demands(self):
        """The moments that each stop may start at, and the rules between two stops' starts."""
        options, rules = {}, []
        for n, grid in enumerate(self.grids):
            options[n, 0] = [at for at in grid.departures if grid.keeps_limits(0, Step(at))]
            for position, point in list(enumerate(grid.track.points))[1:]:
                moments = range(int(max(point.release, min(grid.departures))), grid.horizon + 1)
                options[n, position] = [at for at in moments if grid.keeps_limits(position, Step(at))]
                rules.append(((n, position - 1), (n, position), _follows(grid, position)))
            rules.append(((n, 0), (n, len(grid.track.points) - 1), _ends_well(grid)))
        rules += [(first, second, _within(lag, offset)) for lag, first, second, offset in self.bindings]
        rules = [(first, second, cache(holds)) for first, second, holds in rules]
        return _narrowed(options, rules), rules

    def _horizon(self, grids):
        """The last bound of any kind, plus all the work and every lag."""
        work = sum(point.travel + point.delay + abs(point.quantity) for track in self.tracks for point in track.points)
        lags = sum(max(0, lag.least or 0, -(lag.most or 0)) for lag, *_ in self.bindings)
        return int(max((grid.horizon for grid in grids), default=0) + work + lags)


def _step(track, position, previous, start):
    arrival = arrive(track, position, previous, ())
    return Step(start, start - arrival.moment, arrival.breaks)


def _follows(grid, position):
    def holds(previous, start):
        step = previous <= start and _step(grid.track, position, previous, start)
        return step and step.wait >= 0 and grid.keeps_limits(position, step)

    return holds


def _ends_well(grid):
    return lambda first, last: first <= last and grid.ends_well([Step(first), Step(last)])


def _within(lag, offset):
    least, most = -math.inf if lag.least is None else lag.least, math.inf if lag.most is None else lag.most
    return lambda first, second: least <= second - first - offset <= most


def _narrowed(options, rules):
    """Without each moment that no moment of some other stop goes with."""
    before = None
    while before != options and all(options.values()):
        before, options = options, dict(options)
        for first, second, holds in rules:
            options[second] = [b for b in options[second] if any(holds(a, b) for a in reversed(options[first]))]
            options[first] = [a for a in options[first] if any(holds(a, b) for b in options[second])]
    return options


def _solution(options, rules):
    """By trying each moment that is left, the earliest first. None if there is none."""
    options = _narrowed(options, rules)
    if not all(options.values()):
        return None
    stop = next((stop for stop, moments in options.items() if len(moments) > 1), None)
    if stop is None:
        return {stop: moments[0] for stop, moments in options.items()}
    return next(filter(None, (_solution({**options, stop: [moment]}, rules) for moment in options[stop])), None)
