"""Add a route to the graph, with a moment for each break that it leaves open."""

import math

from evaluator.arrays import bits
from evaluator.arrays.bits import NONE
from evaluator.arrays.layout import ListedBreak, Profile, Setting
from evaluator.arrays.placing import UNDECIDED, WAYS_OUT, Itinerary, Step
from evaluator.arrays.run import Run
from evaluator.kernel.engine.marks import inlined, rule
from evaluator.kernel.extras import fill_extras
from evaluator.kernel.findings import gives_up
from evaluator.kernel.graph.building import add_moment, add_span, fits
from evaluator.kernel.purposes import EARLIEST
from evaluator.kernel.rules.attributes import attribute_at
from evaluator.kernel.rules.breaks import is_taken
from evaluator.kernel.rules.end_loads import find_preload
from evaluator.kernel.rules.numbers import INF, exceeds
from evaluator.kernel.rules.stated import stated_at
from evaluator.kernel.rules.travel import measure_legs
from evaluator.kernel.rules.windows import Fit
from evaluator.kernel.timing.route_graph import add_spans, add_stops
from evaluator.kernel.timing.stated import aim, states_a_start
from evaluator.kernel.walk import full_walk


@rule
def gather(run: Run, profile: Profile) -> None:
    """Of the route that is laid out. Nothing is flagged. A stated start may lie anywhere within its precision."""
    state, graph = run.work.state[0], run.work.graph[0]
    route, setting = run.work.itineraries[state.vehicle], run.arrays.settings[state.profile * run.arrays.dimensions]
    route.first, route.size = graph.moments, state.size
    if not fits(run, route.first + 2 * (state.size + profile.breaks_hi - profile.breaks_lo + 1), len(run.work.steps)):
        return
    if run.arrays.has_extras:
        fill_extras(run, profile, False)
    _bar_by_load(run, profile, route)
    measure_legs(run, setting, False)
    state.effort, state.has_aims = 0, states_a_start(run)
    aim(run, setting, True)
    route.is_late = full_walk(run, setting, EARLIEST).late > 0
    route.limits_waits = setting.limits_waits and not route.is_late and not setting.uses & bits.TRIGGERS
    add_stops(run, setting)
    for index in range(state.size):
        _describe_stop(run, profile, route, index)
    state.has_aims = False
    _add_open_breaks(run, profile, setting, route)
    soonest = run.work.slots[0].start
    for index in range(state.size):
        soonest = min(soonest, run.work.slots[index].start)
    route.end = run.work.moments[route.first].last = _add_plain_moment(run, soonest, INF)
    _add_plain_moment(run, 0.0, 0.0)
    for number in range(route.first, route.end if profile.stretches_hi > profile.stretches_lo else 0):
        if run.work.steps[number].flags & bits.ANY_BREAK and not gives_up(run):
            opens = run.work.allowed[run.work.moments[number].spans_lo].lo
            run.work.steps[number].end = _add_plain_moment(run, opens, INF)
    route.after = graph.moments


@inlined
def _bar_by_load(run: Run, profile: Profile, route: Itinerary) -> None:
    size = run.work.state[0].size
    for index in range(size):
        run.work.steps[route.first + index].barred = 0
    for dimension in range(1, run.arrays.dimensions):
        setting = run.arrays.settings[run.work.state[0].profile * run.arrays.dimensions + dimension]
        if not setting.uses & bits.LISTED_BREAKS:
            continue
        measure_legs(run, setting, False)
        if setting.uses & bits.PRELOADED:
            find_preload(run, setting)
        full_walk(run, setting, EARLIEST)
        bit = 1
        for row in range(profile.breaks_lo, profile.breaks_hi):
            listed = run.arrays.breaks[row]
            for index in range(size if listed.floats else 0):
                if exceeds(run, run.work.slots[index].end, run.arrays.numbers[listed.max_loads + dimension]):
                    run.work.steps[route.first + index].barred |= bit
            bit *= 2 if listed.floats else 1


@rule
def _blank(run: Run, number: int, site: int, flags: int, least: float) -> None:
    step = run.work.steps[number]
    step.site, step.flags, step.least, step.length = site, flags, least, least
    step.travel = step.delay = step.slip = 0.0
    step.options, step.form, step.end, step.row = 0, UNDECIDED, NONE, NONE
    run.work.moments[number].setting = run.work.state[0].profile * run.arrays.dimensions


@inlined
def _describe_stop(run: Run, profile: Profile, route: Itinerary, index: int) -> None:
    """A listed break has an option for each length that a stretch asks of it, unless its length is stated."""
    slot, stop, step = run.work.slots[index], run.work.stops[index], run.work.steps[route.first + index]
    _blank(run, route.first + index, stop.site, stop.flags, slot.quantity)
    step.travel, step.delay, step.slip = slot.travel, slot.delay, max(0.0, slot.arrival - slot.start)
    run.work.moments[route.first + index].walked = slot.start
    start, end, _ = stated_at(run, index)
    if stop.flags & bits.ANY_BREAK and profile.stretches_hi > profile.stretches_lo and math.isnan(end - start):
        step.options, step.position = 1 + profile.stretches_hi - profile.stretches_lo, index


@inlined
def _add_open_breaks(run: Run, profile: Profile, setting: Setting, route: Itinerary) -> None:
    """A floating break lies between the listed ones that come before it and after it in the vehicle's order."""
    state, lo, bit = run.work.state[0], 1, 1
    levels = 1 + profile.stretches_hi - profile.stretches_lo
    for row in range(profile.breaks_lo, profile.breaks_hi):
        listed = run.arrays.breaks[row]
        may_be_waived = (listed.waived_from < INF or listed.waived_by > -INF) and not listed.is_optional
        if listed.floats and is_taken(run, row):
            lo = max(lo, _listed_at(run, listed) + 1)
        elif not is_taken(run, row) and (listed.floats or (may_be_waived and row == listed.whole)):
            step = run.work.steps[_add_form(run, setting, listed)]
            step.row, step.bit = row, bit
            if row == listed.whole:
                step.lo, step.places = lo, max(0, _last_place(run, profile, row) + 1 - lo) if listed.floats else 0
                step.options = WAYS_OUT + step.places * listed.forms * levels + 1
                _choose_usual(run, step, run.arrays.pieces[run.work.slots[state.size].own_lo].open)
        bit *= 2 if listed.floats else 1


@inlined
def _listed_at(run: Run, listed: ListedBreak) -> int:
    return run.work.seen[run.arrays.breaks[listed.whole].site] - run.work.state[0].tick


@inlined
def _last_place(run: Run, profile: Profile, row: int) -> int:
    last = run.work.state[0].size - (profile.end != NONE)
    for later in range(row + 1, profile.breaks_hi):
        if run.arrays.breaks[later].floats and is_taken(run, later):
            last = min(last, _listed_at(run, run.arrays.breaks[later]))
    return last


@inlined
def _choose_usual(run: Run, step: Step, opens: float) -> None:
    """The first leg that the vehicle has not finished when the break opens, or else the last."""
    step.usual = 0
    while step.usual < step.places - 1 and run.work.slots[step.lo + step.usual].start <= opens:
        step.usual += 1


@inlined
def _add_form(run: Run, setting: Setting, listed: ListedBreak) -> int:
    """The slot after the route's last stands in for it."""
    slot, attribute = run.work.slots[run.work.state[0].size], attribute_at(run, setting, listed.site)
    number = add_moment(run, NONE)
    _blank(run, number, listed.site, run.arrays.sites[listed.site].flags, attribute.quantity)
    slot.own_lo, slot.own_hi, slot.quantity = attribute.pieces_lo, attribute.pieces_hi, attribute.quantity
    slot.arrival_lo, slot.arrival_hi, slot.departure_lo, slot.departure_hi = 0, 1, 0, 1
    slot.base_start = min(run.work.slots[0].start, run.arrays.pieces[slot.own_lo].close)
    slot.ceiling, slot.late = INF, False
    add_spans(run, setting, slot, False, INF)
    if run.work.moments[number].spans_hi == run.work.moments[number].spans_lo:  # its window is crossed
        add_span(run, slot.base_start, slot.base_start, slot.base_start, INF, Fit(0.0, 0, 0, 0))
        run.work.steps[number].least = INF
    return number


@rule
def _add_plain_moment(run: Run, lo: float, hi: float) -> int:
    number = add_moment(run, NONE)
    add_span(run, lo, hi, hi, INF, Fit(0.0, 0, 0, 0))
    _blank(run, number, NONE, 0, 0.0)
    return number
