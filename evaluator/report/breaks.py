"""The words for a break that is missing, too short or out of turn, and for a stretch that is too long."""

from typing import Any

from evaluator.arrays import bits
from evaluator.model.errors import number
from evaluator.model.fleet import Break
from evaluator.report.trace import Found, Trace
from evaluator.report.words import break_name, series, vehicle_name

_WINDOWS_NAMED = 3


def missing_break(trace: Trace, found: Found) -> str:
    vehicle = vehicle_name(trace.vehicle(found.route))
    if found.detail == bits.LONG_STRETCH:
        least = float(trace.arrays.stretches["least_break"][found.other])
        enough = f" of {number(least)} or more" * bool(least)
        excess = f"{number(found.value - found.limit)} over its longest stretch of {number(found.limit)}"
        return f"{vehicle} goes {trace.amount(0, found.value)} without a break{enough}, {excess}"
    own = _break_of(trace, found)
    name = break_name(own.id)
    if found.detail == bits.TOO_SHORT:
        return f"{name} on {vehicle} is stated to last {trace.amount(0, found.value)}, but takes {number(found.limit)}"
    if found.detail == bits.OUT_OF_TURN:
        order = ", ".join(each.id for each in trace.model_vehicle(found.route).breaks if each.floating)
        return f"{name} is listed out of turn: {vehicle} takes its breaks in the order {order}"
    if not own.floating:
        return f"{vehicle} is used, but its route does not list its break '{own.id}'"
    windows = series([trace.clock.window(each.start, each.end) for each in own.windows], _WINDOWS_NAMED)
    when = f", which starts in {windows}" * bool(own.windows)
    return f"{vehicle} has no room for its break '{own.id}' of {trace.amount(0, own.duration)}{when}"


def why_missing(trace: Trace, found: Found) -> str | None:
    slots, clock = trace.slots(found.route, 0), trace.clock
    if found.detail == bits.LONG_STRETCH:
        until = float(slots["end"].max() if found.stop < 0 else slots["start"][found.stop])
        return f"the stretch runs from {clock.moment(until - found.value)} to {clock.moment(until)}"
    if found.detail != bits.NOT_LISTED:
        return None
    own, causes = _break_of(trace, found), []
    if own.floating:
        loads = " or the load is above its limit" * bool(own.max_load)
        starts = " or misses its stated start" * bool(len(trace.candidates.starts))
        causes.append(f"wherever it is taken, it or a stop is late{starts}{loads}")
    ways = {"left from": own.waived_if_start_from, "ended by": own.waived_if_end_by}
    if waivers := [f"{way} {clock.moment(moment)}" for way, moment in ways.items() if moment is not None]:
        runs = f"{clock.moment(slots['start'][0])} to {clock.moment(slots['end'].max())}"
        causes.append(f"it would be waived if the route {' or '.join(waivers)}, but that runs from {runs}")
    return "; ".join(causes) or None


def _break_of(trace: Trace, found: Found) -> Break:
    owner: Any = trace.built.owners[found.other]
    own: Break = owner
    return own
