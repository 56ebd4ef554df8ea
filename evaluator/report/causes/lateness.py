"""What holds a late stop back: the last thing that the vehicle had to wait for, and what it has done since.

A late stop is as early as it can be. So from some stop that could not start sooner, there is no idle moment up to it.
"""

import math
from collections import defaultdict
from collections.abc import Sequence
from itertools import accumulate
from typing import Any, NamedTuple

from evaluator.arrays import bits
from evaluator.arrays.layout import noise
from evaluator.model.errors import number
from evaluator.report.trace import Trace
from evaluator.report.words import series, task_name, vehicle_name


class Taken(NamedTuple):
    """A triggered break, between the start of stop ``after`` and the start of the next."""

    after: int
    start: float
    trigger: int


class _Hold(NamedTuple):
    """Stop ``stop`` cannot start sooner, for this reason."""

    stop: int
    reason: str


class Lateness:
    """The causes on one route, in one dimension."""

    def __init__(self, trace: Trace, route: int, dimension: int, taken: Sequence[Taken]) -> None:
        self._trace, self._route, self._dimension = trace, route, dimension
        self._slots: Any = trace.slots(route, dimension)
        self._starts: list[float] = self._slots["start"].tolist()
        sites = trace.visits(route)["site"].tolist()
        flags = trace.arrays.sites["flags"][sites]
        self._on_break, resting = (flags & bits.BREAK != 0).tolist(), (flags & bits.ANY_BREAK != 0).tolist()
        quantities = self._slots["quantity"].tolist()
        work = [0.0 if rests else each for each, rests in zip(quantities, resting, strict=True)]
        rest = [each if rests else 0.0 for each, rests in zip(quantities, resting, strict=True)]
        self._triggered: dict[int, list[Taken]] = defaultdict(list)
        for each in taken:
            self._triggered[each.after].append(each)
            rest[each.after] += float(trace.arrays.triggers["quantity"][each.trigger])
        self._work, self._rest = [0.0, *accumulate(work)], [0.0, *accumulate(rest)]
        self._delays_so_far = self._slots["delay"].cumsum().tolist()
        self._charging = [0.0] * (len(sites) + 1)
        if (battery := trace.model_vehicle(route).battery) and trace.is_time(dimension):
            self._charging[1:] = (battery.charge_time * trace.extras(route)["charged"]).cumsum().tolist()
        self._holds: dict[int, _Hold] = {}

    def cause(self, stop: int) -> str:
        return self._since(self._last_hold(stop), stop, self._starts[stop])

    def _since(self, hold: _Hold, stop: int, start: float) -> str:
        """The hold, and all that lies between it and the stop's ``start``."""
        first, reason = hold
        work, rest = self._work[stop] - self._work[first], self._rest[stop] - self._rest[first]
        delays = self._delays_so_far[stop] - self._delays_so_far[first]
        charging = self._charging[stop] - self._charging[first]
        travel = start - self._starts[first] - work - rest - delays
        is_time = self._trace.is_time(self._dimension)
        parts = {"of travel": travel, "of work" if is_time else "at stops": work - charging, "of breaks": rest}
        parts |= {"of charging": charging, "of delays on legs": delays}
        spent = [(amount, noun) for noun, amount in parts.items() if abs(amount) > 100 * noise(self._starts[stop])]
        amounts = [f"{self._trace.amount(self._dimension, amount)} {noun}" for amount, noun in spent[:1]]
        amounts += [f"{number(amount)} {noun}" for amount, noun in spent[1:]]
        return reason + f"; then come {series(amounts, len(amounts))}" * bool(amounts)

    def _last_hold(self, stop: int) -> _Hold:
        """Stops are asked about in their order, so each is looked at once, or twice if it is a break."""
        for at in range(stop, -1, -1):
            if at in self._holds:
                hold = self._holds[at]
                break
            if (not self._on_break[at] or self._delays(at, stop)) and (reason := self._reason(at)):
                hold = _Hold(at, reason)
                break
        if not self._on_break[stop]:
            self._holds[stop] = hold
        return hold

    def _delays(self, listed: int, stop: int) -> bool:
        """A vehicle drives on until a listed break opens, so it waits only if the leg is over by then."""
        after = next((at for at in range(listed, stop + 1) if not self._on_break[at]), None)
        return after is None or self._same(
            self._starts[after] - self._slots["delay"][after], self._slots["end"][after - 1]
        )

    def _reason(self, stop: int) -> str | None:
        """Why the stop starts no sooner, unless that is because of the stop before it. The first stop has a reason."""
        trace, slot, start = self._trace, self._slots[stop], self._starts[stop]
        bound = self._bound(stop, start)
        is_own_choice = not stop or not self._same(slot["arrival"], start)
        if not bound and is_own_choice and trace.is_time(self._dimension) and trace.is_stated(self._route, stop):
            return f"{trace.stop_name(self._route, stop)} is stated to be at {trace.clock.moment(start)}"
        return bound or self._other_reason(stop)

    def _bound(self, stop: int, start: float) -> str | None:
        """The release time or the window that lets the stop start at this moment and no sooner."""
        trace, slot = self._trace, self._slots[stop]
        vehicle, at = vehicle_name(trace.vehicle(self._route)), trace.clock_in(self._dimension).moment(start)
        name = trace.stop_name(self._route, stop)
        if slot["release"] > -math.inf and (task := self._released_at(stop, start)):
            return f"{task_name(task)} is not released until {at}, and its trip cannot begin before"
        if opens := self._opens(slot["own_lo"], slot["own_hi"], start):
            whose = f"{name} cannot start until its window" if stop else f"{vehicle}'s shift"
            return f"{whose} {opens} at {at}"
        location = trace.location(trace.site(self._route, stop))
        if opens := self._opens(slot["arrival_lo"], slot["arrival_hi"], start):
            return f"{name} cannot start until {location}'s arrival window {opens} at {at}"
        if opens := self._opens(slot["departure_lo"], slot["departure_hi"], start + slot["quantity"]):
            return f"{name} cannot start until {at}, or it would end before {location}'s departure window {opens}"
        return None

    def _other_reason(self, stop: int) -> str | None:
        trace, slot, start = self._trace, self._slots[stop], self._starts[stop]
        vehicle, at = vehicle_name(trace.vehicle(self._route)), trace.clock_in(self._dimension).moment(start)
        name = trace.stop_name(self._route, stop)
        if stop == 0:
            return f"{vehicle} sets out at {at}"
        for each in self._triggered[stop - 1]:
            trigger = trace.arrays.triggers[each.trigger]
            if self._same(each.start, trigger["value"]) and each.start >= slot["arrival"] - 100 * noise(start):
                rule = trace.model.transit_rules[trigger["rule"]].id
                return f"a break of rule {rule} falls due before {name} can start, and lasts until {at}"
        if slot["wait"] <= 100 * noise(start):
            return None
        inexact = self._route in trace.inexact_routes()
        return f"{vehicle} waits until {at}" + ", in a timing among triggered breaks that may not be the best" * inexact

    def _opens(self, lo: int, hi: int, moment: float) -> str | None:
        """What a window of this list does at that moment, if it is the first that the window allows."""
        pieces = self._trace.arrays.pieces[lo:hi]
        for opens, start in pieces[abs(pieces["open"] - moment) <= 100 * noise(moment)][["open", "window_start"]]:
            if opens <= start:
                return "opens" if opens == start else "allows an early start"
        return None

    def _released_at(self, opening: int, moment: float) -> str | None:
        """The task of the trip that begins at a stop, whose release time this is."""
        arrays, sites = self._trace.arrays, self._trace.visits(self._route)["site"]
        if opening and not arrays.sites["flags"][sites[opening]] & bits.RELOAD:
            return None
        for site in sites[opening + 1 :].tolist():
            if arrays.sites["flags"][site] & bits.RELOAD:
                break
            if site < arrays.tasks and self._same(arrays.links["release"][site], moment):
                return self._trace.site_id(site)
        return None

    @staticmethod
    def _same(one: float, other: float) -> bool:
        return bool(abs(one - other) <= 100 * noise(other))


class Haste(Lateness):
    """Why a stated start cannot be made."""

    def cause(self, stop: int) -> str:
        slot = self._slots[stop]
        if bound := self._bound(stop, float(slot["possible_from"])):
            return bound
        if not stop:
            return f"time begins at {self._trace.clock.moment(slot['possible_from'])}"
        first = stop - 1
        while first and not self._trace.is_stated(self._route, first) and not self._reason(first):
            first -= 1
        reason = f"{self._trace.stop_name(self._route, first)} is at {self._trace.clock.moment(self._starts[first])}"
        return self._since(_Hold(first, reason), stop, float(slot["possible_from"]))
