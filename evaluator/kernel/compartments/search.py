"""Search for a compartment for every job: exact, depth first, and within a budget of steps.

Items that are never aboard together with any other are independent, so the route is searched block by block.
"""

from evaluator.arrays.bits import NONE
from evaluator.arrays.layout import CompartmentSetRow
from evaluator.arrays.run import Run
from evaluator.arrays.work_rows import Item
from evaluator.kernel.compartments.checkpoints import Sheet, prepare_sheet
from evaluator.kernel.compartments.placing import first_overflow, keeps_group_limits, shift
from evaluator.kernel.compartments.pruning import alike, group_limits_to_blame, is_hopeless, mirrors
from evaluator.kernel.engine.marks import hot, inlined
from evaluator.kernel.rules.numbers import INF, exceeds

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
    return search_sheet(run, compartments, sheet, items, run.arrays.compartment_budget)


@hot
def search_sheet(run: Run, compartments: CompartmentSetRow, sheet: Sheet, items: int, budget: int) -> int:
    """Place the items that are not excused, until the state's effort passes ``budget``."""
    for cell in range(sheet.points * compartments.limits):
        if exceeds(
            run,
            run.work.pool[sheet.sums + cell],
            run.arrays.group_limits[compartments.limits_lo + cell % compartments.limits].limit,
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
        items[order[depth]].like_previous = depth > first and alike(
            run, compartments, sheet, order[depth - 1], order[depth]
        )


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
                shift(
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
            shift(run, compartments, sheet, item, item.compartment, -1.0)
            compartment = item.compartment + 1
        if stuck and not item.bounded and conflict != NONE:
            item.bounded = True
            if is_hopeless(
                run, compartments, sheet, depth, last, conflict // compartments.axes, conflict % compartments.axes
            ):
                compartment = compartments.size

        while compartment < compartments.size:
            state.effort += _steps_of(compartments, item)
            side = dead + run.arrays.compartments[compartments.first + compartment].side
            if pool[sheet.allowed + order[depth] * compartments.size + compartment] and not pool[side]:
                overflow = first_overflow(run, compartments, sheet, item, compartment)
                if not keeps_group_limits(run, compartments, sheet, item, compartment):
                    pool[side] = 1.0
                elif overflow != NONE:
                    conflict = overflow
                elif descending or not mirrors(
                    run, compartments, sheet, depth, last, compartment, points_lo, points_hi
                ):
                    break
            compartment += 1

        descending = compartment < compartments.size
        if descending:
            item.compartment = compartment
            shift(run, compartments, sheet, item, compartment, 1.0)
            depth += 1
        else:
            stuck = True
            if depth > first and group_limits_to_blame(run, compartments, sheet, depth):
                parent = run.work.items[order[depth - 1]]
                pool[
                    dead - compartments.size + run.arrays.compartments[compartments.first + parent.compartment].side
                ] = 1.0
            depth -= 1
    return FOUND if depth == last else IMPOSSIBLE
