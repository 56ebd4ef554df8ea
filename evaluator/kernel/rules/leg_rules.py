"""What a leg takes and costs besides its travel, by the tags of the stops at its ends."""

from evaluator.arrays import bits
from evaluator.arrays.extra_rows import Extra, TagSet
from evaluator.arrays.run import Run
from evaluator.kernel.engine.marks import rule
from evaluator.kernel.rules.numbers import permits


@rule
def apply_leg_rules(run: Run) -> float:
    """Leave each leg's delay and cost in the extras, and return the costs' sum. A leg runs on through its breaks.

    Where a rule has a price by distance, ``work.legs`` holds the distances.
    """
    stops, sets = run.work.stops, run.arrays.tag_sets
    origin, distance, total = sets[run.arrays.tag_set_of[stops[0].site]], 0.0, 0.0
    for index in range(1, run.work.state[0].size):
        distance += run.work.legs[index] if run.arrays.prices_legs else 0.0
        if stops[index].flags & bits.ANY_BREAK:
            continue
        target, extra = sets[run.arrays.tag_set_of[stops[index].site]], run.work.extras[index]
        _add_matches(run, sets[0].leaving_lo, sets[0].leaving_hi, origin, target, distance, extra)
        _add_matches(run, origin.leaving_lo, origin.leaving_hi, origin, target, distance, extra)
        _add_matches(run, target.entering_lo, target.entering_hi, origin, target, distance, extra)
        origin, distance, total = target, 0.0, total + extra.cost
    return total


@rule
def _add_matches(run: Run, lo: int, hi: int, origin: TagSet, target: TagSet, distance: float, extra: Extra) -> None:
    for at in range(lo, hi):
        row = run.arrays.leg_rules[run.arrays.members[at]]
        leaves = _has_one(run, origin, row.from_tags) == row.from_inclusive
        if leaves and _has_one(run, target, row.to_tags) == row.to_inclusive:
            extra.delay += row.delay
            extra.cost += row.cost + row.distance_cost * max(0.0, distance - row.distance_threshold)


@rule
def _has_one(run: Run, stop: TagSet, tags: int) -> bool:
    found = False
    for at in range(stop.tags_lo, stop.tags_hi):
        found |= permits(run, tags, run.arrays.members[at])
    return found
