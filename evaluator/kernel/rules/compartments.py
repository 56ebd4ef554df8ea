"""Compartments: which one a job may use, their capacities, and the group limits between them."""

from evaluator.arrays import bits, kinds
from evaluator.arrays.bits import NONE
from evaluator.arrays.layout import CompartmentSetRow
from evaluator.arrays.run import Run
from evaluator.kernel.compartments.cargo import (
    amount_of,
    capacity_of,
    compartment_permitted,
    dimension_of,
    group_limit_applies,
    has_room,
    list_cargo,
)
from evaluator.kernel.compartments.misfits import flag_misfits
from evaluator.kernel.compartments.search import FOUND, IMPOSSIBLE, assign_compartments
from evaluator.kernel.engine.marks import inlined, rule
from evaluator.kernel.findings import flag, flag_excess, is_timetabled
from evaluator.kernel.rules.numbers import exceeds


@rule
def check_compartments(run: Run, compartments: CompartmentSetRow) -> None:
    """Check the compartments that the schedule names, and search for those that it does not."""
    items, moves = list_cargo(run)
    _take_given(run, compartments)
    outcome = FOUND
    for number in range(items):
        if run.work.items[number].given == NONE:
            outcome = assign_compartments(run, compartments, items, moves)
            break
    if outcome == IMPOSSIBLE and is_timetabled(run):
        flag_misfits(run, compartments, items, moves)
    elif outcome != FOUND:
        kind = kinds.COMPARTMENT_UNASSIGNABLE if outcome == IMPOSSIBLE else kinds.COMPARTMENT_UNDECIDED
        flag(run, kind, 0, NONE, NONE)
    elif has_room(run, 2 * compartments.size * compartments.axes):
        _check_loads(run, compartments, moves)
        _record(run, compartments)


@rule
def check_without_compartments(run: Run) -> None:
    """A vehicle with no compartments has none that the schedule names, and none that a job is confined to."""
    for index in range(run.work.state[0].size):
        stop = run.work.stops[index]
        if stop.flags & bits.TASK:
            relation = run.arrays.jobs[run.arrays.links[stop.site].job].compartments
            if _named(run, index) != bits.NOT_GIVEN or (relation != NONE and run.arrays.id_sets[relation].inclusive):
                flag(run, kinds.COMPARTMENT_NOT_ALLOWED, bits.NOT_IN_SET, index, NONE)


@inlined
def _named(run: Run, index: int) -> int:
    """The compartment that the schedule gives for a stop."""
    state = run.work.state[0]
    if len(run.candidates.compartments) == 0:
        return bits.NOT_GIVEN
    return run.candidates.compartments[run.candidates.route_offsets[state.route] + run.work.stops[index].entry - 1]


@inlined
def _take_given(run: Run, compartments: CompartmentSetRow) -> None:
    for index in range(run.work.state[0].size):
        stop = run.work.stops[index]
        if not stop.flags & bits.TASK or _named(run, index) == bits.NOT_GIVEN:
            continue
        item = run.work.items[run.work.item_of[run.arrays.links[stop.site].job]]
        compartment = NONE
        for number in range(compartments.size):
            if run.arrays.compartments[compartments.first + number].number == _named(run, index):
                compartment = number
        if compartment == NONE:
            flag(run, kinds.COMPARTMENT_NOT_ALLOWED, bits.NOT_IN_SET, index, NONE)
        elif not compartment_permitted(run, compartments, item, compartment):
            flag(run, kinds.COMPARTMENT_NOT_ALLOWED, bits.BY_RELATION, index, NONE)
        elif item.given != NONE and item.given != compartment:
            first = run.arrays.compartments[compartments.first + item.given].number
            flag(run, kinds.COMPARTMENT_NOT_ALLOWED, bits.CHANGES_COMPARTMENT, index, first)
        if item.given == NONE:
            item.given = item.compartment = compartment


@inlined
def _check_loads(run: Run, compartments: CompartmentSetRow, moves: int) -> None:
    """The pool holds each compartment's loads, and after them whether the present stop has added to each."""
    pool, cells = run.work.pool, compartments.size * compartments.axes
    for cell in range(2 * cells):
        pool[cell] = 0.0
    done = 0
    for index in range(run.work.state[0].size):
        while done < moves and run.work.moves[done].stop == index:
            move = run.work.moves[done]
            for axis in range(compartments.axes):
                cell, amount = (
                    run.work.items[move.item].compartment * compartments.axes + axis,
                    amount_of(run, compartments, move, axis),
                )
                pool[cell] += amount
                pool[cells + cell] += amount > 0
            done += 1
        for compartment in range(compartments.size):
            for axis in range(compartments.axes):
                cell, capacity = (
                    compartment * compartments.axes + axis,
                    capacity_of(run, compartments, compartment, axis),
                )
                if pool[cells + cell] and exceeds(run, pool[cell], capacity):
                    dimension, name = (
                        dimension_of(run, compartments, axis),
                        run.arrays.compartments[compartments.first + compartment].number,
                    )
                    flag_excess(run, kinds.COMPARTMENT_CAPACITY, index, dimension, pool[cell], capacity, name)
                pool[cells + cell] = 0.0
        for number in range(compartments.limits):
            group_limit = run.arrays.group_limits[compartments.limits_lo + number]
            total = 0.0
            for compartment in range(compartments.size):
                total += (
                    run.arrays.numbers[group_limit.coefficients + compartment]
                    * pool[compartment * compartments.axes + group_limit.axis]
                )
            if exceeds(run, total, group_limit.limit) and group_limit_applies(run, group_limit, index):
                dimension = dimension_of(run, compartments, group_limit.axis)
                flag_excess(run, kinds.COMPARTMENT_GROUP, index, dimension, total, group_limit.limit, number)


@inlined
def _record(run: Run, compartments: CompartmentSetRow) -> None:
    state = run.work.state[0]
    for index in range(state.size if state.recording else 0):
        stop = run.work.stops[index]
        if stop.flags & bits.TASK:
            compartment = run.work.items[run.work.item_of[run.arrays.links[stop.site].job]].compartment
            run.log.visits[state.visits + index].compartment = run.arrays.compartments[
                compartments.first + compartment
            ].number
