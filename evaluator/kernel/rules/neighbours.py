"""Put each pair of neighbouring stops, breaks and stations aside, to the rules about such a pair."""

from evaluator.arrays import bits
from evaluator.arrays.bits import NONE
from evaluator.arrays.layout import Profile
from evaluator.arrays.run import Run
from evaluator.kernel.engine.marks import hot
from evaluator.kernel.rules.relations import check_predecessor, check_successor
from evaluator.kernel.rules.trips import check_trip_rules


@hot
def check_neighbours(run: Run, profile: Profile, relations: int) -> None:
    """``relations`` are the flags of those that concern neighbours."""
    stops, last = run.work.stops, run.work.state[0].size - (profile.end != NONE)
    previous, site_before, flags_before, index = 0, 0, 0, 1
    while index < last:
        site, flags = stops[index].site, stops[index].flags
        if not flags & (bits.ANY_BREAK | bits.STATION):
            if (flags_before | flags) & bits.TRIP_RULES:
                check_trip_rules(run, profile, previous, index)
            if flags_before & (relations & bits.SUCCESSORS):
                check_successor(run, previous, site_before, site)
            if flags & (relations & bits.PREDECESSORS) and previous:
                check_predecessor(run, index, site, site_before)
            previous, site_before, flags_before = index, site, flags
        index += 1
