"""Say why compartments cannot hold a route's jobs: which limits, and which few jobs, are enough to make it so.

Each trial waives some limits and excuses some jobs. An excused job takes no room, and still helps wherever it could,
so what a trial proves impossible is impossible on the route itself. A trial that runs out of steps proves nothing,
and only leaves the answer longer than it need be.
"""

from typing import NamedTuple

from evaluator.arrays import bits, kinds
from evaluator.arrays.bits import EVERY, NONE
from evaluator.arrays.layout import CompartmentSetRow
from evaluator.arrays.run import Run
from evaluator.arrays.work_rows import Item
from evaluator.kernel.compartments.cargo import dimension_of
from evaluator.kernel.compartments.checkpoints import Sheet, amount_at, least_share, prepare_sheet
from evaluator.kernel.compartments.search import IMPOSSIBLE, search_sheet
from evaluator.kernel.engine.marks import inlined, rule
from evaluator.kernel.findings import log, tally
from evaluator.kernel.rules.numbers import INF

_STEPS = 20_000_000  # for all the trials of one route
_STEPS_PER_TRIAL = 1_000_000


class Cause(NamedTuple):
    """The capacities in one axis, and one group limit. Either may be NONE or EVERY. Relations always hold."""

    axis: int
    limit: int


@rule
def flag_misfits(run: Run, compartments: CompartmentSetRow, items: int, moves: int) -> None:
    """Flag a route whose search has proved that no assignment exists, and log the jobs to blame."""
    run.work.state[0].effort = 0
    cause = _simplest_cause(run, compartments, items, moves)
    _excuse_most(run, compartments, items, moves, cause)
    axis = cause.axis
    if cause.limit >= 0:
        axis = run.arrays.group_limits[compartments.limits_lo + cause.limit].axis
    dimension = dimension_of(run, compartments, axis) if axis >= 0 else NONE
    detail = bits.WITHOUT_CAPACITIES if cause.axis == NONE else bits.WITH_CAPACITIES
    tally(run, kinds.COMPARTMENT_UNASSIGNABLE, 1, 0.0)
    log(run, kinds.COMPARTMENT_UNASSIGNABLE, detail, NONE, dimension, 0.0, 0.0, cause.limit)
    prepare_sheet(run, compartments, items, moves)
    for number in range(items):
        if not run.work.items[number].excused:
            _log_item(run, compartments, run.work.items[number], axis)


@inlined
def _simplest_cause(run: Run, compartments: CompartmentSetRow, items: int, moves: int) -> Cause:
    for axis in range(NONE, compartments.axes):
        if _is_impossible(run, compartments, items, moves, Cause(axis, NONE)):
            return Cause(axis, NONE)
    for limit in range(compartments.limits):
        for axis in (NONE, run.arrays.group_limits[compartments.limits_lo + limit].axis):
            if _is_impossible(run, compartments, items, moves, Cause(axis, limit)):
                return Cause(axis, limit)
    if compartments.limits and not _is_impossible(run, compartments, items, moves, Cause(EVERY, NONE)):
        return Cause(EVERY, EVERY)
    return Cause(0 if compartments.axes == 1 else EVERY, NONE)


@inlined
def _excuse_most(run: Run, compartments: CompartmentSetRow, items: int, moves: int, cause: Cause) -> None:
    """Excuse ever shorter runs of items, as long as the rest still cannot be placed."""
    size = 1
    while size < items:
        size *= 2
    while size:
        for first in range(0, items, size):
            last = min(first + size, items)
            if not run.work.items[first].excused:  # the runs nest, so each is excused whole or not at all
                _excuse(run, first, last, True)
                _excuse(run, first, last, _is_impossible(run, compartments, items, moves, cause))
        size //= 2


@rule
def _excuse(run: Run, first: int, last: int, excused: bool) -> None:
    for number in range(first, last):
        run.work.items[number].excused = excused


@rule
def _is_impossible(run: Run, compartments: CompartmentSetRow, items: int, moves: int, cause: Cause) -> bool:
    state = run.work.state[0]
    if state.effort > _STEPS:
        return False
    sheet = prepare_sheet(run, compartments, items, moves)
    _waive(run, compartments, sheet, cause)
    for number in range(items):
        if run.work.items[number].excused:
            _lift_from_sums(run, compartments, sheet, run.work.items[number])
    state.effort += sheet.size
    return search_sheet(run, compartments, sheet, items, state.effort + _STEPS_PER_TRIAL) == IMPOSSIBLE


@inlined
def _waive(run: Run, compartments: CompartmentSetRow, sheet: Sheet, cause: Cause) -> None:
    for point in range(sheet.points):
        for axis in range(compartments.axes):
            if cause.axis != EVERY and cause.axis != axis:
                run.work.pool[sheet.relief + point * compartments.axes + axis] = -INF
        for limit in range(compartments.limits):
            if cause.limit != EVERY and cause.limit != limit:
                run.work.pool[sheet.sums + point * compartments.limits + limit] = -INF


@inlined
def _lift_from_sums(run: Run, compartments: CompartmentSetRow, sheet: Sheet, item: Item) -> None:
    for limit in range(compartments.limits):
        group_limit = run.arrays.group_limits[compartments.limits_lo + limit]
        for point in range(item.points_lo, item.points_hi):
            share = least_share(group_limit, amount_at(run, compartments, item, point, group_limit.axis))
            run.work.pool[sheet.sums + point * compartments.limits + limit] -= max(0.0, share)


@inlined
def _log_item(run: Run, compartments: CompartmentSetRow, item: Item, blamed: int) -> None:
    """A row for the job, with the compartment that the schedule gives it, and one for each of its amounts to blame."""
    given = NONE if item.given == NONE else run.arrays.compartments[compartments.first + item.given].number
    log(run, kinds.MISFIT, given, NONE, NONE, 0.0, 0.0, item.job)
    for axis in range(max(blamed, 0), compartments.axes if blamed == EVERY else blamed + 1):
        largest = 0.0
        for point in range(item.points_lo, item.points_hi):
            amount = amount_at(run, compartments, item, point, axis)
            largest = amount if abs(amount) > abs(largest) else largest
        if largest != 0:
            log(run, kinds.MISFIT, given, NONE, dimension_of(run, compartments, axis), largest, 0.0, item.job)
