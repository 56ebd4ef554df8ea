"""Search for a compartment for every job: exact, depth first, and within a budget of steps.

Items that are never aboard together with any other are independent, so the route is searched block by block. The
pruning only drops branches that hold no assignment, or that mirror one which is tried.
"""

import numpy as np

from evaluator.kernel.cargo import capacity_of
from evaluator.kernel.checkpoints import Sheet, amount_at, least_share, prepare_sheet
from evaluator.kernel.jit import hot, inlined, rule
from evaluator.kernel.numbers import INF, exceeds
from evaluator.tables.bits import NONE
from evaluator.tables.layout import Rack
from evaluator.tables.run import Item, Run

FOUND, IMPOSSIBLE, UNDECIDED = range(3)

_FIRST_STEPS = 20_000
_MODULUS = 2**31 - 1  # of a fixed sequence of pseudo-random numbers, so that every run searches alike


@hot
def assign_bays(run: Run, rack: Rack, items: int, moves: int) -> int:
    """Set every item's bay. Returns FOUND, IMPOSSIBLE or UNDECIDED."""
    sheet = prepare_sheet(run, rack, items, moves)
    if sheet.size == 0:
        return UNDECIDED
    for cell in range(sheet.points * rack.balances):
        if exceeds(
            run, run.work.pool[sheet.sums + cell], run.tables.balances[rack.balances_lo + cell % rack.balances].limit
        ):
            return IMPOSSIBLE
    run.work.state[0].effort = 0
    first = 0
    while first < items:
        last, reaches = first + 1, run.work.items[first].points_hi
        while last < items and run.work.items[last].points_lo < reaches:
            reaches = max(reaches, run.work.items[last].points_hi)
            last += 1
        outcome = _search_in_rounds(run, rack, sheet, first, last, reaches)
        if outcome != FOUND:
            return outcome
        first = last
    return FOUND


@inlined
def _search_in_rounds(run: Run, rack: Rack, sheet: Sheet, first: int, last: int, points_hi: int) -> int:
    """An unlucky order of items can bury an easy assignment, so the search starts again in other orders.

    Every eighth round is long and places the heaviest first, which is the best order for proving that none exists.
    """
    state = run.work.state[0]
    points_lo = run.work.items[first].points_lo
    steps = _FIRST_STEPS
    for number in range(first, last):
        steps += 2 * rack.bays * _steps_of(rack, run.work.items[number])
    outcome, attempt, noise = UNDECIDED, 0, 1
    while outcome == UNDECIDED and state.effort <= run.tables.compartment_budget:
        thorough = attempt % 8 == 0
        for number in range(first, last):
            item = run.work.items[number]
            noise = noise * 48271 % _MODULUS
            stay = (item.points_hi - item.points_lo + 1.0) ** (attempt % 4 * 0.5)
            item.priority = item.weight if thorough else item.weight * stay * (1.0 + noise / _MODULUS)
        _order_block(run, rack, sheet, first, last)
        limit = min(state.effort + (8 * steps if thorough and attempt else steps), run.tables.compartment_budget)
        outcome = _search(run, rack, sheet, first, last, points_lo, points_hi, limit)
        attempt += 1
        steps += steps // 16
    return outcome


@inlined
def _steps_of(rack: Rack, item: Item) -> int:
    """What it costs to try an item in one bay."""
    return 1 + (item.points_hi - item.points_lo) * (rack.axes + rack.balances)


@inlined
def _order_block(run: Run, rack: Rack, sheet: Sheet, first: int, last: int) -> None:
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
        items[order[depth]].like_previous = depth > first and _alike(run, rack, sheet, order[depth - 1], order[depth])


@inlined
def _alike(run: Run, rack: Rack, sheet: Sheet, one: int, other: int) -> bool:
    a, b = run.work.items[one], run.work.items[other]
    return (
        a.points_lo == b.points_lo
        and a.points_hi == b.points_hi
        and _same(run, a.amounts, b.amounts, 1, (a.points_hi - a.points_lo) * rack.axes)
        and _same(run, sheet.allowed + one * rack.bays, sheet.allowed + other * rack.bays, 1, rack.bays)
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
    run: Run, rack: Rack, sheet: Sheet, first: int, last: int, points_lo: int, points_hi: int, limit: int
) -> int:
    state, order, pool = run.work.state[0], run.work.order, run.work.pool
    depth, descending = first, True
    conflict = NONE  # the point and axis at which a bay last proved too small
    stuck = False  # bounds cost more than they save until the search has had to go back
    while first <= depth < last:
        if state.effort > limit:
            for placed in range(first, depth if descending else depth + 1):
                _shift(run, rack, sheet, run.work.items[order[placed]], run.work.items[order[placed]].bay, -1.0)
            return UNDECIDED
        item = run.work.items[order[depth]]
        dead = sheet.dead + depth * rack.bays
        if descending:
            bay = run.work.items[order[depth - 1]].bay if item.like_previous else 0
            item.bounded = False
            for side in range(rack.bays):
                pool[dead + side] = 0.0
        else:
            _shift(run, rack, sheet, item, item.bay, -1.0)
            bay = item.bay + 1
        if stuck and not item.bounded and conflict != NONE:
            item.bounded = True
            if _hopeless(run, rack, sheet, depth, last, conflict // rack.axes, conflict % rack.axes):
                bay = rack.bays

        while bay < rack.bays:
            state.effort += _steps_of(rack, item)
            side = dead + run.tables.bays[rack.bays_lo + bay].side
            if pool[sheet.allowed + order[depth] * rack.bays + bay] and not pool[side]:
                overflow = _overflow(run, rack, sheet, item, bay)
                if not _keeps_balances(run, rack, sheet, item, bay):
                    pool[side] = 1.0
                elif overflow != NONE:
                    conflict = overflow
                elif descending or not _mirrors(run, rack, sheet, depth, last, bay, points_lo, points_hi):
                    break
            bay += 1

        descending = bay < rack.bays
        if descending:
            item.bay = bay
            _shift(run, rack, sheet, item, bay, 1.0)
            depth += 1
        else:
            stuck = True
            if depth > first and _balances_to_blame(run, rack, sheet, depth):
                parent = run.work.items[order[depth - 1]]
                pool[dead - rack.bays + run.tables.bays[rack.bays_lo + parent.bay].side] = 1.0
            depth -= 1
    return FOUND if depth == last else IMPOSSIBLE


@inlined
def _load_cell(rack: Rack, sheet: Sheet, point: int, bay: int, axis: int) -> int:
    return sheet.loads + (point * rack.bays + bay) * rack.axes + axis


@inlined
def _added_share(run: Run, rack: Rack, item: Item, bay: int, point: int, group: int) -> float:
    """How much more than its least share an item adds to a group's sum in this bay."""
    balance = run.tables.balances[rack.balances_lo + group]
    amount = amount_at(run, rack, item, point, balance.axis)
    return run.tables.numbers[balance.coefficients + bay] * amount - least_share(balance, amount)


@rule
def _shift(run: Run, rack: Rack, sheet: Sheet, item: Item, bay: int, sign: float) -> None:
    """Put an item into a bay (``sign`` 1), or take it out again (-1)."""
    pool = run.work.pool
    for point in range(item.points_lo, item.points_hi):
        for axis in range(rack.axes):
            amount = amount_at(run, rack, item, point, axis)
            pool[_load_cell(rack, sheet, point, bay, axis)] += sign * amount
            pool[sheet.relief + point * rack.axes + axis] -= sign * min(0.0, amount)
        for group in range(rack.balances):
            pool[sheet.sums + point * rack.balances + group] += sign * _added_share(run, rack, item, bay, point, group)


@inlined
def _keeps_balances(run: Run, rack: Rack, sheet: Sheet, item: Item, bay: int) -> bool:
    for group in range(rack.balances):
        limit = run.tables.balances[rack.balances_lo + group].limit
        for point in range(item.points_lo, item.points_hi):
            total = run.work.pool[sheet.sums + point * rack.balances + group]
            if exceeds(run, total + _added_share(run, rack, item, bay, point, group), limit):
                return False
    return True


@inlined
def _room(run: Run, rack: Rack, sheet: Sheet, point: int, bay: int, axis: int) -> float:
    load = run.work.pool[_load_cell(rack, sheet, point, bay, axis)]
    return capacity_of(run, rack, bay, axis) - load - run.work.pool[sheet.relief + point * rack.axes + axis]


@inlined
def _overflow(run: Run, rack: Rack, sheet: Sheet, item: Item, bay: int) -> int:
    """The first point and axis at which the item would not fit the bay, as one number; else NONE.

    An item with a negative amount gives up its relief of every bay by choosing one, so it must check them all.
    """
    for point in range(item.points_lo, item.points_hi):
        for axis in range(rack.axes):
            amount = amount_at(run, rack, item, point, axis)
            for other in range(0 if amount < 0 else bay, rack.bays if amount < 0 else bay + 1):
                needed = max(0.0, amount) if other == bay else -amount
                if exceeds(run, needed, _room(run, rack, sheet, point, other, axis)):
                    return point * rack.axes + axis
    return NONE


@inlined
def _mirrors(
    run: Run, rack: Rack, sheet: Sheet, depth: int, last: int, bay: int, points_lo: int, points_hi: int
) -> bool:
    """Whether an earlier bay is the same in size, load and permissions, so that this one would only repeat it."""
    bays = run.tables.bays
    for earlier in range(bays[rack.bays_lo + bay].twin, bay):
        same = bays[rack.bays_lo + earlier].twin == bays[rack.bays_lo + bay].twin
        for axis in range(rack.axes):
            one, other = (
                _load_cell(rack, sheet, points_lo, earlier, axis),
                _load_cell(rack, sheet, points_lo, bay, axis),
            )
            same = same and _same(run, one, other, rack.bays * rack.axes, points_hi - points_lo)
        for later in range(depth, last if same else depth):
            allowed = sheet.allowed + run.work.order[later] * rack.bays
            same = same and run.work.pool[allowed + earlier] == run.work.pool[allowed + bay]
            run.work.state[0].effort += 1
        if same:
            return True
    return False


@inlined
def _balances_to_blame(run: Run, rack: Rack, sheet: Sheet, depth: int) -> bool:
    """Whether every choice at this depth failed on group limits alone, whatever the capacities and loads."""
    pool = run.work.pool
    for bay in range(rack.bays):
        side = run.tables.bays[rack.bays_lo + bay].side
        if (
            pool[sheet.allowed + run.work.order[depth] * rack.bays + bay]
            and not pool[sheet.dead + depth * rack.bays + side]
        ):
            return False
    return True


@inlined
def _hopeless(run: Run, rack: Rack, sheet: Sheet, depth: int, last: int, point: int, axis: int) -> bool:
    """Whether, at one point, the next few items are too many or too much for the bays open to them."""
    pool = run.work.pool
    for bay in range(rack.bays):
        pool[sheet.scratch + bay] = 0.0
    count = total = largest = 0.0
    smallest = second = INF
    for later in range(depth, last):
        item = run.work.items[run.work.order[later]]
        amount = amount_at(run, rack, item, point, axis) if item.points_lo <= point < item.points_hi else 0.0
        run.work.state[0].effort += rack.bays
        if amount <= 0:
            continue
        count, total, largest = count + 1, total + amount, max(largest, amount)
        smallest, second = min(smallest, amount), min(second, max(smallest, amount))
        places = space = 0.0
        for bay in range(rack.bays):
            pool[sheet.scratch + bay] += pool[sheet.allowed + run.work.order[later] * rack.bays + bay]
            room = _room(run, rack, sheet, point, bay, axis) + run.tables.tolerance + 1e-9
            if pool[sheet.scratch + bay] and room >= smallest:
                fitting = 1.0 if room < smallest + second else float(np.floor(room / smallest))
                places, space = places + fitting, space + min(room, fitting * largest)
        if count > places or exceeds(run, total, space + 1e-9):
            return True
    return _must_tip(run, rack, sheet, point, axis, total, smallest)


@inlined
def _must_tip(run: Run, rack: Rack, sheet: Sheet, point: int, axis: int, total: float, smallest: float) -> bool:
    """Whether so little of ``total`` fits the bays with a group's least coefficient that the rest breaks its limit."""
    for group in range(rack.balances):
        balance = run.tables.balances[rack.balances_lo + group]
        spilt, step = total, INF
        for bay in range(rack.bays):
            above = run.tables.numbers[balance.coefficients + bay] - balance.least
            room = _room(run, rack, sheet, point, bay, axis) + run.tables.tolerance + 1e-9
            if above > 0:
                step = min(step, above)
            elif room >= smallest:
                spilt -= room
        if balance.axis == axis and spilt > 0 and step < INF:
            least = run.work.pool[sheet.sums + point * rack.balances + group] + spilt * step
            if exceeds(run, least, balance.limit):
                return True
    return False
