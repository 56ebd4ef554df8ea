"""Count violations, and write them to the log when a report is being made."""

from evaluator.arrays import bits, kinds
from evaluator.arrays.bits import NONE
from evaluator.arrays.run import Run
from evaluator.kernel.engine.marks import inlined, rule
from evaluator.model.limits import TIMING_STEPS


@inlined
def tally(run: Run, kind: int, count: int, excess: float) -> None:
    """Count violations of one kind, whose excesses come to ``excess``. A count of 0 changes nothing."""
    state = run.work.state[0]
    cell = state.candidate * kinds.COLUMNS + kind
    run.results.counts[cell] += count
    run.results.excess[cell] += excess
    state.violations += count
    kept = run.work.kept_tallies[min(state.tally, state.last_tally)]
    kept.kind, kept.count, kept.excess = kind, count, excess
    state.tally += count > 0


@rule
def clear_tallies(run: Run) -> None:
    """Before the state's candidate is judged again."""
    candidate = run.work.state[0].candidate
    for cell in range(candidate * kinds.COLUMNS, (candidate + 1) * kinds.COLUMNS):
        run.results.counts[cell], run.results.excess[cell] = 0, 0.0


@rule
def log(run: Run, kind: int, detail: int, stop: int, dimension: int, value: float, limit: float, other: int) -> None:
    state = run.work.state[0]
    if not state.recording:
        return
    if state.findings < len(run.log.findings):
        finding = run.log.findings[state.findings]
        finding.kind = kind
        finding.detail = detail
        finding.route = state.route
        finding.stop = stop
        finding.dimension = dimension
        finding.value = value
        finding.limit = limit
        finding.other = other
    state.findings += 1


@rule
def flag(run: Run, kind: int, detail: int, stop: int, other: int) -> None:
    """A violation that has no size."""
    tally(run, kind, 1, 0.0)
    log(run, kind, detail, stop, NONE, 0.0, 0.0, other)


@rule
def flag_excess(run: Run, kind: int, stop: int, dimension: int, value: float, limit: float, other: int) -> None:
    """A violation where ``value`` is on the wrong side of ``limit``."""
    tally(run, kind, 1, abs(value - limit))
    log(run, kind, 0, stop, dimension, value, limit, other)


@inlined
def is_timetabled(run: Run) -> bool:
    """Whether the state's route is to be logged in full."""
    state = run.work.state[0]
    return state.recording and run.log.routes[state.route].is_timetabled


@inlined
def can_stop(run: Run) -> bool:
    """Whether the caller only asked if the candidate is feasible, and it is not."""
    state = run.work.state[0]
    return state.stop_early and state.violations > 0


@inlined
def gives_up(run: Run) -> bool:
    """Whether the search for a timing has run out of steps or of room. The candidate then gets no verdict."""
    state = run.work.state[0]
    if state.effort > TIMING_STEPS:
        state.status = bits.TOO_HARD
    return state.status != bits.DONE
