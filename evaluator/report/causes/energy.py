"""Where a battery's charge went."""

from evaluator.arrays import bits
from evaluator.model.errors import number
from evaluator.report.trace import Found, Trace


def last_filling(trace: Trace, route: int, stop: int) -> int:
    """The last station before a stop, or else the shift start."""
    flags = trace.arrays.sites["flags"]
    return next((at for at in range(stop - 1, 0, -1) if flags[trace.site(route, at)] & bits.STATION), 0)


def why_empty(trace: Trace, found: Found) -> str:
    extras, before = trace.extras(found.route), found.stop - 1
    while trace.arrays.sites["flags"][trace.site(found.route, before)] & bits.BREAK:
        before -= 1
    is_full = before == last_filling(trace, found.route, found.stop)
    held = found.limit if is_full else float(extras["charge"][before])
    leg = held - float(extras["charge"][found.stop])
    leaves = f"it leaves {trace.stop_name(found.route, before)} {'full, ' * is_full}with {number(held)}"
    return f"{leaves}, and the next leg takes {number(leg)}"
