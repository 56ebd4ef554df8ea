"""Comparing numbers, and looking one up in a set."""

import math

from evaluator.arrays import layout
from evaluator.arrays.run import Run
from evaluator.kernel.engine.marks import either, inlined

INF = math.inf

noise = inlined(layout.noise)


@inlined
def exceeds(run: Run, value: float, limit: float) -> bool:
    return value > limit + run.arrays.tolerance


@inlined
def exceeds_at(run: Run, value: float, limit: float, moment: float) -> bool:
    """For a difference of two times, whose rounding error grows with ``moment``."""
    return value > limit + run.arrays.tolerance + noise(moment)


@inlined
def may_hold(sieve: int, member: int) -> bool:
    """False only if the set that ``arrays.ids.sieves`` made this from lacks the member."""
    return sieve >> (member & 63) & 1 != 0


@inlined
def permits(run: Run, relation: int, member: int) -> bool:
    """Whether a row of ``id_sets`` lets ``member`` through: it lists it if inclusive, or does not if exclusive."""
    ids = run.arrays.id_sets[relation]
    members = run.arrays.members
    at = ids.members_lo
    count = ids.members_hi - at
    if count <= 4:
        listed = (ids.first == member) | (ids.second == member) | (ids.third == member) | (ids.fourth == member)
        return listed == ids.inclusive
    while count > 1:
        half = count >> 1
        at = either(members[at + half] <= member, at + half, at)
        count -= half
    return (members[at] == member) == ids.inclusive
