"""State the compartment search as sums at checkpoints: the stops at which a load peaks or a group limit applies."""

from typing import NamedTuple

from evaluator.arrays.bits import NONE
from evaluator.arrays.layout import CompartmentSetRow, GroupLimitRow
from evaluator.arrays.run import Run
from evaluator.arrays.work_rows import Item
from evaluator.kernel.compartments.cargo import (
    amount_of,
    capacity_of,
    compartment_permitted,
    group_limit_applies,
    has_room,
)
from evaluator.kernel.engine.marks import inlined, rule
from evaluator.kernel.rules.numbers import INF, noise


class Sheet(NamedTuple):
    """Where each part of the search's arithmetic begins in the pool. ``size`` is 0 if the pool is too small."""

    loads: int  # by point, compartment and axis
    relief: int  # by point and axis: the negative amounts of the items not yet placed
    sums: int  # by point and group limit: the least that the sum can still come to; minus infinity if unchecked
    allowed: int  # by item and compartment
    dead: int  # by depth and side: that side has failed on group limits alone
    scratch: int  # by compartment
    points: int
    size: int


@rule
def prepare_sheet(run: Run, compartments: CompartmentSetRow, items: int, moves: int) -> Sheet:
    points = _find_points(run, compartments, moves)
    relief = points * compartments.size * compartments.axes
    sums = relief + points * compartments.axes
    allowed = sums + points * compartments.limits
    dead = allowed + items * compartments.size
    scratch = dead + items * compartments.size
    size = scratch + compartments.size
    if has_room(run, items * compartments.axes):
        size = _find_ranges(run, compartments, items, moves, points, size)
    if not has_room(run, size) or not has_room(run, items * compartments.axes):
        return Sheet(0, 0, 0, 0, 0, 0, 0, 0)
    sheet = Sheet(0, relief, sums, allowed, dead, scratch, points, max(size, 1))
    for cell in range(size):
        run.work.pool[cell] = 0.0
    _spread_amounts(run, compartments, moves)
    for point in range(points):
        for number in range(compartments.limits):
            if not group_limit_applies(
                run, run.arrays.group_limits[compartments.limits_lo + number], run.work.point_stops[point]
            ):
                run.work.pool[sums + point * compartments.limits + number] = -INF
    for number in range(items):
        _enter_item(run, compartments, sheet, number)
    return sheet


@inlined
def amount_at(run: Run, compartments: CompartmentSetRow, item: Item, point: int, axis: int) -> float:
    return run.work.pool[item.amounts + (point - item.points_lo) * compartments.axes + axis]


@inlined
def least_share(group_limit: GroupLimitRow, amount: float) -> float:
    """The least that an amount adds to a group's sum, whichever compartment takes it."""
    return min(amount * group_limit.least, amount * group_limit.most)


@inlined
def _find_points(run: Run, compartments: CompartmentSetRow, moves: int) -> int:
    """A load peaks at the last stop that adds before one that takes away."""
    before, size = run.work.points_before, run.work.state[0].size
    done, rising = 0, NONE
    for index in range(size):
        adds = removes = False
        while done < moves and run.work.moves[done].stop == index:
            for axis in range(compartments.axes):
                amount = amount_of(run, compartments, run.work.moves[done], axis)
                adds, removes = adds or amount > 0, removes or amount < 0
            done += 1
        before[index] = 0
        for number in range(compartments.limits):
            before[index] |= group_limit_applies(run, run.arrays.group_limits[compartments.limits_lo + number], index)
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
def _find_ranges(run: Run, compartments: CompartmentSetRow, items: int, moves: int, points: int, size: int) -> int:
    """Give each item its checkpoints, to the route's end if it leaves goods aboard, and its place in the pool."""
    pool = run.work.pool
    for cell in range(items * compartments.axes):
        pool[cell] = 0.0
    for number in range(moves):
        for axis in range(compartments.axes):
            pool[run.work.moves[number].item * compartments.axes + axis] += amount_of(
                run, compartments, run.work.moves[number], axis
            )
    for number in range(items):
        item = run.work.items[number]
        item.points_lo, item.points_hi = run.work.points_before[item.first_stop], run.work.points_before[item.last_stop]
        for axis in range(compartments.axes):
            if abs(pool[number * compartments.axes + axis]) > noise(0.0):
                item.points_hi = points
        item.amounts = size
        size += (item.points_hi - item.points_lo) * compartments.axes
    return size


@inlined
def _spread_amounts(run: Run, compartments: CompartmentSetRow, moves: int) -> None:
    """Write each move at its first checkpoint. ``_enter_item`` carries it on to the later ones."""
    for number in range(moves):
        move = run.work.moves[number]
        item, point = run.work.items[move.item], run.work.points_before[move.stop]
        for axis in range(compartments.axes if point < item.points_hi else 0):
            run.work.pool[item.amounts + (point - item.points_lo) * compartments.axes + axis] += amount_of(
                run, compartments, move, axis
            )


@inlined
def _enter_item(run: Run, compartments: CompartmentSetRow, sheet: Sheet, number: int) -> None:
    """Count an item as not yet placed, and weigh it: large items, and those with few choices, are placed first."""
    pool, item = run.work.pool, run.work.items[number]
    for cell in range(
        item.amounts + compartments.axes, item.amounts + (item.points_hi - item.points_lo) * compartments.axes
    ):
        pool[cell] += pool[cell - compartments.axes]
    choices = 0
    for compartment in range(compartments.size):
        if compartment == item.given or (
            item.given == NONE and compartment_permitted(run, compartments, item, compartment)
        ):
            pool[sheet.allowed + number * compartments.size + compartment] = 1.0
            choices += 1
    weight = 0.0
    for axis in range(compartments.axes):
        largest = scale = 0.0
        for compartment in range(compartments.size):
            scale = max(
                scale,
                capacity_of(run, compartments, compartment, axis)
                if capacity_of(run, compartments, compartment, axis) < INF
                else 0.0,
            )
        for point in range(item.points_lo, item.points_hi):
            largest = max(largest, abs(amount_at(run, compartments, item, point, axis)))
            pool[sheet.relief + point * compartments.axes + axis] += min(
                0.0, amount_at(run, compartments, item, point, axis)
            )
        weight = max(weight, largest / scale if scale > 0 else largest)
    item.weight = weight / choices if choices > 1 else INF
    for point in range(item.points_lo, item.points_hi):
        for group in range(compartments.limits):
            group_limit = run.arrays.group_limits[compartments.limits_lo + group]
            share = least_share(group_limit, amount_at(run, compartments, item, point, group_limit.axis))
            pool[sheet.sums + point * compartments.limits + group] += share
