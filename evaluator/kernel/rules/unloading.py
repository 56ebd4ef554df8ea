"""The order in which a vehicle unloads the jobs that it has picked up."""

from evaluator.arrays import bits, kinds
from evaluator.arrays.run import Run
from evaluator.kernel.engine.marks import inlined, rule
from evaluator.kernel.findings import flag
from evaluator.kernel.rules.parts import is_first_listing, stay_at


@rule
def check_unloading(run: Run, order: int) -> None:
    """``aboard`` lists the pickups' stops in order. One that was dropped off out of turn goes when it is next."""
    stops, links, aboard = run.work.stops, run.arrays.links, run.work.aboard
    first = last = 0
    for index in range(run.work.state[0].size):
        if not is_first_listing(run, index, bits.PAIRED):
            continue
        stay = stay_at(run, index)
        if not stops[index].flags & bits.DROPOFF:
            aboard[last] = index
            last += 1
        elif 0 < stay.first_pickup < index:
            while _is_gone(run, aboard[first], index):
                first += 1
            while _is_gone(run, aboard[last - 1], index):
                last -= 1
            at, step = (last - 1, -1) if order == bits.LIFO else (first, 1)
            deepest = stay.first_pickup if order == bits.LIFO else stay.last_pickup
            while first <= at < last and aboard[at] != deepest:
                site = stops[aboard[at]].site
                if links[site].job != links[stops[index].site].job and not _is_gone(run, aboard[at], index):
                    flag(run, kinds.UNLOADING_ORDER, order, index, site)
                    break
                at += step


@inlined
def _is_gone(run: Run, pickup: int, index: int) -> bool:
    return pickup < stay_at(run, pickup).last_dropoff < index
