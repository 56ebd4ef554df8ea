"""From the start of one stop to the start of the next, with the breaks on the way."""

from itertools import pairwise
from typing import NamedTuple

from tests.reference.windows import first_moment, uses

VALUE, QUANTITY, STANDING, MOVING = range(4)


class Arrival(NamedTuple):
    """``pending`` are the triggers not yet taken, and ``breaks`` pairs each listed break's id with its window."""

    moment: float
    pending: tuple
    breaks: tuple = ()


def arrive(track, position, previous_start, pending):
    """Finish the stop before, travel to this one, and spend its delay."""
    point = track.points[position]
    now, left = previous_start + track.points[position - 1].quantity, point.travel
    if point.breaks:
        now, left, breaks = take_listed(track.dimension, point.breaks, now, left)
        return Arrival(now + left + point.delay, pending, breaks)
    while left and (trigger := _next(pending, STANDING)) and trigger[VALUE] <= now:
        now, pending = now + trigger[QUANTITY], _without(pending, trigger)
    while left and (trigger := _next(pending, MOVING)) and trigger[VALUE] < now + left:
        driven = max(0, trigger[VALUE] - now)
        now, left, pending = now + driven + trigger[QUANTITY], left - driven, _without(pending, trigger)
    return Arrival(now + left + point.delay, pending)


def stand(track, position, arrival, until):
    """Stand at a stop until a moment, or until the breaks begun by then end. Gives (start, wait, pending)."""
    now, pending, wait = arrival.moment, arrival.pending, 0
    while trigger := _next(pending, STANDING):
        start = max(now, until)
        if trigger[VALUE] > start or (trigger[VALUE] == start and _is_last_start(track, position, start)):
            break
        wait += max(0, trigger[VALUE] - now)
        now, pending = max(now, trigger[VALUE]) + trigger[QUANTITY], _without(pending, trigger)
    return max(now, until), wait + max(0, until - now), pending


def take_listed(dimension, breaks, now, left):
    """Take each break as soon as it may start, driving until then. Gives (now, travel left, windows used)."""
    used = []
    for each in breaks:
        lists = [(each.windows, 0)] if each.windows else []
        start = first_moment(dimension, lists, now)
        used += [(each.id, use) for use in uses(dimension, lists, start)]
        now, left = start + each.duration, max(0, left - (start - now))
    return now, left, tuple(used)


def _is_last_start(track, position, moment):
    """Whether a stop that starts at this moment lets the last stop start at it too."""
    return all(
        before.quantity + point.travel == 0
        and first_moment(track.dimension, point.lists, max(moment, point.release)) == moment
        for before, point in pairwise(track.points[position:])
    )


def _next(pending, state):
    return next((trigger for trigger in pending if trigger[state]), None)


def _without(pending, trigger):
    at = pending.index(trigger)
    return pending[:at] + pending[at + 1 :]
