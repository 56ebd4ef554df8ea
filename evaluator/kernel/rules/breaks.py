"""Breaks: those that transit rules trigger, and those that the schedule lists."""

from evaluator.arrays import bits, kinds
from evaluator.arrays.bits import IN_TRANSIT, NONE, STANDING
from evaluator.arrays.layout import Profile, Setting
from evaluator.arrays.run import Run
from evaluator.kernel.engine.marks import inlined, rule
from evaluator.kernel.findings import flag, flag_excess
from evaluator.kernel.rules.numbers import INF, exceeds, noise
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
def check_breaks_listed(run: Run, profile: Profile) -> None:
    """A used vehicle takes each of its breaks."""
    for number in range(profile.breaks_lo, profile.breaks_hi):
        site = run.arrays.breaks[number].site
        if run.work.seen[site] < run.work.state[0].tick:
            flag(run, kinds.MISSING_BREAK, 0, NONE, site)
