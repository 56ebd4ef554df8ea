"""Hold what a schedule says about itself, its objective and its times, to what the kernel finds."""

import math
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import Any

from evaluator.arrays import bits, kinds
from evaluator.arrays.build import Built
from evaluator.model.schedule import Schedule
from evaluator.report.clock import Clock
from evaluator.report.details import Details
from evaluator.report.records import Claim
from evaluator.report.words import series, told_apart, vehicle_name

_TIME_LIMITS = (kinds.WINDOW_LATE, kinds.WINDOW_EARLY, kinds.MAX_DURATION, kinds.MAX_RIDE_TIME, kinds.PRECEDENCE)
_AS_EARLIEST = "judged as by --timing earliest"


def untimed(schedule: Schedule | None, built: Built) -> list[str]:
    """The warning for routes that ``timing="stated"`` finds no times in."""
    if not (built.model.dimensions and built.model.dimensions.time):
        return ["--timing stated is not used: the model has no time dimension"]
    routes = [route for route in schedule.routes if route.task_ids] if schedule else []
    bare = [vehicle_name(route.vehicle_id) for route in routes if all(stop.start is None for stop in route.stated)]
    if len(bare) == len(routes):
        return [f"the schedule states no times, so it is {_AS_EARLIEST}"] * (schedule is None or bool(routes))
    return [f"the schedule states no times for {series(bare, 5)}; a route with none is {_AS_EARLIEST}"] * bool(bare)


def agrees(stated: float, actual: float, precision: float) -> bool:
    return abs(stated - actual) <= precision + 1e-9 * abs(actual)


def objective_claim(stated: float, precision: float, ours: float, others: Iterable[float]) -> Claim:
    """``others`` are true too: the objective under the schedule's own timing, say, where waits may cost more."""
    holds = any(agrees(stated, actual, precision) for actual in chain([ours], others))
    verdict = "the schedule states an objective of {}, but it is {}".format(*told_apart(stated, ours))
    return Claim("objective", None, None, None, stated, ours, holds, None if holds else verdict)


def time_claims(schedule: Schedule, ours: Details, tried: Details, precision: float) -> Iterator[Claim]:
    """Each stated start and end beside ours. ``tried`` is the same candidate, judged with its stated starts."""
    worse = _limits_broken_further(ours, tried, 2 * precision)
    slips = {(each.route, each.stop) for each in tried.findings if each.kind == kinds.IMPOSSIBLE_START}
    for index, route in enumerate(schedule.routes):
        our_stops, tried_stops = ours.stops_by_entry(index), list(tried.stops_by_entry(index).values())
        our_slots, tried_slots = ours.slots(index, 0)[list(our_stops.values())], tried.slots(index, 0)[tried_stops]
        stated = [route.stated[entry] for entry in our_stops] if route.stated else []
        timed = [at for at, stop in enumerate(stated) if stop.start is not None]
        # A limit broken at a stop with no stated start, or by the whole route, is laid to the next stop with one.
        places = [tried_stops[at] for at in timed]
        broken = {timed[min(bisect_left(places, at), len(timed) - 1)]: fault for at, fault in worse[index] if timed}
        for at, (stop, own) in enumerate(zip(stated, our_stops.values(), strict=False)):
            where = route.vehicle_id, ours.stop_id(index, own), ours.position(index, own)
            name = f"{ours.stop_name(index, own)} on {vehicle_name(route.vehicle_id)}"
            if stop.start is not None:
                fault = (
                    _impossible(stop.start, tried_slots[at], ours.clock) if (index, tried_stops[at]) in slips else None
                )
                if fault is None and at in broken:
                    fault = f"{ours.clock.moment(stop.start)}, {broken[at]}"
                message = fault and f"{name} is stated to start at {fault}"
                yield Claim("start", *where, stop.start, float(our_slots[at]["start"]), not fault, message)
            if stop.start is not None and stop.end is not None:
                fault = None
                least = stop.start + our_slots[at]["quantity"]
                following = stated[at + 1].start if at + 1 < len(stated) else None
                if stop.end < least - 2 * precision:
                    fault = "{}, but it takes until {}".format(*ours.clock.told_apart(stop.end, least))
                elif at + 1 == len(stated) and stop.end > least + 2 * precision:
                    fault = "{}, but it is over by {}".format(*ours.clock.told_apart(stop.end, least))
                elif (
                    following is not None
                    and stop.end > max(least, following - our_slots[at + 1]["travel"]) + 2 * precision
                ):
                    fault = "{}, too late to start the next stop at {}".format(
                        *ours.clock.told_apart(stop.end, following)
                    )
                message = fault and f"{name} is stated to end at {fault}"
                yield Claim("end", *where, stop.end, float(our_slots[at]["end"]), not fault, message)


def _impossible(stated: float, slot: Any, clock: Clock) -> str:
    if slot["travel"] > 0 and slot["arrival"] > slot["aim_ceiling"]:
        cause, least = "the vehicle cannot be there", slot["arrival"]
    else:
        cause, least = "its windows and the stops before it allow no start", slot["possible_from"]
    said, earliest = clock.told_apart(stated, float(least))
    return f"{said}, which is impossible: {cause} before {earliest}"


def _limits_broken_further(ours: Details, tried: Details, precision: float) -> dict[int, list[tuple[float, str]]]:
    """By route, the stops at which the stated timing breaks a limit by more than our own timing does."""

    def time_findings(details: Details) -> Iterator[tuple[object, float, int]]:
        for row, found in enumerate(details.findings):
            if found.kind in _TIME_LIMITS and found.dimension == 0:
                site = details.site(found.route, found.stop) if found.stop >= 0 else None
                entry = int(details.visits(found.route)["entry"][found.stop]) if found.stop >= 0 else None
                yield (found.route, site, entry, found.kind, found.detail), abs(found.value - found.limit), row
            elif found.kind == kinds.MISSING_BREAK and found.detail in (bits.NOT_LISTED, bits.LONG_STRETCH):
                yield (found.route, found.detail, found.other), math.inf, row

    known = {key: excess for key, excess, _ in time_findings(ours)}
    worse: dict[int, list[tuple[float, str]]] = defaultdict(list)
    for key, excess, row in time_findings(tried):
        if excess > known.get(key, 0.0) + precision:
            found, fault = tried.findings[row], f"and that timing breaks a limit: {tried.violation(row).message}"
            worse[found.route].append((math.inf if found.stop < 0 else found.stop, fault))
    return worse
