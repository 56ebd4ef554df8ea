"""The arcs that follow from the choices so far. Whatever is still undecided can only add to them."""

from evaluator.arrays import bits
from evaluator.arrays.bits import NONE
from evaluator.arrays.graph import DURATION, ORDER, WAIT
from evaluator.arrays.layout import StretchRow
from evaluator.arrays.placing import ENDS_BEFORE, LENGTHENS, LIMITS, STARTS_AFTER, STRETCHES, UNDECIDED, Itinerary
from evaluator.arrays.run import Run
from evaluator.kernel.engine.marks import inlined, rule
from evaluator.kernel.graph.building import add_arc
from evaluator.kernel.placing.options import is_open, link, profile_of, route_of
from evaluator.kernel.rules.lags import add_lags
from evaluator.kernel.rules.numbers import INF, exceeds


@rule
def build_arcs(run: Run) -> bool:
    """In place of those that there were. False if it is plain that no timing meets them."""
    graph, placing = run.work.graph[0], run.work.placing[0]
    graph.arcs, graph.moments = graph.first_arc, placing.moments
    run.work.state[0].effort += graph.moments - graph.first_moment
    for number in range(graph.first_moment, graph.moments):
        run.work.moments[number].first_out = run.work.moments[number].first_in = NONE
    first = graph.first_moment
    while first < graph.moments:
        route, profile = route_of(run, first), profile_of(run, first)
        _add_legs(run, route, link(run, route))
        _add_bounds(run, route)
        for row in range(profile.stretches_lo, profile.stretches_hi if placing.keeps & STRETCHES else 0):
            if not _add_stretch(run, route, run.arrays.stretches[row]):
                return False
        first = route.after
    if placing.keeps & LIMITS and not graph.ignores_lags:
        add_lags(run)
    for level in range(placing.choices):
        choice = run.work.choices[level]
        for option in range(choice.option + 1 if choice.step == NONE else 0):
            cut = run.work.cuts[choice.cuts_lo + option]
            if option == choice.option:
                add_arc(run, ORDER, cut.source, cut.target, cut.least, NONE)
            else:
                add_arc(run, DURATION, cut.target, cut.source, -cut.least, NONE)
    return True


@inlined
def _exit(run: Run, number: int) -> tuple[int, float]:
    """A moment, and how long after it the step is over."""
    step = run.work.steps[number]
    return (number, step.length) if step.end == NONE else (step.end, 0.0)


@rule
def _add_legs(run: Run, route: Itinerary, owed: float) -> None:
    """As ``measure_gaps`` has them. The last arc makes room for the ``owed`` breaks after all that is decided."""
    steps, limits_waits = run.work.steps, route.limits_waits and run.work.placing[0].keeps & LIMITS != 0
    previous = anchor = route.first
    origin, work = _exit(run, anchor)
    settled, remaining, rested = origin, work, 0.0
    number = steps[previous].next
    while number != NONE:
        step, passing = steps[number], steps[number].delay - steps[number].slip
        on_the_way = step.flags & bits.BREAK != 0
        by_break = on_the_way or steps[previous].flags & bits.BREAK != 0
        pauses = step.flags & bits.PAUSES != 0 and steps[anchor].flags & bits.WORK != 0
        step.source, gap = _exit(run, previous)
        gap = (0.0 if pauses and previous == anchor else gap) + (0.0 if by_break else step.travel) + passing
        work, remaining = work + step.travel + passing, remaining + step.travel + passing + step.length
        waits = NONE if on_the_way or number == route.end else number
        add_arc(run, ORDER, step.source, number, gap, NONE if by_break else waits)
        step.anchor, step.work = anchor if by_break else NONE, work - (steps[anchor].length if pauses else 0.0)
        if by_break:
            add_arc(run, ORDER, origin, number, step.work + rested, waits)
        elif limits_waits and waits != NONE and not is_open(route, number):
            add_arc(run, WAIT, number, step.source, -gap, NONE)
        if step.end != NONE:
            _add_length(run, number)
        rested += step.length
        if not on_the_way:
            anchor, rested = number, 0.0
            origin, work = _exit(run, number)
            if number != route.end and not is_open(route, number) and number < route.first + route.size:
                settled, remaining = origin, work
        previous, number = number, step.next
    if owed > 0:
        add_arc(run, ORDER, settled, route.end, remaining + owed, NONE)


@inlined
def _add_length(run: Run, number: int) -> None:
    step = run.work.steps[number]
    add_arc(run, ORDER, number, step.end, step.length, NONE)
    is_listed = step.row == NONE
    is_stated, is_undecided = is_listed and not step.options, is_listed and step.form == UNDECIDED
    if is_stated or not (is_undecided or run.work.placing[0].keeps & LENGTHENS):
        add_arc(run, ORDER, step.end, number, -step.length, NONE)


@inlined
def _add_bounds(run: Run, route: Itinerary) -> None:
    """The longest duration, and what waives a break."""
    longest, zero = run.arrays.settings[run.work.moments[route.first].setting].max_span, route.end + 1
    if longest < INF and run.work.placing[0].keeps & LIMITS and not route.is_late:
        add_arc(run, DURATION, route.end, route.first, -longest, NONE)
    for number in range(route.first + route.size, route.end):
        step = run.work.steps[number]
        if step.form == STARTS_AFTER:
            add_arc(run, DURATION, zero, route.first, run.arrays.breaks[step.row].waived_from, NONE)
        elif step.form == ENDS_BEFORE:
            add_arc(run, DURATION, route.end, zero, -run.arrays.breaks[step.row].waived_by, NONE)


@rule
def _add_stretch(run: Run, route: Itinerary, stretch: StretchRow) -> bool:
    """Where breaks are still open, False if the work there is more than all of them could part."""
    steps, since, previous = run.work.steps, route.first, route.first
    number = steps[previous].next
    while number != NONE and not is_open(route, number):
        step = steps[number]
        if number == route.end or (step.flags & bits.ANY_BREAK and not exceeds(run, stretch.least_break, step.length)):
            add_arc(run, DURATION, number, since, -stretch.most, NONE)
            since = step.end
        previous, number = number, step.next
    if number == NONE:
        return True
    if since != steps[previous].end and since != previous:
        add_arc(run, DURATION, previous, since, -stretch.most, NONE)
    parts, work = 1, -steps[number].travel
    for choice in range(route.first + route.size, route.end):
        parts += steps[choice].options > 0 and steps[choice].form == UNDECIDED and steps[choice].places > 0
    while number != NONE:
        step, is_break = steps[number], steps[number].flags & bits.ANY_BREAK != 0
        parts += is_break
        work += step.travel + step.delay - step.slip + (0.0 if is_break else step.length)
        number = step.next
    return not exceeds(run, work / parts, stretch.most)
