"""First and last on trip, and backhauls."""

from evaluator.arrays import bits, kinds
from evaluator.arrays.bits import NONE
from evaluator.arrays.layout import Profile, Stop
from evaluator.arrays.run import Run
from evaluator.kernel.engine.marks import hot, inlined
from evaluator.kernel.findings import flag
from evaluator.kernel.rules.parts import has_counterpart_at


@inlined
def check_trip_rules(run: Run, profile: Profile, previous: int, index: int) -> None:
    """Of two neighbouring stops. A shift stop is the edge of a trip, so it breaks neither rule."""
    before, stop = run.work.stops[previous], run.work.stops[index]
    if stop.flags & bits.FIRST and previous > 0 and not _trip_ends_between(run, profile, stop, before):
        flag(run, kinds.FIRST_ON_TRIP, 0, index, before.site)
    if before.flags & bits.LAST and not _trip_ends_between(run, profile, before, stop):
        flag(run, kinds.LAST_ON_TRIP, 0, previous, stop.site)
    if stop.flags & bits.BACKHAUL and not before.flags & bits.TASK and not profile.backhaul_only_trips:
        flag(run, kinds.PREDECESSOR, bits.OPENS_TRIP, index, NONE)
    if before.flags & bits.BACKHAUL and stop.flags & (bits.TASK | bits.BACKHAUL) == bits.TASK:
        flag(run, kinds.PREDECESSOR, bits.FOLLOWS_BACKHAUL, index, before.site)


@hot
def _trip_ends_between(run: Run, profile: Profile, task: Stop, neighbour: Stop) -> bool:
    """Away from a depot, the neighbour must be at one. At a depot, it must be anywhere else."""
    home = run.work.stops[0].location
    away = home if profile.end == NONE else run.work.stops[run.work.state[0].size - 1].location
    other = run.arrays.links[task.site].partner_location
    if task.flags & bits.COMPOSITE:
        other = task.location if has_counterpart_at(run, task.site, task.location) else neighbour.location
        other = other if has_counterpart_at(run, task.site, other) else NONE
    if _at_depot(task, home, away, other):
        return neighbour.location != task.location
    return _at_depot(neighbour, home, away, other)


@inlined
def _at_depot(stop: Stop, home: int, away: int, other: int) -> bool:
    location = stop.location
    return (stop.flags & bits.AT_DEPOT != 0) | (location == home) | (location == away) | (location == other)
