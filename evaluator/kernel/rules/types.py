"""Types of job: those that may not meet, and those that need another.

Counters hold how many jobs of each rule are on the route, or aboard, so a route takes one pass however many meet.
"""

from evaluator.arrays import bits, kinds
from evaluator.arrays.bits import NONE
from evaluator.arrays.job_rows import Role
from evaluator.arrays.run import Run
from evaluator.kernel.engine.marks import inlined, rule
from evaluator.kernel.findings import flag, is_timetabled
from evaluator.kernel.rules.parts import is_first_listing, stay_at


@rule
def check_types(run: Run) -> None:
    """Each job that is counted is taken off again, which leaves the counters at 0."""
    stops, size = run.work.stops, run.work.state[0].size
    for index in range(size):
        if _opens_job(run, index):
            _count(run, index, True, 1)
    for index in range(size):
        if _opens_job(run, index):
            _check_needs(run, index, bits.ON_ROUTE)
    for index in range(size):
        if _opens_job(run, index):
            _count(run, index, True, -1)
    opening = 0
    for index in range(1, size + 1):
        if index == size or stops[index].flags & bits.RELOAD:
            _check_trip(run, opening + 1, index)
            opening = index


@inlined
def _check_trip(run: Run, first: int, last: int) -> None:
    """A job with no pickup is aboard from its trip's start, and one with no dropoff until its trip's end."""
    for index in range(first, last):
        if _opens_job(run, index) and not stay_at(run, index).first_pickup:
            _count(run, index, False, 1)
    for index in range(first, last):
        if not is_first_listing(run, index, bits.TYPED):
            continue
        stay = stay_at(run, index)
        if index == stay.first and stay.first_pickup:
            _count(run, index, False, 1)
        _check_needs(run, index, bits.AT_DROPOFF if run.work.stops[index].flags & bits.DROPOFF else bits.AT_PICKUP)
        if index == stay.last and stay.last_dropoff:
            _count(run, index, False, -1)
    for index in range(first, last):
        if is_first_listing(run, index, bits.TYPED):
            stay = stay_at(run, index)
            if index == stay.last and not stay.last_dropoff:
                _count(run, index, False, -1)


@rule
def _opens_job(run: Run, index: int) -> bool:
    return run.work.stops[index].flags & bits.TYPED != 0 and stay_at(run, index).first == index


@rule
def _count(run: Run, index: int, on_route: bool, change: int) -> None:
    """Count a stop's job in or out, for the rules on the route or for those on what is aboard."""
    counters, part = run.work.counters, run.arrays.parts[run.work.stops[index].site]
    for at in range(part.roles_lo, part.roles_hi):
        role = run.arrays.roles[at]
        if not role.counts or (role.scope == bits.ON_ROUTE) != on_route:
            continue
        if change > 0 and role.keeps_apart and counters[role.rule] > (0 if role.own == NONE else counters[role.own]):
            flag(run, kinds.INCOMPATIBLE, role.rule, index, _rival(run, role) if is_timetabled(run) else NONE)
        counters[role.rule] += change
        if role.own != NONE:
            counters[role.own] += change
    stay_at(run, index).is_counted = change > 0


@rule
def _check_needs(run: Run, index: int, scope: int) -> None:
    """The job is counted by now, and cannot meet its own need."""
    part = run.arrays.parts[run.work.stops[index].site]
    for at in range(part.roles_lo, part.roles_hi):
        role = run.arrays.roles[at]
        if role.needs and role.scope == scope and run.work.counters[role.rule] == (1 if role.counts else 0):
            flag(run, kinds.MISSING_REQUIREMENT, role.rule, index, NONE)


@inlined
def _rival(run: Run, role: Role) -> int:
    """The first task of the first job that is counted, and that a role may not meet."""
    rival = NONE
    for index in range(run.work.state[0].size):
        if rival == NONE and _opens_job(run, index) and stay_at(run, index).is_counted:
            part = run.arrays.parts[run.work.stops[index].site]
            for at in range(part.roles_lo, part.roles_hi):
                other = run.arrays.roles[at]
                if other.rule == role.rule and (role.own == NONE or other.own != role.own):
                    rival = run.work.stops[index].site
    return rival
