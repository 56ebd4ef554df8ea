"""Breaks: those that transit rules trigger, and those that the schedule lists."""

from evaluator.arrays import bits, kinds
from evaluator.arrays.bits import IN_TRANSIT, NONE, STANDING
from evaluator.arrays.layout import Profile, Setting
from evaluator.arrays.run import Run
from evaluator.kernel.engine.marks import inlined, rule
from evaluator.kernel.findings import flag, flag_excess, log, tally
from evaluator.kernel.rules.numbers import INF, exceeds, exceeds_at, noise
from evaluator.kernel.rules.stated import stated_at
from evaluator.kernel.rules.windows import Lists, first_allowed


@rule
def drive_with_breaks(run: Run, setting: Setting, origin: int, end: float, travel: float, record: bool) -> float:
    """The arrival after a leg, with the breaks taken before setting off and on the way."""
    now = end
    while _next_value(run, STANDING) <= now + noise(now):
        now = _take_next(run, setting, STANDING, origin, now, record)
    arrival = now + travel
    while travel > 0 and _next_value(run, IN_TRANSIT) < arrival - noise(arrival):
        start = max(now, _next_value(run, IN_TRANSIT))
        now = _take_next(run, setting, IN_TRANSIT, origin, start, record)
        arrival += now - start
    return arrival


@rule
def breaks_before(
    run: Run, setting: Setting, index: int, lists: Lists, arrival: float, floor: float, record: bool
) -> tuple[float, float]:
    """Take the breaks that fall due before a stop starts. Returns when the vehicle is free, and how long it rested."""
    free, rested = arrival, 0.0
    while True:
        start, value = first_allowed(run, lists, max(free, floor)).start, _next_value(run, STANDING)
        if value > start + noise(start):
            return free, rested
        begins = max(free, value)
        free = _take_next(run, setting, STANDING, index - 1, begins, record)
        rested += free - begins


@rule
def _next_value(run: Run, permitted: int) -> float:
    number = _next_trigger(run, permitted)
    return INF if number == NONE else run.arrays.triggers[number].value


@inlined
def _next_trigger(run: Run, permitted: int) -> int:
    """The first due trigger, not yet taken, that may be taken in this state. Each state has its own cursor."""
    state = run.work.state[0]
    own, other = (state.standing, state.in_transit) if permitted == STANDING else (state.in_transit, state.standing)
    for number in range(own, state.due):
        state.effort += 1
        states = run.arrays.triggers[number].states
        if states & permitted and not (states != permitted and number < other):
            return number
    return NONE


@rule
def _take_next(run: Run, setting: Setting, permitted: int, after: int, start: float, record: bool) -> float:
    """Take the next trigger's break from ``start``, and return when it ends."""
    state, number = run.work.state[0], _next_trigger(run, permitted)
    if permitted == STANDING:
        state.standing = number + 1
    else:
        state.in_transit = number + 1
    if record and state.recording:
        if state.breaks_taken < len(run.log.breaks_taken):
            taken = run.log.breaks_taken[state.breaks_taken]
            taken.start = start
            taken.route = state.route
            taken.trigger = number
            taken.dimension = setting.dimension
            taken.after = after
        state.breaks_taken += 1
    return start + run.arrays.triggers[number].quantity


@rule
def check_break_load(run: Run, setting: Setting, index: int, load: float) -> None:
    profile = run.arrays.profiles[run.work.state[0].profile]
    for number in range(profile.breaks_lo, profile.breaks_hi):
        listed = run.arrays.breaks[number]
        most = run.arrays.numbers[listed.max_loads + setting.dimension]
        if listed.site == run.work.stops[index].site and exceeds(run, load, most):
            flag_excess(run, kinds.OVER_CAPACITY, index, setting.dimension, load, most, bits.NONE)


@rule
def arrive_at_pause(run: Run, index: int, arrival: float, previous_end: float, driven: float) -> tuple[float, float]:
    """The arrival, and how much is driven. A break that pauses may begin as soon as the stop before it has."""
    flags = run.work.stops[index].flags
    if not flags & bits.PAUSES:
        return arrival, max(0.0, driven)
    if run.work.stops[index - 1].flags & bits.WORK:
        return run.work.slots[index - 1].start, -run.work.slots[index - 1].quantity
    return previous_end, driven


@rule
def pause(run: Run, index: int, length: float, left: float) -> float:
    """Put off the end of the stop that a break interrupts. Returns what is ``left`` of that, if the route ends so."""
    paused = index - 1
    while run.work.stops[paused].flags & bits.BREAK:
        paused -= 1
    if left > noise(run.work.slots[index].start):
        run.work.slots[paused].end += length
    return left if index == run.work.state[0].size - 1 else 0.0


@inlined
def is_taken(run: Run, row: int) -> bool:
    """Whether the route has the break, in any form."""
    return run.work.seen[run.arrays.breaks[run.arrays.breaks[row].whole].site] >= run.work.state[0].tick


@rule
def check_breaks(run: Run, profile: Profile, departure: float, end: float) -> None:
    """After time's last walk: each break is taken or may be left out, in its turn, and no stretch is too long."""
    precision = stated_at(run, 0)[2]
    for row in range(profile.breaks_lo, profile.breaks_hi):
        listed = run.arrays.breaks[row]
        starts_after = not exceeds_at(run, listed.waived_from, departure + precision, departure)
        ends_before = not exceeds_at(run, end, listed.waived_by + precision, end)
        if row != listed.whole or is_taken(run, row) or listed.is_optional:
            continue
        if listed.floats:  # it keeps its turn outside the route too
            starts_after &= not _takes_one_that_floats(run, profile.breaks_lo, row)
            ends_before &= not _takes_one_that_floats(run, row, profile.breaks_hi)
        if not (starts_after or ends_before):
            flag(run, kinds.MISSING_BREAK, bits.NOT_LISTED, NONE, listed.site)
    if profile.needs_placing:
        _check_turns(run, profile)
    for row in range(profile.stretches_lo, profile.stretches_hi):
        _check_stretch(run, row, departure, end, 2 * precision)


@rule
def _takes_one_that_floats(run: Run, lo: int, hi: int) -> bool:
    found = False
    for row in range(lo, hi):
        found |= run.arrays.breaks[row].floats and is_taken(run, row)
    return found


@inlined
def _check_turns(run: Run, profile: Profile) -> None:
    latest = NONE
    for index in range(run.work.state[0].size):
        for row in range(profile.breaks_lo, profile.breaks_hi if run.work.stops[index].flags & bits.ANY_BREAK else 0):
            listed = run.arrays.breaks[row]
            if listed.floats and listed.site == run.work.stops[index].site:
                if listed.whole < latest:
                    flag(run, kinds.MISSING_BREAK, bits.OUT_OF_TURN, index, listed.site)
                latest = max(latest, listed.whole)


@inlined
def _check_stretch(run: Run, row: int, since: float, end: float, leeway: float) -> None:
    """Each is flagged on the break that ends it, or else on the route."""
    stretch, size = run.arrays.stretches[row], run.work.state[0].size
    for index in range(1, size + 1):
        slot = run.work.slots[min(index, size - 1)]
        is_break = index < size and run.work.stops[index].flags & bits.ANY_BREAK != 0
        if index == size or (is_break and not exceeds_at(run, stretch.least_break, slot.quantity + leeway, slot.end)):
            until = slot.start if index < size else end
            if exceeds_at(run, until - since, stretch.most + leeway, until):
                tally(run, kinds.MISSING_BREAK, 1, until - since - stretch.most)
                stop = index if index < size else NONE
                log(run, kinds.MISSING_BREAK, bits.LONG_STRETCH, stop, 0, until - since, stretch.most, row)
            since = slot.end
