"""Tell the branches of the search that hold no assignment, or that mirror one which is tried."""

import numpy as np

from evaluator.arrays.layout import CompartmentSetRow
from evaluator.arrays.run import Run
from evaluator.kernel.compartments.checkpoints import Sheet, amount_at
from evaluator.kernel.compartments.placing import load_cell, room_in
from evaluator.kernel.engine.marks import inlined, rule
from evaluator.kernel.rules.numbers import INF, exceeds


@inlined
def alike(run: Run, compartments: CompartmentSetRow, sheet: Sheet, one: int, other: int) -> bool:
    a, b = run.work.items[one], run.work.items[other]
    return (
        a.points_lo == b.points_lo
        and a.points_hi == b.points_hi
        and _same(run, a.amounts, b.amounts, 1, (a.points_hi - a.points_lo) * compartments.axes)
        and _same(
            run,
            sheet.allowed + one * compartments.size,
            sheet.allowed + other * compartments.size,
            1,
            compartments.size,
        )
    )


@rule
def _same(run: Run, one: int, other: int, stride: int, count: int) -> bool:
    """Whether two evenly spaced runs of the pool are equal."""
    step = 0
    while step < count and run.work.pool[one + step * stride] == run.work.pool[other + step * stride]:
        step += 1
    run.work.state[0].effort += step
    return step == count


@inlined
def mirrors(
    run: Run,
    compartments: CompartmentSetRow,
    sheet: Sheet,
    depth: int,
    last: int,
    compartment: int,
    points_lo: int,
    points_hi: int,
) -> bool:
    """Whether an earlier compartment is the same in size, load and permissions, so this one would only repeat it."""
    rows = run.arrays.compartments
    for earlier in range(rows[compartments.first + compartment].twin, compartment):
        same = rows[compartments.first + earlier].twin == rows[compartments.first + compartment].twin
        for axis in range(compartments.axes):
            one, other = (
                load_cell(compartments, sheet, points_lo, earlier, axis),
                load_cell(compartments, sheet, points_lo, compartment, axis),
            )
            same = same and _same(run, one, other, compartments.size * compartments.axes, points_hi - points_lo)
        for later in range(depth, last if same else depth):
            allowed = sheet.allowed + run.work.order[later] * compartments.size
            same = same and run.work.pool[allowed + earlier] == run.work.pool[allowed + compartment]
            run.work.state[0].effort += 1
        if same:
            return True
    return False


@inlined
def group_limits_to_blame(run: Run, compartments: CompartmentSetRow, sheet: Sheet, depth: int) -> bool:
    """Whether every choice at this depth failed on group limits alone, whatever the capacities and loads."""
    pool = run.work.pool
    for compartment in range(compartments.size):
        side = run.arrays.compartments[compartments.first + compartment].side
        if (
            pool[sheet.allowed + run.work.order[depth] * compartments.size + compartment]
            and not pool[sheet.dead + depth * compartments.size + side]
        ):
            return False
    return True


@inlined
def is_hopeless(
    run: Run, compartments: CompartmentSetRow, sheet: Sheet, depth: int, last: int, point: int, axis: int
) -> bool:
    """Whether, at one point, the next few items are too many or too much for the compartments open to them."""
    pool = run.work.pool
    for compartment in range(compartments.size):
        pool[sheet.scratch + compartment] = 0.0
    count = total = largest = 0.0
    smallest = second = INF
    for later in range(depth, last):
        item = run.work.items[run.work.order[later]]
        amount = amount_at(run, compartments, item, point, axis) if item.points_lo <= point < item.points_hi else 0.0
        run.work.state[0].effort += compartments.size
        if amount <= 0:
            continue
        count, total, largest = count + 1, total + amount, max(largest, amount)
        smallest, second = min(smallest, amount), min(second, max(smallest, amount))
        places = space = 0.0
        for compartment in range(compartments.size):
            pool[sheet.scratch + compartment] += pool[
                sheet.allowed + run.work.order[later] * compartments.size + compartment
            ]
            room = room_in(run, compartments, sheet, point, compartment, axis) + run.arrays.tolerance + 1e-9
            if pool[sheet.scratch + compartment] and room >= smallest:
                fitting = 1.0 if room < smallest + second else float(np.floor(room / smallest))
                places, space = places + fitting, space + min(room, fitting * largest)
        if count > places or exceeds(run, total, space + 1e-9):
            return True
    return _must_tip(run, compartments, sheet, point, axis, total, smallest)


@inlined
def _must_tip(
    run: Run, compartments: CompartmentSetRow, sheet: Sheet, point: int, axis: int, total: float, smallest: float
) -> bool:
    """Whether so little of ``total`` fits where a group's coefficient is least that the rest breaks its limit."""
    for group in range(compartments.limits):
        group_limit = run.arrays.group_limits[compartments.limits_lo + group]
        spilt, step = total, INF
        for compartment in range(compartments.size):
            above = run.arrays.numbers[group_limit.coefficients + compartment] - group_limit.least
            room = room_in(run, compartments, sheet, point, compartment, axis) + run.arrays.tolerance + 1e-9
            if above > 0:
                step = min(step, above)
            elif room >= smallest:
                spilt -= room
        if group_limit.axis == axis and spilt > 0 and step < INF:
            least = run.work.pool[sheet.sums + point * compartments.limits + group] + spilt * step
            if exceeds(run, least, group_limit.limit):
                return True
    return False
