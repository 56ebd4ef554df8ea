"""The exact search for a timing, on a route where no triggered break falls due."""

from evaluator.arrays.layout import Setting
from evaluator.arrays.run import Run
from evaluator.kernel.engine.marks import inlined, rule
from evaluator.kernel.purposes import TRIAL
from evaluator.kernel.rules.numbers import noise
from evaluator.kernel.timing.base import reset_ceilings
from evaluator.kernel.timing.reach import latest_departure, pick_earliest, reach
from evaluator.kernel.walk import full_walk


@rule
def search(run: Run, setting: Setting, rigid: float) -> bool:
    """Set the floors to the earliest timing that breaks no limit; False if there is none.

    Limits are eased by the tolerance only if they must be. Each turn of the inner loop moves the departure past
    the end of some window, or finishes.
    """
    first, last = run.work.slots[0], run.work.slots[run.work.state[0].size - 1]
    for give in (0.0, run.arrays.tolerance):
        departure = first.base_start
        while rigid <= setting.max_span + give + noise(rigid) and reach(run, setting, departure, True, give):
            pick_earliest(run)
            end = last.floor + last.quantity
            if end - first.floor <= setting.max_span + give + noise(end) / 2:
                return True
            departure = end - setting.max_span - give
    return False


@rule
def delay(run: Run, setting: Setting, limited: bool) -> None:
    """Leave as late as possible without moving the last stop or making any stop more tardy."""
    size, slots = run.work.state[0].size, run.work.slots
    first, last = slots[0], slots[size - 1]
    for give in (0.0, run.arrays.tolerance):
        reset_ceilings(run)
        last.ceiling = last.base_start
        while reach(run, setting, first.base_start, limited, give):
            departure = latest_departure(run, last.base_start)
            if not reach(run, setting, departure, limited, give):
                break
            pick_earliest(run)
            full_walk(run, setting, TRIAL)
            if not _lower_tardy_ceilings(run):
                return
            _restore(run, setting)
    _restore(run, setting)


@rule
def _restore(run: Run, setting: Setting) -> None:
    for index in range(run.work.state[0].size):
        run.work.slots[index].floor = run.work.slots[index].base_start
    full_walk(run, setting, TRIAL)


@inlined
def _lower_tardy_ceilings(run: Run) -> bool:
    """Keep each stop that the last walk made more tardy from starting that late. False if there is no such stop."""
    found = False
    for index in range(run.work.state[0].size):
        slot = run.work.slots[index]
        if slot.tardy > slot.base_tardy + noise(slot.start):
            slot.ceiling = slot.start - (slot.tardy - slot.base_tardy)
            found = True
    return found
