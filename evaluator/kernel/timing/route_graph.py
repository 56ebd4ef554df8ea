"""Add a route to the graph: a moment for each stop, and arcs for its legs and limits."""

from evaluator.arrays import bits
from evaluator.arrays.bits import NONE
from evaluator.arrays.graph import DURATION, ORDER, WAIT
from evaluator.arrays.layout import Setting
from evaluator.arrays.run import Run
from evaluator.arrays.work_rows import Slot
from evaluator.kernel.engine.marks import rule
from evaluator.kernel.graph.building import add_arc, add_moment, add_span
from evaluator.kernel.rules.lags import note_task
from evaluator.kernel.rules.numbers import INF, noise
from evaluator.kernel.rules.stated import stated_at
from evaluator.kernel.timing.among_breaks import first_trigger, has_due_trigger, may_meet_a_trigger
from evaluator.kernel.timing.base import remember, reset_ceilings
from evaluator.kernel.timing.reach import measure_gaps, stretch
from evaluator.kernel.walk import Totals


@rule
def add_stops(run: Run, setting: Setting) -> None:
    """From the earliest walk, which the slots hold. A stop that is late in it stays where it is."""
    state, graph = run.work.state[0], run.work.graph[0]
    remember(run)
    reset_ceilings(run)
    first = graph.moments
    for index in range(state.size):
        slot, stop = run.work.slots[index], run.work.stops[index]
        number = add_moment(run, index)
        moment = run.work.moments[number]
        moment.quantity, moment.setting = slot.quantity, state.profile * run.arrays.dimensions
        if state.has_aims and slot.is_stated:
            moment.leeway = stated_at(run, index)[2]
        if stop.flags & bits.LAGGED and run.work.seen[stop.site] == state.tick + index:
            note_task(run, number, stop.site)
        latest = first_trigger(run, setting) if index == 0 and setting.uses & bits.TRIGGERS else INF
        add_spans(run, setting, slot, index == 0, min(latest, setting.capacity - slot.quantity))
    if state.status == bits.DONE:
        doubts = bits.INEXACT | bits.INEXACT_COST if may_meet_a_trigger(run, setting) else 0
        run.work.moments[first].doubts = doubts | bits.INEXACT_COST * (state.flags & bits.BREAK != 0)
        run.work.moments[first].last = graph.moments - 1


@rule
def add_spans(run: Run, setting: Setting, slot: Slot, departs: bool, latest: float) -> None:
    tolerance, moment = run.arrays.tolerance, slot.base_start
    while moment <= slot.ceiling + noise(moment) and moment < INF:
        hi = eased_hi = INF
        for give in (0.0, tolerance):
            fit, end, slack, onward = stretch(run, setting, slot, moment, departs, give)
            hi, eased_hi = eased_hi, min(end, max(latest + give, slot.base_start))
        if fit.start <= eased_hi + noise(fit.start) / 4:
            add_span(run, fit.start, max(hi, fit.start), eased_hi, slack, fit)
        moment = onward


@rule
def add_legs(run: Run, setting: Setting, first: int, usual: Totals, is_planned: bool) -> None:
    """From the last walk. ``first`` is the route's first moment, and ``usual`` its timing without lags.

    A triggered break may move to another leg, so it counts as part of its own only once a plan has been tried.
    An arc of ORDER has a subject if what it leaves over is a wait.
    """
    slots, size, has_breaks = run.work.slots, run.work.state[0].size, has_due_trigger(run, setting)
    is_sound = run.work.moments[first].is_sound = not usual.late and not usual.waits_too_long
    measure_gaps(run)
    for index in range(size):
        slot, number = slots[index], first + index
        moment = run.work.moments[number]
        moment.walked = slot.start
        if slot.anchor != NONE:
            waits = NONE if run.work.stops[index].flags & bits.BREAK else index
            add_arc(run, ORDER, number - 1, number, slot.gap, NONE)
            add_arc(run, ORDER, first + slot.anchor, number, slot.lead, waits)
        elif index > 0:
            gap = slot.start - slot.wait - slots[index - 1].start if has_breaks else slot.gap
            add_arc(run, ORDER, number - 1, number, gap if is_planned else slot.gap, index)
            if is_sound and (slot.slack_max < INF or moment.spans_hi - moment.spans_lo > 1):
                add_arc(run, WAIT, number, number - 1, -gap, NONE)
    if not usual.late and setting.max_span < INF:
        add_arc(run, DURATION, first + size - 1, first, slots[size - 1].quantity - setting.max_span, NONE)
