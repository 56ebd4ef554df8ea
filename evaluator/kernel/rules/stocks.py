"""Shared stocks: what all routes together load at some reloads.

It is read from the candidate's tokens, so it does not matter which routes were walked and which reused.
"""

from evaluator.arrays import bits, kinds
from evaluator.arrays.bits import NONE
from evaluator.arrays.run import Run
from evaluator.kernel.engine.marks import rule
from evaluator.kernel.findings import log, tally
from evaluator.kernel.rules.attributes import attribute_at, delivery_at
from evaluator.kernel.rules.numbers import exceeds


@rule
def check_stocks(run: Run) -> None:
    state, candidates = run.work.state[0], run.candidates
    state.sweep += 1
    for row in range(len(run.arrays.stocks)):
        run.work.drawn[row] = 0.0
    for route in range(candidates.offsets[state.candidate], candidates.offsets[state.candidate + 1]):
        vehicle = candidates.vehicles[route]
        if vehicle < len(run.arrays.vehicles) and run.work.has_drawn[vehicle] != state.sweep:
            run.work.has_drawn[vehicle] = state.sweep
            state.route = route
            state.profile, state.kind = run.arrays.vehicles[vehicle].profile, run.arrays.vehicles[vehicle].kind
            _draw(run, candidates.route_offsets[route], candidates.route_offsets[route + 1])
    state.route = NONE
    for row in range(len(run.arrays.stocks)):
        stock, drawn = run.arrays.stocks[row], run.work.drawn[row]
        if exceeds(run, drawn, stock.capacity):
            tally(run, kinds.OVER_CAPACITY, 1, drawn - stock.capacity)
            log(run, kinds.OVER_CAPACITY, bits.STOCK, NONE, stock.dimension, drawn, stock.capacity, stock.stock)


@rule
def _draw(run: Run, first: int, last: int) -> None:
    """A route that is not driven loads nothing."""
    arrays, tokens = run.arrays, run.candidates.tokens
    is_driven = arrays.profiles[run.work.state[0].profile].drives_when_empty
    for at in range(first, last):
        is_driven |= tokens[at] < arrays.tasks
    for at in range(first, last if is_driven else first):
        if _is_reload(run, tokens[at]):
            reload = tokens[at] - arrays.tasks
            for member in range(arrays.stocks_of[reload], arrays.stocks_of[reload + 1]):
                row = arrays.members[member]
                run.work.drawn[row] += _loaded(run, arrays.stocks[row].dimension, at, last)


@rule
def _loaded(run: Run, dimension: int, reload: int, last: int) -> float:
    """What the reload's own quantity adds, and the deliveries of the trip that it begins."""
    tokens = run.candidates.tokens
    setting = run.arrays.settings[run.work.state[0].profile * run.arrays.dimensions + dimension]
    total = max(0.0, attribute_at(run, setting, tokens[reload]).quantity * setting.task_coef)
    for at in range(reload + 1, last):
        if tokens[at] < run.arrays.tasks:
            total += delivery_at(run, setting, tokens[at]) * setting.task_coef
        elif _is_reload(run, tokens[at]):
            break
    return total


@rule
def _is_reload(run: Run, token: int) -> bool:
    return run.arrays.tasks <= token < run.arrays.tasks + len(run.arrays.stocks_of) - 1
