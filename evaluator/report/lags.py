"""The words for a lag."""

from evaluator.arrays import kinds
from evaluator.model.errors import number
from evaluator.report.trace import Found, Trace
from evaluator.report.words import vehicle_name

LAG_KINDS = (kinds.MAX_RIDE_TIME, kinds.PRECEDENCE)


def first_stop(trace: Trace, found: Found) -> tuple[int, int]:
    """The route and stop of the task that a broken lag runs from. Of several listings, one on its own route holds."""
    task, lagged = int(trace.arrays.lags["from_task"][found.other]), trace.arrays.lagged["task"]
    stops: list[tuple[int, int]] = []
    site = task
    while site < len(lagged) and lagged[site] == task:
        stops += trace.stops_by_site.get(site, ())
        site += 1
    return max(stops, key=lambda stop: (stop[0] == found.route, stop[0], -stop[1]))


def broken_lag(trace: Trace, found: Found) -> str:
    route, stop = first_stop(trace, found)
    first, second = trace.stop_name(route, stop), trace.stop_name(found.route, found.stop)
    vehicle, from_end = vehicle_name(trace.vehicle(found.route)), trace.arrays.lags["from_end"][found.other]
    if route != found.route:
        first += f" on {vehicle_name(trace.vehicle(route))}"
    over = found.value > found.limit
    if found.kind == kinds.MAX_RIDE_TIME:
        ride = f"the ride from {'the end of ' * bool(from_end)}{first} to {second} on {vehicle}"
        excess = f"{number(found.value - found.limit)} over its limit of {number(found.limit)}"
        return f"{ride} takes {trace.amount(0, found.value)}, {excess}"
    actual = "as" if found.value == 0 else _offset(trace, found.value)
    rule = bound(trace, found.limit, over)
    return (
        f"{second} on {vehicle} starts {actual} {first} {'ends' if from_end else 'starts'}, but must start {rule} that"
    )


def bound(trace: Trace, limit: float, is_most: bool) -> str:
    """When a lag lets its second task start, up to the words for the first."""
    if limit == 0:
        return "no later than" if is_most else "no earlier than"
    return f"at {'most' if is_most == (limit > 0) else 'least'} {_offset(trace, limit)}"


def _offset(trace: Trace, time: float) -> str:
    return f"{trace.amount(0, abs(time))} {'after' if time > 0 else 'before'}"
