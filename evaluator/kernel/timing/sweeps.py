"""A short cut for scoring a route whose lags lie within it, such as rides: a few sweeps find most sound timings.

It looks at each stop's first window only, and proves nothing but that a timing exists. Where it finds none it has left
no trace, and the route is timed as any other.
"""

from evaluator.arrays import bits
from evaluator.arrays.bits import NONE
from evaluator.arrays.layout import Setting
from evaluator.arrays.run import Run
from evaluator.kernel.engine.marks import hot, inlined
from evaluator.kernel.rules.attributes import attribute_at
from evaluator.kernel.rules.lags import binds
from evaluator.kernel.rules.numbers import INF, noise
from evaluator.kernel.walk import Totals

_SWEEPS = 8


@inlined
def may_sweep(run: Run, setting: Setting) -> bool:
    """Whether any sound timing of the state's route will do, and its stops have nothing but windows and lags."""
    state = run.work.state[0]
    if not (state.flags & bits.LAGGED and setting.is_time) or setting.uses & ~bits.QUICK_TIME:
        return False
    return not (state.recording or setting.timing_matters or state.has_aims)


@hot
def sweep(run: Run, setting: Setting) -> tuple[bool, Totals]:
    """Whether a timing was found, and its totals. The slots' floors and ceilings hold the starts and their bounds."""
    slots, arcs, size = run.work.slots, run.work.arcs, run.work.state[0].size
    travel, tasks, limits_waits = _lay_out(run, setting)
    first, last, count = slots[0], slots[size - 1], _list_lags(run)
    is_sound = False
    for _ in range(0 if count == NONE else _SWEEPS):
        if not _go_forwards(run):
            break
        moved = False
        for at in range(count - 1, run.work.graph[0].arcs - 1, -1):
            moved |= _raise(run, arcs[at].target, slots[arcs[at].source].floor + arcs[at].least)
        for index in range(size - 1 if limits_waits else 0, 0, -1):
            moved |= _raise(run, index - 1, slots[index].floor - slots[index].gap - slots[index].slack_max)
        if not (_raise(run, 0, last.floor + last.quantity - setting.max_span) or moved):
            is_sound = True
            break
    return is_sound, Totals(
        first.floor, last.floor + last.quantity, travel, tasks, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0, False
    )


@inlined
def _lay_out(run: Run, setting: Setting) -> tuple[float, float, bool]:
    """Returns the route's travel, its time at tasks, and whether any wait is limited."""
    limits_waits = False
    travel = tasks = quantity = 0.0
    for index in range(run.work.state[0].size):
        slot, attribute = run.work.slots[index], attribute_at(run, setting, run.work.stops[index].site)
        leg = run.work.legs[index] if setting.uses & bits.TRAVEL else 0.0
        piece = run.arrays.pieces[attribute.pieces_lo]
        slot.gap = quantity + leg
        slot.quantity = quantity = attribute.quantity * setting.task_coef
        slot.floor, slot.ceiling = piece.open, min(piece.until, piece.close + piece.tardy_max)
        slot.slack_max = setting.slack_max if piece.slack_max == INF else piece.slack_max
        if index == 0:
            slot.floor, slot.ceiling = max(piece.open, setting.opening), min(piece.until, piece.close + piece.grace)
        travel, tasks = travel + leg, tasks + quantity
        limits_waits |= slot.slack_max < INF
    return travel, tasks, limits_waits


@inlined
def _list_lags(run: Run) -> int:
    """As arcs between stops, in the room after the graph's. Returns where they end, or NONE if they will not do."""
    state, seen, arcs = run.work.state[0], run.work.seen, run.work.arcs
    count, loose = run.work.graph[0].arcs, 0
    for index in range(1, state.size):
        site = run.work.stops[index].site
        if not run.work.stops[index].flags & bits.LAGGED:
            continue
        task = run.arrays.lagged[site]
        if seen[task.task] != state.tick + index or count + 2 * (task.lags_hi - task.lags_lo) > len(arcs):
            return NONE
        loose += task.ends - 2 * (task.lags_hi - task.lags_lo)
        for row in range(task.lags_lo, task.lags_hi):
            lag = run.arrays.lags[row]
            other, offset = seen[lag.to_task] - state.tick, run.work.slots[index].quantity * lag.from_end
            if other < 0:
                return NONE
            if binds(run, lag, site, lag.to_task, state.vehicle):
                arcs[count].source, arcs[count].target, arcs[count].least = index, other, offset + lag.least
                count += lag.least > -INF
                arcs[count].source, arcs[count].target, arcs[count].least = other, index, -offset - lag.most
                count += lag.most < INF
    return NONE if loose else count


@inlined
def _go_forwards(run: Run) -> bool:
    """False if a stop is late."""
    start, late = -INF, False
    for index in range(run.work.state[0].size):
        slot = run.work.slots[index]
        slot.floor = start = max(start + slot.gap, slot.floor)
        late |= start > slot.ceiling
    return not late


@inlined
def _raise(run: Run, index: int, wanted: float) -> bool:
    slot = run.work.slots[index]
    moves = wanted > slot.floor + noise(slot.floor) / 4
    slot.floor = wanted if moves else slot.floor
    return moves
