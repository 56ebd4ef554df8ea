"""The three steps that choose a route's timing, by trying every whole moment."""

import math
from bisect import bisect_left
from collections import defaultdict
from functools import cache
from itertools import pairwise
from operator import le
from typing import NamedTuple

from tests.reference.legs import QUANTITY, VALUE, arrive, stand, take_listed
from tests.reference.records import exceeds
from tests.reference.windows import first_moment, shift_opening, slack_max, tardiness, uses


class Step(NamedTuple):
    """One stop of a timing. ``breaks`` pairs the id of each listed break on the way with the window that it uses."""

    start: float
    wait: float = 0
    breaks: tuple = ()


class Grid:
    """Every timing of one route."""

    def __init__(self, track, max_duration, longer=0):
        self.track, self.max_duration = track, max_duration
        self.used = cache(lambda position, start: uses(track.dimension, track.points[position].lists, start))
        first = track.points[0]
        shift_opens = shift_opening(first.lists)
        opening = max(first.release, shift_opens)
        self.horizon = _horizon(track, opening) + longer
        moments = range(int(opening), self.horizon + 1)
        inside = [at for at in moments if all(use.allowed and not use.tardy for use in self.used(0, at))]
        inside = sorted({int(first_moment(track.dimension, first.lists, opening)), *inside})
        self.triggers = tuple(trigger for trigger in track.triggers if trigger[VALUE] >= shift_opens)
        self.departures = [
            at for at in inside if all(at <= max(trigger[VALUE], inside[0]) for trigger in self.triggers)
        ]

    def chosen(self):
        """The timing that is reported."""
        valid = self.earliest_valid()
        timing = valid or self.walk()
        end = finish(self.track, timing)[0]
        last = int(end - self.track.points[-1].quantity)

        def stays_as_allowed(position, step):
            pairs = zip(self.used(position, step.start), self.used(position, timing[position].start), strict=True)
            return all(now.allowed or (now.over and not was.allowed) for now, was in pairs)

        work = sum(point.travel + before.quantity for before, point in pairwise(self.track.points))
        for departure in reversed([at for at in self.departures if timing[0].start < at <= last - work]):
            for each in self.timings([departure], self.keeps_limits if valid else stays_as_allowed, last, bool(valid)):
                no_worse = all(map(le, self.lateness(each), self.lateness(timing)))
                if finish(self.track, each)[0] == end and no_worse and (not valid or self.ends_well(each)):
                    return each
        return timing

    def lateness(self, timing):
        """The tardiness of each stop and of each listed break."""
        for position, step in enumerate(timing):
            yield tardiness(self.used(position, step.start))
            yield from (use.tardy for _, use in step.breaks)
        yield from (use.tardy for _, use in finish(self.track, timing)[1])

    def earliest_valid(self):
        """Step 1, or None."""
        groups = [self.departures] if self.max_duration is None else [[at] for at in self.departures]
        best = None
        for departures in groups:
            until = self.horizon if best is None else best[-1].start
            found = [each for each in self.timings(departures, self.keeps_limits, until) if self.ends_well(each)]
            best = min([*found, best] if best else found, key=_last_stop_first, default=None)
        return best

    def admits(self, starts):
        """Whether these starts, which need not be whole, are a timing that breaks no limit."""
        timing, pending = [Step(starts[0])], self.triggers
        for position, moment in list(enumerate(starts))[1:]:
            arrival = arrive(self.track, position, timing[-1].start, pending)
            start, wait, pending = stand(self.track, position, arrival, moment)
            timing.append(Step(moment, wait, arrival.breaks))
            if exceeds(start, moment) or exceeds(self.track.points[position].release, moment):
                return False
        may_leave = {math.floor(starts[0]), math.ceil(starts[0])} <= set(self.departures)
        return may_leave and all(map(self.keeps_limits, range(len(timing)), timing)) and self.ends_well(timing)

    def walk(self):
        """Step 2."""
        timing, pending = [Step(self.departures[0])], self.triggers
        for position, point in list(enumerate(self.track.points))[1:]:
            arrival = arrive(self.track, position, timing[-1].start, pending)
            start, wanted = max(arrival.moment, point.release), None
            start = stand(self.track, position, arrival, start)[0]
            while start != wanted:
                wanted = first_moment(self.track.dimension, point.lists, start)
                start, wait, pending = stand(self.track, position, arrival, wanted)
            timing.append(Step(start, wait, arrival.breaks))
        return timing

    def timings(self, departures, accepts, until, waits_count=True):
        """For each moment at which the last stop can start, the earliest timing that leads there."""
        reached = {(at, self.triggers): [Step(at)] for at in departures if accepts(0, Step(at))}
        for position, point in list(enumerate(self.track.points))[1:]:
            earlier, reached = sorted(reached.items(), key=lambda item: _last_stop_first(item[1])), {}
            soonest = min((at for (at, _), _ in earlier), default=until) + self.track.points[position - 1].quantity
            moments = [at for at in range(int(max(soonest, point.release)), until + 1) if accepts(position, Step(at))]
            limits = [wait_limit(self.track, position, self.used(position, at)) for at in moments]
            unreached, longest_wait = defaultdict(moments.copy), max(limits, default=0)
            for (previous, pending), timing in earlier:
                arrival = arrive(self.track, position, previous, pending)
                assert arrival.moment == int(arrival.moment), "the grid holds whole numbers only"
                left_to_try = unreached[arrival.pending]
                for moment in left_to_try[bisect_left(left_to_try, arrival.moment) :]:
                    start, wait, left = stand(self.track, position, arrival, moment)
                    step = Step(moment, wait, arrival.breaks)
                    if start == moment and accepts(position, step):
                        reached.setdefault((moment, left), [*timing, step])
                        left_to_try.remove(moment)
                    elif waits_count and wait > longest_wait:
                        break
        return sorted(reached.values(), key=_last_stop_first)

    def keeps_limits(self, position, step):
        used = self.used(position, step.start)
        return (
            all(use.allowed for _, use in step.breaks)
            and all(use.allowed for use in used)
            and not exceeds(step.wait, wait_limit(self.track, position, used))
        )

    def ends_well(self, timing):
        end, breaks = finish(self.track, timing)
        return all(use.allowed for _, use in breaks) and not exceeds(end - timing[0].start, self.max_duration)


def wait_limit(track, position, used):
    return math.inf if track.points[position].breaks else slack_max(track.dimension, used)


def finish(track, timing):
    """When the route ends, and the breaks listed after its last stop."""
    end, _, breaks = take_listed(track.dimension, track.last_breaks, timing[-1].start + track.points[-1].quantity, 0)
    return end, breaks


def _last_stop_first(timing):
    return [step.start for step in reversed(timing)]


def _horizon(track, opening):
    """A moment by which the earliest timing is over: the last bound of any kind, plus all the work."""
    breaks = [*(each for point in track.points for each in point.breaks), *track.last_breaks]
    windows = [window for point in track.points for each, _ in point.lists for window in each]
    windows += [window for each in breaks for window in each.windows]
    bounds = [opening, *(point.release for point in track.points), *(trigger[VALUE] for trigger in track.triggers)]
    bounds += [bound for window in windows for bound in (window.start, window.end) if bound < math.inf]
    work = sum(point.travel + point.delay + abs(point.quantity) for point in track.points)
    work += sum(each.duration for each in breaks) + sum(trigger[QUANTITY] for trigger in track.triggers)
    return int(max(bounds) + work) + 1
