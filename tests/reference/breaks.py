"""Every kind of break, and stretches: try each way to list the floating ones, and every whole moment and length.

This gives only the verdict on time, and on the load during breaks. Windows are hard, and all is over by a horizon.
"""

import math
from collections import defaultdict
from dataclasses import replace
from itertools import product
from operator import ge
from typing import NamedTuple

from evaluator import Break
from tests.reference.lookup import dimensions_of, jobs_of, tasks_of
from tests.reference.travel import travel


class Progress(NamedTuple):
    """``left`` is the work still to do at the last stop, and ``rested`` is when each stretch began."""

    clock: int
    left: int
    driven: int
    departure: int
    rested: tuple
    starts: tuple  # of the tasks that lags name, with their ids


def can_be_timed(model, routes, horizon):
    """Whether some timing of the routes together breaks no rule. A start or an end that a route states is kept."""
    timings = [set().union(*_timings_by_listing(model, route, horizon)) for route in routes]
    return any(_meets_lags(model, dict(sum(each, ()))) for each in product(*timings))


def _meets_lags(model, starts):
    gaps = ((lag, starts[lag.to_task_id] - starts[lag.from_task_id]) for lag in model.lags)
    return all((lag.least is None or gap >= lag.least) and (lag.most is None or gap <= lag.most) for lag, gap in gaps)


def _forms(whole):
    return [whole, *whole.alternatives]


def _timings_by_listing(model, route, horizon):
    vehicle = next(each for each in model.vehicles if each.id == route.vehicle_id)
    known = {task.id: task for job in jobs_of(model) for task in tasks_of(job)}
    known |= {form.id: form for whole in vehicle.breaks for form in _forms(whole)}
    stated = [(each.start, each.end) for each in route.stated] or [(None, None)] * (len(route.task_ids) + 2)
    listings = [[(known[name], times) for name, times in zip(route.task_ids, stated[1:], strict=False)]]
    for whole in vehicle.breaks:
        if whole.floating and not any(form.id in route.task_ids for form in _forms(whole)):
            listings += [
                [*each[:at], (form, (None, None)), *each[at:]]
                for each in listings
                for at in range(len(each) + 1)
                for form in _forms(whole)
            ]
    for listing in listings:
        taken = [at for stop, _ in listing for at, whole in enumerate(vehicle.breaks) if stop in _forms(whole)]
        turns = [at for at in taken if vehicle.breaks[at].floating]
        if len(set(taken)) == len(taken) and turns == sorted(turns):
            missing = [whole for at, whole in enumerate(vehicle.breaks) if at not in taken and not whole.optional]
            missing = [_in_its_turn(whole, vehicle.breaks.index(whole), turns) for whole in missing]
            stops = [(vehicle.start, stated[0]), *listing, *[(vehicle.end, stated[-1])] * bool(vehicle.end)]
            yield _Route(model, vehicle, horizon).timings(stops, missing)


def _in_its_turn(whole, at, turns):
    """A floating break cannot lie before the route if an earlier one is on it, or after it if a later one is."""
    return replace(
        whole,
        waived_if_start_from=None
        if whole.floating and any(each < at for each in turns)
        else whole.waived_if_start_from,
        waived_if_end_by=None if whole.floating and any(each > at for each in turns) else whole.waived_if_end_by,
    )


class _Route:
    def __init__(self, model, vehicle, horizon):
        self.model, self.vehicle, self.horizon = model, vehicle, horizon
        self.time = dimensions_of(model).time
        self.lagged = {name for lag in model.lags for name in (lag.from_task_id, lag.to_task_id)}

    def timings(self, stops, missing):
        """The starts of the lagged tasks, in each timing that breaks no rule."""
        (first, (stated, _)), *rest = stops
        quantity, windows = _on(first, "time")
        matters = self.vehicle.max_duration is not None or any(
            each.waived_if_start_from is not None for each in missing
        )
        reached = {
            Progress(at + quantity, 0, 0, at * matters, (at,) * len(self.vehicle.stretches), ())
            for at, _ in self._starts(windows, 0, stated)
        }
        place, load, before = first.location_id, 0, first
        for at, (stop, times) in enumerate(rest):
            if isinstance(stop, Break) and load > stop.max_load.get("kg", math.inf):
                return set()
            if _is_on_the_way(stop):
                leg = next((self._leg(place, each) for each, _ in rest[at:] if not _is_on_the_way(each)), 0)
                reached = {new for old in reached for new in self._pass(old, stop, times, leg)}
            else:
                leg, waits_freely = self._leg(place, stop), _is_on_the_way(before)
                reached = {new for old in reached for new in self._stop(old, stop, times, leg, waits_freely)}
                place, load = stop.location_id or place, load + _on(stop, "kg")[0]
            before, reached = stop, _best_of(reached)
        return {each.starts for each in reached if self._ends_well(each, missing)}

    def _leg(self, place, stop):
        return travel(self.model, self.vehicle, self.time, place, stop.location_id or place)

    def _starts(self, windows, soonest, stated):
        """Each with the longest wait before it."""
        for at in range(int(soonest), self.horizon + 1) if stated is None else [stated] * (stated >= soonest):
            limits = [each.slack_max for each in windows if each.start <= at <= each.end] if windows else [None]
            if limits:
                yield at, max(self.time.slack_max if each is None else each for each in limits)

    def _rests(self, old, stop, start, times):
        """Each end of a break that starts then, with when each stretch began after it."""
        stretches = self.vehicle.stretches
        if any(start - since > each.most for each, since in zip(stretches, old.rested, strict=True)):
            return
        ends = range(int(start + stop.duration), int(self.horizon if stretches else start + stop.duration) + 1)
        for end in ends if times[1] is None else [times[1]] * (times[1] >= start + stop.duration):
            counts = [end - start >= each.least_break for each in stretches]
            yield end, tuple(end if count else since for count, since in zip(counts, old.rested, strict=True))

    def _pass(self, old, stop, times, leg):
        for start, _ in self._starts(stop.windows, old.clock + (0 if stop.pauses_tasks else old.left), times[0]):
            left, driven = max(0, old.left - (start - old.clock)), old.driven + max(0, start - old.clock - old.left)
            for end, rested in self._rests(old, stop, start, times):
                yield old._replace(clock=end, left=left, driven=min(driven, leg), rested=rested)

    def _stop(self, old, stop, times, leg, waits_freely):
        is_break = isinstance(stop, Break)
        delay = (
            0 if is_break else sum(each.delay for each in self.model.leg_rules if {*each.to_tags.ids} & {*stop.tags})
        )
        arrival = old.clock + old.left + max(0, leg - old.driven) + delay
        quantity, windows = _on(stop, "time")
        for start, longest_wait in self._starts(windows, arrival, times[0]):
            if start - arrival > longest_wait and not waits_freely:
                continue
            if is_break:
                for end, rested in self._rests(old, stop, start, times):
                    yield old._replace(clock=end, left=0, driven=0, rested=rested)
            else:
                name = getattr(stop, "id", None)
                starts = (*old.starts, (name, start)) if name in self.lagged else old.starts
                yield old._replace(clock=start, left=quantity, driven=0, starts=starts)

    def _ends_well(self, progress, missing):
        end, vehicle = progress.clock + progress.left, self.vehicle
        return (
            (vehicle.max_duration is None or end - progress.departure <= vehicle.max_duration)
            and all(end - since <= each.most for each, since in zip(vehicle.stretches, progress.rested, strict=True))
            and all(
                (each.waived_if_start_from is not None and progress.departure >= each.waived_if_start_from)
                or (each.waived_if_end_by is not None and end <= each.waived_if_end_by)
                for each in missing
            )
        )


def _best_of(reached):
    """Of those that are otherwise alike, one that has driven no less and rested no longer ago is as good."""
    alike = defaultdict(list)
    for each in sorted(reached, reverse=True):
        kept = alike[each._replace(driven=0, rested=())]
        if not any(other.driven >= each.driven and all(map(ge, other.rested, each.rested)) for other in kept):
            kept.append(each)
    return [each for kept in alike.values() for each in kept]


def _is_on_the_way(stop):
    return isinstance(stop, Break) and not stop.standing and stop.location_id is None


def _on(stop, dimension):
    """A stop's quantity and windows."""
    if isinstance(stop, Break):
        return (stop.duration, stop.windows) if dimension == "time" else (0, ())
    own = [each for each in stop.attributes if each.dimension_id == dimension]
    return (own[-1].quantity or 0, own[-1].windows) if own else (0, ())
