"""The base timing that a search starts from, and the floors and ceilings that it moves."""

from evaluator.arrays.layout import Setting
from evaluator.arrays.run import Run
from evaluator.kernel.engine.marks import inlined, rule
from evaluator.kernel.rules.numbers import INF, exceeds_at
from evaluator.kernel.walk import Totals


@inlined
def breaks_a_limit(run: Run, setting: Setting, totals: Totals) -> bool:
    """Whether a walk waits too long or takes too long: the limits that another timing may meet."""
    return totals.waits_too_long or exceeds_at(run, totals.end - totals.departure, setting.max_span, totals.end)


@rule
def remember(run: Run) -> None:
    """Make the last walk the base timing."""
    for index in range(run.work.state[0].size):
        slot = run.work.slots[index]
        slot.floor, slot.base_start, slot.base_tardy = slot.start, slot.start, slot.tardy


@rule
def reset_ceilings(run: Run) -> None:
    """No stop has a latest start, unless the schedule's stated timing is being tried."""
    state = run.work.state[0]
    for index in range(state.size):
        slot = run.work.slots[index]
        slot.ceiling = max(slot.aim_ceiling, slot.start) if state.has_aims else INF


@rule
def clear_floors(run: Run) -> None:
    for index in range(run.work.state[0].size):
        run.work.slots[index].floor = -INF
