"""Search for a compartment for every job: exact, depth first, and within a budget of steps.

Items that are never aboard together with any other are independent, so the route is searched block by block. The
pruning only drops branches that hold no assignment, or that mirror one which is tried.
"""

import numpy as np

from evaluator.kernel.compartments.cargo import capacity_of
from evaluator.kernel.compartments.checkpoints import Sheet, amount_at, least_share, prepare_sheet
from evaluator.kernel.engine.marks import hot, inlined, rule
from evaluator.kernel.rules.numbers import INF, exceeds
from evaluator.tables.bits import NONE
from evaluator.tables.layout import CompartmentSetRow
from evaluator.tables.run import Item, Run

FOUND, IMPOSSIBLE, UNDECIDED = range(3)

_FIRST_STEPS = 20_000
_MODULUS = 2**31 - 1  # of a fixed sequence of pseudo-random numbers, so that every run searches alike


@inlined
def assign_compartments(run: Run, compartments: CompartmentSetRow, items: int, moves: int) -> int:
    """Set every item's compartment. Returns FOUND, IMPOSSIBLE or UNDECIDED."""
    sheet = prepare_sheet(run, compartments, items, moves)
    if sheet.size == 0:
        return UNDECIDED
    run.work.state[0].effort = 0
    return search_sheet(run, compartments, sheet, items, run.tables.compartment_budget)


@hot
def search_sheet(run: Run, compartments: CompartmentSetRow, sheet: Sheet, items: int, budget: int) -> int:
    """Place the items that are not excused, until the state's effort passes ``budget``."""
    for cell in range(sheet.points * compartments.limits):
        if exceeds(
            run,
            run.work.pool[sheet.sums + cell],
            run.tables.group_limits[compartments.limits_lo + cell % compartments.limits].limit,
        ):
            return IMPOSSIBLE
    first = 0
    while first < items:
        last, reaches = first + 1, run.work.items[first].points_hi
        while last < items and run.work.items[last].points_lo < reaches:
            reaches = max(reaches, run.work.items[last].points_hi)
            last += 1
        outcome = _search_in_rounds(run, compartments, sheet, first, last, reaches, budget)
        if outcome != FOUND:
            return outcome
        first = last
    return FOUND


@inlined
def _search_in_rounds(
    run: Run, compartments: CompartmentSetRow, sheet: Sheet, first: int, last: int, points_hi: int, budget: int
) -> int:
    """An unlucky order of items can bury an easy assignment, so the search starts again in other orders.

    Every eighth round is long and places the heaviest first, which is the best order for proving that none exists.
    """
    state = run.work.state[0]
    points_lo = run.work.items[first].points_lo
    steps, excused = _FIRST_STEPS, 0
    for number in range(first, last):
        excused += run.work.items[number].excused
        steps += 2 * compartments.size * _steps_of(compartments, run.work.items[number])
    outcome, attempt, noise = UNDECIDED, 0, 1
    while outcome == UNDECIDED and state.effort <= budget:
        thorough = attempt % 8 == 0
        for number in range(first, last):
            item = run.work.items[number]
            noise = noise * 48271 % _MODULUS
            stay = (item.points_hi - item.points_lo + 1.0) ** (attempt % 4 * 0.5)
            item.priority = item.weight if thorough else item.weight * stay * (1.0 + noise / _MODULUS)
            if item.excused:
                item.priority = -INF
        _order_block(run, compartments, sheet, first, last)
        limit = min(state.effort + (8 * steps if thorough and attempt else steps), budget)
        outcome = _search(run, compartments, sheet, first, last - excused, points_lo, points_hi, limit)
        attempt += 1
        steps += steps // 16
    return outcome


@inlined
def _steps_of(compartments: CompartmentSetRow, item: Item) -> int:
    """What it costs to try an item in one compartment."""
    return 1 + (item.points_hi - item.points_lo) * (compartments.axes + compartments.limits)


@inlined
def _order_block(run: Run, compartments: CompartmentSetRow, sheet: Sheet, first: int, last: int) -> None:
    """Shell-sort the block by falling priority, and note which items are just like the one before."""
    order, items = run.work.order, run.work.items
    for depth in range(first, last):
        order[depth] = depth
    stride = 1
    while 3 * stride < last - first:
        stride = 3 * stride + 1
    while stride:
        for depth in range(first + stride, last):
            moving, at = order[depth], depth
            while at - stride >= first and items[order[at - stride]].priority < items[moving].priority:
                order[at] = order[at - stride]
                at -= stride
            order[at] = moving
        stride //= 3
    for depth in range(first, last):
        items[order[depth]].like_previous = depth > first and _alike(
            run, compartments, sheet, order[depth - 1], order[depth]
        )


@inlined
def _alike(run: Run, compartments: CompartmentSetRow, sheet: Sheet, one: int, other: int) -> bool:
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
def _search(
    run: Run,
    compartments: CompartmentSetRow,
    sheet: Sheet,
    first: int,
    last: int,
    points_lo: int,
    points_hi: int,
    limit: int,
) -> int:
    state, order, pool = run.work.state[0], run.work.order, run.work.pool
    depth, descending = first, True
    conflict = NONE  # the point and axis at which a compartment last proved too small
    stuck = False  # bounds cost more than they save until the search has had to go back
    while first <= depth < last:
        if state.effort > limit:
            for placed in range(first, depth if descending else depth + 1):
                _shift(
                    run,
                    compartments,
                    sheet,
                    run.work.items[order[placed]],
                    run.work.items[order[placed]].compartment,
                    -1.0,
                )
            return UNDECIDED
        item = run.work.items[order[depth]]
        dead = sheet.dead + depth * compartments.size
        if descending:
            compartment = run.work.items[order[depth - 1]].compartment if item.like_previous else 0
            item.bounded = False
            for side in range(compartments.size):
                pool[dead + side] = 0.0
        else:
            _shift(run, compartments, sheet, item, item.compartment, -1.0)
            compartment = item.compartment + 1
        if stuck and not item.bounded and conflict != NONE:
            item.bounded = True
            if _hopeless(
                run, compartments, sheet, depth, last, conflict // compartments.axes, conflict % compartments.axes
            ):
                compartment = compartments.size

        while compartment < compartments.size:
            state.effort += _steps_of(compartments, item)
            side = dead + run.tables.compartments[compartments.first + compartment].side
            if pool[sheet.allowed + order[depth] * compartments.size + compartment] and not pool[side]:
                overflow = _overflow(run, compartments, sheet, item, compartment)
                if not _keeps_group_limits(run, compartments, sheet, item, compartment):
                    pool[side] = 1.0
                elif overflow != NONE:
                    conflict = overflow
                elif descending or not _mirrors(
                    run, compartments, sheet, depth, last, compartment, points_lo, points_hi
                ):
                    break
            compartment += 1

        descending = compartment < compartments.size
        if descending:
            item.compartment = compartment
            _shift(run, compartments, sheet, item, compartment, 1.0)
            depth += 1
        else:
            stuck = True
            if depth > first and _group_limits_to_blame(run, compartments, sheet, depth):
                parent = run.work.items[order[depth - 1]]
                pool[
                    dead - compartments.size + run.tables.compartments[compartments.first + parent.compartment].side
                ] = 1.0
            depth -= 1
    return FOUND if depth == last else IMPOSSIBLE


@inlined
def _load_cell(compartments: CompartmentSetRow, sheet: Sheet, point: int, compartment: int, axis: int) -> int:
    return sheet.loads + (point * compartments.size + compartment) * compartments.axes + axis


@inlined
def _added_share(
    run: Run, compartments: CompartmentSetRow, item: Item, compartment: int, point: int, group: int
) -> float:
    """How much more than its least share an item adds to a group's sum in this compartment."""
    group_limit = run.tables.group_limits[compartments.limits_lo + group]
    amount = amount_at(run, compartments, item, point, group_limit.axis)
    return run.tables.numbers[group_limit.coefficients + compartment] * amount - least_share(group_limit, amount)


@rule
def _shift(run: Run, compartments: CompartmentSetRow, sheet: Sheet, item: Item, compartment: int, sign: float) -> None:
    """Put an item into a compartment (``sign`` 1), or take it out again (-1)."""
    pool = run.work.pool
    for point in range(item.points_lo, item.points_hi):
        for axis in range(compartments.axes):
            amount = amount_at(run, compartments, item, point, axis)
            pool[_load_cell(compartments, sheet, point, compartment, axis)] += sign * amount
            pool[sheet.relief + point * compartments.axes + axis] -= sign * min(0.0, amount)
        for group in range(compartments.limits):
            pool[sheet.sums + point * compartments.limits + group] += sign * _added_share(
                run, compartments, item, compartment, point, group
            )


@inlined
def _keeps_group_limits(run: Run, compartments: CompartmentSetRow, sheet: Sheet, item: Item, compartment: int) -> bool:
    for group in range(compartments.limits):
        limit = run.tables.group_limits[compartments.limits_lo + group].limit
        for point in range(item.points_lo, item.points_hi):
            total = run.work.pool[sheet.sums + point * compartments.limits + group]
            if exceeds(run, total + _added_share(run, compartments, item, compartment, point, group), limit):
                return False
    return True


@inlined
def _room(run: Run, compartments: CompartmentSetRow, sheet: Sheet, point: int, compartment: int, axis: int) -> float:
    load = run.work.pool[_load_cell(compartments, sheet, point, compartment, axis)]
    return (
        capacity_of(run, compartments, compartment, axis)
        - load
        - run.work.pool[sheet.relief + point * compartments.axes + axis]
    )


@inlined
def _overflow(run: Run, compartments: CompartmentSetRow, sheet: Sheet, item: Item, compartment: int) -> int:
    """The first point and axis at which the item would not fit the compartment, as one number; else NONE.

    An item with a negative amount gives up its relief of every compartment by choosing one, so it must check them all.
    """
    for point in range(item.points_lo, item.points_hi):
        for axis in range(compartments.axes):
            amount = amount_at(run, compartments, item, point, axis)
            for other in range(0 if amount < 0 else compartment, compartments.size if amount < 0 else compartment + 1):
                needed = max(0.0, amount) if other == compartment else -amount
                if exceeds(run, needed, _room(run, compartments, sheet, point, other, axis)):
                    return point * compartments.axes + axis
    return NONE


@inlined
def _mirrors(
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
    rows = run.tables.compartments
    for earlier in range(rows[compartments.first + compartment].twin, compartment):
        same = rows[compartments.first + earlier].twin == rows[compartments.first + compartment].twin
        for axis in range(compartments.axes):
            one, other = (
                _load_cell(compartments, sheet, points_lo, earlier, axis),
                _load_cell(compartments, sheet, points_lo, compartment, axis),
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
def _group_limits_to_blame(run: Run, compartments: CompartmentSetRow, sheet: Sheet, depth: int) -> bool:
    """Whether every choice at this depth failed on group limits alone, whatever the capacities and loads."""
    pool = run.work.pool
    for compartment in range(compartments.size):
        side = run.tables.compartments[compartments.first + compartment].side
        if (
            pool[sheet.allowed + run.work.order[depth] * compartments.size + compartment]
            and not pool[sheet.dead + depth * compartments.size + side]
        ):
            return False
    return True


@inlined
def _hopeless(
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
            room = _room(run, compartments, sheet, point, compartment, axis) + run.tables.tolerance + 1e-9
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
        group_limit = run.tables.group_limits[compartments.limits_lo + group]
        spilt, step = total, INF
        for compartment in range(compartments.size):
            above = run.tables.numbers[group_limit.coefficients + compartment] - group_limit.least
            room = _room(run, compartments, sheet, point, compartment, axis) + run.tables.tolerance + 1e-9
            if above > 0:
                step = min(step, above)
            elif room >= smallest:
                spilt -= room
        if group_limit.axis == axis and spilt > 0 and step < INF:
            least = run.work.pool[sheet.sums + point * compartments.limits + group] + spilt * step
            if exceeds(run, least, group_limit.limit):
                return True
    return False
