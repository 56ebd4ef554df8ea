"""The jobs of a route as items, and their goods as moves on and off the vehicle, for the compartment rules."""

from evaluator.arrays import bits
from evaluator.arrays.bits import NONE
from evaluator.arrays.layout import CompartmentSetRow, GroupLimitRow
from evaluator.arrays.run import Run
from evaluator.arrays.work_rows import Item, Move
from evaluator.kernel.engine.marks import inlined, rule
from evaluator.kernel.rules.attributes import attribute_at, delivery_at
from evaluator.kernel.rules.numbers import permits
from evaluator.kernel.stops import is_shift_end, leaves_location

_LOADED, _AT_TASK, _UNLOADED = range(3)  # Move.phase


@rule
def list_cargo(run: Run) -> tuple[int, int]:
    """Fill ``items`` and ``moves``, each in the order of its first stop, and return how many there are."""
    stops, size = run.work.stops, run.work.state[0].size
    items = moves = opening = 0
    for index in range(size):
        if stops[index].flags & bits.TASK:
            items, moves = _add_move(run, items, moves, index, stops[index].site, _AT_TASK)
        elif not stops[index].flags & (bits.ANY_BREAK | bits.STATION):
            for task in range(opening + 1, index):
                if stops[task].flags & bits.TASK and _has_goods(run, stops[task].site, _UNLOADED):
                    items, moves = _add_move(run, items, moves, index, stops[task].site, _UNLOADED)
            opening = index
            for task in range(index + 1, index if is_shift_end(run, index) else size):
                if stops[task].flags & bits.RELOAD:
                    break
                if stops[task].flags & bits.TASK and _has_goods(run, stops[task].site, _LOADED):
                    items, moves = _add_move(run, items, moves, index, stops[task].site, _LOADED)
    return items, moves


@rule
def _add_move(run: Run, items: int, moves: int, index: int, site: int, phase: int) -> tuple[int, int]:
    job = run.arrays.links[site].job
    number = run.work.item_of[job]
    if number >= items or run.work.items[number].job != job:
        number = run.work.item_of[job] = items
        item = run.work.items[number]
        item.job, item.given, item.compartment, item.first_stop = job, NONE, NONE, index
        item.excused = False
        items += 1
    run.work.items[number].last_stop = index
    move = run.work.moves[moves]
    move.stop, move.item, move.site, move.phase = index, number, site, phase
    return items, moves + 1


@rule
def _has_goods(run: Run, site: int, phase: int) -> bool:
    found = False
    for dimension in range(run.arrays.dimensions):
        found |= _amount(run, dimension, site, phase) != 0
    return found


@rule
def _amount(run: Run, dimension: int, site: int, phase: int) -> float:
    setting = run.arrays.settings[run.work.state[0].profile * run.arrays.dimensions + dimension]
    if phase == _LOADED:
        return delivery_at(run, setting, site) * setting.task_coef
    attribute = attribute_at(run, setting, site)
    return (attribute.quantity if phase == _AT_TASK else -attribute.pickup) * setting.task_coef


@inlined
def dimension_of(run: Run, compartments: CompartmentSetRow, axis: int) -> int:
    return run.arrays.members[compartments.axes_lo + axis]


@inlined
def amount_of(run: Run, compartments: CompartmentSetRow, move: Move, axis: int) -> float:
    return _amount(run, dimension_of(run, compartments, axis), move.site, move.phase)


@inlined
def capacity_of(run: Run, compartments: CompartmentSetRow, compartment: int, axis: int) -> float:
    return run.arrays.numbers[compartments.capacities + compartment * compartments.axes + axis]


@rule
def compartment_permitted(run: Run, compartments: CompartmentSetRow, item: Item, compartment: int) -> bool:
    relation = run.arrays.jobs[item.job].compartments
    return relation == NONE or permits(run, relation, run.arrays.compartments[compartments.first + compartment].number)


@rule
def group_limit_applies(run: Run, group_limit: GroupLimitRow, index: int) -> bool:
    """A group limit is checked when the vehicle leaves a location, and after every task if it says so."""
    flags = run.work.stops[index].flags
    if flags & bits.ANY_BREAK:
        return False
    return (group_limit.standing and flags & bits.TASK != 0) or leaves_location(run, index)


@rule
def has_room(run: Run, numbers: int) -> bool:
    """Whether the pool holds this many numbers. If it does not, and can grow, the caller is asked for more."""
    state = run.work.state[0]
    if numbers > len(run.work.pool) and not state.room_is_final:
        state.status = bits.NEEDS_ROOM
    return numbers <= len(run.work.pool)
