"""State the compartment search as sums at checkpoints: the stops at which a load peaks or a group limit applies."""

from typing import NamedTuple

from evaluator.kernel.cargo import amount_of, balance_applies, bay_permitted, capacity_of, has_room
from evaluator.kernel.jit import inlined, rule
from evaluator.kernel.numbers import INF, noise
from evaluator.tables.bits import NONE
from evaluator.tables.layout import Balance, Rack
from evaluator.tables.run import Item, Run


class Sheet(NamedTuple):
    """Where each part of the search's arithmetic begins in the pool. ``size`` is 0 if the pool is too small."""

    loads: int  # by point, bay and axis
    relief: int  # by point and axis: the negative amounts of the items not yet placed
    sums: int  # by point and balance: the least that the sum can still come to; minus infinity where it is not checked
    allowed: int  # by item and bay
    dead: int  # by depth and side: that side has failed on group limits alone
    scratch: int  # by bay
    points: int
    size: int


@rule
def prepare_sheet(run: Run, rack: Rack, items: int, moves: int) -> Sheet:
    points = _find_points(run, rack, moves)
    relief = points * rack.bays * rack.axes
    sums = relief + points * rack.axes
    allowed = sums + points * rack.balances
    dead = allowed + items * rack.bays
    scratch = dead + items * rack.bays
    size = scratch + rack.bays
    if has_room(run, items * rack.axes):
        size = _find_ranges(run, rack, items, moves, points, size)
    if not has_room(run, size) or not has_room(run, items * rack.axes):
        return Sheet(0, 0, 0, 0, 0, 0, 0, 0)
    sheet = Sheet(0, relief, sums, allowed, dead, scratch, points, max(size, 1))
    for cell in range(size):
        run.work.pool[cell] = 0.0
    _spread_amounts(run, rack, moves)
    for point in range(points):
        for number in range(rack.balances):
            if not balance_applies(run, run.tables.balances[rack.balances_lo + number], run.work.point_stops[point]):
                run.work.pool[sums + point * rack.balances + number] = -INF
    for number in range(items):
        _enter_item(run, rack, sheet, number)
    return sheet


@inlined
def amount_at(run: Run, rack: Rack, item: Item, point: int, axis: int) -> float:
    return run.work.pool[item.amounts + (point - item.points_lo) * rack.axes + axis]


@inlined
def least_share(balance: Balance, amount: float) -> float:
    """The least that an amount adds to a group's sum, whichever bay takes it."""
    return min(amount * balance.least, amount * balance.most)


@inlined
def _find_points(run: Run, rack: Rack, moves: int) -> int:
    """A load peaks at the last stop that adds before one that takes away."""
    before, size = run.work.points_before, run.work.state[0].size
    done, rising = 0, NONE
    for index in range(size):
        adds = removes = False
        while done < moves and run.work.moves[done].stop == index:
            for axis in range(rack.axes):
                amount = amount_of(run, rack, run.work.moves[done], axis)
                adds, removes = adds or amount > 0, removes or amount < 0
            done += 1
        before[index] = 0
        for number in range(rack.balances):
            before[index] |= balance_applies(run, run.tables.balances[rack.balances_lo + number], index)
        if removes and rising != NONE:
            before[rising], rising = 1, NONE
        rising = index if adds else rising
    if rising != NONE:
        before[rising] = 1
    points = 0
    for index in range(size):
        is_point, before[index] = before[index], points
        if is_point:
            run.work.point_stops[points] = index
            points += 1
    return points


@inlined
def _find_ranges(run: Run, rack: Rack, items: int, moves: int, points: int, size: int) -> int:
    """Give each item its checkpoints, to the route's end if it leaves goods aboard, and its place in the pool."""
    pool = run.work.pool
    for cell in range(items * rack.axes):
        pool[cell] = 0.0
    for number in range(moves):
        for axis in range(rack.axes):
            pool[run.work.moves[number].item * rack.axes + axis] += amount_of(run, rack, run.work.moves[number], axis)
    for number in range(items):
        item = run.work.items[number]
        item.points_lo, item.points_hi = run.work.points_before[item.first_stop], run.work.points_before[item.last_stop]
        for axis in range(rack.axes):
            if abs(pool[number * rack.axes + axis]) > noise(0.0):
                item.points_hi = points
        item.amounts = size
        size += (item.points_hi - item.points_lo) * rack.axes
    return size


@inlined
def _spread_amounts(run: Run, rack: Rack, moves: int) -> None:
    """Write each move at its first checkpoint. ``_enter_item`` carries it on to the later ones."""
    for number in range(moves):
        move = run.work.moves[number]
        item, point = run.work.items[move.item], run.work.points_before[move.stop]
        for axis in range(rack.axes if point < item.points_hi else 0):
            run.work.pool[item.amounts + (point - item.points_lo) * rack.axes + axis] += amount_of(
                run, rack, move, axis
            )


@inlined
def _enter_item(run: Run, rack: Rack, sheet: Sheet, number: int) -> None:
    """Count an item as not yet placed, and weigh it: large items, and those with few choices, are placed first."""
    pool, item = run.work.pool, run.work.items[number]
    for cell in range(item.amounts + rack.axes, item.amounts + (item.points_hi - item.points_lo) * rack.axes):
        pool[cell] += pool[cell - rack.axes]
    choices = 0
    for bay in range(rack.bays):
        if bay == item.given or (item.given == NONE and bay_permitted(run, rack, item, bay)):
            pool[sheet.allowed + number * rack.bays + bay] = 1.0
            choices += 1
    weight = 0.0
    for axis in range(rack.axes):
        largest = scale = 0.0
        for bay in range(rack.bays):
            scale = max(scale, capacity_of(run, rack, bay, axis) if capacity_of(run, rack, bay, axis) < INF else 0.0)
        for point in range(item.points_lo, item.points_hi):
            largest = max(largest, abs(amount_at(run, rack, item, point, axis)))
            pool[sheet.relief + point * rack.axes + axis] += min(0.0, amount_at(run, rack, item, point, axis))
        weight = max(weight, largest / scale if scale > 0 else largest)
    item.weight = weight / choices if choices > 1 else INF
    for point in range(item.points_lo, item.points_hi):
        for group in range(rack.balances):
            balance = run.tables.balances[rack.balances_lo + group]
            share = least_share(balance, amount_at(run, rack, item, point, balance.axis))
            pool[sheet.sums + point * rack.balances + group] += share
