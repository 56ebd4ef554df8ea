"""Compartments: which one a job may use, their capacities, and the group limits between them."""

from evaluator.kernel.cargo import (
    amount_of,
    balance_applies,
    bay_permitted,
    capacity_of,
    dimension_of,
    has_room,
    list_cargo,
)
from evaluator.kernel.findings import flag, flag_excess
from evaluator.kernel.jit import inlined, rule
from evaluator.kernel.numbers import exceeds
from evaluator.kernel.packing import FOUND, IMPOSSIBLE, assign_bays
from evaluator.tables import bits, kinds
from evaluator.tables.bits import NONE
from evaluator.tables.layout import Rack
from evaluator.tables.run import Run


@rule
def check_compartments(run: Run, rack: Rack) -> None:
    """Check the compartments that the schedule names, and search for those that it does not."""
    items, moves = list_cargo(run)
    _take_given(run, rack)
    outcome = FOUND
    for number in range(items):
        if run.work.items[number].given == NONE:
            outcome = assign_bays(run, rack, items, moves)
            break
    if outcome != FOUND:
        kind = kinds.COMPARTMENT_UNASSIGNABLE if outcome == IMPOSSIBLE else kinds.COMPARTMENT_UNDECIDED
        flag(run, kind, 0, NONE, NONE)
    elif has_room(run, 2 * rack.bays * rack.axes):
        _check_loads(run, rack, moves)
        _record(run, rack)


@rule
def check_without_compartments(run: Run) -> None:
    """A vehicle with no compartments has none that the schedule names, and none that a job is confined to."""
    for index in range(run.work.state[0].size):
        stop = run.work.stops[index]
        if stop.flags & bits.TASK:
            relation = run.tables.jobs[run.tables.links[stop.site].job].compartments
            if _named(run, index) != bits.NOT_GIVEN or (relation != NONE and run.tables.id_sets[relation].inclusive):
                flag(run, kinds.COMPARTMENT_NOT_ALLOWED, bits.NOT_IN_SET, index, NONE)


@inlined
def _named(run: Run, index: int) -> int:
    """The compartment that the schedule gives for a stop."""
    state = run.work.state[0]
    if len(run.candidates.compartments) == 0:
        return bits.NOT_GIVEN
    return run.candidates.compartments[run.candidates.route_offsets[state.route] + run.work.entries[index] - 1]


@inlined
def _take_given(run: Run, rack: Rack) -> None:
    for index in range(run.work.state[0].size):
        stop = run.work.stops[index]
        if not stop.flags & bits.TASK or _named(run, index) == bits.NOT_GIVEN:
            continue
        item = run.work.items[run.work.item_of[run.tables.links[stop.site].job]]
        bay = NONE
        for number in range(rack.bays):
            if run.tables.bays[rack.bays_lo + number].compartment == _named(run, index):
                bay = number
        if bay == NONE:
            flag(run, kinds.COMPARTMENT_NOT_ALLOWED, bits.NOT_IN_SET, index, NONE)
        elif not bay_permitted(run, rack, item, bay):
            flag(run, kinds.COMPARTMENT_NOT_ALLOWED, bits.BY_RELATION, index, NONE)
        elif item.given != NONE and item.given != bay:
            first = run.tables.bays[rack.bays_lo + item.given].compartment
            flag(run, kinds.COMPARTMENT_NOT_ALLOWED, bits.CHANGES_COMPARTMENT, index, first)
        if item.given == NONE:
            item.given = item.bay = bay


@inlined
def _check_loads(run: Run, rack: Rack, moves: int) -> None:
    """The pool holds each bay's loads, and after them whether the present stop has added to each."""
    pool, cells = run.work.pool, rack.bays * rack.axes
    for cell in range(2 * cells):
        pool[cell] = 0.0
    done = 0
    for index in range(run.work.state[0].size):
        while done < moves and run.work.moves[done].stop == index:
            move = run.work.moves[done]
            for axis in range(rack.axes):
                cell, amount = run.work.items[move.item].bay * rack.axes + axis, amount_of(run, rack, move, axis)
                pool[cell] += amount
                pool[cells + cell] += amount > 0
            done += 1
        for bay in range(rack.bays):
            for axis in range(rack.axes):
                cell, capacity = bay * rack.axes + axis, capacity_of(run, rack, bay, axis)
                if pool[cells + cell] and exceeds(run, pool[cell], capacity):
                    dimension, name = dimension_of(run, rack, axis), run.tables.bays[rack.bays_lo + bay].compartment
                    flag_excess(run, kinds.COMPARTMENT_CAPACITY, index, dimension, pool[cell], capacity, name)
                pool[cells + cell] = 0.0
        for number in range(rack.balances):
            balance = run.tables.balances[rack.balances_lo + number]
            total = 0.0
            for bay in range(rack.bays):
                total += run.tables.numbers[balance.coefficients + bay] * pool[bay * rack.axes + balance.axis]
            if exceeds(run, total, balance.limit) and balance_applies(run, balance, index):
                dimension = dimension_of(run, rack, balance.axis)
                flag_excess(run, kinds.COMPARTMENT_GROUP, index, dimension, total, balance.limit, number)


@inlined
def _record(run: Run, rack: Rack) -> None:
    state = run.work.state[0]
    for index in range(state.size if state.recording else 0):
        stop = run.work.stops[index]
        if stop.flags & bits.TASK:
            bay = run.work.items[run.work.item_of[run.tables.links[stop.site].job]].bay
            run.log.visits[state.visits + index].compartment = run.tables.bays[rack.bays_lo + bay].compartment
