"""Comparing numbers, and looking one up in a set."""

import math

from evaluator.arrays import layout
from evaluator.arrays.layout import SIEVE_WORDS
from evaluator.arrays.rows import Array
from evaluator.arrays.run import Run
from evaluator.kernel.engine.fours import Four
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
def put(numbers: Array[float], at: int, values: Four) -> None:
    numbers[at], numbers[at + 1], numbers[at + 2], numbers[at + 3] = values[0], values[1], values[2], values[3]


@inlined
def may_hold(sieves: Array[int], row: int, member: int) -> bool:
    """False only if the set that ``arrays.ids.sieves`` made this row from lacks the member."""
    word = member >> 6 & SIEVE_WORDS - 1
    return sieves[word * (len(sieves) // SIEVE_WORDS) + row] >> (member & 63) & 1 != 0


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
