"""The order in which a vehicle unloads the jobs that it has picked up."""

from evaluator.arrays import bits, kinds
from evaluator.arrays.run import Run
from evaluator.kernel.engine.marks import inlined, rule
from evaluator.kernel.findings import flag


@rule
def check_unloading(run: Run, order: int) -> None:
    """``aboard`` lists the pickups' stops in order. One that was dropped off out of turn goes when it is next."""
    state, stops, aboard = run.work.state[0], run.work.stops, run.work.aboard
    first = last = 0
    for index in range(state.size):
        stop = stops[index]
        if not stop.flags & bits.PAIRED or run.work.seen[stop.site] - state.tick != index:
            continue
        if not stop.flags & bits.DROPOFF:
            aboard[last] = index
            last += 1
        elif 0 <= _partner_index(run, index) < index:
            while _is_gone(run, aboard[first], index):
                first += 1
            while _is_gone(run, aboard[last - 1], index):
                last -= 1
            due = aboard[last - 1] if order == bits.LIFO else aboard[first]
            if due != _partner_index(run, index):
                flag(run, kinds.UNLOADING_ORDER, order, index, stops[due].site)


@inlined
def _partner_index(run: Run, index: int) -> int:
    """Negative if the job's other task is not on this route."""
    return run.work.seen[run.arrays.links[run.work.stops[index].site].partner] - run.work.state[0].tick


@inlined
def _is_gone(run: Run, pickup: int, index: int) -> bool:
    return pickup < _partner_index(run, pickup) < index
