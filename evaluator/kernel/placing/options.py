"""What may be chosen about one break, and the order of a route's steps that follows from the choices."""

from evaluator.arrays import bits
from evaluator.arrays.bits import NONE
from evaluator.arrays.layout import Profile
from evaluator.arrays.placing import (
    DROPPED,
    DROPS,
    ENDS_BEFORE,
    LEFT_OUT,
    STRETCHES,
    UNDECIDED,
    WAYS_OUT,
    Itinerary,
    Step,
)
from evaluator.arrays.run import Run
from evaluator.kernel.engine.marks import inlined, rule
from evaluator.kernel.rules.numbers import INF, exceeds_at


@inlined
def route_of(run: Run, number: int) -> Itinerary:
    return run.work.itineraries[run.work.moments[number].vehicle]


@inlined
def profile_of(run: Run, number: int) -> Profile:
    return run.arrays.profiles[run.arrays.vehicles[run.work.moments[number].vehicle].profile]


@rule
def next_choice(run: Run) -> int:
    """An undecided step, or NONE. The route that failed last comes first, or others' choices would multiply."""
    placing = run.work.placing[0]
    number = _first_undecided(run, placing.culprit, route_of(run, placing.culprit).end)
    return number if number != NONE else _first_undecided(run, run.work.graph[0].first_moment, placing.moments)


@rule
def _first_undecided(run: Run, first: int, last: int) -> int:
    for number in range(first, last):
        if run.work.steps[number].options and run.work.steps[number].form == UNDECIDED:
            return number
    return NONE


@rule
def take(run: Run, number: int, option: int) -> bool:
    """Decide a step. False if it has no such option, or one that plainly cannot be kept.

    A listed break's options are its lengths. Another's are the ways out, each place, form and length, and dropping it.
    """
    step, profile = run.work.steps[number], profile_of(run, number)
    step.option = option
    if step.row == NONE:
        step.form = number
        return _lengthen(run, profile, step, option)
    whole, levels = run.arrays.breaks[step.row], 1 + profile.stretches_hi - profile.stretches_lo
    if option < WAYS_OUT:
        step.form = LEFT_OUT - option
        if step.form == LEFT_OUT or whole.is_optional:
            return step.form == LEFT_OUT and whole.is_optional
        if step.form == ENDS_BEFORE:
            is_last = step.lo + step.places > route_of(run, number).size - (profile.end != NONE)
            return whole.waived_by > -INF and (is_last or not whole.floats)
        return whole.waived_from < INF and not (whole.floats and _follows_one_taken(run, number))
    if option == step.options - 1:
        step.form = DROPPED
        return run.work.placing[0].keeps & DROPS != 0
    rank, level = (option - WAYS_OUT) // levels, (option - WAYS_OUT) % levels
    step.form, rank = number + rank % whole.forms, rank // whole.forms
    step.position = step.lo + (step.usual + rank if step.usual + rank < step.places else step.places - 1 - rank)
    form = run.work.steps[step.form]
    return _lengthen(run, profile, form, level) and _may_fit(run, number, step, form)


@inlined
def _follows_one_taken(run: Run, number: int) -> bool:
    route = route_of(run, number)
    found = run.work.steps[number].lo > 1
    for earlier in range(route.first + route.size, number):
        found |= run.work.steps[earlier].form >= 0
    return found


@rule
def _lengthen(run: Run, profile: Profile, form: Step, level: int) -> bool:
    """Level 0 is its own duration, and each other is what one stretch asks."""
    form.length = run.arrays.stretches[profile.stretches_lo + level - 1].least_break if level else form.least
    return form.least < INF and (
        level == 0 or (form.length > form.least and run.work.placing[0].keeps & STRETCHES != 0)
    )


@inlined
def _may_fit(run: Run, number: int, step: Step, form: Step) -> bool:
    route, moments, allowed = route_of(run, number), run.work.moments, run.work.allowed
    for earlier in range(route.first + route.size, number):
        other = run.work.steps[earlier]
        is_after_the_route = other.form == ENDS_BEFORE and run.arrays.breaks[other.row].floats
        if is_after_the_route or (other.form >= 0 and other.position > step.position):
            return False
    before, own = route.first + step.position - 1, moments[step.form]
    free = moments[before].walked + (0.0 if form.flags & bits.PAUSES else moments[before].quantity)
    if run.work.steps[before].barred & form.bit or exceeds_at(run, free, allowed[own.spans_hi - 1].eased_hi, free):
        return False
    over = max(free, allowed[own.spans_lo].lo) + form.length
    if step.position == route.size:
        return True
    return not exceeds_at(run, over, allowed[moments[before + 1].spans_hi - 1].eased_hi, over)


@rule
def link(run: Run, route: Itinerary) -> float:
    """Chain the route's steps, and set ``open_from``. Returns the least that the undecided breaks must add."""
    steps, owed, taken_at = run.work.steps, 0.0, 0
    route.open_from = route.size + 1
    for number in range(route.first, route.end):
        step = steps[number]
        if step.options and step.form == UNDECIDED and step.row == NONE:
            route.open_from = min(route.open_from, step.position)
        elif step.options and step.form == UNDECIDED and step.places:
            route.open_from = min(route.open_from, max(step.lo, taken_at))
            owed += _least_owed(run, number)
        elif step.form >= 0 and step.row != NONE:
            taken_at = step.position
    previous, choice = route.first, route.first + route.size
    for index in range(1, route.size + 1):
        while choice < route.end and (steps[choice].form < 0 or steps[choice].position == index):
            if steps[choice].form >= 0:
                steps[previous].next = steps[choice].form
                previous = steps[choice].form
            choice += 1
        steps[previous].next = route.first + index if index < route.size else route.end
        previous = steps[previous].next
    steps[route.end].next = NONE
    return owed


@inlined
def _least_owed(run: Run, number: int) -> float:
    whole = run.arrays.breaks[run.work.steps[number].row]
    if whole.is_optional or whole.waived_from < INF or whole.waived_by > -INF or run.work.placing[0].keeps & DROPS:
        return 0.0
    least = INF
    for form in range(number, number + whole.forms):
        least = min(least, run.work.steps[form].least)
    return least if least < INF else 0.0


@inlined
def is_open(route: Itinerary, number: int) -> bool:
    """Whether the step is a stop, or the end, before which something may still be decided."""
    index = route.size if number == route.end else number - route.first
    return (number == route.end or index < route.size) and index >= route.open_from
